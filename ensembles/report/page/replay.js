// @ts-check
// Plays the frames of a trace on a canvas. The types mirror Replay in package single.

/**
 * @typedef {{node: number, agent: number, name: string, colour: string}} Leader
 * @typedef {[supplier: number, from: number, to: number]} Route
 * @typedef {{direction: string, pT: string, largest: string, cursor: [number, number], changes: number[], routes: Route[]}} Frame
 * @typedef {object} Replay
 * @property {number} height
 * @property {boolean} wraps
 * @property {boolean} detailed
 * @property {number[][]} land
 * @property {number[]} places
 * @property {string[]} names
 * @property {Leader[]} leaders
 * @property {string[]} tints
 * @property {string} aloneColour
 * @property {string} landColour
 * @property {Frame[]} frames
 * @property {number} opening
 */

const WIDTH = 10000;
const ALONE = -1;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page lacks #${id}`);
  return found;
}

/** @type {Replay} */
const replay = JSON.parse(element("data", HTMLScriptElement).text);
const { places, frames } = replay;
const canvas = element("map", HTMLCanvasElement);
const slider = element("slider", HTMLInputElement);
const button = element("play", HTMLButtonElement);
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

const colours = [replay.aloneColour, ...replay.tints, ...replay.leaders.map((leader) => leader.colour)];
const leaderColours = new Map(replay.leaders.map((leader, rank) => [leader.node, 1 + replay.tints.length + rank]));
const suppliers = new Int32Array(places.length / 3).fill(ALONE);
/** @type {Map<string, Route>} */
const routesInUse = new Map();
let applied = 0;

/**
 * Exchanges a frame's changes with the state, so that doing it again undoes it.
 * @param {Frame} frame
 */
function exchange({ changes, routes }) {
  for (let i = 0; i < changes.length; i += 2) {
    const before = suppliers[changes[i]];
    suppliers[changes[i]] = changes[i + 1];
    changes[i + 1] = before;
  }
  for (const route of routes) {
    if (!routesInUse.delete(route.join())) routesInUse.set(route.join(), route);
  }
}

/**
 * @param {number} supplier
 * @returns {number} the index of its colour
 */
function colourOf(supplier) {
  return supplier === ALONE ? 0 : (leaderColours.get(supplier) ?? 1 + (supplier % replay.tints.length));
}

/** @returns {number[][]} the agents of each colour */
function sortByColour() {
  /** @type {number[][]} */
  const groups = colours.map(() => []);
  suppliers.forEach((supplier, agent) => {
    groups[colourOf(supplier)].push(agent);
  });
  return groups;
}

function drawLand() {
  context.fillStyle = replay.landColour;
  for (const outline of replay.land) {
    context.beginPath();
    for (let i = 0; i < outline.length; i += 2) context.lineTo(outline[i], outline[i + 1]);
    context.fill();
  }
}

function drawRoutes() {
  context.lineWidth = 18;
  // In order, so that a frame looks the same however it was reached.
  for (const [supplier, from, to] of [...routesInUse.values()].sort((a, b) => a[0] - b[0] || a[2] - b[2])) {
    const [x, y, toX, toY] = [places[3 * from], places[3 * from + 1], places[3 * to], places[3 * to + 1]];
    const turn = replay.wraps && Math.abs(x - toX) > WIDTH / 2 ? Math.sign(x - toX) * WIDTH : 0;
    context.strokeStyle = colours[colourOf(supplier)];
    context.beginPath();
    for (const shift of new Set([0, turn])) {
      context.moveTo(x - shift, y);
      context.lineTo(toX + turn - shift, toY);
    }
    context.stroke();
  }
}

/** @param {number[]} agents */
function drawDots(agents) {
  for (const agent of agents) {
    const x = places[3 * agent], y = places[3 * agent + 1], radius = places[3 * agent + 2];
    if (replay.detailed) {
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
    } else {
      context.fillRect(x - 0.9 * radius, y - 0.9 * radius, 1.8 * radius, 1.8 * radius); // far quicker than an arc
    }
  }
}

/** @param {Leader} leader */
function drawDiamond({ agent, colour }) {
  const x = places[3 * agent], y = places[3 * agent + 1], size = 130;
  context.beginPath();
  for (const [dx, dy] of [[0, 1], [1, 0], [0, -1], [-1, 0]]) context.lineTo(x + size * dx, y + size * dy);
  context.closePath();
  context.fillStyle = colour;
  context.fill();
  context.stroke();
}

function draw() {
  context.clearRect(0, 0, WIDTH, replay.height + 100);
  drawLand();
  drawRoutes();
  sortByColour().forEach((agents, colour) => {
    context.fillStyle = colours[colour];
    drawDots(agents);
  });
  context.lineWidth = 25;
  context.strokeStyle = "#000";
  replay.leaders.filter((leader) => suppliers.includes(leader.node)).forEach(drawDiamond);
}

function show() {
  const index = slider.valueAsNumber;
  while (applied <= index) exchange(frames[applied++]);
  while (applied > index + 1) exchange(frames[--applied]);
  draw();
  const { direction, pT, largest, cursor } = frames[index];
  element("direction", HTMLElement).textContent = direction;
  element("p-t", HTMLElement).textContent = pT;
  element("largest", HTMLElement).textContent = largest;
  slider.ariaValueText = `${direction}, transaction cost ${pT}`;
  Object.assign(element("cursor", HTMLElement).style, { left: `${cursor[0]}%`, top: `${cursor[1]}%` });
}

function resize() {
  canvas.width = Math.max(Math.round(canvas.clientWidth * devicePixelRatio), 1);
  canvas.height = Math.round((canvas.width * replay.height) / WIDTH);
  context.scale(canvas.width / WIDTH, canvas.width / WIDTH);
  show();
}

/** @param {MouseEvent} event */
function point(event) {
  const scale = WIDTH / canvas.clientWidth;
  /** @param {number} agent */
  const distance = (agent) => Math.hypot(places[3 * agent] - scale * event.offsetX, places[3 * agent + 1] - scale * event.offsetY);
  const agent = suppliers.reduce((best, _, next) => (distance(next) < distance(best) ? next : best), 0);
  const supplier = suppliers[agent];
  const trade = supplier === ALONE || supplier === agent ? "supplies itself" : `buys from ${replay.names[supplier]}`;
  element("pointed", HTMLElement).textContent = `${replay.names[agent]} ${trade}.`;
}

let timer = 0;

function pause() {
  clearInterval(timer);
  timer = 0;
  button.textContent = "Play";
}

function play() {
  if (slider.value === slider.max) slider.value = "0";
  button.textContent = "Pause";
  timer = setInterval(() => {
    slider.stepUp();
    show();
    if (slider.value === slider.max) pause();
  }, Math.min(Math.max(12000 / frames.length, 25), 500));
}

for (const { name, colour } of replay.leaders) {
  const item = element("leaders", HTMLElement).appendChild(document.createElement("li"));
  item.textContent = name;
  item.style.borderColor = colour;
}
slider.max = String(frames.length - 1);
slider.value = String(replay.opening);
slider.addEventListener("input", () => {
  pause();
  show();
});
button.addEventListener("click", () => (timer ? pause() : play()));
if (replay.detailed) canvas.addEventListener("mousemove", point);
addEventListener("resize", resize);
resize();
