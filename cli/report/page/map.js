// The network at one time of the view: lines by their loading, areas by their nodal price.

const loadingRamp = ["#c3ccd5", "#8795a1", colour.orange, "#b33000"];
const priceRamp = ["#fde725", "#5ec962", "#21918c", "#3b528b", "#440154"]; // viridis, reversed
const mostLabelledAreas = 40;

const distance = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);

function colourAt(ramp, share) {
  const place = Math.min(Math.max(share, 0), 1) * (ramp.length - 1);
  const k = Math.min(Math.floor(place), ramp.length - 2);
  const channel = (hex, at) => parseInt(hex.slice(at, at + 2), 16);
  const mix = (at) =>
    (k + 1 - place) * channel(ramp[k], at) + (place - k) * channel(ramp[k + 1], at);
  return `rgb(${[1, 3, 5].map((at) => Math.round(mix(at))).join()})`;
}

function colourScale(title, ramp, low, high) {
  const bar = html("div", { class: "scale", style: `background:linear-gradient(90deg,${ramp})` });
  const ends = html("div", { class: "ends note" }, html("span", {}, low), html("span", {}, high));
  return html("div", {}, note(title), bar, ends);
}

/** A line that is out of service has a limit of zero. */
const loadingOf = (mw, limit) => (limit > 0 ? Math.abs(mw) / limit : 0);

/** The view's prices and flows by bin. */
function pooledNetwork({ areas, lines }) {
  const prices = areas.map(({ price }) => view.pool(price));
  const flows = lines.map(({ flow }) => view.pool(flow, extreme));
  const limits = lines.map(({ limit }) => view.pool(limit, extreme));
  const loadings = flows.map((flow, k) => flow.map((mw, bin) => loadingOf(mw, limits[k][bin])));
  return { prices, flows, limits, loadings };
}

/**
 * The ends of the colour scale at one time, since areas differ far less than hours do. A few
 * extreme prices do not flatten it, and it spans at least 1 EUR/MWh so that noise does not show.
 */
function priceRange(pooled, bin) {
  const sorted = Float64Array.from(known(pooled.prices.map((price) => price[bin]))).sort();
  const quantile = (share) => sorted[Math.round(share * (sorted.length - 1))] ?? 0;
  const [cheap, dear] = [quantile(0.02), quantile(0.98)];
  const padding = Math.max(0, 1 - (dear - cheap)) / 2;
  return [cheap - padding, dear + padding];
}

/** `rank` counts the earlier lines between the same two areas; each further one bows out more. */
function lineShape({ id, ends }, rank, pixels, flow, limit, size) {
  const [[x1, y1], [x2, y2]] = [lowest(ends), highest(ends)].map((end) => pixels[end]);
  const angle = Math.atan2(y2 - y1, x2 - x1);
  const bow = 11 * Math.ceil(rank / 2) * (rank % 2 ? 1 : -1);
  const [dx, dy] = [-bow * Math.sin(angle), bow * Math.cos(angle)];
  const [x, y] = [(x1 + x2) / 2 + dx, (y1 + y2) / 2 + dy];
  const loading = loadingOf(flow, limit);
  const hue = colourAt(loadingRamp, loading);
  const degrees = (180 * angle) / Math.PI + (flow > 0 === ends[0] < ends[1] ? 0 : 180);
  const path = `M${x1} ${y1}Q${x + dx} ${y + dy} ${x2} ${y2}`;
  const scale = size * (0.8 + 0.6 * loading);
  const transform = `translate(${x} ${y}) rotate(${degrees}) scale(${scale})`;
  const carried = `${figure(Math.abs(flow))} of ${figure(limit)} MW`;
  const inService = { stroke: hue, "stroke-width": Math.max(size, 0.6) * (2 + 4 * loading) };
  const outOfService = { stroke: colour.ink, "stroke-width": 1.5, "stroke-dasharray": "4 4" };
  return svg(
    "g",
    { class: "line" },
    svg("title", {}, `${id}: ${limit > 0 ? carried : "out of service"}`),
    svg("path", { d: path, fill: "none", ...(limit > 0 ? inService : outOfService) }),
    loading > 0.005 && Math.hypot(x2 - x1, y2 - y1) > 25 ? svg("path", { d: "M-5 -5L6 0L-5 5Z", fill: hue, transform }) : null,
  );
}

