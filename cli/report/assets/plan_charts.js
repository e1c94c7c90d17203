// A chart of each number along a plan.

const mostCharts = 200;
const chartsAtFirst = 12;
const chartColumns = 300;

/** The cost after each step. Only the last is exact, so the others are shown to 12 digits. */
function costNumbers(plan) {
  const {effects, order} = plan.timeline;
  const costs = effects.map(([, cost]) => Number(cost));
  const sums = [0];
  for (const effect of order) sums.push(sums.at(-1) + costs[effect]);
  const number = (name, last, of) => ({name, read: ({at}) => of(sums[at]),
    spell: ({at}) => at === plan.length ? last : Number(of(sums[at]).toPrecision(12))});
  const cost = number("cost so far", plan.cost, (sum) => sum);
  if (!data.metric) return data.has_costs ? [cost] : [];
  const {start, is_maximised: isMaximised} = data.metric;
  if (start === 0 && !isMaximised) return [{...cost, name: "cost so far (the metric)"}];
  return [cost, number(`metric, to ${isMaximised ? "maximise" : "minimise"}`, plan.metric,
    (sum) => approximate(start) + (isMaximised ? -sum : sum))];
}

/** The costs, the numeric variables, and the facts that steps change and that ever have several copies. */
function numbersOf(plan) {
  const {facts, variables, effects, order} = plan.timeline;
  const counts = new Set();
  const situation = new Situation(plan.timeline);
  order.forEach((effect, index) => {
    const [, , takes, gives] = effects[effect];
    for (let i = 0; i < takes.length; i += 2) if (situation.copies[takes[i]] > 1) counts.add(takes[i]);
    situation.go(index + 1);
    for (let i = 0; i < gives.length; i += 2) if (situation.copies[gives[i]] > 1) counts.add(gives[i]);
  });
  const changing = variables.flatMap(({names, values}, variable) => names.flatMap((name, number) => {
    if (values[number].every((value) => value === values[number][0])) return [];
    const near = values[number].map(approximate);
    return [{name, read: ({updates}) => near[updates[variable]], spell: (now) => now.value(variable, number)}];
  }));
  const copies = [...counts].map((fact) => {
    const read = (now) => now.copies[fact];
    return {name: facts[fact][0], read, spell: read};
  });
  return [...costNumbers(plan), ...changing, ...copies];
}

/** For each number and each column of its chart: the least and the greatest value, so that no peak is lost. */
function traces(timeline, numbers) {
  const steps = timeline.order.length;
  const columns = Math.min(steps, chartColumns);
  const situation = new Situation(timeline);
  const all = numbers.map(() => []);
  for (let column = 0, at = 0; column <= columns; ++column) {
    const end = Math.round(column * steps / columns);
    const points = numbers.map(() => ({at: end, low: Infinity, high: -Infinity}));
    for (; at <= end; ++at) {
      situation.go(at);
      for (let i = 0; i < numbers.length; ++i) {
        const value = numbers[i].read(situation);
        if (value < points[i].low) points[i].low = value;
        if (value > points[i].high) points[i].high = value;
      }
    }
    points.forEach((point, i) => Number.isFinite(point.high - point.low) && all[i].push(point));
  }
  return all;
}

function numberChart(number, points, steps, jump) {
  const least = Math.min(0, ...points.map((point) => point.low));
  const most = Math.max(0, ...points.map((point) => point.high));
  const x = (at) => (1000 * at / steps).toFixed(1);
  const y = (value) => (100 - 100 * (value - least) / (most - least || 1)).toFixed(1);
  // Where a number swings within a column, its least and greatest values are two lines.
  const stairs = (key) =>
    points.map((point, i) => `${i === 0 ? `M${x(point.at)} ` : `H${x(point.at)}V`}${y(point[key])}`).join("");
  const shape = (kind, d) => points.length > 0 ? svg("path", {class: kind, d}) : null;
  const downToZero = `V${y(0)}H${x(points[0]?.at)}Z`;
  const mark = (value) => Math.abs(value) < 1e15 ? compact(Number(value.toPrecision(4))) : value.toExponential(1);
  const cursor = svg("path", {class: "cursor"});
  const now = html("span", {class: "now"});
  const seek = (event) => {
    const {left, width} = event.currentTarget.getBoundingClientRect();
    if (event.buttons === 1) jump(Math.round(steps * (event.clientX - left) / width));
  };
  return {
    element: html("figure", {class: "card number-chart"},
      html("figcaption", {}, html("code", {}, number.name), now),
      html("div", {class: "axis up"}, html("span", {}, mark(most)), html("span", {}, mark(least))),
      svg("svg", {viewBox: "0 0 1000 100", preserveAspectRatio: "none", role: "img",
                  "aria-label": `${number.name} along the plan`, pointerdown: seek, pointermove: seek},
        shape("zero", `M0 ${y(0)}H1000`),
        ["low", "high"].map((key) => [shape("area", stairs(key) + downToZero), shape("trace", stairs(key))]), cursor),
      html("div", {class: "axis across"}, html("span", {}, "start"), html("span", {}, `step ${whole(steps)}`))),
    update(situation) {
      cursor.setAttribute("d", `M${x(situation.at)} -4V104`);
      now.textContent = exact(number.spell(situation));
    },
  };
}

/** Gives the section of charts, and the function that moves their cursors. */
function chartSection(plan, situation, jump) {
  const steps = plan.timeline.order.length;
  const numbers = steps > 0 ? numbersOf(plan) : [];
  if (numbers.length === 0) return {element: null, update() {}};
  const [grid, hint] = [html("div", {class: "number-charts"}), html("p", {class: "hint"})];
  let charts = [];
  const update = () => {
    hint.textContent = `Their values ${situation.at > 0 ? `after step ${whole(situation.at)}` : "at the start"}. ` +
      "Click a chart to go to a step.";
    for (const chart of charts) chart.update(situation);
  };
  const draw = (count) => {
    charts = traces(plan.timeline, numbers.slice(0, count))
      .map((points, i) => numberChart(numbers[i], points, steps, jump));
    replace(grid, charts.map((chart) => chart.element));
    update();
  };
  draw(chartsAtFirst);
  return {update, element: html("section", {id: "numbers"}, html("h2", {}, "Numbers along the plan"), hint, grid,
    showMore(chartsAtFirst, Math.min(numbers.length, mostCharts), numbers.length, draw))};
}
