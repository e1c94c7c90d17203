// A plan's totals, and a player that goes to any of its steps. Position 0 is the initial situation, and each
// later one follows a step. plan_timeline.hpp, plan_totals.hpp and goal_progress.hpp describe the data.

/** An exact number comes as an integer, or as text such as "0.25" or "1/3". */
const exact = (number) => number === null ? "none" : String(number).replace(/^-?\d{4,}(?!.*\/)/,
  (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ","));
const approximate = (number) => typeof number !== "string" ? number ?? NaN
  : number.split("/").map(Number).reduce((above, below) => above / below);
const changeOf = (name, before, after) => `${name}: ${exact(before)} → ${exact(after)}`;
const times = (count) => `× ${whole(count)}`;

// The situation

/** One situation, which moves along the plan by applying or undoing the steps between. */
class Situation {
  constructor(timeline) {
    this.timeline = timeline;
    this.at = 0;
    this.copies = timeline.facts.map(([, copies]) => copies);
    this.updates = timeline.variables.map(() => 0);
  }

  go(at) {
    while (this.at < at) this.apply(this.at++, 1);
    while (this.at > at) this.apply(--this.at, -1);
  }

  apply(index, sign) {
    const [, , takes, gives, updated] = this.timeline.effects[this.timeline.order[index]];
    for (let i = 0; i < takes.length; i += 2) this.copies[takes[i]] -= sign * takes[i + 1];
    for (let i = 0; i < gives.length; i += 2) this.copies[gives[i]] += sign * gives[i + 1];
    for (const variable of updated) this.updates[variable] += sign;
  }

  /** Of one of a variable's numbers: now, or so many updates `ago`. */
  value(variable, number, ago = 0) {
    return this.timeline.variables[variable].values[number][this.updates[variable] - ago];
  }

  /** The step that led here, if any. */
  lastStep() {
    if (this.at === 0) return null;
    const {facts, variables, labels, effects, order} = this.timeline;
    const [label, cost, takes, gives, updated] = effects[order[this.at - 1]];
    const named = (list) => list.flatMap((fact, i) => i % 2 === 0 ? [[facts[fact][0], list[i + 1]]] : []);
    const changes = updated.flatMap((variable) => variables[variable].names.map((name, number) =>
      ({name, before: this.value(variable, number, 1), after: this.value(variable, number)})));
    return {label: labels[label], cost, takes: named(takes), gives: named(gives),
            given: new Set([...named(gives).map(([text]) => text), ...updated.map((one) => this.factOf(one))]),
            changes: changes.filter(({before, after}) => before !== after)};
  }

  factOf(variable) {
    const {texts} = this.timeline.variables[variable];
    return texts.reduce((text, piece, i) => text + this.value(variable, i - 1) + piece);
  }

  /** Each fact that holds, as its text and its copies. */
  facts() {
    const held = [];
    this.copies.forEach((copies, fact) => copies > 0 && held.push([this.timeline.facts[fact][0], copies]));
    this.updates.forEach((_, variable) => this.value(variable, 0) !== null && held.push([this.factOf(variable), 1]));
    return held;
  }
}

const mostFactsListed = 300;

