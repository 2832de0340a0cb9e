// The designer's strokes over a solid, as in ink.vert.
const THINNEST = 0.6; // pixels
const OUTLINE = 0.5; // of the pen's width

// For each edge of the mesh, its two vertices and the triangles on its two sides.
function edgesOf({ vertices, triangles }) {
  const open = new Map(), edges = [];
  for (let at = 0; at < triangles.length; at++) {
    const a = triangles[at], b = triangles[at - (at % 3) + ((at + 1) % 3)], [from, to] = [a, b].map((index) => vertices[VERTEX * index + PLACE]);
    const key = Math.min(from, to) * vertices.length + Math.max(from, to), triangle = Math.floor(at / 3);
    if (open.has(key)) edges.push(a, b, triangle, open.get(key));
    else open.set(key, triangle);
  }
  return edges;
}

// A fine line under the strokes, wherever the mesh itself turns away. Those edges always close up, however the strokes
// over them thin out or break.
function drawOutline(design, view, places, clear) {
  const { triangles } = design, edges = (design.edges ??= edgesOf(design));
  const facing = Uint8Array.from({ length: triangles.length / 3 }, (_, index) => {
    const a = places[triangles[3 * index]], b = places[triangles[3 * index + 1]], c = places[triangles[3 * index + 2]];
    return (b[0] - a[0]) * (c[1] - a[1]) < (b[1] - a[1]) * (c[0] - a[0]);
  });
  context.beginPath();
  for (let at = 0; at < edges.length; at += 4) {
    if (facing[edges[at + 2]] === facing[edges[at + 3]]) continue;
    const from = places[edges[at]], to = places[edges[at + 1]], count = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / 3);
    for (let done = 0; done < count; done++) {
      if (!clear(mixed(from, to, (done + 0.5) / count), 1)) continue;
      context.moveTo(...mixed(from, to, done / count).slice(0, 2));
      context.lineTo(...mixed(from, to, (done + 1) / count).slice(0, 2));
    }
  }
  Object.assign(context, { strokeStyle: css(page.ink), globalAlpha: 0.85, lineCap: "round", lineWidth: Math.max(OUTLINE * design.pen * view.scale, 1) });
  context.stroke();
}

// Where the round parts turn away from the eye, as chains of rows like the vertices.
function contours({ vertices, triangles, rings, step: spacing }, view) {
  const facings = Float32Array.from({ length: vertices.length / VERTEX }, (_, index) => view.facing(vertices, VERTEX * index, VERTEX * index + 3) - 0.01);
  const steps = new Map(), reached = new Set();
  for (let at = 0; at < triangles.length; at += 3) {
    const ends = [];
    for (let side = 0; side < 3; side++) {
      const a = triangles[at + side], b = triangles[at + ((side + 1) % 3)], share = facings[a] / (facings[a] - facings[b]);
      if (facings[a] > 0 === facings[b] > 0) continue;
      const [from, to] = [a, b].map((index) => vertices.subarray(VERTEX * index, VERTEX * (index + 1)));
      const edge = `${Math.min(from[PLACE], to[PLACE])} ${Math.max(from[PLACE], to[PLACE])} ${from[PART]}`;
      const flat = [3, 4, 5].every((column) => Math.abs(from[column] - to[column]) < 1e-6);
      ends[+(facings[a] > 0)] = { edge, flat, row: mixed(from, to, share) };
    }
    if (ends.length && !(ends[0].flat && ends[1].flat) && ends[0].row[PART] in rings) {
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

function drawSilhouette({ rings }, view, chain, clear) {
  const { bins, outwards } = page.sliding;
  const { centre, radius, paired, rows } = rings[chain[0][PART]];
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

function drawStroke({ ink }, view, first, [count, ...tint], clear) {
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
    context.fillStyle = css(red < 0 ? page.ink : [red, green, blue]);
    context.globalAlpha = (alpha * run.reduce((sum, each) => sum + each.opacity, 0)) / run.length;
    const side = (way) => run.map(({ place, normal, across, width }) => {
      const offset = (across * view.scale + way * Math.max(width * view.scale, THINNEST)) / (Math.hypot(...normal) || 1);
      return [place[0] + offset * normal[0], place[1] + offset * normal[1]];
    });
    const [left, right] = [side(0.5), side(-0.5)];
    context.beginPath();
    // Every piece is wound the same way. Where a ribbon doubles back, two that were not would cancel and leave a gap.
    for (let at = 1; at < run.length; at++) {
      for (const [a, b, c] of [[left[at - 1], left[at], right[at]], [left[at - 1], right[at], right[at - 1]]]) {
        const corners = (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]) ? [b, c] : [c, b];
        context.moveTo(a[0], a[1]);
        for (const [x, y] of corners) context.lineTo(x, y);
      }
    }
    context.fill();
    run = [];
  }
}

function drawInk({ width, height }, depths, design, view, places) {
  // On a surface seen at a slant, some pixel next to a point is at least as far away as the point.
  const clear = ([x, y, depth], reach = 2) =>
    [[-1, -1], [1, -1], [-1, 1], [1, 1]].some(([i, j]) => {
      const row = clamp(Math.round(y) + reach * j, 0, height - 1), column = clamp(Math.round(x) + reach * i, 0, width - 1);
      return depths[row * width + column] < depth + 0.005 * reach * design.diagonal;
    });
  drawOutline(design, view, places, clear);
  for (const contour of contours(design, view)) drawSilhouette(design, view, contour, clear);
  let first = 0;
  for (const stroke of design.strokes) {
    drawStroke(design, view, first, stroke, clear);
    first += stroke[0];
  }
}
