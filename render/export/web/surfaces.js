// Draws solids and their shadows into a picture with a depth buffer of its own, so that it works where WebGL is off.

const SHADOW_COLOUR = [0.16, 0.19, 0.25];
const FLOOR_GAP = 1e-3; // of the tallest design: the floor lies so far below it, or the two would fight for pixels
const LEAST_RISE = 0.01; // radians; from lower down there is no shadow to see
const BORDER_SLACK = 1e-7; // a pixel so far outside a triangle is in it, so that none is lost between two

// Visits the pixels whose centres are in a triangle that faces the eye, with their depth and the second and the third
// corner's share in them. A corner is x, y and depth, and a greater depth is nearer.
function scan({ width, height }, a, b, c, visit) {
  const area = signedArea(a, b, c);
  if (area > -1e-9) return;
  // How the shares s and t of the corners b and c change on the screen, with x and with y.
  const sx = (c[1] - a[1]) / area, sy = (a[0] - c[0]) / area;
  const tx = (a[1] - b[1]) / area, ty = (b[0] - a[0]) / area;
  const left = Math.max(Math.ceil(Math.min(a[0], b[0], c[0])), 0);
  const right = Math.min(Math.max(a[0], b[0], c[0]), width - 1);
  const top = Math.max(Math.ceil(Math.min(a[1], b[1], c[1])), 0);
  const bottom = Math.min(Math.max(a[1], b[1], c[1]), height - 1);
  for (let y = top; y <= bottom; y++) {
    const s0 = sy * (y - a[1]) - sx * a[0], t0 = ty * (y - a[1]) - tx * a[0];
    for (let x = left; x <= right; x++) {
      const s = s0 + sx * x, t = t0 + tx * x;
      if (s < -BORDER_SLACK || t < -BORDER_SLACK || s + t > 1 + BORDER_SLACK) continue;
      // The depth is rounded as the depth buffer will round it, so that a second visit finds the same.
      const depth = Math.fround(a[2] + s * (b[2] - a[2]) + t * (c[2] - a[2]));
      // Shares on the screen become shares in space by the ratio of 1 / w at the corner to 1 / w here.
      const here = 1 + convergence * depth;
      visit(y * width + x, depth, (s * (1 + convergence * b[2])) / here, (t * (1 + convergence * c[2])) / here);
    }
  }
}

// Lays `shaded` over a pixel.
function lay({ data }, pixel) {
  for (let channel = 0, at = 4 * pixel; channel < 3; channel++, at++) {
    data[at] = mix(data[at], 255 * shaded[channel], shaded[3]);
  }
}

function drawShadow(image, depths, { shadow, bounds }, view) {
  const { corners: [low, high], side, darkness } = shadow, level = bounds[0][2] - FLOOR_GAP * tallest;
  const corner = (u, v) => view.project([mix(low[0], high[0], u), mix(low[1], high[1], v), level], 0);
  const darken = (pixel, depth, u, v) => {
    if (depth < depths[pixel]) return;
    const x = amongCells(u * side, side), y = amongCells(v * side, side), i = Math.floor(x), j = Math.floor(y);
    shaded[3] = bilinear(darkness, j * side + i, side, x - i, y - j);
    if (shaded[3]) lay(image, pixel);
  };
  shaded.set(SHADOW_COLOUR);
  scan(image, corner(0, 0), corner(1, 0), corner(0, 1), darken);
  scan(image, corner(1, 1), corner(0, 1), corner(1, 0), (pixel, depth, s, t) => {
    const isOnDiagonal = s + t > 1 - 1e-6; // the first triangle has darkened those pixels
    if (!isOnDiagonal) darken(pixel, depth, 1 - s, 1 - t);
  });
}

// What is opaque comes first, and each of its pixels is shaded once. Then come the shadow, and both sides of the glass.
function drawSurfaces(image, depths, design, view, places) {
  const { vertices, triangles, runs, style } = design, row = new Float32Array(PLACE);
  const isGlass = ([, , finish]) => finish?.opacity < 1;
  const glass = runs.filter(isGlass), opaque = runs.filter((run) => !isGlass(run));

  // Scans a run's triangles, and also tells `visit` where their corners' rows begin.
  function scanRun([first, stop], isFarSide, visit) {
    const second = isFarSide ? 2 : 1, third = isFarSide ? 1 : 2; // turned over, the far side faces the eye
    for (let at = 3 * first; at < 3 * stop; at += 3) {
      const a = triangles[at], b = triangles[at + second], c = triangles[at + third];
      scan(image, places[a], places[b], places[c], (pixel, depth, s, t) => {
        visit(pixel, depth, s, t, VERTEX * a, VERTEX * b, VERTEX * c);
      });
    }
  }

  function recordDepths(run) {
    scanRun(run, false, (pixel, depth) => (depths[pixel] = Math.max(depths[pixel], depth)));
  }

  function paint(run, isFarSide) {
    const [, , finish] = run;
    const shader = finish ? materialShader(design, view, finish, isFarSide) : toneShader(design, view);
    scanRun(run, isFarSide, (pixel, depth, s, t, a, b, c) => {
      if (depth < depths[pixel]) return;
      for (let column = 0; column < row.length; column++) {
        row[column] = (1 - s - t) * vertices[a + column] + s * vertices[b + column] + t * vertices[c + column];
      }
      normalise(row, NORMAL);
      shader(row);
      lay(image, pixel);
    });
  }

  opaque.forEach(recordDepths);
  if (style.tones) {
    for (const run of opaque) paint(run, false);
    if (view.rise > LEAST_RISE) drawShadow(image, depths, design, view);
    for (const isFarSide of [true, false]) for (const run of glass) paint(run, isFarSide);
  }
  glass.forEach(recordDepths); // glass hides the ink behind it
}
