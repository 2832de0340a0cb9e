// The designer's strokes over a solid, as in ink.vert. A place is a pixel and a nearness, as `project` gives it.
const THINNEST = 0.6; // pixels
const OUTLINE_WIDTH = 0.5, OUTLINE_OPACITY = 0.85; // of the pen's
const OUTLINE_STEP = 3; // pixels between the tests of whether the outline is hidden
const FAINTEST = 0.02; // ink with less opacity is left out
const DEPTH_SLACK = 0.005; // of a design's diagonal, for each pixel from a place at which the depth is read
// Cosines between a normal and the line of sight.
const GRAZING = 0.01; // on a contour
const FACING_AWAY = -0.01; // ink is hidden
const CROWDING = 0.4; // ink on a face begins to thin

// For each edge of the mesh, four numbers: its two vertices and the triangles on its two sides.
function edgesOf({ vertices, triangles }) {
  const firstTriangles = new Map(), edges = [];
  for (let corner = 0; corner < triangles.length; corner++) {
    const triangle = Math.floor(corner / 3);
    const a = triangles[corner], b = triangles[3 * triangle + ((corner + 1) % 3)];
    const from = vertices[VERTEX * a + PLACE], to = vertices[VERTEX * b + PLACE];
    const key = Math.min(from, to) * vertices.length + Math.max(from, to);
    if (firstTriangles.has(key)) edges.push(a, b, triangle, firstTriangles.get(key));
    else firstTriangles.set(key, triangle);
  }
  return edges;
}

// A fine line under the strokes, wherever the mesh itself turns away. Those edges always close up, however the strokes
// over them thin out or break.
function drawOutline(design, view, places, isInSight) {
  const { triangles } = design, edges = (design.edges ??= edgesOf(design));
  const facesEye = Uint8Array.from({ length: triangles.length / 3 }, (_, index) => {
    const first = 3 * index;
    return signedArea(places[triangles[first]], places[triangles[first + 1]], places[triangles[first + 2]]) < 0;
  });
  context.beginPath();
  for (let at = 0; at < edges.length; at += 4) {
    if (facesEye[edges[at + 2]] === facesEye[edges[at + 3]]) continue;
    const from = places[edges[at]], to = places[edges[at + 1]];
    const count = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / OUTLINE_STEP);
    for (let done = 0; done < count; done++) {
      if (!isInSight(mixed(from, to, (done + 0.5) / count), 1)) continue;
      context.moveTo(...mixed(from, to, done / count).slice(0, 2));
      context.lineTo(...mixed(from, to, (done + 1) / count).slice(0, 2));
    }
  }
  const lineWidth = Math.max(OUTLINE_WIDTH * design.pen * view.scale, 1);
  Object.assign(context, { strokeStyle: css(page.ink), globalAlpha: OUTLINE_OPACITY, lineCap: "round", lineWidth });
  context.stroke();
}

// Where a contour crosses the edge between two vertices: a name for that edge, whether the normal is the same all along
// it, and a row like a vertex's.
function crossing(vertices, a, b, share) {
  const from = vertices.subarray(VERTEX * a, VERTEX * (a + 1)), to = vertices.subarray(VERTEX * b, VERTEX * (b + 1));
  const edge = `${Math.min(from[PLACE], to[PLACE])} ${Math.max(from[PLACE], to[PLACE])} ${from[PART]}`;
  const isFlat = [0, 1, 2].every((axis) => Math.abs(from[NORMAL + axis] - to[NORMAL + axis]) < 1e-6);
  return { edge, isFlat, row: mixed(from, to, share) };
}

// The step of the contour through each curved triangle that it crosses, by the edge at which it enters.
function contourSteps({ vertices, triangles, rings }, view) {
  const facings = Float32Array.from({ length: vertices.length / VERTEX }, (_, index) => {
    return view.facing(vertices, VERTEX * index, VERTEX * index + NORMAL) - GRAZING;
  });
  const steps = new Map();
  for (let at = 0; at < triangles.length; at += 3) {
    let entry, exit;
    for (let side = 0; side < 3; side++) {
      const a = triangles[at + side], b = triangles[at + ((side + 1) % 3)];
      if ((facings[a] > 0) === (facings[b] > 0)) continue;
      const found = crossing(vertices, a, b, facings[a] / (facings[a] - facings[b]));
      if (facings[a] > 0) exit = found;
      else entry = found;
    }
    if (entry && !(entry.isFlat && exit.isFlat) && entry.row[PART] in rings) steps.set(entry.edge, { entry, exit });
  }
  return steps;
}

// Where the round parts turn away from the eye, as chains of rows like the vertices.
function contours(design, view) {
  const steps = contourSteps(design, view), chains = [];
  const exits = new Set([...steps.values()].map((step) => step.exit.edge));
  // The chains that have a start come first, and what is left over is loops.
  const starts = [...steps.keys()].filter((edge) => !exits.has(edge));
  for (const start of [...starts, ...steps.keys()]) {
    const chain = [];
    for (let step = steps.get(start); step; step = steps.get(step.exit.edge)) {
      steps.delete(step.entry.edge);
      const from = step.entry.row, to = step.exit.row;
      const count = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]) / design.step);
      for (let done = chain.length ? 1 : 0; done <= count; done++) chain.push(mixed(from, to, done / (count || 1)));
    }
    if (chain.length > 1) chains.push(chain);
  }
  return chains;
}