/** Gives the card of what a step takes and gives, the situation and the goal, and the function that fills it. */
function factCard(plan, situation) {
  const list = (id, heading, items, none) => [html("h3", {}, heading), fill(chips(items, none), {id}, [])];
  const [ofStep, ofSituation, ofGoal] = [html("div"), html("div"), html("div")];
  const search = html("input", {id: "search", type: "search", placeholder: "Find a fact", "aria-label": "Find a fact",
    hidden: plan.timeline.facts.length + plan.timeline.variables.length > 40 ? null : "", input: () => update()});
  const order = new Intl.Collator("en", {numeric: true});

  function situationList(step) {
    const wanted = search.value.toLowerCase();
    const facts = situation.facts().filter(([text]) => text.toLowerCase().includes(wanted));
    const listed = facts.slice(0, mostFactsListed).sort(([a], [b]) => order.compare(a, b));
    const hint = (count, text) =>
      count > 0 ? html("p", {class: "hint"}, `${counted(count, "more fact")} ${text}`) : null;
    return [
      fill(chips(listed.map(([text, copies]) => [text, copies, step?.given.has(text) ? "given" : null])),
        {id: "situation"}, []),
      hint(facts.length - listed.length, "can be found by name."),
      hint(plan.timeline.omitted, "that no step touches had no room in this page.")];
  }

  function goalList() {
    const {turns, known} = plan.goal;
    const isKnown = situation.at <= known || situation.at === plan.length;
    const isMet = (part) => situation.at > known ? isKnown
      : turns[part].findLastIndex((turn) => turn <= situation.at) % 2 === 0;
    const parts = data.goal.map((text, part) => [text, 1, isMet(part) ? "met" : null]);
    const met = parts.filter(([, , kind]) => kind).length;
    const progress = !isKnown ? `not followed past step ${whole(known)}`
      : `${whole(met)} of ${whole(parts.length)} met`;
    return list("goal", `Goal${data.is_exact ? ", and nothing else" : ""}: ${progress}`, parts);
  }

  function update() {
    const step = situation.lastStep();
    const changes = step?.changes.map(({name, before, after}) => [changeOf(name, before, after), 1]);
    const marked = (facts, kind) => facts.map((copies) => [...copies, kind]);
    replace(ofStep, !step ? null : [
      step.takes.length + step.gives.length === 0 && changes.length > 0 ? null
        : [list("takes", "Takes", marked(step.takes, "taken")), list("gives", "Gives", marked(step.gives, "given"))],
      changes.length > 0 ? list("changes", "Changes", changes) : null]);
    if (!data.blocks) replace(ofSituation, situationList(step));
    replace(ofGoal, goalList());
  }

  return {update, element: html("div", {class: "card facts"}, ofStep,
    data.blocks ? null : [html("h3", {}, "Situation, without the facts that never change"), search, ofSituation],
    ofGoal,
    data.constraints.length === 0 ? null
      : list("constraints", "Must hold throughout", data.constraints.map((text) => [text, 1])))};
}

// Towers

const blockHeight = 36;
const longestName = 14;

/** Makes the `scene` follow a step in which the hand takes a block at that place, or puts one there. */
function moveHand(scene, place) {
  const tower = scene.towers[place] ??= [];
  if (scene.held === null) {
    scene.held = tower.pop();
  } else {
    tower.push(scene.held);
    scene.held = null;
  }
  scene.hand = place;
}

/**
 * Draws the blocks of the `first` scene once, with room for all the places that the hand goes to. `arrange(at)` moves
 * them to where they are after so many steps. A goal has a hand only if that holds a block.
 */
