// Braking energy by area, over the whole result.

function showRecovery() {
  if (data.figures.regen_recovery_ratio === null) return;
  const areas = data.network.areas.map(({ id }) => ({ label: id, ...data.figures.areas[id] }));
  const spilled = (area) => Math.round(100 * area.regen_spilled_mwh);
  const largest = (a, b) => b.regen_available_mwh - a.regen_available_mwh;
  const mostSpilled = [...areas].sort((a, b) => spilled(b) - spilled(a) || largest(a, b));
  const shown = mostSpilled.slice(0, mostBars).sort(largest);
  const remark =
    shown.length < areas.length
      ? `The ${shown.length} of ${areas.length} areas that spill or offer most.`
      : "What the grid does not take is lost as heat.";
  const section = card("recovery", "Braking energy by area", remark, "half");
  const layers = [
    { label: "Recovered", value: (area) => area.regen_recovered_mwh, colour: colour.green },
    { label: "Spilled", value: (area) => area.regen_spilled_mwh, colour: colour.orange },
  ];
  barChart(section, "Recovered and spilled braking energy by area", shown, layers, {
    unit: "MWh",
    heading: (area) => `${area.label}: ${percent(area.regen_recovery_ratio)} recovered`,
  });
  const rows = areas.map((area) => [
    area.label,
    figure(area.regen_available_mwh),
    figure(area.regen_recovered_mwh),
    percent(area.regen_recovery_ratio),
  ]);
  const header = ["Area", "Offered (MWh)", "Recovered (MWh)", "Share"];
  section.append(folded("All areas as a table", table(header, rows)));
}
