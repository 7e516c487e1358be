// Building blocks. Text only ever enters the page as text nodes, so no name can become markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat()) if (child !== null) node.append(child);
  return node;
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const note = (...text) => html("p", { class: "note" }, ...text);
const show = (node) => document.querySelector("main").appendChild(node);

/** Appends a section. `kind` is "half" for two in a row, or "alert". */
function card(id, title, remark, kind = "") {
  const head = html("div", { class: "head" }, html("h2", {}, title));
  return show(html("section", { id, class: `card ${kind}` }, head, remark ? note(remark) : null));
}

function canvasIn(parent, label, size = "") {
  const canvas = html("canvas", { role: "img", "aria-label": label });
  parent.append(html("div", { class: `plot ${size}` }, canvas));
  return canvas;
}

function table(header, rows) {
  const row = (tag, cells) => html("tr", {}, cells.map((cell) => html(tag, {}, cell)));
  const body = rows.map((cells) => row("td", cells));
  return html("div", { class: "scroll" }, html("table", {}, header && row("th", header), body));
}

const folded = (summary, content) => html("details", {}, html("summary", {}, summary), content);

function listCard(id, title, lines) {
  if (lines.length === 0) return;
  const remark = lines.length > 10 ? `${whole(lines.length)} entries; the list scrolls.` : "";
  const items = lines.map((line) => html("li", {}, line));
  card(id, title, remark, "alert").append(html("ul", {}, items));
}

function menu(label, entries, onChange) {
  const options = entries.map((entry) => html("option", {}, entry.label));
  const select = html("select", { "aria-label": label }, options);
  select.addEventListener("change", () => onChange(entries[select.selectedIndex]));
  return select;
}

function tile(question, answer, remark, verdict = "") {
  const parts = [html("h2", {}, question), html("p", { class: "answer" }, answer), note(remark)];
  return html("div", { class: `tile ${verdict}` }, parts);
}

const withUnit = (amount, unit) => [amount, " ", html("small", {}, unit)];
