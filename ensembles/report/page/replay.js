// @ts-check
// Plays the frames of a trace on a canvas. The types mirror Replay in package single.

/**
 * @typedef {{node: number, agent: number, name: string, ink: string}} Leader
 * @typedef {{direction: string, pT: string, largest: string, cursor: [number, number], changes: number[]}} Frame
 * @typedef {object} Replay
 * @property {number} height
 * @property {boolean} wraps
 * @property {boolean} detailed
 * @property {number[][]} land
 * @property {number[]} places
 * @property {string[]} names
 * @property {Leader[]} leaders
 * @property {string[]} tints
 * @property {string} aloneInk
 * @property {string} landInk
 * @property {Frame[]} frames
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
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

const inks = [replay.aloneInk, ...replay.tints, ...replay.leaders.map((leader) => leader.ink)];
const leaderInks = new Map(replay.leaders.map((leader, rank) => [leader.node, 1 + replay.tints.length + rank]));
const suppliers = new Int32Array(places.length / 3).fill(ALONE);
let applied = 0;

/**
 * Exchanges a frame's changes with the state, so that doing it again undoes it.
 * @param {Frame} frame
 */
function exchange({ changes }) {
  for (let i = 0; i < changes.length; i += 2) {
    const before = suppliers[changes[i]];
    suppliers[changes[i]] = changes[i + 1];
    changes[i + 1] = before;
  }
}

/** @returns {number[][]} the agents of each ink */
function sortByInk() {
  /** @type {number[][]} */
  const groups = inks.map(() => []);
  suppliers.forEach((supplier, agent) => {
    groups[supplier === ALONE ? 0 : (leaderInks.get(supplier) ?? 1 + (supplier % replay.tints.length))].push(agent);
  });
  return groups;
}

function drawLand() {
  pen.fillStyle = replay.landInk;
  for (const outline of replay.land) {
    pen.beginPath();
    for (let i = 0; i < outline.length; i += 2) pen.lineTo(outline[i], outline[i + 1]);
    pen.fill();
  }
}

/** @param {number[]} agents */
function drawLinks(agents) {
  pen.beginPath();
  for (const agent of agents) {
    const [x, y, toX, toY] = [places[3 * agent], places[3 * agent + 1], places[3 * suppliers[agent]], places[3 * suppliers[agent] + 1]];
    const turn = replay.wraps && Math.abs(x - toX) > WIDTH / 2 ? Math.sign(x - toX) * WIDTH : 0;
    for (const shift of new Set([0, turn])) {
      pen.moveTo(x - shift, y);
      pen.lineTo(toX + turn - shift, toY);
    }
  }
  pen.stroke();
}

/** @param {number[]} agents */
function drawDots(agents) {
  for (const agent of agents) {
    const x = places[3 * agent], y = places[3 * agent + 1], radius = places[3 * agent + 2];
    if (replay.detailed) {
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.fill();
    } else {
      pen.fillRect(x - 0.9 * radius, y - 0.9 * radius, 1.8 * radius, 1.8 * radius); // far quicker than an arc
    }
  }
}

/** @param {Leader} leader */
function drawDiamond({ agent, ink }) {
  const x = places[3 * agent], y = places[3 * agent + 1], size = 130;
  pen.beginPath();
  for (const [dx, dy] of [[0, 1], [1, 0], [0, -1], [-1, 0]]) pen.lineTo(x + size * dx, y + size * dy);
  pen.closePath();
  pen.fillStyle = ink;
  pen.fill();
  pen.stroke();
}

function draw() {
  pen.clearRect(0, 0, WIDTH, replay.height + 100);
  drawLand();
  const groups = sortByInk();
  pen.lineWidth = 10;
  for (let ink = 1; replay.detailed && ink < inks.length; ink++) {
    pen.strokeStyle = inks[ink] + "90";
    drawLinks(groups[ink]);
  }
  groups.forEach((agents, ink) => {
    pen.fillStyle = inks[ink];
    drawDots(agents);
  });
  pen.lineWidth = 25;
  pen.strokeStyle = "#000";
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
  pen.scale(canvas.width / WIDTH, canvas.width / WIDTH);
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

for (const { name, ink } of replay.leaders) {
  const item = element("leaders", HTMLElement).appendChild(document.createElement("li"));
  item.textContent = name;
  item.style.borderColor = ink;
}
slider.max = String(frames.length - 1);
slider.addEventListener("input", () => {
  pause();
  show();
});
button.addEventListener("click", () => (timer ? pause() : play()));
if (replay.detailed) canvas.addEventListener("mousemove", point);
addEventListener("resize", resize);
resize();