// The place, with a fraction, of a contour's point among the bins of its part's ring.
function binOf({ centre, radius, paired }, view, row) {
  const isOnTwin = paired && row[0] * centre[0] < 0;
  const middle = isOnTwin ? [-centre[0], centre[1], centre[2]] : centre;
  const wayOut = middle.map((value, axis) => (row[axis] - value) / radius + page.sliding.outwards * row[NORMAL + axis]);
  const bearing = Math.atan2(dot(wayOut, 0, view.down), dot(wayOut, 0, view.right));
  return ((bearing / (2 * Math.PI) + 1) % 1) * page.sliding.bins;
}

function drawSilhouette({ rings }, view, chain, isInSight) {
  const ring = rings[chain[0][PART]], { rows } = ring;
  const stations = chain.map((row) => {
    const place = view.project(row, 0), normal = [dot(row, NORMAL, view.right), dot(row, NORMAL, view.down)];
    return isInSight(place) ? { place, normal, bin: binOf(ring, view, row) } : null;
  });
  for (let layer = 0; layer < rows.length; layer += RING_ROW * (page.sliding.bins + 1)) {
    const points = stations.map((station) => {
      if (!station) return null;
      const at = layer + RING_ROW * Math.floor(station.bin);
      const row = rows.subarray(at, at + RING_ROW), next = rows.subarray(at + RING_ROW, at + 2 * RING_ROW);
      const [across, width, opacity] = mixed(row, next, station.bin % 1);
      return opacity > FAINTEST ? { ...station, across, width, opacity, tint: [...row.subarray(RING_TINT)] } : null;
    });
    drawRibbon(view, points);
  }
}

// Draws the stroke whose points begin at the row `first` of the ink.
function drawStroke({ ink }, view, first, [count, ...tint], isInSight) {
  const places = Array.from({ length: count }, (_, index) => view.project(ink, INK_ROW * (first + index)));
  const points = places.map((place, index) => {
    const at = INK_ROW * (first + index), anchor = at + INK.anchor;
    const facing = Math.max(view.facing(ink, anchor, at + INK.normal), view.facing(ink, anchor, at + INK.otherNormal));
    const shows = facing > FACING_AWAY && ink[at + INK.opacity] > FAINTEST && isInSight(view.project(ink, anchor));
    if (!shows) return null;
    const before = places[Math.max(index - 1, 0)], after = places[Math.min(index + 1, count - 1)];
    const thinned = ink[at + INK.isOnFace] ? 0.9 * Math.sqrt(clamp(facing / CROWDING, 0, 1)) + 0.1 : 1;
    return {
      place,
      normal: [before[1] - after[1], after[0] - before[0]],
      across: ink[at + INK.across],
      width: ink[at + INK.width],
      opacity: ink[at + INK.opacity] * thinned,
      tint,
    };
  });
  drawRibbon(view, points);
}

// Draws each run of points that show. Those that do not are null.
function drawRibbon(view, points) {
  let run = [];
  for (const point of [...points, null]) {
    if (point) {
      run.push(point);
    } else if (run.length) {
      fillRun(view, run);
      run = [];
    }
  }
}

// A run is one filled shape, so that it swells with the pressure and does not darken where it bends.
function fillRun(view, run) {
  const [red, green, blue, alpha] = run[Math.floor(run.length / 2)].tint;
  context.fillStyle = css(red < 0 ? page.ink : [red, green, blue]);
  context.globalAlpha = (alpha * run.reduce((sum, each) => sum + each.opacity, 0)) / run.length;
  const border = (side) => run.map(({ place, normal, across, width }) => {
    const pixels = across * view.scale + side * Math.max(width * view.scale, THINNEST);
    const factor = pixels / (Math.hypot(...normal) || 1);
    return [place[0] + factor * normal[0], place[1] + factor * normal[1]];
  });
  const left = border(0.5), right = border(-0.5);
  context.beginPath();
  for (let at = 1; at < run.length; at++) {
    addTriangle(left[at - 1], left[at], right[at]);
    addTriangle(left[at - 1], right[at], right[at - 1]);
  }
  context.fill();
}

// All are wound the same way. Where a ribbon doubles back, two that were not would cancel and leave a gap.
function addTriangle(a, b, c) {
  context.moveTo(a[0], a[1]);
  for (const [x, y] of signedArea(a, b, c) > 0 ? [b, c] : [c, b]) context.lineTo(x, y);
}

const DIAGONALS = [[-1, -1], [1, -1], [-1, 1], [1, 1]];

// `depths` is the nearness of the surface at each pixel of the image, and `places` are those of the design's vertices.
function drawInk({ width, height }, depths, design, view, places) {
  // On a surface seen at a slant, some pixel next to a point is at least as far away as the point.
  const isInSight = ([x, y, depth], reach = 2) => DIAGONALS.some(([right, down]) => {
    const row = clamp(Math.round(y) + reach * down, 0, height - 1);
    const column = clamp(Math.round(x) + reach * right, 0, width - 1);
    return depths[row * width + column] < depth + DEPTH_SLACK * reach * design.diagonal;
  });
  drawOutline(design, view, places, isInSight);
  for (const contour of contours(design, view)) drawSilhouette(design, view, contour, isInSight);
  let first = 0;
  for (const stroke of design.strokes) {
    drawStroke(design, view, first, stroke, isInSight);
    const [count] = stroke;
    first += count;
  }
}
