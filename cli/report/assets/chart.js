// Line charts and range plots. A scale has `ticks`, and `place(value)` from 0 to 1.

const colours = 8;
const dashes = ["none", "6 3", "2 3", "8 3 2 3"];
const colourOf = (index) => `var(--series-${index % colours})`;
const extent = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];

/** From zero, with ticks no closer than `leastStep`. */
function linearScale(values, mostTicks, leastStep = 0) {
  const most = extent(values)[1] || 1;
  const rough = Math.max(most / mostTicks, leastStep);
  const step = [1, 2, 5, 10].map((m) => m * 10 ** Math.floor(Math.log10(rough))).find((s) => s >= rough);
  const ticks = Array.from({length: Math.floor(most / step) + 1}, (_, i) => i * step);
  return {ticks, place: (value) => value / most};
}

const countScale = (values, mostTicks) => linearScale(values, mostTicks, 1);

/** Ticks are at powers of ten, and where there is room at two and five times them. */
function logScale(values, mostTicks) {
  const [least, most] = extent(values);
  const first = Math.floor(Math.log10(least));
  const last = Math.max(Math.ceil(Math.log10(most)), first + 1);
  const covering = (marks) =>
    marks.filter((_, i) => !(marks[i + 1] <= least) && !(marks[i - 1] >= most && marks[i - 1] > least));
  const powers = Array.from({length: last - first + 1}, (_, i) => Number(`1e${first + i}`));
  const fine = covering(powers.flatMap((power) => [power, 2 * power, 5 * power]));
  const stride = Math.ceil((last - first) / (mostTicks - 1));
  const coarse = Array.from({length: Math.ceil((last - first) / stride) + 1}, (_, i) =>
    Number(`1e${first + i * stride}`));
  const ticks = fine.length <= mostTicks ? fine : coarse;
  return {ticks, place: (value) => Math.log(value / ticks[0]) / Math.log(ticks.at(-1) / ticks[0])};
}

/** Logarithmic too, but it ends at the values, and has its ticks at those that are not too close. */
function sweepScale(values, mostTicks) {
  const [least, most] = extent(values);
  const place = (value) => least === most ? 0.5 : 0.04 + 0.92 * Math.log(value / least) / Math.log(most / least);
  const ticks = [least];
  for (const value of [...values].sort((a, b) => a - b))
    if (place(value) - place(ticks.at(-1)) > 0.7 / mostTicks) ticks.push(value);
  return {ticks, place};
}

/** A dot that `later` series will cover is drawn larger, and so shows as a ring. */
function drawSeries({name, colour, dash, points}, later, x, y, axes) {
  const path = (list, key) => list.map((point) => `${x(point.x).toFixed(1)},${y(point[key]).toFixed(1)}`).join(" ");
  const spread = points.filter((point) => point.low !== undefined);
  const covers = (point) =>
    later.filter((one) => one.points.some((other) => other.x === point.x && other.y === point.y));
  const dot = (point) =>
    svg("circle", {cx: x(point.x), cy: y(point.y), r: 3.6 + 2 * Math.min(2, covers(point).length)},
      svg("title", {}, `${name}: ${axes.y.format(point.y)} at ${axes.x.label} = ${whole(point.x)}`));
  return svg("g", {class: "series", style: `color: ${colourOf(colour)}`},
    svg("polygon", {class: "band", points: `${path(spread, "high")} ${path([...spread].reverse(), "low")}`.trim()}),
    axes.hasOnlyBands ? null :
      spread.map(({x: at, low, high}) => svg("path", {class: "whisker", d: `M${x(at)} ${y(low)}V${y(high)}`})),
    svg("polyline", {class: "line", points: path(points, "y"), "stroke-dasharray": dashes[dash % dashes.length]}),
    axes.hasDots ? points.map(dot) : null);
}

function drawLines(canvas, series, axes) {
  const {width, height} = canvas.getBoundingClientRect();
  const points = series.flatMap((one) => one.points);
  const across = axes.x.scale(points.map((point) => point.x), Math.max(4, Math.floor(width / 64)));
  const up = axes.y.scale(points.flatMap((point) => [point.low ?? point.y, point.high ?? point.y]), 8);
  const [left, right, top, bottom] = [52, width - 16, 8, height - 38];
  const x = (value) => left + across.place(value) * (right - left);
  const y = (value) => bottom - up.place(value) * (bottom - top);
  replace(canvas,
    across.ticks.map((tick) => [
      svg("path", {class: "grid", d: `M${x(tick)} ${top}V${bottom}`}),
      svg("text", {class: "x", x: x(tick), y: bottom + 17, "text-anchor": "middle"}, axes.x.format(tick))]),
    up.ticks.map((tick) => [
      svg("path", {class: "grid", d: `M${left} ${y(tick)}H${right}`}),
      svg("text", {class: "y", x: left - 7, y: y(tick) + 4, "text-anchor": "end"}, axes.y.format(tick))]),
    svg("text", {x: (left + right) / 2, y: height - 2, "text-anchor": "middle"}, axes.x.label),
    series.map((one, index) => drawSeries(one, series.slice(index + 1), x, y, axes)));
}

function legend(series) {
  return html("ul", {class: "legend"}, series.map(({name, colour, dash, remark}) => html("li", {},
    svg("svg", {style: `color: ${colourOf(colour)}`},
      svg("path", {class: "line", d: "M0 4H20", "stroke-dasharray": dashes[dash % dashes.length]})),
    name, remark ? html("span", {class: "remark"}, remark) : null)));
}

/**
 * A series has a `name`, a `colour` and a `dash` by number, perhaps a `remark`, and `points` with `x`, `y` and
 * perhaps `low` and `high`. Each of the axes `x` and `y` has a `scale` and a `format`. With `hasOnlyBands`, a
 * spread has no whiskers. The chart is drawn anew at each width, so that its text keeps its size.
 */
function lineChart(caption, series, axes) {
  const canvas = svg("svg", {role: "img", "aria-label": caption});
  const chart = html("figure", {class: "card chart"}, html("figcaption", {}, caption), canvas, legend(series));
  new ResizeObserver(() => chart.isConnected && drawLines(canvas, series, axes)).observe(chart);
  return chart;
}

/** One row for each of `rows`, on a log axis. A row without a positive `y` shows only its `remark`. */
function rangePlot(caption, rows, format) {
  const scale = logScale(rows.flatMap((row) => row.y > 0 ? [row.low ?? row.y, row.high ?? row.y] : []), 3);
  const percent = (value) => 100 * scale.place(value);
  const mark = (kind, value, ...text) => html("span", {class: kind, style: `left: ${percent(value)}%`}, text);
  const range = ({y, low = y, high = y}) =>
    html("span", {class: "range", style: `left: ${percent(low)}%; right: ${100 - percent(high)}%`});
  const line = (row) => [
    html("span", {}, row.name),
    html("span", {class: "track", style: `color: ${colourOf(row.colour)}`},
      scale.ticks.map((tick) => mark("tick", tick)), row.y > 0 ? [range(row), mark("dot", row.y)] : null),
    html("span", {class: "figure"}, row.y > 0 ? format(row.y) : row.remark)];
  const axis = html("span", {class: "track"}, scale.ticks.map((tick) => mark("scale", tick, format(tick))));
  return html("figure", {class: "card chart"}, html("figcaption", {}, caption),
    html("div", {class: "ranges"}, rows.map(line), html("span"), axis, html("span")));
}
