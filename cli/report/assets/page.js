// What every page shares: its data, its header, and ways to build elements. A string only ever becomes a
// text node or an attribute's value, so users' names cannot become markup.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const main = document.querySelector("main");
const svgNamespace = document.querySelector("template").content.firstChild.namespaceURI;

/** A function among the attributes listens for the event of its name. Children may be lists, or null. */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== null) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child !== null) node.append(child);
  return node;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS(svgNamespace, tag), attributes, children);

function replace(node, ...children) {
  node.replaceChildren();
  fill(node, {}, children);
}

const show = (...children) => fill(main, {}, children);
const whole = (number) => number.toLocaleString("en");
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
const rounded = (number) => whole(Number(number.toPrecision(3)));
const compact = (number) =>
  number < 10000 ? whole(number) : number.toLocaleString("en", {notation: "compact", maximumSignificantDigits: 3});

function duration(seconds) {
  if (seconds === 0) return "0";
  if (seconds < 1e-3) return `${rounded(seconds * 1e6)} µs`;
  return seconds < 1 ? `${rounded(seconds * 1e3)} ms` : `${rounded(seconds)} s`;
}

/** Each item is a term, its number of copies, and perhaps a class. */
function chips(items, none = "nothing") {
  const chip = ([text, copies, kind]) =>
    html("li", {class: kind ?? null},
      copies > 1 ? html("span", {class: "copies"}, `${whole(copies)} of `) : null, text);
  return html("ul", {class: "chips term"}, items.length > 0 ? items.map(chip) : html("li", {class: "none"}, none));
}

/** A column has a `heading`, perhaps a `kind`, and `text(row, index)`. */
function table(columns, rows, kindOfRow = () => null) {
  const headings = columns.map(({heading, kind}) => html("th", {class: kind ?? null, scope: "col"}, heading));
  const line = (row, index) => html("tr", {class: kindOfRow(row)},
    columns.map(({text, kind}) => html("td", {class: kind ?? null}, text(row, index))));
  return html("div", {class: "card scroll", tabindex: 0},
    html("table", {}, html("thead", {}, html("tr", {}, headings)), html("tbody", {}, rows.map(line))));
}

fill(document.querySelector("header"), {}, [
  html("h1", {}, data.page.title),
  html("p", {class: "summary"}, data.page.summary),
  data.page.notes.map((note) => html("p", {class: "note"}, note)),
]);
