// Draws the towers of a blocksworld, and those of its goal.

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
