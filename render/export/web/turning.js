// Draws the model on a plain canvas, so that it works where WebGL is turned off: tone through a depth buffer of its
// own, then ink as in ink.vert. Lengths are millimetres.
//
// vertices: point, normal, colour (a negative red is the style's tone), a number shared by all at that point, part
// ink:      place, anchor, normal, other normal, across, width, opacity, whether it is on a face
// strokes:  for each, its number of ink rows and its colour and opacity
// shadows:  for each part that comes near the floor, the corners of its outline there
// rings:    by part, its silhouette strokes (see binding/sliding.py): in each layer and at each bearing, a row of
//           across, width, opacity, and the pen's colour and opacity
"use strict";
const model = JSON.parse(document.getElementById("model").textContent);
const unpacked = (text, Kind) => new Kind(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
const vertices = unpacked(model.vertices, Float32Array), triangles = unpacked(model.triangles, Uint32Array);
const ink = unpacked(model.ink, Float32Array);
const { bins, outwards, step: spacing, rings } = model.sliding;
for (const ring of Object.values(rings)) ring.rows = unpacked(ring.rows, Float32Array);
const VERTEX = 11, POINT = 16, BIN = 7, MOST_PIXELS = 1.2e6;
const [low, high] = model.bounds, middle = low.map((value, axis) => (value + high[axis]) / 2);
const diagonal = Math.hypot(...high.map((value, axis) => value - low[axis]));
const convergence = Math.min(model.view.convergence, 0.8 / diagonal);
const [shade, lit] = model.style.tones;
const canvas = document.querySelector("canvas"), context = canvas.getContext("2d");
const tone = document.createElement("canvas");
const home = { turn: model.view.turn, rise: model.view.rise, zoom: 1 };
const state = { ...home, ink: true, turntable: false };
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const direction = (turn, rise) => [Math.sin(turn) * Math.cos(rise), -Math.cos(turn) * Math.cos(rise), Math.sin(rise)];
const dot = (rows, at, vector) => rows[at] * vector[0] + rows[at + 1] * vector[1] + rows[at + 2] * vector[2];
const mixed = (from, to, share) => from.map((value, column) => value + share * (to[column] - value));
const css = (colour) => `rgb(${colour.map((value) => Math.round(255 * value))})`;

function camera(width, height) {
  const towards = direction(state.turn, state.rise), right = direction(state.turn + Math.PI / 2, 0);
  const down = direction(state.turn, state.rise - Math.PI / 2);
  const scale = (0.88 * state.zoom * Math.min(width, height)) / diagonal;
  const [x, y, z] = [right, down, towards].map((axis) => dot(middle, 0, axis));
  const eye = towards.map((value, axis) => value + convergence * middle[axis]);
  return {
    scale, right, down,
    // Its pixel, and a nearness that changes evenly from pixel to pixel.
    project(rows, at) {
      const nearness = dot(rows, at, towards) - z, w = 1 - convergence * nearness;
      return [width / 2 + (scale * (dot(rows, at, right) - x)) / w, height / 2 + (scale * (dot(rows, at, down) - y)) / w, nearness / w];
    },
    facing: (rows, at, normal) => dot(rows, normal, eye) - convergence * dot(rows, normal, [rows[at], rows[at + 1], rows[at + 2]]),
  };
}

function toned(at, light) {
  const brightness = clamp(0.42 + 0.5 * dot(vertices, at + 3, light) + 0.14 * vertices[at + 5], 0, 1);
  return [0, 1, 2].map((channel) => {
    const own = vertices[at + 6 + channel], coloured = vertices[at + 6] >= 0;
    const dark = coloured ? own * (0.75 * shade[channel] + 0.25) : shade[channel];
    const pale = coloured ? 0.7 * own + 0.3 * lit[channel] : lit[channel];
    return 255 * (dark + brightness * (pale - dark));
  });
}

// Fills the pixels whose centres are in a triangle that faces the eye, row by row.
function fill(image, depths, [a, b, c], [p, q, r]) {
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]), { width, height, data } = image;
  if (area > -1e-6) return;
  const sx = (c[1] - a[1]) / area, sy = (a[0] - c[0]) / area, tx = (a[1] - b[1]) / area, ty = (b[0] - a[0]) / area;
  const last = Math.min(Math.max(a[1], b[1], c[1]), height - 1);
  for (let y = Math.max(Math.ceil(Math.min(a[1], b[1], c[1])), 0); y <= last; y++) {
    const s0 = sy * (y - a[1]) - sx * a[0], t0 = ty * (y - a[1]) - tx * a[0];
    let from = 0, to = width - 1;
    for (const [slope, start] of [[sx, s0], [tx, t0], [-sx - tx, 1 - s0 - t0]]) {
      if (slope > 0) from = Math.max(from, Math.ceil(-start / slope - 1e-6));
      else if (slope < 0) to = Math.min(to, -start / slope + 1e-6);
    }
    for (let x = from; x <= to; x++) {
      const s = s0 + sx * x, t = t0 + tx * x, u = 1 - s - t, depth = u * a[2] + s * b[2] + t * c[2], pixel = y * width + x;
      if (depth > depths[pixel]) {
        depths[pixel] = depth;
        for (let k = 0; k < 3; k++) data[4 * pixel + k] = u * p[k] + s * q[k] + t * r[k];
        data[4 * pixel + 3] = 255;
      }
    }
  }
}