function blockStage(first, hands, {isGoal = false, largest = 1.35} = {}) {
  const shorten = (name) =>
    [...name].length > longestName ? [...name].slice(0, longestName - 1).join("") + "…" : name;
  const names = data.blocks.map(shorten);
  const ruler = html("canvas").getContext("2d");
  ruler.font = "15px monospace";
  const blockWidth = Math.max(40, ...names.map((name) => ruler.measureText(name).width + 20));
  const pitch = blockWidth + 14;
  const last = structuredClone(first);
  let levels = Math.max(1, ...first.towers.map((tower) => tower.length));
  for (const place of hands) {
    moveHand(last, place);
    levels = Math.max(levels, last.towers[place].length);
  }
  const hasHand = !isGoal || first.held !== null;
  const lift = first.anywhere.length > 0 ? blockHeight / 2 : 0;
  const width = Math.max(1, last.towers.length) * pitch + 24;
  const [floor, grip] = [levels * blockHeight + lift + (hasHand ? blockHeight + 42 : 4), 26];
  const middle = (place) => 12 + (place + 0.5) * pitch;

  const present = new Set([...first.towers.flat(), first.held]);
  const blocks = names.map((name, index) => !present.has(index) ? null
    : svg("g", {class: "block", style: `--hue: ${(205 + index * 137.5) % 360}`},
        svg("title", {}, data.blocks[index]),
        svg("rect", {x: -blockWidth / 2, y: 1, width: blockWidth, height: blockHeight - 2, rx: 5}),
        svg("text", {y: blockHeight / 2}, name)));
  const reach = blockWidth / 2 + 3;
  const hand = svg("g", {class: "hand"}, svg("path", {d: `M0 ${3 - grip}V-3M${-reach} 15V-3H${reach}V15`}));
  const supports = first.anywhere.map((place) =>
    svg("path", {class: "anywhere", d: `M${middle(place)} ${floor - lift + 2}V${floor}`}));
  // Tall towers shrink to fit the window, but not until their names cannot be read.
  const tallest = Math.max(0.55, Math.min(largest, 440 / floor));
  const element = html("div", {class: "stage", style: `flex-basis: ${tallest * width}px`}, svg("svg", {
    viewBox: `0 0 ${width} ${floor + 6}`, role: "img",
    "aria-label": isGoal ? "The goal's towers" : "The towers and the hand",
    style: `width: clamp(${0.55 * width}px, 100%, ${tallest * width}px)`,
  }, svg("rect", {class: "table", y: floor, width, height: 5, rx: 2.5}), supports, hasHand ? hand : null, blocks));

  const move = (part, place, y) => { part.style.transform = `translate(${middle(place)}px, ${y}px)`; };
  const arrange = (at) => {
    const scene = structuredClone(first);
    for (const place of hands.slice(0, at)) moveHand(scene, place);
    scene.towers.forEach((tower, place) => tower.forEach((block, level) =>
      move(blocks[block], place, floor - (scene.anywhere.includes(place) ? lift : 0) - (level + 1) * blockHeight)));
    move(hand, scene.hand, grip);
    if (scene.held !== null) move(blocks[scene.held], scene.hand, grip);
  };
  return {element, arrange, scale: tallest};
}

/** No larger than the `towers` that they stand beside. */
function goalTowers(towers) {
  if (!data.goal_scene) return null;
  const stage = blockStage(data.goal_scene, [], {isGoal: true, largest: Math.min(0.9, towers.scale)});
  stage.arrange(0);
  return html("figure", {id: "goal-towers"}, html("figcaption", {}, "Goal"), stage.element,
    data.goal_scene.anywhere.length > 0 ? html("p", {class: "hint"}, "A tower on dots may stand anywhere.") : null);
}

// The list of steps

const longestRound = 128;
const rowsAtOnce = 200;

/** The repetition at `start` that saves the most rows: `rounds` times the same `length` steps. */
function repetitionAt(labels, start, end) {
  let best = {length: 1, rounds: 1};
  for (let length = 1; length <= longestRound && start + 2 * length <= end; ++length) {
    let at = start + length;
    while (at < end && labels[at] === labels[at - length]) ++at;
    const rounds = Math.floor((at - start) / length);
    if ((rounds - 1) * length > (best.rounds - 1) * best.length) best = {length, rounds};
  }
  return best;
}

/**
 * Adds a row for each step or repetition, in order. The rows of a repetition's first round follow it, and have it
 * as their `parent`, unless a round is one step.
 */
function fold(labels, start, end, parent, rows) {
  while (start < end) {
    const {length, rounds} = repetitionAt(labels, start, end);
    const row = {start, length, rounds, parent, depth: parent ? parent.depth + 1 : 0};
    rows.push(row);
    if (length > 1) fold(labels, start, start + length, row, rows);
    start += length * rounds;
  }
  return rows;
}

