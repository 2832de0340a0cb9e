// The page itself: drawing it, and turning, zooming and moving the designs.
const MOVING_PIXELS = 0.45e6, RESTING_PIXELS = 2.4e6, REST_MS = 160, HEADER = 72, FOOTER = 56;
const canvas = document.querySelector("canvas"), context = canvas.getContext("2d"), tone = document.createElement("canvas");
const home = { turn: page.view.turn, rise: page.view.rise, zoom: 1, shift: [0, 0] };
const state = { ...home, ink: null, turntable: false }; // ink is null while each design has it as it was saved
const isInked = ({ style }) => !style.tones || (state.ink ?? Boolean(style.ink));

// At rest, the surfaces are drawn finer than the screen, which smooths their edges.
function draw(isResting = true) {
  const { clientWidth, clientHeight } = canvas;
  const fineness = Math.min(isResting ? 2 : devicePixelRatio, Math.sqrt((isResting ? RESTING_PIXELS : MOVING_PIXELS) / (clientWidth * clientHeight)));
  const width = (tone.width = Math.ceil(clientWidth * fineness)), height = (tone.height = Math.ceil(clientHeight * fineness));
  if (!width || !height) return;
  [canvas.width, canvas.height] = [clientWidth * devicePixelRatio, clientHeight * devicePixelRatio];
  context.scale(canvas.width / width, canvas.height / height);
  const image = new ImageData(width, height), depths = new Float32Array(width * height).fill(-Infinity);
  const paper = Uint8ClampedArray.from([...page.designs[0].style.paper, 1], (value) => 255 * value);
  new Uint32Array(image.data.buffer).fill(new Uint32Array(paper.buffer)[0]);
  const { scale, cells } = layout({ left: 0, top: HEADER, width: clientWidth, height: Math.max(clientHeight - HEADER - FOOTER, 1) }, state);
  const shown = page.designs.map((design, index) => {
    const view = camera(design, state.turn, state.rise, scale * fineness, cells[index].anchor.map((value) => value * fineness));
    return [design, view, Array.from({ length: design.vertices.length / VERTEX }, (_, vertex) => view.project(design.vertices, VERTEX * vertex))];
  });
  for (const each of shown) drawSurfaces(image, depths, ...each);
  tone.getContext("2d").putImageData(image, 0, 0);
  context.drawImage(tone, 0, 0);
  context.translate(0.5, 0.5);
  for (const each of shown) if (isInked(each[0])) drawInk(image, depths, ...each);
  document.querySelectorAll("li").forEach((caption, index) => {
    for (const [name, pixels] of Object.entries(cells[index].caption)) caption.style[name] = `${pixels}px`;
  });
  document.getElementById("ink").setAttribute("aria-pressed", page.designs.some(isInked));
  document.getElementById("turntable").setAttribute("aria-pressed", state.turntable);
}

let waiting = false, lastFrame = 0, rest;
function change(changes = {}) {
  Object.assign(state, changes);
  state.rise = clamp(state.rise, -Math.PI / 2, Math.PI / 2);
  clearTimeout(rest);
  if (waiting) return;
  waiting = true;
  requestAnimationFrame((now) => {
    draw(false);
    waiting = false;
    rest = setTimeout(() => fingers.size || draw(), REST_MS);
    if (state.turntable) change({ turn: state.turn - Math.min(now - lastFrame, 100) / 1900 });
    lastFrame = now;
  });
}

// Zooms about a place on the page, and then slides.
function move([x, y], factor, by = [0, 0]) {
  const zoom = clamp(state.zoom * factor, 0.3, 12), spoke = [x - canvas.clientWidth / 2, y - (canvas.clientHeight + HEADER - FOOTER) / 2];
  change({ zoom, shift: state.shift.map((value, axis) => spoke[axis] + ((value - spoke[axis]) * zoom) / state.zoom + by[axis]) });
}

const fingers = new Map();
canvas.onpointerdown = (event) => {
  canvas.setPointerCapture(event.pointerId);
  fingers.set(event.pointerId, event);
};
canvas.onpointerup = canvas.onpointercancel = (event) => {
  fingers.delete(event.pointerId);
  change();
};
canvas.onpointermove = (event) => {
  const before = fingers.get(event.pointerId);
  if (!before) return;
  fingers.set(event.pointerId, event);
  const other = [...fingers.values()].find((finger) => finger !== event);
  const span = (finger) => Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY) || 1;
  const step = [event.clientX - before.clientX, event.clientY - before.clientY];
  if (other) move([(event.clientX + other.clientX) / 2, (event.clientY + other.clientY) / 2], span(event) / span(before), step.map((value) => value / 2));
  else if (event.shiftKey) move([0, 0], 1, step);
  else change({ turn: state.turn - 0.007 * step[0], rise: state.rise + 0.007 * step[1], turntable: false });
};
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  move([event.clientX, event.clientY], event.deltaY < 0 ? 1.1 : 1 / 1.1);
}, { passive: false });
onkeydown = (event) => {
  const step = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  if (step) change({ turn: state.turn + 0.15 * step[0], rise: state.rise + 0.15 * step[1] });
};
document.getElementById("ink").onclick = () => change({ ink: !page.designs.some(isInked) });
document.getElementById("turntable").onclick = () => change({ turntable: !state.turntable });
document.getElementById("home").onclick = () => change({ ...home, turntable: false });
onresize = () => change();
draw();
