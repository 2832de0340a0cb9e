// Draws solids and their shadows into a picture with a depth buffer of its own, so that it works where WebGL is off.

// Visits the pixels whose centres are in a triangle that faces the eye, with their depth and the second and the third
// corner's share in them.
function scan({ width, height }, a, b, c, visit) {
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  if (area > -1e-9) return;
  const sx = (c[1] - a[1]) / area, sy = (a[0] - c[0]) / area, tx = (a[1] - b[1]) / area, ty = (b[0] - a[0]) / area;
  const last = Math.min(Math.max(a[1], b[1], c[1]), height - 1);
  const left = Math.max(Math.ceil(Math.min(a[0], b[0], c[0])), 0), right = Math.min(Math.max(a[0], b[0], c[0]), width - 1);
  for (let y = Math.max(Math.ceil(Math.min(a[1], b[1], c[1])), 0); y <= last; y++) {
    const s0 = sy * (y - a[1]) - sx * a[0], t0 = ty * (y - a[1]) - tx * a[0];
    for (let x = left; x <= right; x++) {
      const s = s0 + sx * x, t = t0 + tx * x;
      if (s < -1e-7 || t < -1e-7 || s + t > 1 + 1e-7) continue;
      const depth = Math.fround(a[2] + s * (b[2] - a[2]) + t * (c[2] - a[2])), near = 1 + convergence * depth;
      visit(y * width + x, depth, (s * (1 + convergence * b[2])) / near, (t * (1 + convergence * c[2])) / near);
    }
  }
}

function lay({ data }, pixel) {
  for (let channel = 0, at = 4 * pixel; channel < 3; channel++, at++) data[at] = mix(data[at], 255 * shaded[channel], shaded[3]);
}

function drawShadow(image, depths, { shadow: { corners: [low, high], side, darkness }, bounds }, view) {
  const corner = (u, v) => view.project([mix(low[0], high[0], u), mix(low[1], high[1], v), bounds[0][2] - 1e-3 * tallest], 0);
  shaded.set([0.16, 0.19, 0.25]);
  for (const end of [0, 1]) {
    scan(image, corner(end, end), corner(1 - end, end), corner(end, 1 - end), (pixel, depth, s, t) => {
      if (depth < depths[pixel] || (end && s + t > 1 - 1e-6)) return;
      const x = clamp((end ? 1 - s : s) * side - 0.5, 0, side - 1.001), y = clamp((end ? 1 - t : t) * side - 0.5, 0, side - 1.001);
      shaded[3] = between(darkness, (y | 0) * side + (x | 0), side, x - (x | 0), y - (y | 0));
      if (shaded[3]) lay(image, pixel);
    });
  }
}

// What is opaque comes first, and each of its pixels is shaded once. Then come the shadow, and both sides of the glass.
function drawSurfaces(image, depths, design, view, places) {
  const { vertices, triangles, runs, style } = design, row = new Float32Array(PLACE);
  const isGlass = ([, , finish]) => finish?.opacity < 1, glass = runs.filter(isGlass), opaque = runs.filter((run) => !isGlass(run));
  const fill = ([first, last], isFarSide, visit) => {
    for (let at = 3 * first; at < 3 * last; at += 3) {
      const a = triangles[at], b = triangles[at + 1 + isFarSide], c = triangles[at + 2 - isFarSide];
      scan(image, places[a], places[b], places[c], (pixel, depth, s, t) => visit(pixel, depth, s, t, VERTEX * a, VERTEX * b, VERTEX * c));
    }
  };
  const measure = (run) => fill(run, 0, (pixel, depth) => (depths[pixel] = Math.max(depths[pixel], depth)));
  const paint = (run, isFarSide) => {
    const shader = run[2] ? materialShader(design, view, run[2], isFarSide) : toneShader(design, view);
    fill(run, isFarSide, (pixel, depth, s, t, a, b, c) => {
      if (depth < depths[pixel]) return;
      for (let column = 0; column < PLACE; column++) row[column] = (1 - s - t) * vertices[a + column] + s * vertices[b + column] + t * vertices[c + column];
      normalise(row, NORMAL);
      shader(row);
      lay(image, pixel);
    });
  };
  opaque.forEach(measure);
  if (style.tones) {
    for (const run of opaque) paint(run, 0);
    if (view.rise > 0.01) drawShadow(image, depths, design, view);
    for (const isFarSide of [1, 0]) for (const run of glass) paint(run, isFarSide);
  }
  glass.forEach(measure);
}
