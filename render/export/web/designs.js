// The page's data, and where each design stands. Lengths are millimetres. Each design has:
//
// vertices: point, normal, u, v, colour (a negative red is the style's or the material's), roundness, a number shared by
//           all at that point, part
// runs:     for each material, its first triangle, the one after its last, and its finish; null is the style's tones
// ambient:  how full of solid each cell of a grid is (see render/ambient.py)
// shadow:   the darkness of a square of cells on the floor, between two corners
// ink:      place, anchor, normal, other normal, across, width, opacity, whether it is on a face
// strokes:  for each, its number of ink rows and its colour and opacity
// rings:    by part, its silhouette strokes (see binding/silhouette_rings.py): in each layer and at each bearing, a row of
//           across, width, opacity, and the pen's colour and opacity
"use strict";
const page = JSON.parse(document.getElementById("model").textContent);
const VERTEX = 14, NORMAL = 3, UV = 6, COLOUR = 8, ROUNDNESS = 11, PLACE = 12, PART = 13, POINT = 16, BIN = 7;
const CAPTION = 48, CAPTION_WIDTH = 3.5 * CAPTION, USUAL_RISE = 0.35;
const unpacked = (text, Kind) => new Kind(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const direction = (turn, rise) => [Math.sin(turn) * Math.cos(rise), -Math.cos(turn) * Math.cos(rise), Math.sin(rise)];
const dot = (rows, at, vector) => rows[at] * vector[0] + rows[at + 1] * vector[1] + rows[at + 2] * vector[2];
const mixed = (from, to, share) => from.map((value, column) => value + share * (to[column] - value));
const css = (colour) => `rgb(${colour.map((value) => Math.round(255 * value))})`;

for (const design of page.designs) {
  const { ambient, shadow, bounds: [low, high] } = design;
  for (const name of ["vertices", "ink"]) design[name] = unpacked(design[name], Float32Array);
  for (const ring of Object.values(design.rings)) ring.rows = unpacked(ring.rows, Float32Array);
  design.triangles = unpacked(design.triangles, Uint32Array);
  [ambient.fullness, shadow.darkness] = [ambient.fullness, shadow.darkness].map((text) => unpacked(text, Uint8Array));
  design.diagonal = Math.hypot(...high.map((value, axis) => value - low[axis]));
  design.height = high[2] - low[2];
}
const tallest = Math.max(...page.designs.map((design) => design.height));
const convergence = 1 / (page.view.distance * Math.max(...page.designs.map((design) => design.diagonal)));

// As in render/lineup.py, every design has the eye at the same height above its floor, and as far away.
function camera(design, turn, rise, scale, [left, top]) {
  const [low, high] = design.bounds, target = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, low[2] + tallest / 2];
  const towards = direction(turn, rise), right = direction(turn + Math.PI / 2, 0), down = direction(turn, rise - Math.PI / 2);
  const [x, y, z] = [right, down, towards].map((axis) => dot(target, 0, axis));
  const eye = towards.map((value, axis) => value + convergence * target[axis]);
  return {
    scale, right, down, eye, rise, target, ahead: direction(turn, 0), light: direction(turn - 0.84, 0.91),
    // Its pixel, and a nearness that changes evenly from pixel to pixel.
    project(rows, at) {
      const nearness = dot(rows, at, towards) - z, w = 1 - convergence * nearness;
      return [left + (scale * (dot(rows, at, right) - x)) / w, top + (scale * (dot(rows, at, down) - y)) / w, nearness / w];
    },
    facing: (rows, at, normal) => dot(rows, normal, eye) - convergence * dot(rows, normal, [rows[at], rows[at + 1], rows[at + 2]]),
  };
}

// The top left and the size of the room about the eye's target in which any of the designs can turn right round.
function room(rise) {
  const places = page.designs.flatMap((design) => {
    const view = camera(design, 0, rise, 1, [0, 0]), [x, y] = view.target;
    const onDrum = (_, step) => [x + design.reach * Math.cos(step), y + design.reach * Math.sin(step), design.bounds[step % 2][2]];
    return Array.from({ length: 88 }, onDrum).map((point) => view.project(point, 0));
  });
  const [low, high] = [Math.min, Math.max].map((end) => [0, 1].map((axis) => places.reduce((most, place) => end(most, place[axis]), 0)));
  const gap = page.view.gap * Math.max(high[0] - low[0], high[1] - low[1]);
  return [low.map((value) => value - gap / 2), low.map((value, axis) => high[axis] - value + gap)];
}

// Rows of equal cells in a box of the page: the pixels to a millimetre, and each design's target and caption.
function layout({ left, top, width, height }, { rise, zoom, shift }) {
  const count = page.designs.length, caption = count > 1 ? CAPTION : 0, usual = room(USUAL_RISE)[1], [corner, size] = room(rise);
  const fitting = (columns, [wide, high]) => Math.min(width / columns / wide, Math.max(height / Math.ceil(count / columns) - caption, 1) / high);
  let columns = count;
  for (let fewer = count - 1; fewer > 0; fewer--) if (fitting(fewer, usual) >= fitting(columns, usual)) columns = fewer;
  const scale = zoom * fitting(columns, size), rows = Math.ceil(count / columns), high = scale * size[1] + caption;
  const wide = Math.max(scale * size[0], Math.min(CAPTION_WIDTH, width / columns)), spare = (wide - scale * size[0]) / 2;
  const cells = page.designs.map((_, index) => {
    const row = Math.floor(index / columns), inRow = Math.min(count - row * columns, columns);
    const x = left + width / 2 + shift[0] + ((index % columns) - inRow / 2) * wide, y = top + height / 2 + shift[1] + (row - rows / 2) * high;
    return { anchor: [x + spare - scale * corner[0], y - scale * corner[1]], caption: { left: x, top: y + high - caption, width: wide } };
  });
  return { scale, cells };
}
