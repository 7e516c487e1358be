// Where the areas stand on the map, as [x, y] in any unit, with y pointing down.

function neighboursOf(areas, lines) {
  const neighbours = areas.map(() => []);
  for (const { ends } of lines) for (const k of [0, 1]) neighbours[ends[k]].push(ends[1 - k]);
  return neighbours;
}

/**
 * The middle of each area's points, with longitudes shrunk to their true length. An area without
 * any settles amid its neighbours. Null unless at least half of the areas have points.
 */
function geographicLayout(areas, lines) {
  const middle = (points) => [0, 1].map((k) => mean(points.map((point) => point[k])));
  const given = areas.filter(({ points }) => points.length > 0).map(({ points }) => middle(points));
  if (2 * given.length < areas.length) return null;
  const whole = middle(given);
  const centres = areas.map(({ points }) => (points.length > 0 ? middle(points) : whole));
  const loose = [...neighboursOf(areas, lines).entries()].filter(
    ([k, near]) => areas[k].points.length === 0 && near.length > 0,
  );
  for (let round = 0; round < 100; ++round) {
    // A slight pull to the grid's middle keeps a dead end from hiding behind its one neighbour.
    for (const [k, near] of loose) {
      const amid = middle(near.map((other) => centres[other]));
      centres[k] = amid.map((degrees, axis) => 0.95 * degrees + 0.05 * whole[axis]);
    }
  }
  const shrink = Math.cos((whole[0] * Math.PI) / 180);
  return centres.map(([latitude, longitude]) => [shrink * longitude, -latitude]);
}

function hopsFrom(source, neighbours) {
  const hops = new Map([[source, 0]]);
  for (const [area, distance] of hops) {
    for (const next of neighbours[area]) if (!hops.has(next)) hops.set(next, distance + 1);
  }
  return hops;
}

/** Turns a layout so that its longest extent lies across the page. */
function laidFlat(places) {
  const [cx, cy] = [0, 1].map((k) => mean(places.map((place) => place[k])));
  const moment = (term) => sum(places.map(([x, y]) => term(x - cx, y - cy)));
  const angle = Math.atan2(moment((x, y) => 2 * x * y), moment((x, y) => x * x - y * y)) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return places.map(([x, y]) => [cos * x + sin * y, cos * y - sin * x]);
}

/**
 * Makes distances on the page resemble distances in lines, by moving one pair at a time with a
 * shrinking step. Beyond a few hundred areas only a sample of them is paired with all others.
 */
function schematicLayout(areas, lines) {
  const neighbours = neighboursOf(areas, lines);
  const pairs = lines.map(({ ends: [a, b] }) => [a, b, 1]);
  const skip = Math.ceil(areas.length ** 2 / 60000);
  for (let a = 0; a < areas.length; a += skip) {
    for (const [b, hops] of hopsFrom(a, neighbours)) if (hops > 1) pairs.push([a, b, hops]);
  }
  let seed = 1; // the same picture every time
  const random = () => (seed = (16807 * seed) % 2147483647) / 2147483647;
  const mixed = pairs.map((pair) => [random(), pair]).sort((a, b) => a[0] - b[0]);
  const places = areas.map(() => [random(), random()]);
  const widest = pairs.reduce((most, pair) => Math.max(most, pair[2]), 1);
  for (let step = widest ** 2; step > 0.02; step *= 0.8) {
    for (const [, [a, b, hops]] of mixed) {
      const [p, q] = [places[a], places[b]];
      const [dx, dy] = [p[0] - q[0], p[1] - q[1]];
      const distance = Math.sqrt(dx * dx + dy * dy) || 1e-9;
      const pull = (Math.min(1, step / hops ** 2) * (distance - hops)) / (2 * distance);
      places[a] = [p[0] - pull * dx, p[1] - pull * dy];
      places[b] = [q[0] + pull * dx, q[1] + pull * dy];
    }
  }
  return laidFlat(places);
}

/** Scales a layout into a width, keeping its proportions. */
function fitted(places, width, mostHeight) {
  const margin = width < 500 ? 30 : 42;
  const [xs, ys] = [0, 1].map((k) => places.map((place) => place[k]));
  const [left, right, top, bottom] = [lowest(xs), highest(xs), lowest(ys), highest(ys)];
  const room = (length, extent) => (length - 2 * margin) / Math.max(extent, 1e-9);
  const scale = Math.min(room(width, right - left), room(mostHeight, bottom - top));
  const height = Math.max(200, scale * (bottom - top) + 2 * margin);
  const pixels = places.map(([x, y]) => [
    width / 2 + scale * (x - (left + right) / 2),
    height / 2 + scale * (y - (top + bottom) / 2),
  ]);
  return { pixels, height };
}