function drawShadow(view) {
  if (state.rise < 0.03) return;
  // Only the blur shows: the shape itself is drawn off the canvas.
  const zoom = canvas.width / tone.width;
  context.save();
  Object.assign(context, { shadowColor: "rgba(41, 48, 64, 0.4)", shadowBlur: 0.06 * diagonal * view.scale * zoom, shadowOffsetY: 9000 * zoom });
  context.beginPath();
  for (const outline of model.shadows) {
    outline.map((corner) => view.project([...corner, low[2]], 0)).forEach(([x, y], index) => context[index ? "lineTo" : "moveTo"](x, y - 9000));
  }
  context.fill();
  context.restore();
}

// Where the round parts turn away from the eye, as chains of rows like the vertices.
function contours(view) {
  const facings = Float32Array.from({ length: vertices.length / VERTEX }, (_, index) => view.facing(vertices, VERTEX * index, VERTEX * index + 3) - 0.01);
  const steps = new Map(), reached = new Set();
  for (let at = 0; at < triangles.length; at += 3) {
    const ends = [];
    for (let side = 0; side < 3; side++) {
      const a = triangles[at + side], b = triangles[at + ((side + 1) % 3)], share = facings[a] / (facings[a] - facings[b]);
      if (facings[a] > 0 === facings[b] > 0) continue;
      const [from, to] = [a, b].map((index) => vertices.subarray(VERTEX * index, VERTEX * (index + 1)));
      const edge = `${Math.min(from[9], to[9])} ${Math.max(from[9], to[9])} ${from[10]}`;
      const flat = [3, 4, 5].every((column) => Math.abs(from[column] - to[column]) < 1e-6);
      ends[+(facings[a] > 0)] = { edge, flat, row: mixed(from, to, share) };
    }
    if (ends.length && !(ends[0].flat && ends[1].flat) && ends[0].row[10] in rings) {
      steps.set(ends[0].edge, ends);
      reached.add(ends[1].edge);
    }
  }
  // The chains that have a start come first, and what is left over is loops.
  const chains = [];
  for (let edge of [...[...steps.keys()].filter((each) => !reached.has(each)), ...steps.keys()]) {
    const chain = [];
    for (let ends; (ends = steps.get(edge)); edge = ends[1].edge) {
      steps.delete(edge);
      const [from, to] = ends.map((end) => end.row), count = Math.ceil(Math.hypot(...[0, 1, 2].map((axis) => to[axis] - from[axis])) / spacing);
      for (let done = chain.length ? 1 : 0; done <= count; done++) chain.push(mixed(from, to, done / (count || 1)));
    }
    if (chain.length > 1) chains.push(chain);
  }
  return chains;
}

function drawSilhouette(view, chain, clear) {
  const { centre, radius, paired, rows } = rings[chain[0][10]];
  const stations = chain.map((row) => {
    const side = paired && row[0] * centre[0] < 0 ? -1 : 1, place = view.project(row, 0);
    const spoke = centre.map((value, axis) => (row[axis] - (axis ? value : side * value)) / radius + outwards * row[3 + axis]);
    const bin = ((Math.atan2(dot(spoke, 0, view.down), dot(spoke, 0, view.right)) / (2 * Math.PI) + 1) % 1) * bins;
    return clear(place) && { place, bin, normal: [dot(row, 3, view.right), dot(row, 3, view.down)] };
  });
  for (let layer = 0; layer < rows.length; layer += BIN * (bins + 1)) {
    drawRibbon(view, stations.map((station) => {
      if (!station) return null;
      const at = layer + BIN * Math.floor(station.bin), row = rows.subarray(at, at + BIN);
      const [across, width, opacity] = mixed(row, rows.subarray(at + BIN, at + 2 * BIN), station.bin % 1);
      return opacity > 0.02 && { ...station, across, width, opacity, tint: [...row.subarray(3)] };
    }));
  }
}

function drawStroke(view, first, [count, ...tint], clear) {
  const places = Array.from({ length: count }, (_, index) => view.project(ink, POINT * (first + index)));
  drawRibbon(view, places.map((place, index) => {
    const at = POINT * (first + index), facing = Math.max(view.facing(ink, at + 3, at + 6), view.facing(ink, at + 3, at + 9));
    if (facing <= -0.01 || ink[at + 14] <= 0.02 || !clear(view.project(ink, at + 3))) return null;
    const before = places[Math.max(index - 1, 0)], after = places[Math.min(index + 1, count - 1)];
    const opacity = ink[at + 14] * (ink[at + 15] ? 0.9 * Math.sqrt(clamp(facing / 0.4, 0, 1)) + 0.1 : 1);
    return { place, normal: [before[1] - after[1], after[0] - before[0]], across: ink[at + 12], width: ink[at + 13], opacity, tint };
  }));
}

