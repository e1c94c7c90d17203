// The tables of a plan's totals. plan_totals.hpp describes the data.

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
