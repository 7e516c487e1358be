// Who supplies the trains, and how each asset follows its plan.

const fromZero = { beginAtZero: true };
const line = (label, curve, hue, style = {}) => ({
  label,
  values: view.pool(curve, style.pooling),
  colour: hue,
  ...style,
});

/** What closes the balance: supplied losses, other loads, and any further kind of asset. */
function otherUses(supply) {
  const sources = ["import", "generation", "renewable", "regen", "discharge", "unserved"];
  const uses = ["motoring", "export", "pumping", "charge"];
  const at = (names, k) => sum(names.map((name) => supply[name][k]));
  const rest = supply.motoring.map((_, k) => at(sources, k) - at(uses, k));
  const rounding = 0.05 + 0.001 * highest(supply.motoring);
  return rest.map((mw) => (Math.abs(mw) > rounding ? mw : 0));
}

function describeSupply() {
  const { supply } = data;
  const source = (label, curve, hue) => line(label, curve, hue, { stack: 1 });
  const sink = (label, curve, hue) => line(label, curve, faint(hue), { stack: -1 });
  const rest = otherUses(supply);
  const curves = [
    line("Train load", supply.motoring, colour.ink),
    source("Import", supply.import, colour.blue),
    source("Plants", supply.generation, colour.sky),
    source("Renewables", supply.renewable, colour.orange),
    source("Braking", supply.regen, colour.green),
    source("Batteries", supply.discharge, colour.purple),
    source("Other infeed", rest.map((mw) => Math.max(-mw, 0)), colour.grey),
    source("Not supplied", supply.unserved, colour.red),
    sink("Export", supply.export, colour.blue),
    sink("Pumping", supply.pumping, colour.sky),
    sink("Charging", supply.charge, colour.purple),
    sink("Losses and other load", rest.map((mw) => Math.max(mw, 0)), colour.grey),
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

/** A lake changes by a tiny share of what it holds, so its axis does not start at zero. */
function describeReservoir({ energy, setpoint, capacity }) {
  const { unit, curves, scale } = describeBattery({ energy, setpoint, capacity });
  curves[0].colour = colour.blue;
  const isLake = highest(energy) - lowest(energy) < 0.05 * capacity;
  if (isLake) return { unit, curves: curves.slice(0, 2), compact: true };
  return { unit, curves, scale, compact: true };
}

function describeWaterValue({ value, marginal_value }) {
  const curves = [
    line("Marginal value", marginal_value, colour.orange),
    line("Water value given", value, colour.ink, { dashed: true }),
  ];
  return { unit: "EUR/MWh", curves, scale: fromZero };
}

function showPlantEnergy() {
  const plants = data.plants.filter((one) => "generation_mwh" in one);
  if (plants.length === 0) return;
  const [shown, cut] = largestRows(plants, (one) => one.generation_mwh + one.pumping_mwh);
  const layers = [
    { label: "Generation", value: (one) => one.generation_mwh, colour: colour.sky },
    { label: "Pumping", value: (one) => -one.pumping_mwh, colour: colour.blue },
  ];
  const section = card("plant-energy", "Energy by plant", `Pumping is negative.${cut}`, "half");
  barChart(section, "Energy by plant", shown, layers, { unit: "MWh" });
}

/** For a kind without a panel of its own. A quantity's name ends in its unit. */
function describeQuantity({ label, values }) {
  const units = { _eur_mwh: "EUR/MWh", _mwh: "MWh", _mw: "MW", _eur: "EUR" };
  const unit = Object.entries(units).find(([ending]) => label.endsWith(ending))?.[1] ?? "";
  return { unit, curves: [line(label, values, colour.orange)], scale: fromZero, legend: false };
}

function showAssets() {
  const { converters, batteries, plants, reservoirs } = data;
  chooserCard("converters", "Converters", "Import is positive.", converters, describeConverter);
  showPeaks();
  chooserCard("plants", "Plants", "Pumping is negative.", plants, describePlant);
  showPlantEnergy();
  const remark = ({ capacity, spilled_mwh }) =>
    `It can hold ${figure(capacity)} MWh, and spills ${figure(spilled_mwh)} MWh in all.`;
  chooserCard("reservoirs", "Reservoirs", remark, reservoirs, [
    describeReservoir,
    describeWaterValue,
  ]);
  chooserCard("batteries", "Batteries", "Energy in store.", batteries, describeBattery);
  for (const [kind, entries] of Object.entries(data.others)) {
    const title = kind[0].toUpperCase() + kind.slice(1).replaceAll("_", " ");
    chooserCard(kind, title, "As in the result's columns.", entries, describeQuantity);
  }
}

function describeFan({ unit, expected, quantiles: [least, lower, upper, most] }) {
  const style = { sloped: true, level: unit === "MWh" };
  const band = (label, from, to, hue, [below, above]) => [
    line(below, from, hue, { ...style, edge: true }),
    line(label, to, hue, { ...style, band: true, hover: above }),
  ];
  const curves = [
    line("Expected", expected, colour.ink, style),
    ...band("Middle half", lower, upper, faint(colour.blue), ["Lower quartile", "Upper quartile"]),
    ...band("All scenarios", least, most, faint(colour.sky), ["Lowest", "Highest"]),
  ];
  return { unit, curves };
}

function showFans() {
  const { inputs, decisions } = data.fan;
  const which = `${counted(data.figures.scenarios, "scenario")}, over the whole grid.`;
  chooserCard("fan", "What may happen", which, inputs, describeFan);
  const shared = "The first quarter-hour is the same in all.";
  chooserCard("response", "How the plan responds", shared, decisions, describeFan);
}
