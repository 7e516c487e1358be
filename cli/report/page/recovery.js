// Braking energy by area, over the whole result.

const mostBars = 16;

function recoveryChart(canvas, areas) {
  const bars = (label, key, hue) => ({
    label,
    data: areas.map((area) => area[key]),
    backgroundColor: hue,
    maxBarThickness: 26,
  });
  const datasets = [
    bars("Recovered", "regen_recovered_mwh", colour.green),
    bars("Spilled", "regen_spilled_mwh", colour.orange),
  ];
  const callbacks = {
    title: ([{ dataIndex }]) =>
      `${areas[dataIndex].id}: ${percent(areas[dataIndex].regen_recovery_ratio)} recovered`,
    label: ({ dataset, raw }) => `${dataset.label}: ${figure(raw)} MWh`,
  };
  return new Chart(canvas, {
    type: "bar",
    data: { labels: areas.map(({ id }) => shortened(id, 18)), datasets },
    options: {
      indexAxis: "y",
      interaction: { mode: "index", axis: "y", intersect: false },
      scales: {
        x: { stacked: true, min: 0, title: { display: true, text: "MWh", padding: 0 } },
        y: { stacked: true, grid: { display: false }, ticks: { autoSkip: false } },
      },
      plugins: { legend: { align: "start" }, tooltip: { callbacks } },
    },
  });
}

function showRecovery() {
  if (data.figures.regen_recovery_ratio === null) return;
  const areas = data.network.areas.map(({ id }) => ({ id, ...data.figures.areas[id] }));
  const spilled = (area) => Math.round(100 * area.regen_spilled_mwh);
  const largest = (a, b) => b.regen_available_mwh - a.regen_available_mwh;
  const mostSpilled = [...areas].sort((a, b) => spilled(b) - spilled(a) || largest(a, b));
  const shown = mostSpilled.slice(0, mostBars).sort(largest);
  const remark =
    shown.length < areas.length
      ? `The ${shown.length} of ${areas.length} areas that spill or offer most.`
      : "What the grid does not take is lost as heat.";
  const section = card("recovery", "Braking energy by area", remark, "half");
  const canvas = canvasIn(section, "Recovered and spilled braking energy by area");
  canvas.parentNode.style.height = `${Math.max(230, 80 + 15 * shown.length)}px`;
  recoveryChart(canvas, shown);
  const rows = areas.map((area) => [
    area.id,
    figure(area.regen_available_mwh),
    figure(area.regen_recovered_mwh),
    percent(area.regen_recovery_ratio),
  ]);
  const header = ["Area", "Offered (MWh)", "Recovered (MWh)", "Share"];
  section.append(folded("All areas as a table", table(header, rows)));
}
