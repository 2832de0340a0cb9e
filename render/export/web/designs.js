// The page's data, and where each design stands. Lengths are millimetres. Each design has:
//
// vertices: point, normal, u, v, colour (a negative red is the style's or the material's), roundness, a number shared
//           by all at that point, part
// runs:     for each material, its first triangle, the one after its last, and its finish; null is the style's tones
// ambient:  how full of solid each cell of a grid is (see render/ambient.py)
// shadow:   the darkness of a square of cells on the floor, between two corners
// ink:      place, anchor, normal, other normal, across, width, opacity, whether it is on a face
// strokes:  for each, its number of ink rows and its colour and opacity
// rings:    by part, its silhouette strokes (see binding/silhouette_rings.py): in each layer and at each bearing,
//           a row of across, width, opacity, and the pen's colour and opacity
"use strict";
const page = JSON.parse(document.getElementById("model").textContent);

// Tables are flat arrays. These are the length of each kind of row, and where its fields begin.
const VERTEX = 14, NORMAL = 3, UV = 6, COLOUR = 8, ROUNDNESS = 11, PLACE = 12, PART = 13;
const INK_ROW = 16, INK = { anchor: 3, normal: 6, otherNormal: 9, across: 12, width: 13, opacity: 14, isOnFace: 15 };
const RING_ROW = 7, RING_TINT = 3;

const CAPTION = 48, CAPTION_WIDTH = 3.5 * CAPTION; // pixels
const USUAL_RISE = 0.35, LAMP_TURN = 0.84, LAMP_RISE = 0.91; // radians
const DRUM_POINTS = 88; // one radian apart, and so spread evenly round the circle

const unpacked = (text, Kind) => new Kind(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const direction = (turn, rise) => [Math.sin(turn) * Math.cos(rise), -Math.cos(turn) * Math.cos(rise), Math.sin(rise)];
// Multiplies a vector with the three numbers that begin at `at` in a table.
const dot = (rows, at, vector) => rows[at] * vector[0] + rows[at + 1] * vector[1] + rows[at + 2] * vector[2];
const mixed = (from, to, share) => from.map((value, column) => value + share * (to[column] - value));
const css = (colour) => `rgb(${colour.map((value) => Math.round(255 * value))})`;
// Twice the area of a triangle on the screen. It is negative for one that faces the eye, since y is down.
const signedArea = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

for (const design of page.designs) {
  const { ambient, shadow, bounds: [low, high] } = design;
  design.vertices = unpacked(design.vertices, Float32Array);
  design.triangles = unpacked(design.triangles, Uint32Array);
  design.ink = unpacked(design.ink, Float32Array);
  for (const ring of Object.values(design.rings)) ring.rows = unpacked(ring.rows, Float32Array);
  ambient.fullness = unpacked(ambient.fullness, Uint8Array);
  shadow.darkness = unpacked(shadow.darkness, Uint8Array);
  design.diagonal = Math.hypot(...high.map((value, axis) => value - low[axis]));
  design.height = high[2] - low[2];
}
const tallest = Math.max(...page.designs.map((design) => design.height));
// One over the distance from the eye to each design.
const convergence = 1 / (page.view.distance * Math.max(...page.designs.map((design) => design.diagonal)));

// A design's view, at `scale` pixels to a millimetre and with its target at a pixel.
// As in render/lineup.py, every design has the eye at the same height above its floor, and as far away.
function camera(design, turn, rise, scale, [left, top]) {
  const [low, high] = design.bounds;
  const target = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, low[2] + tallest / 2];
  const towards = direction(turn, rise);
  const right = direction(turn + Math.PI / 2, 0), down = direction(turn, rise - Math.PI / 2);
  const [targetRight, targetDown, targetNearness] = [right, down, towards].map((axis) => dot(target, 0, axis));
  const eye = towards.map((value, axis) => value + convergence * target[axis]); // times the convergence
  return {
    scale, right, down, eye, rise, target,
    ahead: direction(turn, 0),
    light: direction(turn - LAMP_TURN, LAMP_RISE),
    // The pixel of the point at `at` in a table, and a nearness that changes evenly from pixel to pixel.
    project(rows, at) {
      const nearness = dot(rows, at, towards) - targetNearness, w = 1 - convergence * nearness;
      const x = left + (scale * (dot(rows, at, right) - targetRight)) / w;
      const y = top + (scale * (dot(rows, at, down) - targetDown)) / w;
      return [x, y, nearness / w];
    },
    // About the cosine between the normal at `normal` in a table and the line of sight from the point at `at`.
    facing(rows, at, normal) {
      return dot(rows, normal, eye) - convergence * dot(rows, normal, [rows[at], rows[at + 1], rows[at + 2]]);
    },
  };
}

// The top left and the size of the room about the eye's target in which any of the designs can turn right round.
function room(rise) {
  const low = [0, 0], high = [0, 0];
  for (const design of page.designs) {
    const view = camera(design, 0, rise, 1, [0, 0]), [x, y] = view.target;
    for (let step = 0; step < DRUM_POINTS; step++) {
      const level = design.bounds[step % 2][2]; // the bottom and the top in turn
      const place = view.project([x + design.reach * Math.cos(step), y + design.reach * Math.sin(step), level], 0);
      for (const axis of [0, 1]) {
        low[axis] = Math.min(low[axis], place[axis]);
        high[axis] = Math.max(high[axis], place[axis]);
      }
    }
  }
  const gap = page.view.gap * Math.max(high[0] - low[0], high[1] - low[1]);
  return { corner: low.map((value) => value - gap / 2), size: low.map((value, axis) => high[axis] - value + gap) };
}

// Rows of equal cells in a box of the page: the pixels to a millimetre, and each design's target and caption.
function layout({ left, top, width, height }, { rise, zoom, shift }) {
  const count = page.designs.length, caption = count > 1 ? CAPTION : 0;
  const fittingScale = (columns, [roomWidth, roomHeight]) => {
    const rowHeight = Math.max(height / Math.ceil(count / columns) - caption, 1);
    return Math.min(width / columns / roomWidth, rowHeight / roomHeight);
  };
  // The columns are chosen for one rise, or the designs would jump about as the eye rises.
  const usualSize = room(USUAL_RISE).size;
  let columns = count;
  for (let fewer = count - 1; fewer > 0; fewer--) {
    if (fittingScale(fewer, usualSize) >= fittingScale(columns, usualSize)) columns = fewer;
  }

  const { corner, size } = room(rise);
  const scale = zoom * fittingScale(columns, size), rows = Math.ceil(count / columns);
  const cellWidth = Math.max(scale * size[0], Math.min(CAPTION_WIDTH, width / columns));
  const cellHeight = scale * size[1] + caption;
  const margin = (cellWidth - scale * size[0]) / 2;
  const cells = page.designs.map((_, index) => {
    const row = Math.floor(index / columns), inRow = Math.min(count - row * columns, columns);
    const x = left + width / 2 + shift[0] + ((index % columns) - inRow / 2) * cellWidth;
    const y = top + height / 2 + shift[1] + (row - rows / 2) * cellHeight;
    return {
      anchor: [x + margin - scale * corner[0], y - scale * corner[1]],
      caption: { left: x, top: y + cellHeight - caption, width: cellWidth },
    };
  });
  return { scale, cells };
}
