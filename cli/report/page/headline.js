// What a planner asks first. Each figure is marked with its key in kpis.json or result.json.

const keyed = (key, format = figure) =>
  html("span", { "data-key": key }, format(data.figures[key]));
const isRun = data.kind === "run";
const costKey = isRun ? "total_cost_eur" : "objective_eur";

function costTile() {
  const question = isRun ? "What did it cost in all?" : "What is it expected to cost?";
  const saving = data.baseline_eur - data.figures[costKey];
  const remark =
    data.baseline_eur === null
      ? ""
      : `${figure(Math.abs(saving))} ${saving >= 0 ? "less" : "more"} than buying as needed`;
  return tile(question, withUnit(keyed(costKey), "EUR"), remark);
}

function supplyTile() {
  const question = isRun ? "Was every train supplied?" : "Is every train supplied?";
  const load = [keyed("motoring_mwh"), " MWh of train load"];
  if (figure(data.figures.unserved_mwh) === "0") return tile(question, "Yes", load, "good");
  return tile(question, "No", [keyed("unserved_mwh"), " MWh short of ", ...load], "bad");
}

function recoveryTile() {
  const remark =
    data.figures.regen_recovery_ratio === null
      ? "No train brakes"
      : [keyed("regen_recovered_mwh"), " of ", keyed("regen_available_mwh"), " MWh"];
  return tile("Braking energy recovered", keyed("regen_recovery_ratio", percent), remark);
}

function statusRemark() {
  const { status, steps, relaxed_steps, stopped_steps } = data.figures;
  if (!isRun) return status === "stopped" ? "A limit stopped the solver" : `The plan is ${status}`;
  if (status === "optimal") return `${counted(steps, "step")}, all optimal`;
  const troubled = `${whole(relaxed_steps)} relaxed and ${whole(stopped_steps)} stopped`;
  return `Of ${counted(steps, "step")}, ${troubled}`;
}

function gaveWayTile() {
  const { status, gave_way } = data.figures;
  const question = isRun ? "Did anything give way?" : "Does anything give way?";
  const answer = gave_way.length > 0 ? "Yes" : status === "stopped" ? "Solver stopped" : "No";
  return tile(question, answer, statusRemark(), status === "optimal" ? "good" : "bad");
}

function showHeadline() {
  const tiles = [costTile(), supplyTile(), recoveryTile(), gaveWayTile()];
  show(html("section", { class: "tiles" }, tiles));
  if (!data.figures.causal) {
    listCard("not-causal", "Perfect forecast: not causal", [
      "This run read future measurements. It is a bound for studies; no control room can reach it.",
    ]);
  }
  listCard("gave-way", "What gave way", data.figures.gave_way);
}

const totalLabels = {
  grid_cost_eur: "Public grid (EUR)",
  plant_cost_eur: "Plants (EUR)",
  import_mwh: "Import (MWh)",
  export_mwh: "Export (MWh)",
  generation_mwh: "Generation (MWh)",
  pumping_mwh: "Pumping (MWh)",
  loss_mwh: "Losses in lines and converters (MWh)",
  battery_throughput_mwh: "Battery throughput (MWh)",
  battery_start_mwh: "In batteries at the start (MWh)",
  battery_end_mwh: "In batteries at the end (MWh)",
  curtailed_mwh: "Renewables curtailed (MWh)",
  regen_spilled_mwh: "Braking energy spilled (MWh)",
  unserved_mwh: "Train load not supplied (MWh)",
};

function showTotals() {
  const present = Object.entries(totalLabels).filter(([key]) => key in data.figures);
  const rows = present.map(([key, label]) => [label, keyed(key)]);
  const source = `As in ${isRun ? "kpis.json" : "result.json"}`;
  card("totals", "Totals", source, "half").append(table(null, rows));
}