// Each run of points that show is one outline, filled, so that it swells with the pressure and does not darken where it bends.
function drawRibbon(view, points) {
  let run = [];
  for (const point of [...points, null]) {
    if (point) run.push(point);
    if (point || !run.length) continue;
    const [red, green, blue, alpha] = run[run.length >> 1].tint;
    context.fillStyle = css(red < 0 ? model.style.ink : [red, green, blue]);
    context.globalAlpha = (alpha * run.reduce((sum, each) => sum + each.opacity, 0)) / run.length;
    context.beginPath();
    for (const way of [0.5, -0.5]) {
      for (const { place, normal, across, width } of run.reverse()) {
        const offset = ((across + way * width) * view.scale) / (Math.hypot(...normal) || 1);
        context.lineTo(place[0] + offset * normal[0], place[1] + offset * normal[1]);
      }
    }
    context.fill();
    run = [];
  }
}

function draw() {
  const { clientWidth, clientHeight } = canvas, fineness = Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (clientWidth * clientHeight)));
  const width = (tone.width = Math.ceil(clientWidth * fineness)), height = (tone.height = Math.ceil(clientHeight * fineness));
  if (!width || !height) return;
  [canvas.width, canvas.height] = [clientWidth * devicePixelRatio, clientHeight * devicePixelRatio];
  context.scale(canvas.width / width, canvas.height / height);
  const view = camera(width, height), light = direction(state.turn - 0.84, 0.91), count = vertices.length / VERTEX;
  const places = Array.from({ length: count }, (_, index) => view.project(vertices, VERTEX * index));
  const tones = Array.from({ length: count }, (_, index) => toned(VERTEX * index, light));
  const image = new ImageData(width, height), depths = new Float32Array(width * height).fill(-Infinity);
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = [triangles[at], triangles[at + 1], triangles[at + 2]];
    fill(image, depths, corners.map((index) => places[index]), corners.map((index) => tones[index]));
  }
  tone.getContext("2d").putImageData(image, 0, 0);
  drawShadow(view);
  context.drawImage(tone, -0.5, -0.5);
  if (!state.ink) return;
  // On a surface seen at a slant, some pixel next to a point is at least as far away as the point.
  const clear = ([x, y, depth]) =>
    [[-2, -2], [2, -2], [-2, 2], [2, 2]].some(
      ([i, j]) => depths[clamp(Math.round(y) + j, 0, height - 1) * width + clamp(Math.round(x) + i, 0, width - 1)] < depth + 0.01 * diagonal,
    );
  for (const contour of contours(view)) drawSilhouette(view, contour, clear);
  let first = 0;
  for (const stroke of model.strokes) {
    drawStroke(view, first, stroke, clear);
    first += stroke[0];
  }
}

let waiting = false, lastFrame = 0;
function change(changes = {}) {
  Object.assign(state, changes);
  [state.rise, state.zoom] = [clamp(state.rise, -Math.PI / 2, Math.PI / 2), clamp(state.zoom, 0.3, 6)];
  for (const name of ["ink", "turntable"]) document.getElementById(name).setAttribute("aria-pressed", state[name]);
  if (waiting) return;
  waiting = true;
  requestAnimationFrame((now) => {
    draw();
    waiting = false;
    if (state.turntable) change({ turn: state.turn - Math.min(now - lastFrame, 100) / 1900 });
    lastFrame = now;
  });
}

const fingers = new Map();
canvas.onpointerdown = (event) => {
  canvas.setPointerCapture(event.pointerId);
  fingers.set(event.pointerId, event);
};
canvas.onpointerup = canvas.onpointercancel = (event) => fingers.delete(event.pointerId);
canvas.onpointermove = (event) => {
  const before = fingers.get(event.pointerId);
  if (!before) return;
  fingers.set(event.pointerId, event);
  const other = [...fingers.values()].find((finger) => finger !== event);
  const span = (finger) => Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY) || 1;
  if (other) change({ zoom: (state.zoom * span(event)) / span(before) });
  else change({ turn: state.turn - 0.007 * (event.clientX - before.clientX), rise: state.rise + 0.007 * (event.clientY - before.clientY), turntable: false });
};
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  change({ zoom: state.zoom * (event.deltaY < 0 ? 1.1 : 1 / 1.1) });
}, { passive: false });
onkeydown = (event) => {
  const step = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  if (step) change({ turn: state.turn + 0.15 * step[0], rise: state.rise + 0.15 * step[1] });
};
for (const name of ["ink", "turntable"]) document.getElementById(name).onclick = () => change({ [name]: !state[name] });
document.getElementById("home").onclick = () => change({ ...home, turntable: false });
onresize = () => change();
draw();
