// The situation at any position of a plan. Position 0 is the initial one, and each later one follows a step.
// plan_timeline.hpp and goal_progress.hpp describe the data.

/** An exact number comes as an integer, or as text such as "0.25" or "1/3". */
const exact = (number) => number === null ? "none" : String(number).replace(/^-?\d{4,}(?!.*\/)/,
  (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ","));
const approximate = (number) => typeof number !== "string" ? number ?? NaN
  : number.split("/").map(Number).reduce((above, below) => above / below);
const changeOf = (name, before, after) => `${name}: ${exact(before)} → ${exact(after)}`;
const times = (count) => `× ${whole(count)}`;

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
