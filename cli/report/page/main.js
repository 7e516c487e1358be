// The order of the page.

function subtitle() {
  const what = { run: "Dispatch", solve: "Plan", synth: "Traction power" }[data.kind];
  const parts = [`${what} for ${timeOf(view.whole)} (${data.zone})`];
  const forecast = data.figures?.forecast ?? "scenarios";
  if (forecast !== "scenarios") parts.push(`${forecast} forecast`);
  if (data.overrides.length > 0) parts.push(`with ${data.overrides.join(", ")}`);
  return parts.join(" · ");
}

function showDispatch() {
  showSupply();
  if (!isRun) showFans();
  showCosts();
  showMarket();
  showAssets();
  showReserves();
  showSecurity();
  showRecovery();
  showMap();
  showSolver();
  showTotals();
}

function showOverTime() {
  view.select(0, data.stages);
  document.getElementById("period").textContent = subtitle();
  (data.kind === "synth" ? showTractionHeadline : showHeadline)();
  listCard("warnings", "Warnings", data.warnings);
  showViewControls();
  (data.kind === "synth" ? showTraction : showDispatch)();
}

(data.kind === "compare" ? showComparison : showOverTime)();