/** Shows a few hundred rows around the current step. Only that step's row is a stop for the Tab key. */
class StepList {
  constructor({labels, effects, order}, jump) {
    this.labels = labels;
    this.jump = jump;
    this.labelAt = [-1].concat(order.map((effect) => effects[effect][0]));
    this.rows = fold(this.labelAt, 0, this.labelAt.length, null, []);
    this.element = html("ol", {class: "card steps", "aria-label": "Steps"});
    this.draw(0);
  }

  /** The index of the row that stands for a position, and the round of each repetition that it lies in. */
  find(at) {
    const rounds = new Map();
    for (let index = 0; ; ++index) {
      const row = this.rows[index];
      if (at >= row.start + row.length * row.rounds) continue;
      rounds.set(index, Math.floor((at - row.start) / row.length) + 1);
      if (row.length === 1) return {index, rounds};
      at = row.start + (at - row.start) % row.length;
    }
  }

  /** The start of the nearest outermost row before or after a position. */
  neighbour(at, direction) {
    const row = direction > 0 ? this.rows.find((one) => !one.parent && one.start > at)
                              : this.rows.findLast((one) => !one.parent && one.start < at);
    return row?.start ?? direction * Infinity;
  }

  draw(first) {
    this.first = first;
    const end = Math.min(this.rows.length, first + rowsAtOnce);
    this.buttons = this.rows.slice(first, end).map(({start, length, rounds, depth}) =>
      html("button", {tabindex: -1, style: `--depth: ${depth}`, click: () => this.jump(start)},
        html("span", {class: "number term"}, start > 0 && depth === 0 ? whole(start) : ""),
        length > 1 ? html("span", {class: "round"}, `these ${length} steps`)
                   : html("code", {}, this.labels[this.labelAt[start]] ?? "start"),
        rounds > 1 ? html("span", {class: "times"}, times(rounds)) : null));
    const more = (text, row) => !row ? null : html("li", {},
      html("button", {class: "more", tabindex: -1, click: () => this.jump(row.start)}, text));
    replace(this.element,
      more("Earlier steps", this.rows.findLast((row, index) => index < first && row.length === 1)),
      this.buttons.map((button) => html("li", {}, button)),
      more("Later steps", this.rows.find((row, index) => index >= end && row.length === 1)));
    this.element.style.setProperty("--digits", `${whole(this.labelAt.length - 1).length}ch`);
  }

  go(at) {
    const {index, rounds} = this.find(at);
    const hasFocus = this.element.contains(document.activeElement);
    if (index < this.first || index >= this.first + rowsAtOnce) this.draw(Math.max(0, index - rowsAtOnce / 2));
    this.buttons.forEach((button, i) => {
      const [row, round] = [this.rows[this.first + i], rounds.get(this.first + i)];
      button.tabIndex = this.first + i === index ? 0 : -1;
      button.ariaCurrent = this.first + i === index ? "step" : null;
      if (row.rounds > 1)
        button.lastChild.textContent = round ? `${whole(round)} of ${whole(row.rounds)}` : times(row.rounds);
    });
    const current = this.buttons[index - this.first];
    if (hasFocus) current.focus({preventScroll: true});
    this.element.scrollTop = current.offsetTop - this.element.clientHeight / 2;
  }
}

// Charts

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

// Totals

const rowsAtFirst = 15;
const chipsOfBalance = 30;

/** A button that has `draw` show the `most` that the page has of `all` things, or `few` of them again. */
function showMore(few, most, all, draw) {
  if (most <= few) return null;
  const offer = most < all ? `Show ${whole(most)} of ${whole(all)}` : `Show all ${whole(all)}`;
  const button = html("button", {class: "show-more", click: () => {
    const isOpen = button.textContent !== offer;
    draw(isOpen ? few : most);
    button.textContent = isOpen ? offer : "Show fewer";
  }}, offer);
  return html("div", {class: "controls"}, button);
}

