// The page of `synth`: what a timetable asks of each area.

const mostSmallCharts = 24;

function describeTraction({ motoring, braking }) {
  const curves = [
    line("Motoring", motoring, colour.blue, { stack: 1 }),
    line("Braking", braking, colour.green, { stack: -1 }),
  ];
  return { unit: "MW", curves, scale: fromZero };
}

function showTractionHeadline() {
  const { total, all_trains: trains } = data;
  const { motoring_mwh: drawn, braking_mwh: offered } = trains;
  const peak = `Peak quarter-hour ${figure(total.peak_mw)} MW`;
  const share = percent(drawn > 0 ? offered / drawn : null);
  const specific = `${figure(trains.kwh_per_train_km)} kWh per train-km`;
  const lost = whole(sum(data.left_out.map(({ trips }) => trips)));
  const tiles = [
    tile("Drawn by the trains", withUnit(figure(drawn), "MWh"), peak),
    tile("Braking energy offered", withUnit(figure(offered), "MWh"), `${share} of that`),
    tile("Trips", whole(trains.trips), `${whole(trains.slowed_trips)} slowed, ${lost} left out`),
    tile("Distance", withUnit(whole(trains.train_km), "train-km"), specific),
  ];
  show(html("section", { class: "tiles" }, tiles));
}

function showAreaCharts() {
  const largest = [...data.areas].sort((a, b) => sum(b.motoring) - sum(a.motoring));
  const shown = largest.slice(0, mostSmallCharts);
  const which =
    shown.length < largest.length ? `The ${shown.length} largest areas` : "Largest first";
  const grid = html("div", { class: "multiples" });
  card("areas", "By area", `${which}, on one scale and in local time.`).append(grid);
  const peak = (key) => highest(shown.map((area) => highest(view.pool(area[key]))));
  for (const area of shown) {
    const cell = grid.appendChild(html("div", {}, html("p", {}, area.label)));
    timeChart(canvasIn(cell, area.label, "low"), () => ({
      ...describeTraction(area),
      scale: { suggestedMin: -peak("braking"), suggestedMax: peak("motoring") },
      legend: false,
      compact: true,
    }));
  }
}

function showTrains() {
  const header = ["Train", "Trips", "Slowed", "Train-km", "Drawn MWh", "Offered MWh", "kWh/km"];
  const rows = [...data.trains, data.all_trains].map((train) => [
    train.id,
    ...[train.trips, train.slowed_trips, train.train_km].map(whole),
    ...[train.motoring_mwh, train.braking_mwh, train.kwh_per_train_km].map(figure),
  ]);
  const remark = "During the steps, before any shaping. The charts also cover the last horizon.";
  card("trains", "By type of train", remark).append(table(header, rows));
  const lines = data.left_out.map(
    ({ reason, trips, example }) => `${counted(trips, "trip")}, such as ${example}: ${reason}`,
  );
  listCard("left-out", "Left out", lines);
}

function showTraction() {
  const remark = "Motoring above zero, and the braking power that the trains offer below.";
  const entries = [data.total, ...data.areas];
  chooserCard("traction", "Traction power", remark, entries, describeTraction, "");
  if (data.areas.length > 1) showAreaCharts();
  showTrains();
}
