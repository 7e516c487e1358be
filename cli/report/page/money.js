// What the money went on, and how the balance groups traded.

function showCosts() {
  const parts = data.costs;
  if (parts.length === 0) return;
  const title = isRun ? "Total cost by part" : "Expected cost by part";
  const section = card("costs", title, "A negative part is income, or a gain in store.", "half");
  const layer = { label: "Cost", value: ({ eur }) => eur, colour: colour.blue };
  barChart(section, title, parts, [layer], { unit: "EUR" });
  const total = data.figures[costKey];
  const rows = [["All parts", keyed(costKey)]];
  if (data.baseline_eur !== null) {
    const saving = data.baseline_eur - total;
    rows.push(["Buying everything as it is needed", figure(data.baseline_eur)]);
    rows.push([saving >= 0 ? "Saved against that" : "Spent beyond that", figure(Math.abs(saving))]);
  }
  section.append(table(["", "EUR"], rows));
  if (data.baseline_eur === null) return;
  section.append(
    note(
      "The baseline buys each quarter-hour's load, less the braking energy recovered, at the " +
        "converters' mean import price. It knows no limits, peaks or imbalance.",
    ),
  );
}

function showPeaks() {
  const converters = data.converters.filter((one) => "rating" in one);
  if (converters.length === 0) return;
  const peak = (one) => Math.max(0, highest(one.highest));
  const free = (one) => Math.max(one.peak_so_far, highest(known(one.target)));
  const [shown, cut] = largestRows(converters, peak);
  const layers = [
    { label: "Peak import", value: peak, colour: colour.blue },
    { label: "Target or earlier peak", value: free, colour: colour.orange },
    { label: "Rating", value: ({ rating }) => rating, colour: faint(colour.grey) },
  ].filter(({ value }, k) => k === 0 || shown.some((one) => value(one) > 0));
  const remark = `The highest ${isRun ? "" : "expected "}quarter-hour.${cut}`;
  const section = card("peaks", "Peak by converter", remark, "half");
  barChart(section, "Peak import by converter", shown, layers, { unit: "MW", stacked: false });
}

function describePosition({ schedule, position }) {
  const curves = [
    line("Position", position, colour.blue),
    line("Schedule", schedule, colour.ink, { dashed: true }),
  ];
  return { unit: "MW", curves, scale: fromZero, compact: true };
}

function describeImbalance({ trades, imbalance }) {
  const curves = [
    line("Trades", trades, colour.green, { stack: 1 }),
    line("Imbalance", imbalance, colour.red),
  ];
  return { unit: "MW", curves, scale: fromZero };
}

function showMarket() {
  const remark =
    "The position is the schedule plus trades. Trades are positive when bought, and imbalance " +
    "when more is imported than the position.";
  chooserCard("market", "Position, trades and imbalance", remark, data.balance_groups, [
    describePosition,
    describeImbalance,
  ]);
}
