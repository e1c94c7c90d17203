// The multiset's size and each reaction's firings, against the reactions fired or the clock, and the result.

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

show(
  data.history ? historySection(data.history) : null,
  html("h2", {},
    data.all ? "Stable multisets" : data.finished ? "The stable multiset" : "The multiset when the run stopped"),
  html("div", {class: "stack", id: "results"}, data.results.map(({size, elements}) =>
    html("div", {class: "card"}, html("h3", {}, counted(size, "element")), chips(elements, "empty")))),
  data.results.length === 0 ? html("p", {class: "hint"}, "None was found.") : null);
