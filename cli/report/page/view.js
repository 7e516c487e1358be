// The stretch of time that all charts show. A long one is pooled into few enough bins to read.

const binLengths = [1, 2, 4, 8, 24, 48, 96, 672]; // in stages; each divides the next
const mostBins = 400;

const view = {
  /** Each is {from, to} in points of the data. */
  bins: [],
  binStages: 1,
  listeners: [],

  select(firstStage, stages) {
    const fits = (length) => length >= data.stride && stages / length <= mostBins;
    this.binStages = binLengths.find(fits) ?? binLengths.at(-1);
    const step = this.binStages / data.stride;
    const end = Math.ceil(Math.min(firstStage + stages, data.stages) / data.stride);
    this.bins = [];
    for (let from = Math.floor(firstStage / data.stride); from < end; from += step) {
      this.bins.push({ from, to: Math.min(from + step, end) });
    }
    for (const listener of this.listeners) listener();
  },

  /** Calls `draw` now and after each change. */
  watch(draw) {
    this.listeners.push(draw);
    draw();
  },

  /** One value for each bin; null where the curve has none. */
  pool(curve, pooling = mean) {
    return this.bins.map(({ from, to }) => {
      const values = known(curve.slice(from, to));
      return values.length > 0 ? pooling(values) : null;
    });
  },

  get whole() {
    return { from: this.bins[0].from, to: this.bins.at(-1).to };
  },
};

const stageOf = (point) => Math.min(point * data.stride, data.stages);
const timeOf = ({ from, to }) => interval(data.minutes[from], data.minutes[to]);

/** Moves a stage by the clocks' change since the start, so that all days begin alike. */
function onStartClock(stage) {
  if (data.stride > 4) return stage;
  const change = data.minutes[stage / data.stride] - data.minutes[0] - 15 * stage;
  return Math.min(stage - change / 15, data.stages - 1);
}

/** For results of more than two days: a choice of how much to see, and a slider for which part. */
function showViewControls() {
  if (data.stages <= 192) return;
  const spans = [
    { label: "Everything", stages: data.stages },
    { label: "Four weeks", stages: 2688 },
    { label: "One week", stages: 672 },
    { label: "One day", stages: 96 },
  ].filter(({ stages }, k) => k === 0 || (stages < data.stages && stages > data.stride));
  const step = Math.max(96, data.stride);
  const slider = html("input", { type: "range", step, value: 0, "aria-label": "Start of view" });
  const caption = html("output");
  let stages = data.stages;
  const move = () => view.select(onStartClock(Number(slider.value)), stages);
  const choose = (span) => {
    stages = span.stages;
    slider.max = step * Math.ceil((data.stages - stages) / step);
    slider.disabled = stages === data.stages;
    move();
  };
  slider.addEventListener("input", move);
  const choice = menu("Length of the view", spans, choose);
  show(html("section", { id: "view", class: "card controls" }, choice, slider, caption));
  choose(spans[0]);
  view.watch(() => {
    caption.textContent = `${timeOf(view.whole)}, in steps of ${duration(view.binStages)}`;
  });
}
