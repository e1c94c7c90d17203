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
  for (const node of nodes) Object.assign(node, {children: 0, below: [], size: 0, answers: 0});
  for (const node of nodes) if (node.parent !== null) nodes[node.parent].children += 1;
  const roots = [];
  for (const node of nodes) {
    const parent = nodes[node.parent];
    node.holder = parent?.head;
    node.head = parent?.children === 1 && !data.by_machine ? parent.head : node;
    (node.holder?.below ?? roots).push(node);
  }
  for (const node of [...nodes].reverse()) {
    if (!node.holder) continue;
    node.holder.size += node.size + 1;
    node.holder.answers += node.answers + (node.outcome === "solved" ? 1 : 0);
  }
  return roots;
}

/** At first a small tree is open, and a large one only along the way to its first answer. */
function openAtFirst(nodes, roots) {
  for (const node of nodes) node.isOpen = nodes.length <= 40 || (roots.length === 1 && node === roots[0]);
  for (let node = nodes.find((one) => one.outcome === "solved"); node; node = node.holder) node.isOpen = true;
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
    : {solved: "answer", repeated: "met before", waiting: "undecided"}[node.outcome];
  return html("div", {class: `node ${node.outcome}`, style: `--level: ${level}`}, node.fold,
    html("p", {}, node.rule ? html("span", {class: "rule"}, node.rule) : null, html("code", {}, node.text),
      remark ? html("span", {class: "outcome"}, remark) : null));
}

function treeSection(nodes) {
  const roots = arrangeTree(nodes);
  const view = html("div", {class: "card tree"});
  function redraw() {
    const rows = [];
    const pending = roots.map((node) => [node, 0]).reverse();
    while (pending.length > 0) {
      const [node, level] = pending.pop();
      rows.push(nodeRow(node, level, redraw));
      if (node.isOpen) pending.push(...node.below.map((child) => [child, level + 1]).reverse());
    }
    replace(view, rows);
  }
  const setAll = (isOpen) => () => {
    for (const node of nodes) node.isOpen = isOpen;
    redraw();
  };
  openAtFirst(nodes, roots);
  redraw();
  return html("section", {}, html("h2", {}, "Derivation"),
    html("p", {class: "hint"}, data.by_machine
      ? "The rules in the order applied, nested by the choices that were open. With --engine lncec, each goal is shown."
      : "Each row is a rule of the calculus and the goal that it gave. A row that folds begins one branch of a choice."),
    html("div", {class: "controls"}, html("button", {id: "unfold", click: setAll(true)}, "Unfold all"),
      html("button", {id: "fold", click: setAll(false)}, "Fold all")),
    view);
}

show(
  html("div", {class: "card"}, html("h3", {}, "Goal"), html("code", {id: "goal"}, data.goal.join(", "))),
  data.answers.length > 0 ? [html("h2", {}, "Answers"), answerTable()] : null,
  data.tree.length > 0 ? treeSection(data.tree) : null);
