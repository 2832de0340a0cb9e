// The page itself: drawing it, and turning, zooming and moving the designs.
const MOVING_PIXELS = 0.45e6, RESTING_PIXELS = 2.4e6; // the most that are shaded for one frame
const REST_MS = 160; // after the last change, the designs are at rest
const HEADER = 72, FOOTER = 56; // pixels
const RADIANS_PER_PIXEL = 0.007, RADIANS_PER_KEY = 0.15, MS_PER_RADIAN = 1900; // of a drag, a key and the turntable
const LONGEST_FRAME_MS = 100; // a later frame does not make the turntable jump
const LEAST_ZOOM = 0.3, MOST_ZOOM = 12, WHEEL_ZOOM = 1.1;
const canvas = document.querySelector("canvas"), context = canvas.getContext("2d");
const tone = document.createElement("canvas"); // takes the shaded pixels, so that they can be scaled onto the canvas
const home = { turn: page.view.turn, rise: page.view.rise, zoom: 1, shift: [0, 0] };
const state = { ...home, ink: null, turntable: false }; // ink is null while each design has it as it was saved
const isInked = ({ style }) => !style.tones || (state.ink ?? Boolean(style.ink));

// At rest, the surfaces are drawn finer than the screen, which smooths their edges.
function draw(isResting = true) {
  const { clientWidth, clientHeight } = canvas;
  const affordable = Math.sqrt((isResting ? RESTING_PIXELS : MOVING_PIXELS) / (clientWidth * clientHeight));
  const fineness = Math.min(isResting ? 2 : devicePixelRatio, affordable); // shaded pixels to one of the page
  const width = Math.ceil(clientWidth * fineness), height = Math.ceil(clientHeight * fineness);
  [tone.width, tone.height] = [width, height];
  if (!width || !height) return;
  [canvas.width, canvas.height] = [clientWidth * devicePixelRatio, clientHeight * devicePixelRatio];
  context.scale(canvas.width / width, canvas.height / height);
  const image = new ImageData(width, height), depths = new Float32Array(width * height).fill(-Infinity);
  const paper = Uint8ClampedArray.from([...page.designs[0].style.paper, 1], (value) => 255 * value);
  new Uint32Array(image.data.buffer).fill(new Uint32Array(paper.buffer)[0]); // a whole pixel at a time

  const box = { left: 0, top: HEADER, width: clientWidth, height: Math.max(clientHeight - HEADER - FOOTER, 1) };
  const { scale, cells } = layout(box, state);
  const shown = page.designs.map((design, index) => {
    const anchor = cells[index].anchor.map((value) => value * fineness), { vertices } = design;
    const view = camera(design, state.turn, state.rise, scale * fineness, anchor);
    const places = Array.from({ length: vertices.length / VERTEX }, (_, each) => view.project(vertices, VERTEX * each));
    return { design, view, places };
  });
  for (const { design, view, places } of shown) drawSurfaces(image, depths, design, view, places);
  tone.getContext("2d").putImageData(image, 0, 0);
  context.drawImage(tone, 0, 0);
  context.translate(0.5, 0.5); // the surfaces have their pixels' centres at whole numbers, and the canvas has not
  for (const { design, view, places } of shown) if (isInked(design)) drawInk(image, depths, design, view, places);

  document.querySelectorAll("li").forEach((caption, index) => {
    for (const [name, pixels] of Object.entries(cells[index].caption)) caption.style[name] = `${pixels}px`;
  });
  document.getElementById("ink").setAttribute("aria-pressed", page.designs.some(isInked));
  document.getElementById("turntable").setAttribute("aria-pressed", state.turntable);
}

let waiting = false, lastFrame = 0, rest;

// Changes the state, and draws it coarsely for the next frame and finely once it rests.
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
    if (state.turntable) change({ turn: state.turn - Math.min(now - lastFrame, LONGEST_FRAME_MS) / MS_PER_RADIAN });
    lastFrame = now;
  });
}

// Zooms about a place on the page, and then slides.
function move([x, y], factor, by = [0, 0]) {
  const zoom = clamp(state.zoom * factor, LEAST_ZOOM, MOST_ZOOM);
  const pivot = [x - canvas.clientWidth / 2, y - (canvas.clientHeight + HEADER - FOOTER) / 2];
  const shift = state.shift.map((value, axis) => pivot[axis] + ((value - pivot[axis]) * zoom) / state.zoom + by[axis]);
  change({ zoom, shift });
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
  if (other) {
    const middle = [(event.clientX + other.clientX) / 2, (event.clientY + other.clientY) / 2];
    move(middle, span(event) / span(before), step.map((value) => value / 2));
  } else if (event.shiftKey) {
    move([0, 0], 1, step);
  } else {
    const [right, down] = step.map((pixels) => RADIANS_PER_PIXEL * pixels);
    change({ turn: state.turn - right, rise: state.rise + down, turntable: false });
  }
};
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  move([event.clientX, event.clientY], event.deltaY < 0 ? WHEEL_ZOOM : 1 / WHEEL_ZOOM);
}, { passive: false });
onkeydown = (event) => {
  const step = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  if (step) change({ turn: state.turn + RADIANS_PER_KEY * step[0], rise: state.rise + RADIANS_PER_KEY * step[1] });
};
document.getElementById("ink").onclick = () => change({ ink: !page.designs.some(isInked) });
document.getElementById("turntable").onclick = () => change({ turntable: !state.turntable });
document.getElementById("home").onclick = () => change({ ...home, turntable: false });
onresize = () => change();
draw();
