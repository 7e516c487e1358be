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
  const peak = `Peak quarter-hour ${figure(total.peak_mw)} MW`;
  const share = percent(total.motoring_mwh > 0 ? total.braking_mwh / total.motoring_mwh : null);
  const specific = `${figure(trains.kwh_per_train_km)} kWh per train-km`;
  const lost = whole(sum(data.left_out.map(({ trips }) => trips)));
  const tiles = [
    tile("Motoring energy", withUnit(figure(total.motoring_mwh), "MWh"), peak),
    tile("Braking energy offered", withUnit(figure(total.braking_mwh), "MWh"), `${share} of motoring`),
    tile("Trips", whole(trains.trips), `${whole(trains.slowed_trips)} slowed, ${lost} left out`),
    tile("Distance", withUnit(whole(trains.train_km), "train-km"), specific),
  ];
  show(html("section", { class: "tiles" }, tiles));
}

function showAreaCharts() {
  const largest = [...data.areas].sort((a, b) => b.motoring_mwh - a.motoring_mwh);
  const shown = largest.slice(0, mostSmallCharts);
  const which = shown.length < largest.length ? `The ${shown.length} largest areas` : "Largest first";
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
  const header = ["Train", "Trips", "Slowed", "Train-km", "Motoring (MWh)", "Braking (MWh)", "kWh/km"];
  const rows = [...data.trains, data.all_trains].map((train) => [
    train.id,
    ...[train.trips, train.slowed_trips, train.train_km].map(whole),
    ...[train.motoring_mwh, train.braking_mwh, train.kwh_per_train_km].map(figure),
  ]);
  const remark = "Whole trips before any shaping, so the sums can differ from the charts.";
  card("trains", "By type of train", remark).append(table(header, rows));
  const lines = data.left_out.map(
    ({ reason, trips, example }) => `${counted(trips, "trip")} because ${reason} (such as ${example})`,
  );
  listCard("left-out", "Left out", lines);
}

function showTraction() {
  const remark = "Motoring above zero, and the braking power that the trains offer below.";
  chooserCard("traction", "Traction power", remark, [data.total, ...data.areas], describeTraction, "");
  if (data.areas.length > 1) showAreaCharts();
  showTrains();
}
