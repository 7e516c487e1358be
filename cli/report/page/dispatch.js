// Who supplies the trains, and how each asset follows its plan.

const fromZero = { beginAtZero: true };
const line = (label, curve, hue, style = {}) => ({
  label,
  values: view.pool(curve, style.pooling),
  colour: hue,
  ...style,
});

function describeSupply() {
  const { supply } = data;
  const source = (label, curve, hue) => line(label, curve, hue, { stack: 1 });
  const sink = (label, curve, hue) => line(label, curve, faint(hue), { stack: -1 });
  const curves = [
    line("Train load", supply.motoring, colour.ink),
    source("Import", supply.import, colour.blue),
    source("Plants", supply.generation, colour.sky),
    source("Renewables", supply.renewable, colour.orange),
    source("Braking", supply.regen, colour.green),
    source("Batteries", supply.discharge, colour.purple),
    source("Not supplied", supply.unserved, colour.red),
    sink("Export", supply.export, colour.blue),
    sink("Pumping", supply.pumping, colour.sky),
    sink("Charging", supply.charge, colour.purple),
  ];
  const scale = { ...fromZero, ticks: { maxTicksLimit: 11 } };
  return { unit: "MW", curves, scale, compact: true };
}

function describePrices() {
  const { prices } = data;
  const shade = faint(colour.orange);
  const curves = [
    line(`Import price${data.converters.length > 1 ? ", mean" : ""}`, prices.import, colour.blue),
    line("Nodal price, mean", prices.nodal, colour.red),
    line("Cheapest area", prices.lowest, shade, { edge: true }),
    line("Range of areas", prices.highest, shade, { band: true, hover: "Dearest area" }),
  ];
  return { unit: "EUR/MWh", curves };
}

function showSupply() {
  const expected = isRun ? "Power" : "Expected power";
  const remark = `${expected} by source. What lies above the load goes to the uses below zero.`;
  const section = card("supply", "Supply and demand", remark);
  timeChart(canvasIn(section, "Supply by source against train load", "tall"), describeSupply);
  timeChart(canvasIn(section, "Import price and nodal prices", "low"), describePrices);
}

function describeConverter({ power, highest: peaks, schedule, target }) {
  const curves = [
    line("Exchange", power, colour.blue),
    line("Schedule", schedule, colour.ink, { dashed: true }),
    line("Peak target", target, colour.red, { dashed: true }),
  ];
  if (view.binStages > 1) {
    curves.push(line("Highest quarter-hour", peaks, colour.sky, { thin: true, pooling: highest }));
  }
  return { unit: "MW", curves, scale: fromZero };
}

function describeBattery({ energy, setpoint, capacity }) {
  const curves = [
    line("Energy", energy, colour.purple, { level: true }),
    line("Set-point", setpoint, colour.ink, { level: true, dashed: true }),
    line("Capacity", energy.map(() => capacity), colour.grey, { level: true, thin: true }),
  ];
  return { unit: "MWh", curves, scale: fromZero };
}

function describePlant({ power, schedule }) {
  const curves = [
    line("Output", power, colour.sky),
    line("Schedule", schedule, colour.ink, { dashed: true }),
  ];
  return { unit: "MW", curves, scale: fromZero };
}

function showAssets() {
  const { converters, batteries, plants } = data;
  chooserCard("converters", "Converters", "Import is positive.", converters, describeConverter);
  chooserCard("batteries", "Batteries", "Energy in store.", batteries, describeBattery);
  chooserCard("plants", "Plants", "Pumping is negative.", plants, describePlant);
}

function describeFan({ unit, expected, scenarios }) {
  const style = { sloped: true, level: unit === "MWh" };
  const across = (pooling) => expected.map((_, k) => pooling(scenarios.map((one) => one[k])));
  const shade = `${colour.sky}33`;
  const hair = { ...style, thin: true, quiet: true };
  const curves = [
    line("Expected", expected, colour.ink, style),
    line("Lowest", across(lowest), shade, { ...style, edge: true }),
    line("Scenarios", across(highest), shade, { ...style, band: true, hover: "Highest" }),
    ...scenarios.map((one) => line("", one, faint(colour.blue), hair)),
  ];
  return { unit, curves };
}

function showFans() {
  const { inputs, decisions } = data.fan;
  const all = data.figures.scenarios;
  const drawn = inputs[0].scenarios.length;
  const which = drawn < all ? `The first ${drawn} of ${all} scenarios` : counted(all, "scenario");
  chooserCard("fan", "What may happen", `${which}, over the whole grid.`, inputs, describeFan);
  const shared = "The first quarter-hour is the same in all.";
  chooserCard("response", "How the plan responds", shared, decisions, describeFan);
}
