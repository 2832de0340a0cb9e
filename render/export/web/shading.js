// The colour of a point of a surface. This is the work of ambient.glsl, tone.frag and material.frag, which explain it.
// A shader reads the row of one point, laid out as a vertex is, and writes red, green, blue and opacity into `shaded`.
const shaded = new Float32Array(4);
const smoothstep = (from, to, value) => {
  const t = clamp((value - from) / (to - from), 0, 1);
  return t * t * (3 - 2 * t);
};
const mix = (from, to, share) => from + share * (to - from);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));

// Between the four cells of a table that lie round a place, the first being at `first`.
function between(cells, first, row, x, y) {
  return mix(mix(cells[first], cells[first + 1], x), mix(cells[first + row], cells[first + row + 1], x), y) / 255;
}

function crowding({ corner, cell, blur, counts, fullness }, row, blurs, ofFlatFace) {
  const place = (axis) => clamp((row[axis] + blurs * blur * row[NORMAL + axis] - corner[axis]) / cell - 0.5, 0, counts[axis] - 1.001);
  const x = place(0), y = place(1), z = place(2), layer = counts[0] * counts[1], first = (z | 0) * layer + (y | 0) * counts[0] + (x | 0);
  const u = x - (x | 0), v = y - (y | 0);
  const found = mix(between(fullness, first, counts[0], u, v), between(fullness, first + layer, counts[0], u, v), z - (z | 0));
  const excess = Math.max(found - ofFlatFace, 0);
  return (excess * excess) / (excess + 0.03);
}

const occlusion = (ambient, row) => 1 - Math.exp(-2.9 * crowding(ambient, row, 1.3, 0.105));

function toneShader({ style, ambient, height }, view) {
  const [shade, lit] = style.tones, { streaks } = style;
  return (row) => {
    const up = row[NORMAL + 2], across = row[UV] + 0.22 * row[UV + 1], hidden = 0.75 * occlusion(ambient, row);
    let brightness = 0.42 + 0.5 * dot(row, NORMAL, view.light) + 0.14 * up + (0.1 + 0.1 * streaks) * (0.5 - row[2] / height) * (1 - Math.abs(up));
    if (streaks) brightness += streaks * 0.022 * smoothstep(-0.5, 0.5, Math.sin(across * 23 + 2 * Math.sin(across * 9)) + 0.6 * Math.sin(across * 57 + 1));
    for (let channel = 0; channel < 3; channel++) {
      const own = row[COLOUR + channel], coloured = row[COLOUR] >= 0;
      const dark = coloured ? own * mix(shade[channel], 1, 0.25) : shade[channel], pale = coloured ? mix(own, lit[channel], 0.3) : lit[channel];
      shaded[channel] = mix(dark, pale, clamp(brightness, 0, 1)) * mix(1, 0.85 * shade[channel], hidden);
    }
    shaded[3] = 1;
  };
}

const LAMPS = [[[-0.8, 0.3, 0.52], 0.2, 0.62, 1], [[0.95, 0.1, -0.2], 0.13, 0.8, 0.5], [[0.1, 0.85, -0.5], 0.5, 0.22, 0.6]].map(([way, wide, high, power]) => {
  const towards = unit(way), across = unit(cross([0, 1, 0.01], towards));
  return { towards, across, up: cross(towards, across), wide, high, power };
});

function lamps(ray, blur) {
  let sum = 0;
  for (const { towards, across, up, wide, high, power } of LAMPS) {
    const along = dot(ray, 0, towards);
    if (along < 1e-3) continue;
    const x = Math.abs(dot(ray, 0, across)) / along, y = Math.abs(dot(ray, 0, up)) / along;
    sum += power * (1 - smoothstep(wide - blur, wide + 2 * blur, x)) * (1 - smoothstep(high - blur, high + 2 * blur, y));
  }
  return sum;
}

