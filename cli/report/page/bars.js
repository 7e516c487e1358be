// Horizontal bar charts of totals over the whole result.

const mostBars = 16;

/** `rows` have a `label`. Each of `layers` is {label, value: (row) => number, colour}. */
function barChart(parent, title, rows, layers, { unit, stacked = true, heading }) {
  const canvas = canvasIn(parent, title);
  const rowHeight = stacked ? 17 : 4 + 8 * layers.length;
  canvas.parentNode.style.height = `${Math.max(200, 80 + rowHeight * rows.length)}px`;
  const datasets = layers.map(({ label, value, colour: backgroundColor }) => ({
    label,
    backgroundColor,
    data: rows.map(value),
    maxBarThickness: 26,
  }));
  const callbacks = {
    title: ([{ dataIndex }]) => (heading ?? ((row) => row.label))(rows[dataIndex]),
    label: ({ dataset, raw }) => `${dataset.label}: ${figure(raw)} ${unit}`,
  };
  const axisTitle = { display: true, text: unit, padding: 0 };
  return new Chart(canvas, {
    type: "bar",
    data: { labels: rows.map(({ label }) => shortened(label, 22)), datasets },
    options: {
      indexAxis: "y",
      interaction: { mode: "index", axis: "y", intersect: false },
      scales: {
        x: { stacked, title: axisTitle, ticks: { maxTicksLimit: 6, maxRotation: 0 } },
        y: { stacked, grid: { display: false }, ticks: { autoSkip: false } },
      },
      plugins: { legend: { align: "start", display: layers.length > 1 }, tooltip: { callbacks } },
    },
  });
}

/** The rows with the largest `size`, and a remark if some are left out. */
function largestRows(rows, size) {
  const shown = [...rows].sort((a, b) => size(b) - size(a)).slice(0, mostBars);
  const cut = shown.length < rows.length ? ` The largest ${shown.length} of ${rows.length}.` : "";
  return [shown, cut];
}
