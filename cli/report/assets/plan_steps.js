// The list of a plan's steps, with repetitions folded.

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
