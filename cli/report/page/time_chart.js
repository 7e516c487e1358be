// Charts over the view's time. The x axis counts stages, so it stays even when the clocks change.
//
// A curve is {label, values, colour}, with one value for each bin, and optionally:
//   stack   1 or -1: an area on top of the earlier ones of that sign
//   edge    the unseen lower side of a band
//   band    shades the space down to the edge before it; `hover` names its upper side
//   dashed, thin, sloped
//   level   a state at the end of each stage rather than a mean over it
//   quiet   appears neither in the legend nor on hover

Object.assign(Chart.defaults, { animation: false, maintainAspectRatio: false, locale: "en" });
Chart.defaults.color = "#5a6875";
Chart.defaults.borderColor = "#e9edf1";
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
Object.assign(Chart.defaults.plugins.legend.labels, { boxWidth: 12, boxHeight: 12 });

const monthNumber = (minutes) =>
  12 * dateOf(minutes).getUTCFullYear() + dateOf(minutes).getUTCMonth();
const every = (length) => (minutes) => Math.floor(minutes / length);
const clockOrDay = (minutes) => (minutes % minutesPerDay === 0 ? day(minutes) : clock(minutes));
const monthAndYear = (minutes) => `${monthName(minutes)} ${dateOf(minutes).getUTCFullYear()}`;

/** From fine to coarse. A tick stands where `period` changes. */
const tickRules = [
  ...[15, 30, 60, 120, 180, 360, 720].map((gap) => ({ period: every(gap), label: clockOrDay })),
  ...[1, 2, 7, 14].map((days) => ({ period: every(days * minutesPerDay), label: day })),
  ...[1, 2, 3, 6, 12, 36].map((months) => ({
    period: (minutes) => Math.floor(monthNumber(minutes) / months),
    label: monthAndYear,
  })),
];

/** Round local times, as many as the width holds. */
function timeTicks(width) {
  const { from, to } = view.whole;
  const most = Math.max(4, width / 85);
  let ticks = [];
  for (const { period, label } of tickRules) {
    ticks = [];
    for (let point = from; point <= to && ticks.length <= most; ++point) {
      const minutes = data.minutes[point];
      const before = point > from ? data.minutes[point - 1] : minutes - 1;
      if (period(minutes) === period(before)) continue;
      ticks.push({ value: stageOf(point), text: label(minutes) });
    }
    if (ticks.length <= most) break;
  }
  return ticks;
}

/** One point in the middle of each bin, and one more at each edge of the view. */
function pointsOf(curve, heights) {
  const points = view.bins.map((bin, k) => ({
    x: (stageOf(bin.from) + stageOf(bin.to) + (curve.level ? 1 : 0)) / 2,
    y: heights[k],
    value: curve.values[k],
    bin,
  }));
  if (curve.level) return points;
  const { from, to } = view.whole;
  return [{ ...points[0], x: stageOf(from) }, ...points, { ...points.at(-1), x: stageOf(to) }];
}

function datasetsOf(curves) {
  const tops = new Map(); // by sign: the heights and the index of the last stacked curve
  return curves.map((curve, index) => {
    let heights = curve.values;
    let fill = curve.band ? index - 1 : false;
    if (curve.stack) {
      const below = tops.get(curve.stack);
      heights = curve.values.map((value, k) => (below?.heights[k] ?? 0) + curve.stack * value);
      fill = below?.index ?? "origin";
      tops.set(curve.stack, { heights, index });
    }
    const isArea = curve.stack || curve.band || curve.edge;
    return {
      curve,
      fill,
      label: curve.label,
      data: pointsOf(curve, heights),
      order: isArea || curve.thin ? 1 : 0,
      stepped: curve.level || curve.sloped ? false : "middle",
      borderColor: curve.colour,
      backgroundColor: curve.dashed ? "#fff" : curve.colour,
      borderWidth: isArea ? 0 : curve.thin ? 1 : 1.75,
      borderDash: curve.dashed ? [5, 3] : [],
      pointRadius: curve.level && view.bins.length === 1 ? 3 : 0,
      pointHoverRadius: isArea || curve.quiet ? 0 : 3,
    };
  });
}

function timeOptions({ unit, scale = {}, legend = true, compact = false }) {
  const { from, to } = view.whole;
  const isListed = ({ curve }) => !curve.quiet && !curve.edge;
  return {
    parsing: false,
    interaction: { mode: "index", intersect: false },
    scales: {
      x: {
        type: "linear",
        min: stageOf(from),
        max: stageOf(to),
        title: { display: !compact, text: `Local time (${data.zone})`, padding: 0 },
        afterBuildTicks: (axis) => (axis.ticks = timeTicks(axis.chart.width)),
        ticks: { autoSkip: false, maxRotation: 0, callback: (_, k, ticks) => ticks[k].text },
      },
      y: {
        title: { display: true, text: unit },
        ticks: { maxTicksLimit: 7 },
        afterFit: (axis) => (axis.width = Math.max(axis.width, 62)), // charts line up
        ...scale,
      },
    },
    plugins: {
      legend: {
        display: legend,
        align: "start",
        onClick: null, // hiding one layer of a stack would mislead
        labels: { filter: (item, { datasets }) => isListed(datasets[item.datasetIndex]) },
      },
      tooltip: {
        filter: ({ dataset, raw }) => !dataset.curve.quiet && raw.value !== null,
        callbacks: {
          title: (items) => (items.length > 0 ? timeOf(items[0].raw.bin) : ""),
          label: ({ dataset, raw }) =>
            `${dataset.curve.hover ?? dataset.label}: ${figure(raw.value)} ${unit}`,
        },
      },
    },
  };
}

/** `describe` gives {unit, curves, …} for the present view. Returns a function that redraws. */
function timeChart(canvas, describe) {
  let chart = null;
  const draw = () => {
    const description = describe();
    const drawn = description.curves.filter(({ values, stack }) =>
      values.some((value) => value !== null && (!stack || Math.abs(value) >= 0.001)),
    );
    chart?.destroy();
    chart = new Chart(canvas, {
      type: "line",
      data: { datasets: datasetsOf(drawn) },
      options: timeOptions(description),
    });
  };
  view.watch(draw);
  return draw;
}

/**
 * A card with a chart of one of `entries`, and a menu if there are several. `describe` may be a
 * list, for charts one above the other, and `remark` a function of the entry.
 */
function chooserCard(id, title, remark, entries, describe, kind = "half") {
  if (entries.length === 0) return null;
  let chosen = entries[0];
  const remarkOnChosen = () => (typeof remark === "function" ? remark(chosen) : remark);
  const section = card(id, title, remarkOnChosen(), kind);
  const charts = [describe].flat();
  const size = charts.length > 1 ? "paired" : "";
  const draws = charts.map((one) => timeChart(canvasIn(section, title, size), () => one(chosen)));
  const choose = (entry) => {
    chosen = entry;
    section.querySelector(":scope > .note").textContent = remarkOnChosen();
    for (const draw of draws) draw();
  };
  const head = section.querySelector(".head");
  head.append(entries.length > 1 ? menu(title, entries, choose) : note(chosen.label));
  return section;
}