function normalise(vector, at = 0) {
  const length = Math.sqrt(vector[at] ** 2 + vector[at + 1] ** 2 + vector[at + 2] ** 2) || 1;
  for (let axis = at; axis < at + 3; axis++) vector[axis] /= length;
}

function materialShader({ ambient, height }, view, { colour, roughness, metallic, opacity }, isFarSide) {
  const blur = 0.02 + roughness * roughness * 1.5, polish = (1 - roughness) ** 2, studio = [view.right, [0, 0, 1], view.ahead];
  const centre = ambient.corner.map((value, axis) => value + (ambient.counts[axis] * ambient.cell) / 2), span = ambient.cell * Math.hypot(...ambient.counts);
  const [normal, sight, offCentre, ray, base] = [0, 1, 2, 3, 4].map(() => new Float64Array(3)), last = new Float32Array(3).fill(NaN);
  return (row) => {
    const roundness = row[ROUNDNESS];
    for (let axis = 0; axis < 3; axis++) {
      if (isFarSide) row[NORMAL + axis] *= -1;
      const own = row[COLOUR + axis];
      if (!(Math.abs(own - last[axis]) < 1e-4)) [last[axis], base[axis]] = [own, Math.max(row[COLOUR] < 0 ? colour[axis] : own, 0) ** 2.2];
    }
    for (let axis = 0; axis < 3; axis++) {
      normal[axis] = dot(row, NORMAL, studio[axis]);
      sight[axis] = dot(view.eye, 0, studio[axis]) - convergence * dot(row, 0, studio[axis]);
    }
    normalise(sight);
    const facing = dot(normal, 0, sight), turned = clamp(1 - facing, 0, 1), grazing = turned * turned * turned * turned;
    for (let axis = 0; axis < 3; axis++) {
      offCentre[axis] = (dot(row, 0, studio[axis]) - dot(centre, 0, studio[axis])) / span;
      ray[axis] = 2 * facing * normal[axis] - sight[axis] + 2.2 * (1 - roundness) * offCentre[axis];
    }
    normalise(ray);
    const open = (1 - 0.8 * occlusion(ambient, row)) * mix(0.82, 1, smoothstep(0, 0.35, row[2] / height));
    const key = Math.max(-0.5 * normal[0] + 0.76 * normal[1] + 0.42 * normal[2] + 0.15, 0), fill = Math.max(0.8 * normal[0] + 0.1 * normal[1] + 0.59 * normal[2], 0);
    const diffuse = 0.25 + 0.1 * normal[1] + 0.74 * key + 0.11 * fill, highlight = lamps(ray, blur) * mix(0.02, 1, roundness);
    const around = mix(0.18 + 0.54 * smoothstep(0, 0.9, -ray[1]), 0.72 + 0.25 * ray[1], smoothstep(-0.04 - blur, 0.04 + blur, ray[1])) * (0.85 - 0.3 * ray[0]);
    const sheen = (0.035 + 0.75 * polish * polish) * highlight + polish * around * (0.025 + 0.3 * grazing * roundness);
    const slant = offCentre[0] - 0.45 * offCentre[1] + 0.12 * normal[0];
    const band = polish * (1 - roundness) * smoothstep(-0.105, -0.06, slant) * (1 - smoothstep(-0.065, 0.06, slant));
    for (let channel = 0; channel < 3; channel++) {
      const metal = mix(base[channel], 1, 0.5 * grazing) * (0.85 * around + 0.9 * highlight + 0.6 * band + 0.14 * diffuse);
      const light = open * mix(base[channel] * (diffuse + 0.35 * band) + sheen + 0.015 * band, metal, metallic);
      shaded[channel] = (light < 0.8 ? light : 1 - 0.2 * Math.exp(4 - 5 * light)) ** (1 / 2.2);
    }
    shaded[3] = mix(opacity, 1, Math.min(0.7 * turned * turned * Math.sqrt(turned) + 0.8 * highlight, 1)) * (isFarSide ? 0.6 : 1);
  };
}
