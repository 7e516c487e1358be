// The page of `compare`: results side by side, with the first as the baseline.

const resultColours = [colour.grey, colour.blue, colour.orange, colour.green, colour.purple];
const mostTiles = 8;

function comparisonTile({ label, cost_eur }, k) {
  const change = cost_eur - data.results[0].cost_eur;
  const isSame = figure(cost_eur) === figure(data.results[0].cost_eur);
  const difference = `${figure(Math.abs(change))} EUR ${change < 0 ? "less" : "more"}`;
  const remark = k === 0 ? "The baseline" : isSame ? "The same" : difference;
  const verdict = isSame ? "" : change < 0 ? "good" : "bad";
  return tile(label, withUnit(figure(cost_eur), "EUR"), remark, verdict);
}

function showComparison() {
  document.getElementById("period").textContent = `${data.headline} of each result`;
  show(html("section", { class: "tiles" }, data.results.slice(0, mostTiles).map(comparisonTile)));
  listCard("remarks", "What differs", data.remarks);
  const parts = data.parts.map((label, part) => ({ label, part }));
  if (parts.length > 0) {
    const layers = data.results.map(({ label, costs }, k) => ({
      label,
      value: ({ part }) => costs[part],
      colour: resultColours[k % resultColours.length],
    }));
    const section = card("costs", "Cost by part", "", "half");
    barChart(section, "Cost by part and result", parts, layers, { unit: "EUR", stacked: false });
  }
  const [header, ...rows] = data.table;
  card("figures", "All figures", "", "half").append(table(header, rows));
}