function drawNetwork(picture, places, pooled, bin) {
  const { areas, lines } = data.network;
  const width = picture.clientWidth;
  const { pixels, height } = fitted(places, width, areas.length > mostLabelledAreas ? 620 : 480);
  const size = Math.min(1, Math.max(0.15, Math.sqrt((width * height) / areas.length) / 90));
  const lengths = lines.map(({ ends: [a, b] }) => distance(pixels[a], pixels[b]));
  const radius = Math.max(2, Math.min(11 * size, lines.length > 0 ? mean(lengths) / 5 : Infinity));
  const ranks = new Map();
  const lineShapes = lines.map((one, k) => {
    const pair = `${lowest(one.ends)} ${highest(one.ends)}`;
    ranks.set(pair, (ranks.get(pair) ?? -1) + 1);
    return lineShape(one, ranks.get(pair), pixels, pooled.flows[k][bin], pooled.limits[k][bin], size);
  });
  const [cheap, dear] = priceRange(pooled, bin);
  const isCrowded = areas.length > mostLabelledAreas;
  const bySize = [...areas.entries()].sort(([, a], [, b]) => !!a.has_assets - !!b.has_assets);
  const dots = bySize.map(([k, { id, has_assets }]) => {
    const price = pooled.prices[k][bin];
    const fill = colourAt(priceRamp, (price - cheap) / (dear - cheap));
    const r = isCrowded ? Math.min(1.5 * radius, 5) * (has_assets ? 1 : 0.7) : radius;
    const stroke = isCrowded && r < 4 ? "none" : colour.ink;
    const shape = { cx: pixels[k][0], cy: pixels[k][1], r, fill, stroke };
    return svg("circle", shape, svg("title", {}, `${id}: ${figure(price)} EUR/MWh`));
  });
  const labels = (isCrowded ? [] : areas).map(({ id }, k) =>
    svg("text", { x: pixels[k][0], y: pixels[k][1] - radius - 5 }, shortened(id, 14)),
  );
  picture.setAttribute("height", height);
  picture.replaceChildren(svg("g", {}, lineShapes, dots, labels));
}

function networkLegend(pooled, bin) {
  const { areas, lines } = data.network;
  const top = (items, series, format) =>
    items
      .map(({ id }, k) => [id, series[k][bin]])
      .sort((a, b) => b[1] - a[1])
      .slice(0, 5)
      .map(([id, value]) => [id, format(value)]);
  const parts = [
    colourScale("Nodal price at this time (EUR/MWh)", priceRamp, ...priceRange(pooled, bin).map(figure)),
    colourScale("Line loading", loadingRamp, "0 %", "100 %"),
    table(["Dearest areas", "EUR/MWh"], top(areas, pooled.prices, figure)),
  ];
  if (lines.length === 0) return parts;
  return [...parts, table(["Fullest lines", "Loading"], top(lines, pooled.loadings, percent))];
}

function showMap() {
  const { areas, lines } = data.network;
  const geographic = geographicLayout(areas, lines);
  const places = geographic ?? schematicLayout(areas, lines);
  const sizes = areas.length > mostLabelledAreas ? ", and the larger dots have assets" : "";
  const style = (geographic ? "Areas stand at their positions" : "A schematic, not a map") + sizes;
  const remark = `${style}. It opens where a line is fullest; move the slider for other times.`;
  const slider = html("input", { type: "range", "aria-label": "Time shown on the map" });
  const caption = html("output");
  const picture = svg("svg", { role: "img", "aria-label": "Line loading and nodal prices" });
  const legend = html("div");
  card("network", "Network", remark).append(
    html("div", { class: "controls" }, slider, caption),
    html("div", { class: "network" }, picture, legend),
  );
  let pooled = null;
  const draw = () => {
    const bin = Number(slider.value);
    const pooling = view.binStages > 1 ? " (mean prices, highest loadings)" : "";
    caption.textContent = timeOf(view.bins[bin]) + pooling;
    drawNetwork(picture, places, pooled, bin);
    legend.replaceChildren(...networkLegend(pooled, bin));
  };
  view.watch(() => {
    pooled = pooledNetwork(data.network);
    const fullest = view.bins.map((_, bin) => highest(pooled.loadings.map((one) => one[bin])));
    slider.max = view.bins.length - 1;
    slider.value = fullest.indexOf(highest(fullest));
    draw();
  });
  slider.addEventListener("input", draw);
  window.addEventListener("resize", draw);
}
