// Steps through a plan. Frame 0 is the initial situation, and each later one follows a step.

const blockHeight = 36;
const longestName = 14;

/** Draws the blocks once, and gives the function that moves them to a scene. */
function blockStage(container, scenes) {
  const shorten = (name) =>
    [...name].length > longestName ? [...name].slice(0, longestName - 1).join("") + "…" : name;
  const names = data.blocks.map(shorten);
  const ruler = html("canvas").getContext("2d");
  ruler.font = "15px monospace";
  const blockWidth = Math.max(40, ...names.map((name) => ruler.measureText(name).width + 20));
  const pitch = blockWidth + 14;
  const places = Math.max(1, ...scenes.map((scene) => scene.towers.length));
  const levels = Math.max(1, ...scenes.map((scene) => Math.max(...scene.towers.map((tower) => tower.length))));
  const [width, floor, grip] = [places * pitch + 24, (levels + 1) * blockHeight + 42, 26];

  const blocks = names.map((name, index) => svg("g", {class: "block", style: `--hue: ${(205 + index * 137.5) % 360}`},
    svg("title", {}, data.blocks[index]),
    svg("rect", {x: -blockWidth / 2, y: 1, width: blockWidth, height: blockHeight - 2, rx: 5}),
    svg("text", {y: blockHeight / 2}, name)));
  const reach = blockWidth / 2 + 3;
  const hand = svg("g", {class: "hand"}, svg("path", {d: `M0 ${3 - grip}V-3M${-reach} 15V-3H${reach}V15`}));
  // Tall towers shrink to fit the window, but not until their names cannot be read.
  const tallest = Math.max(0.55, Math.min(1.35, 440 / floor));
  replace(container, svg("svg", {
    viewBox: `0 0 ${width} ${floor + 6}`, role: "img", "aria-label": "The towers and the hand",
    style: `width: clamp(${0.55 * width}px, 100%, ${tallest * width}px)`,
  }, svg("rect", {class: "table", y: floor, width, height: 5, rx: 2.5}), hand, blocks));

  const move = (part, place, y) => { part.style.transform = `translate(${12 + (place + 0.5) * pitch}px, ${y}px)`; };
  return (scene) => {
    scene.towers.forEach((tower, place) =>
      tower.forEach((block, level) => move(blocks[block], place, floor - (level + 1) * blockHeight)));
    move(hand, scene.hand, grip);
    if (scene.held !== null) move(blocks[scene.held], scene.hand, grip);
  };
}

/** The count of each fact after some steps; null where the page lacks what it takes to tell. */
function situationAfter(plan, steps) {
  if (data.initial === null || (steps > 0 && plan.steps.length < plan.length)) return null;
  const counts = new Map(data.initial);
  for (const {takes, gives} of plan.steps.slice(0, steps)) {
    for (const [fact, copies] of takes) counts.set(fact, counts.get(fact) - copies);
    for (const [fact, copies] of gives) counts.set(fact, (counts.get(fact) ?? 0) + copies);
  }
  return new Map([...counts].filter(([, copies]) => copies > 0));
}

function factLists(plan, at) {
  const step = plan.steps[at - 1];
  const situation = situationAfter(plan, at);
  const isSolved = data.plans.length > 0;
  const isMet = ({fact, count, changes}) => {
    if (!changes || situation === null) return isSolved && (!changes || at === plan.steps.length);
    return count === 0 ? !situation.has(fact) : situation.get(fact) >= count;
  };
  const isGiven = (fact) => step?.gives.some(([given]) => given === fact);
  const list = (id, heading, items) => [html("h3", {}, heading), fill(chips(items), {id}, [])];
  return [
    step ? list("takes", "Takes", step.takes.map((copies) => [...copies, "taken"])) : null,
    step ? list("gives", "Gives", step.gives.map((copies) => [...copies, "given"])) : null,
    situation && !data.blocks ? list("situation", "Situation, without the facts that never change",
      [...situation].map(([fact, copies]) => [fact, copies, isGiven(fact) ? "given" : null])) : null,
    list("goal", "Goal", data.goal.map((part) => [part.text, 1, isMet(part) ? "met" : null])),
  ];
}

class Player {
  constructor(plan) {
    this.plan = plan;
    this.last = plan.steps.length;
    this.scenes = [data.scene, ...plan.steps.map((step) => step.scene)];
    this.position = html("h3", {id: "position"});
    this.current = html("p", {class: "current", "aria-live": "polite"});
    this.facts = html("div", {class: "card facts"});
    this.entries = [{number: 0, label: "start"}, ...plan.steps].map((step, at) =>
      html("button", {click: () => this.jump(at)},
        html("span", {class: "number term"}, at > 0 ? String(step.number) : ""), html("code", {}, step.label)));
    this.list = html("ol", {class: "card steps", hidden: this.last > 0 ? null : ""},
      this.entries.map((entry) => html("li", {}, entry)));
    const stage = html("div", {class: "stage"});
    this.arrange = data.blocks ? blockStage(stage, this.scenes) : () => {};
    this.element = html("div", {class: this.last > 0 ? "player" : "stack"},
      html("div", {class: "stack"},
        html("div", {class: "card"}, this.position, this.current, data.blocks ? stage : null, this.controls()),
        this.facts),
      this.list);
    this.go(0);
  }

  controls() {
    const button = (id, text, click) => html("button", {id, click}, text);
    this.backward = [button("first", "First", () => this.jump(0)),
                     button("back", "Back", () => this.jump(this.at - 1))];
    this.forward = [button("next", "Next", () => this.jump(this.at + 1)),
                    button("last", "Last", () => this.jump(this.last))];
    this.playButton = button("play", "Play", () => this.timer ? this.pause() : this.play());
    this.slider = html("input", {type: "range", min: 0, max: this.last, "aria-label": "Step",
      input: () => this.jump(this.slider.valueAsNumber)});
    if (this.last === 0) return null;
    return [html("div", {class: "controls"}, this.backward, this.forward, this.playButton, this.slider),
            html("p", {class: "hint"}, "Keys: ← and → for a step, Home and End.")];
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
    this.entries[this.at ?? 0].removeAttribute("aria-current");
    this.entries[at].setAttribute("aria-current", "step");
    this.list.scrollTop = this.entries[at].offsetTop - this.list.clientHeight / 2;
    this.at = this.slider.value = at;
    const step = this.plan.steps[at - 1];
    this.position.textContent = !step ? "Before any step"
      : `Step ${whole(step.number)} of ${whole(this.plan.length)}${step.cost ? `, cost ${step.cost}` : ""}`;
    this.current.textContent = step?.label ?? "start";
    for (const button of this.backward) button.disabled = at === 0;
    for (const button of this.forward) button.disabled = at === this.last;
    this.arrange(this.scenes[at]);
    replace(this.facts, factLists(this.plan, at));
  }
}

let player = new Player(data.plans[0] ?? {length: 0, steps: []});

function choosePlan(event) {
  const old = player;
  old.pause();
  player = new Player(data.plans[event.target.selectedIndex]);
  old.element.replaceWith(player.element);
}

document.addEventListener("keydown", (event) => {
  const at = {ArrowLeft: player.at - 1, ArrowRight: player.at + 1, Home: 0, End: player.last}[event.key];
  if (at === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  player.jump(at);
});

show(
  data.reason ? html("p", {class: "alarm"}, data.reason) : null,
  data.plans.length > 1 ? html("div", {class: "controls"}, html("select", {"aria-label": "Plan", change: choosePlan},
    data.plans.map((plan) => html("option", {}, `Plan ${plan.number}: ${plan.size}`)))) : null,
  player.element);
