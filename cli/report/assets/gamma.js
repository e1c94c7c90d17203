// The multiset's size and each reaction's firings, against the reactions fired or the clock, and the result.
// For stochastic runs, the watched counts against the model's time, with their spread.

const clocks = [
  {key: "steps", button: "By reactions", label: "reactions fired", scale: countScale, format: compact},
  {key: "seconds", button: "By time", label: "time", scale: linearScale, format: duration},
];

function historyCharts({reactions, moments}, clock) {
  const points = (y) => moments.map((moment) => ({x: moment[clock.key], y: y(moment)}));
  const axes = {x: clock, y: {scale: countScale, format: compact}};
  const [first, last] = [moments[0], moments.at(-1)];
  const size = {name: "size", colour: 3, dash: 0, remark: `from ${whole(first.size)} to ${whole(last.size)}`,
                points: points((moment) => moment.size)};
  const firings = reactions.map((name, index) => ({
    name, colour: index, dash: Math.floor(index / colours), remark: whole(last.fired[index]),
    points: points((moment) => moment.fired[index]),
  }));
  return [lineChart("Elements in the multiset", [size], axes),
          firings.length > 0 ? lineChart("Firings of each reaction so far", firings, axes) : null];
}

function historySection(run) {
  const charts = html("div", {class: "pair"});
  const buttons = clocks.map((clock) =>
    html("button", {id: `by-${clock.key}`, click: () => choose(clock)}, clock.button));
  function choose(clock) {
    buttons.forEach((button, index) => button.setAttribute("aria-pressed", clocks[index] === clock));
    replace(charts, historyCharts(run, clock));
  }
  choose(clocks[0]);
  return html("section", {}, html("div", {class: "controls"}, buttons), charts);
}

/** With six digits, and with an exponent where that is shorter. */
const figure = (number) => number !== 0 && (number < 1e-3 || number >= 1e9)
  ? Number(number.toPrecision(3)).toExponential()
  : number.toLocaleString("en", {maximumSignificantDigits: 6});

/** All the counts in one chart, and each in its own, where a small one does not vanish beside a large one. */
function watchedSection({runs, times, counts}) {
  const hasSpread = runs > 1;
  const axes = {x: {label: "time", scale: linearScale, format: figure},
                y: hasSpread ? {scale: linearScale, format: (y) => y < 1000 ? figure(y) : compact(y)}
                             : {scale: countScale, format: compact},
                hasOnlyBands: true};
  const point = ([mean, deviation], index) =>
    ({x: times[index], y: mean, ...hasSpread && {low: Math.max(0, mean - deviation), high: mean + deviation}});
  const series = counts.map(({name, end: [mean, deviation], samples}, index) => ({
    name, colour: index, dash: Math.floor(index / colours), points: samples.map(point),
    remark: `ends at ${figure(mean)}${hasSpread ? ` ± ${rounded(deviation)}` : ""}`,
  }));
  const caption = hasSpread ? `The mean of ${counted(runs, "run")}, and one standard deviation to each side`
                            : "The watched counts";
  return html("section", {id: "watched", class: "stack"}, lineChart(caption, series, axes),
    series.length > 1 ? html("div", {class: "pair"}, series.map((one) => lineChart(one.name, [one], axes))) : null);
}

const resultsSection = (results) => [
  html("h2", {},
    data.all ? "Stable multisets" : data.finished ? "The stable multiset" : "The multiset when the run stopped"),
  html("div", {class: "stack", id: "results"}, results.map(({size, elements}) =>
    html("div", {class: "card"}, html("h3", {}, counted(size, "element")), chips(elements, "empty")))),
  results.length === 0 ? html("p", {class: "hint"}, "None was found.") : null];

show(
  data.history ? historySection(data.history) : null,
  data.watched?.times.length > 0 ? watchedSection(data.watched) : null,
  data.results ? resultsSection(data.results) : null);
