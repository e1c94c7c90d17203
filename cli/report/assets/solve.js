// The goal, its answers, and the derivation as a tree that folds. The tree is drawn as a flat list of rows,
// since it may be deeper than a browser can nest.

function answerTable() {
  const columns = [
    {heading: "", kind: "ordinal", text: (_, index) => String(index + 1)},
    ...data.variables.map((name, i) => ({heading: name, kind: "term", text: (answer) => answer.values[i]})),
  ];
  if (data.variables.length === 0 || data.answers.some((answer) => answer.waiting.length > 0)) {
    columns.push({heading: "holds", kind: "term",
                  text: ({waiting}) => waiting.length > 0 ? `undecided: waits on ${waiting.join(", ")}` : "yes"});
  }
  return fill(table(columns, data.answers), {id: "answers"}, []);
}

/**
 * Gives each node the rows that fold `below` it, and returns the roots. A run of steps without a choice is
 * listed below its first, so only a choice takes the tree further right.
 */
function arrangeTree(nodes) {
  for (const node of nodes) Object.assign(node, {children: 0, below: [], size: 0});
  for (const node of nodes) if (node.parent !== null) nodes[node.parent].children += 1;
  const roots = [];
  for (const node of nodes) {
    const parent = nodes[node.parent];
    // A row shows the bindings that its step made or changed, and the end of a branch shows them all.
    const isEnd = ["solved", "waiting", "repeated"].includes(node.outcome);
    node.news = node.bindings.filter((binding) => isEnd || !parent?.bindings.includes(binding));
    node.holder = parent?.head;
    node.head = parent?.children === 1 ? parent.head : node;
    (node.holder?.below ?? roots).push(node);
  }
  for (const node of [...nodes].reverse()) if (node.holder) node.holder.size += node.size + 1;
  return roots;
}

/** At first a small tree is open, and a large one only along the way to its first answer. */
function openAtFirst(nodes, roots) {
  for (const node of nodes) node.isOpen = nodes.length <= 40 || (roots.length === 1 && node === roots[0]);
  const first = nodes.find((one) => one.outcome === "solved") ?? nodes.findLast((one) => one.answers > 0);
  for (let node = first; node; node = node.holder) node.isOpen = true;
}

function nodeRow(node, level, redraw) {
  const toggle = () => {
    node.isOpen = !node.isOpen;
    redraw();
    node.fold.focus({preventScroll: true});
  };
  node.fold = node.size === 0 ? html("span", {class: "fold"})
    : html("button", {class: "fold", "aria-expanded": node.isOpen, "aria-label": "Steps below", click: toggle});
  const folded = counted(node.size, "step") + (node.answers > 0 ? `, ${counted(node.answers, "answer")}` : "");
  const remark = node.size > 0 && !node.isOpen ? folded
    : {solved: "answer", repeated: "met before", waiting: "undecided", refuted: "no solution"}[node.outcome];
  const chips = (kind, bindings) => bindings.map((binding) => html("code", {class: kind}, binding));
  const way = node.answers > 0 ? "fruitful" : "barren";
  return html("div", {class: `node ${node.outcome} ${way}`, style: `--level: ${level}`}, node.fold,
    html("p", {}, node.rule ? html("span", {class: "rule"}, node.rule) : null,
      node.text ? html("code", {}, node.text) : null, chips("matched", node.matched), chips("binding", node.news),
      remark ? html("span", {class: "outcome"}, remark) : null));
}

function treeSection(nodes) {
  const roots = arrangeTree(nodes);
  const view = html("div", {class: "card tree"});
  let showsAll = true;
  function redraw() {
    const rows = [];
    const pending = roots.map((node) => [node, 0]).reverse();
    while (pending.length > 0) {
      const [node, level] = pending.pop();
      if (!showsAll && node.answers === 0) continue;
      rows.push(nodeRow(node, level, redraw));
      if (node.isOpen) pending.push(...node.below.map((child) => [child, level + 1]).reverse());
    }
    replace(view, rows);
  }
  const setAll = (isOpen) => () => {
    for (const node of nodes) node.isOpen = isOpen;
    redraw();
  };
  const filter = html("button", {id: "fruitful", "aria-pressed": false, click: () => {
    showsAll = !showsAll;
    filter.setAttribute("aria-pressed", !showsAll);
    redraw();
  }}, "Only ways to answers");
  const row = data.by_machine
    ? "Each row is a rule that was applied, with the values of its variables; … is unevaluated or left out."
    : "Each row is a step of the calculus and the statements that it left.";
  openAtFirst(nodes, roots);
  redraw();
  return html("section", {}, html("h2", {}, "Derivation"),
    html("p", {class: "hint"}, `${row} The goal's variables are shown in blue where they change. A row that folds ` +
      "begins one branch of a choice, and a green bar marks the steps that lead to an answer."),
    html("div", {class: "controls"}, html("button", {id: "unfold", click: setAll(true)}, "Unfold all"),
      html("button", {id: "fold", click: setAll(false)}, "Fold all"), roots[0].answers > 0 ? filter : null),
    view);
}

show(
  html("div", {class: "card"}, html("h3", {}, "Goal"), html("code", {id: "goal"}, data.goal.join(", "))),
  data.answers.length > 0 ? [html("h2", {}, "Answers"), answerTable()] : null,
  data.tree.length > 0 ? treeSection(data.tree) : null);
