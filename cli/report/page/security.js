// How much room is left for a trip: reserves, and the loss of a circuit.

const timeAt = (point) => timeOf({ from: point, to: point + 1 });

const describeHeadroom = (side, name) => (reserve) => {
  const curves = [
    line(`Headroom ${name}`, reserve[side].headroom, colour.green, { pooling: lowest }),
    line("Required", reserve[side].required, colour.ink, { dashed: true, pooling: highest }),
  ];
  return { unit: "MW", curves, scale: fromZero, compact: side === "up" };
};

function marginRemark(reserve) {
  const least = (side, name) =>
    `${name} ${figure(reserve[side].least_margin)} MW, on ${timeAt(reserve[side].point)}`;
  const where = isRun ? "" : " in any scenario";
  return `The least margin${where}: ${least("up", "upward")}; ${least("down", "downward")}.`;
}

function showReserves() {
  chooserCard("reserves", "Reserve margin", marginRemark, data.reserves, [
    describeHeadroom("up", "upward"),
    describeHeadroom("down", "downward"),
  ]);
}

function describeSecurity() {
  const percents = data.security.loading.map((share) => 100 * share);
  const curves = [
    line("Fullest line after a contingency", percents, colour.orange, { pooling: highest }),
    line("Emergency limit", percents.map(() => 100), colour.ink, { dashed: true }),
  ];
  return { unit: "%", curves, scale: fromZero };
}

function showSecurity() {
  if (data.security === null) return;
  const { worst, point, line: fullest, lost } = data.security;
  const cause = lost === undefined ? "Even the intact grid" : `Losing a circuit of "${lost}"`;
  const remark =
    `The worst is on ${timeAt(point)}${isRun ? "" : ", in one of the scenarios"}. ${cause} ` +
    `would load "${fullest}" to ${percent(worst)} of its emergency limit.`;
  const section = card("security", "The worst contingency", remark, "half");
  timeChart(canvasIn(section, "The highest loading after a contingency"), describeSecurity);
  const splitting = data.figures.splitting_contingencies;
  if (splitting.length === 0) return;
  const summary = `Not covered: ${counted(splitting.length, "line")} whose loss splits the grid`;
  section.append(folded(summary, note(splitting.join(", "))));
}