function totalsTable(id, {count, rows}, columns) {
  if (count === 0) return null;
  const holder = html("div");
  const draw = (shown) => replace(holder, table(columns, rows.slice(0, shown)));
  draw(rowsAtFirst);
  return html("div", {id}, holder, showMore(rowsAtFirst, rows.length, count, draw));
}

/** What the plan as a whole takes from the initial situation, what it adds, and which numbers it leaves changed. */
function balance({facts, numbers}) {
  const side = (id, heading, items, isCut) => {
    const rest = isCut ? "and more"
      : items.length > chipsOfBalance ? `and ${whole(items.length - chipsOfBalance)} more` : null;
    return items.length === 0 ? [] : [html("div", {}, html("h3", {}, heading),
      fill(chips([...items.slice(0, chipsOfBalance), ...rest ? [[rest, 1, "none"]] : []]), {id}, []))];
  };
  const differs = ([, first, , , last]) => first !== last;
  const gains = (sign, kind) =>
    facts.rows.map(([name, first, , , last]) => [name, sign * (last - first), kind]).filter(([, gain]) => gain > 0);
  const areFactsCut = facts.count > facts.rows.length && differs(facts.rows.at(-1));
  const changes = numbers.rows.filter(differs).map(([name, first, , , last]) => [changeOf(name, first, last), 1]);
  const sides = [...side("used", "In all, the plan takes", gains(-1, "taken"), areFactsCut),
                 ...side("made", "In all, the plan gives", gains(1, "given"), areFactsCut),
                 ...side("changed", "In all, the plan changes", changes, numbers.count > numbers.rows.length)];
  return sides.length > 0 ? html("div", {class: "card pair"}, sides) : null;
}

function totalsSection({totals, timeline}, visit) {
  const columns = (name, ...figures) => [{heading: name, kind: "term", text: (row) => row[0]},
    ...figures.map((heading, i) => ({heading, kind: "figure", text: (row) => exact(row[i + 1])}))];
  const firstStep = {heading: "First at", kind: "figure", text: ([, , , first]) => first > timeline.order.length
    ? whole(first)
    : html("button", {class: "link", "aria-label": `Go to step ${first}`, click: () => visit(first)}, whole(first))};
  const stepColumns = (name) => [...columns(name, "Times", ...data.has_costs ? ["Cost"] : []), firstStep];
  const haveArguments = totals.steps.rows.some(([name]) => !totals.actions.rows.some(([action]) => action === name));
  return html("section", {id: "totals"}, html("h2", {}, "Totals"), html("div", {class: "stack"}, balance(totals),
    html("div", {class: "pair"},
      html("div", {class: "stack"}, totalsTable("action-totals", totals.actions, stepColumns("Action")),
        haveArguments ? totalsTable("step-totals", totals.steps, stepColumns("Step")) : null),
      html("div", {class: "stack"},
        totalsTable("number-totals", totals.numbers, columns("Number", "At first", "Up by", "Down by", "At last")),
        totalsTable("fact-totals", totals.facts, columns("Fact", "At first", "Made", "Used up", "At last"))))));
}

// The player

/** Nobody reads a longer plan step by step, so its totals come first. */
const longestPlayedFirst = 100;

class Player {
  constructor(plan) {
    const jump = (at) => this.jump(at);
    this.plan = plan;
    this.last = plan.timeline.order.length;
    this.situation = new Situation(plan.timeline);
    this.position = html("h3", {id: "position"});
    this.current = html("p", {class: "current", "aria-live": "polite"});
    this.list = new StepList(plan.timeline, jump);
    this.facts = factCard(plan, this.situation);
    this.charts = chartSection(plan, this.situation, jump);
    this.towers = data.blocks ? blockStage(data.scene, plan.hands) : null;
    const steps = html("div", {class: this.last > 0 ? "player" : "stack"},
      html("div", {class: "stack"},
        html("div", {class: "card"}, this.position, this.current,
          this.towers && html("div", {class: "stages"},
            fill(this.towers.element, {id: "towers"}, []), goalTowers(this.towers)),
          this.controls()),
        this.facts.element),
      this.last > 0 ? this.list.element : null);
    const visit = (at) => {
      this.jump(at);
      this.slider.focus({preventScroll: true});
      steps.scrollIntoView();
    };
    const totals = plan.length > 0 ? totalsSection(plan, visit) : null;
    this.element = html("div", {class: "plan"}, plan.length > longestPlayedFirst
      ? [totals, html("h2", {}, "Step by step"), steps, this.charts.element] : [steps, this.charts.element, totals]);
    this.go(0);
  }

