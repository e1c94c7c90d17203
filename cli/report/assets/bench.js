// For each file: time and mutations on log axes, against a swept parameter if there is one, and the table.

const distinct = (values) => [...new Set(values)];
const isFinished = (run) => run.status === "ok";
const mutations =
  distinct(["swap", "scan", "distinct", "indexed", "compiled", ...data.runs.map((run) => run.mutation)]);

function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) groups.set(key(item), [...groups.get(key(item)) ?? [], item]);
  return [...groups.values()];
}

/** The axes beside the strategy along which the runs differ. */
function variedAxes(runs) {
  const chosen = runs.filter((run) => run.mutation !== "compiled");
  const varies = (axis, among) =>
    distinct(among.map((run) => run[axis]).filter((value) => value !== null)).length > 1;
  return ["engine", "schedule", "threads"].filter((axis) => varies(axis, axis === "schedule" ? chosen : runs));
}

/** Names a run, or a fit, by all that tells it from the others apart from the parameter `swept`. */
function namer(runs, swept) {
  const axes = variedAxes(runs);
  const parameters = Object.keys(runs[0].parameters)
    .filter((name) => name !== swept && distinct(runs.map((run) => run.parameters[name])).length > 1);
  return (run) => [
    run.mutation,
    ...axes.map((axis) => axis === "threads" ? counted(run.threads, "thread") : run[axis]),
    ...parameters.map((name) => `${name}=${run.parameters[name]}`),
  ].filter((part) => part !== null && part !== "auto").join(", ");
}

const quantities = [
  {key: "seconds", caption: "Median time, and the range of the runs", format: duration,
   point: (run) => ({y: run.seconds, low: run.seconds_min, high: run.seconds_max})},
  {key: "mutations", caption: "Mutations tried", format: compact, point: (run) => ({y: run.mutations})},
];

function law(fit, parameter) {
  if (!fit) return null;
  return fit.law === "power" ? [parameter, html("sup", {}, fit.rate.toFixed(2))]
                             : [rounded(fit.rate), html("sup", {}, parameter)];
}

function sweepChart(runs, swept, {key, caption, format, point}) {
  const name = namer(runs, swept);
  const fits = data.growth.filter((fit) => fit.file === runs[0].file && fit.parameter === swept);
  const lines = groupBy(runs, name);
  const series = lines.map((line, index) => ({
    name: name(line[0]),
    colour: mutations.indexOf(line[0].mutation),
    dash: lines.slice(0, index).filter((other) => other[0].mutation === line[0].mutation).length,
    remark: law(fits.find((fit) => name(fit) === name(line[0]))?.[key], swept),
    points: line.filter((run) => run[key] > 0)
      .map((run) => ({x: Number(run.parameters[swept]), ...point(run)})).sort((a, b) => a.x - b.x),
  }));
  return lineChart(caption, series.filter((one) => one.points.length > 0),
    {x: {label: swept, scale: sweepScale, format: compact}, y: {scale: logScale, format}, hasDots: true});
}

function cellPlot(runs, {caption, format, point}) {
  const name = namer(runs, null);
  const remark = (run) => isFinished(run) ? "none" : run.status === "error" ? "failed" : run.result;
  const row = (run) =>
    ({name: name(run), colour: mutations.indexOf(run.mutation), remark: remark(run), ...point(run)});
  return rangePlot(caption, runs.map(row), format);
}

function sweptParameters(runs) {
  return Object.keys(runs[0].parameters).filter((name) => {
    const values = distinct(runs.map((run) => Number(run.parameters[name])));
    return values.length > 1 && values.every((value) => value > 0 && Number.isFinite(value));
  });
}

function charts(runs) {
  const known = quantities.filter(({key}) => runs.some((run) => run[key] > 0));
  const swept = sweptParameters(runs);
  if (swept.length === 0) return html("div", {class: "pair"}, known.map((quantity) => cellPlot(runs, quantity)));
  return swept.map((name) => html("div", {class: "pair"}, known.map((quantity) => sweepChart(runs, name, quantity))));
}

function runTable(runs) {
  const figure = (heading, text, kind = "figure") =>
    ({heading, kind, text: (run) => isFinished(run) ? text(run) : "–"});
  const count = (key) => figure(key, (run) => run[key] === null ? "–" : whole(run[key]));
  const own = ["states", "reactions"].filter((key) => runs.some((run) => run[key] !== null));
  const columns = [
    ...Object.keys(runs[0].parameters).map((name) =>
      ({heading: name, kind: "figure", text: (run) => run.parameters[name]})),
    ...["mutation", ...variedAxes(runs), "method"].map((key) =>
      ({heading: key, text: (run) => String(run[key] ?? "–")})),
    figure("median", (run) => duration(run.seconds), "figure median"),
    figure("spread", (run) => `${Math.round(100 * (run.seconds_max - run.seconds_min) / run.seconds)}%`),
    figure("memory", (run) => `${(run.peak_memory / 1e6).toFixed(1)} MB`),
    ...["mutations", "matches", "duplicates", ...(own.length > 0 ? own : ["steps"])].map(count),
    {heading: "result", text: (run) => (run.disagrees ? "disagrees: " : "") + run.result},
  ];
  const contenders = runs.filter((run) => isFinished(run) && !run.disagrees);
  const fastest = groupBy(contenders, (run) => JSON.stringify(run.parameters))
    .map((job) => job.reduce((a, b) => b.seconds < a.seconds ? b : a));
  return table(columns, runs, (run) =>
    run.disagrees || run.status === "error" ? "wrong" : !isFinished(run) ? "unfinished"
      : fastest.includes(run) ? "best" : null);
}

const files = groupBy(data.runs, (run) => JSON.stringify([run.file, run.domain]));
show(
  data.disagreements.map((text) => html("p", {class: "alarm"}, text)),
  files.map((runs) => html("section", {},
    files.length > 1 ? html("h2", {}, runs[0].file) : null,
      html("div", {class: "stack"}, charts(runs), runTable(runs)))),
  data.notes.map((text) => html("p", {class: "note"}, text)),
  html("p", {class: "hint"}, "Axes are logarithmic. The fastest cell for each input is in bold. ",
    "A row named compiled is the path that runs when no strategy is named, and tries no mutations."));
