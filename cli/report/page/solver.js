// Whether the result can be trusted, and how much room the 15-minute cycle leaves.

const tiny = (value) => (value === null ? "–" : value.toExponential(1));

function describeIterations() {
  const iterations = view.pool(data.solver.iterations, highest);
  const statuses = view.pool(data.solver.status, highest);
  const kinds = [
    ["Optimal", colour.sky],
    ["Relaxed", colour.orange],
    ["Stopped", colour.red],
  ];
  const curves = kinds.map(([label, hue], status) => ({
    label,
    colour: hue,
    stack: 1,
    values: iterations.map((count, k) => (statuses[k] === status ? count : 0)),
  }));
  return { unit: "iterations", curves, scale: fromZero };
}

function showSolver() {
  const { figures, solver } = data;
  const remark = `Method ${figures.method}. ${statusRemark()}.`;
  const section = card("solver", "Solver health", remark, "half");
  if (isRun) timeChart(canvasIn(section, "Iterations of each step", "low"), describeIterations);
  const rows = isRun
    ? [
        ["Solving time (s)", figure(solver.seconds)],
        ["Slowest step (s)", figure(solver.slowest_seconds)],
        ["Largest primal residual (MW or MWh)", tiny(solver.primal_residual)],
      ]
    : [
        ["Solving time (s)", keyed("solve_seconds")],
        ["Iterations", keyed("iterations", whole)],
        ["Factorisations", keyed("factorisations", whole)],
        ["Primal residual (MW or MWh)", tiny(figures.primal_residual)],
        ["Dual residual (EUR/MWh)", tiny(figures.dual_residual)],
        ["Estimated gap to the optimum", tiny(figures.gap)],
      ];
  section.append(table(null, rows));
}
