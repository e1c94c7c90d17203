// Lays out a plan's page, and the player that goes to any of its steps.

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