  get at() { return this.situation.at; }

  controls() {
    const button = (id, text, click) => html("button", {id, click}, text);
    this.backward = [button("first", "First", () => this.jump(0)),
                     button("back", "Back", () => this.jump(this.at - 1))];
    this.forward = [button("next", "Next", () => this.jump(this.at + 1)),
                    button("last", "Last", () => this.jump(this.last))];
    this.playButton = button("play", "Play", () => this.timer ? this.pause() : this.play());
    this.slider = html("input", {type: "range", min: 0, max: this.last, "aria-label": "Step",
      input: () => this.jump(this.slider.valueAsNumber)});
    this.field = html("input", {id: "step", type: "number", min: 0, max: this.last, "aria-label": "Go to step",
      change: () => this.jump(this.field.value === "" ? this.at : Math.round(this.field.valueAsNumber))});
    if (this.last === 0) return null;
    const isFolded = this.list.rows.some((row) => row.rounds > 1);
    return [html("div", {class: "controls"}, this.backward, this.forward, this.playButton, this.slider, this.field),
            html("p", {class: "hint"}, "Keys: ← and → for a step, Home and End.",
              isFolded ? " With Shift, an arrow skips repetitions." : null)];
  }

  play() {
    if (this.at === this.last) this.go(0);
    this.playButton.textContent = "Pause";
    this.timer = setInterval(() => this.at + 1 < this.last ? this.go(this.at + 1) : this.jump(this.last), 600);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.playButton.textContent = "Play";
  }

  jump(at) {
    this.pause();
    this.go(Math.max(0, Math.min(this.last, at)));
  }

  go(at) {
    this.situation.go(at);
    this.slider.value = this.field.value = at;
    const step = this.situation.lastStep();
    this.position.textContent = !step ? "Before any step"
      : `Step ${whole(at)} of ${whole(this.plan.length)}${data.has_costs ? `, cost ${exact(step.cost)}` : ""}`;
    this.current.textContent = step?.label ?? "start";
    for (const button of this.backward) button.disabled = at === 0;
    for (const button of this.forward) button.disabled = at === this.last;
    this.towers?.arrange(at);
    this.facts.update();
    this.charts.update();
    this.list.go(at);
  }
}

let player = new Player(data.plans[0] ?? data.start);

function choosePlan(event) {
  const old = player;
  old.pause();
  player = new Player(data.plans[event.target.selectedIndex]);
  old.element.replaceWith(player.element);
}

document.addEventListener("keydown", (event) => {
  const beside = (direction) => event.shiftKey ? player.list.neighbour(player.at, direction) : player.at + direction;
  const at = {ArrowLeft: beside(-1), ArrowRight: beside(1), Home: 0, End: player.last}[event.key];
  const isTyping = event.target.matches("#step, #search");
  if (at === undefined || isTyping || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  player.jump(at);
});

show(
  data.reason ? html("p", {class: "alarm"}, data.reason) : null,
  data.plans.length > 1 ? html("div", {class: "controls"}, html("select", {"aria-label": "Plan", change: choosePlan},
    data.plans.map((plan) => html("option", {}, `Plan ${plan.number}: ${plan.size}`)))) : null,
  player.element);
