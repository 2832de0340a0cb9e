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

// Interpolates, from 0 to 1, between four bytes of a table whose rows are `rowLength` long. The first is at `first`.
function bilinear(cells, first, rowLength, x, y) {
  const below = mix(cells[first], cells[first + 1], x);
  const above = mix(cells[first + rowLength], cells[first + rowLength + 1], x);
  return mix(below, above, y) / 255;
}

// Takes a place in a row of `count` cells from the row's border to the middle of its first cell, and keeps it before
// the middle of the last, so that there is a cell on either side to interpolate between.
const amongCells = (place, count) => clamp(place - 0.5, 0, count - 1.001);

const PROBE_HEIGHT = 1.3, OF_FLAT_FACE = 0.105, SOFT_START = 0.03, STRENGTH = 2.9;

function occlusion({ corner, cell, blur, counts, fullness }, row) {
  const probe = (axis) => {
    const millimetres = row[axis] + PROBE_HEIGHT * blur * row[NORMAL + axis] - corner[axis];
    return amongCells(millimetres / cell, counts[axis]);
  };
  const x = probe(0), y = probe(1), z = probe(2);
  const i = Math.floor(x), j = Math.floor(y), k = Math.floor(z);
  const layer = counts[0] * counts[1], first = k * layer + j * counts[0] + i;
  const below = bilinear(fullness, first, counts[0], x - i, y - j);
  const above = bilinear(fullness, first + layer, counts[0], x - i, y - j);
  const excess = Math.max(mix(below, above, z - k) - OF_FLAT_FACE, 0);
  return 1 - Math.exp(-STRENGTH * ((excess * excess) / (excess + SOFT_START)));
}

function markerPasses(u, v) {
  const across = u + 0.22 * v;
  return smoothstep(-0.5, 0.5, Math.sin(across * 23 + 2 * Math.sin(across * 9)) + 0.6 * Math.sin(across * 57 + 1));
}

function toneShader({ style, ambient, height }, view) {
  const [shade, lit] = style.tones, { streaks } = style;
  return (row) => {
    const up = row[NORMAL + 2], isColoured = row[COLOUR] >= 0;
    const fromAbove = 0.42 + 0.5 * dot(row, NORMAL, view.light) + 0.14 * up;
    const fromFloor = (0.1 + 0.1 * streaks) * (0.5 - row[2] / height) * (1 - Math.abs(up));
    const streaked = streaks ? streaks * 0.022 * markerPasses(row[UV], row[UV + 1]) : 0;
    const brightness = clamp(fromAbove + fromFloor + streaked, 0, 1);
    const occluded = 0.75 * occlusion(ambient, row);
    for (let channel = 0; channel < 3; channel++) {
      const own = row[COLOUR + channel];
      const dark = isColoured ? own * mix(shade[channel], 1, 0.25) : shade[channel];
      const pale = isColoured ? mix(own, lit[channel], 0.3) : lit[channel];
      shaded[channel] = mix(dark, pale, brightness) * mix(1, 0.85 * shade[channel], occluded);
    }
    shaded[3] = 1;
  };
}

function softBox(way, wide, high, power) {
  const towards = unit(way), across = unit(cross([0, 1, 0.01], towards));
  return { towards, across, up: cross(towards, across), wide, high, power };
}

const LAMPS = [
  softBox([-0.8, 0.3, 0.52], 0.2, 0.62, 1),
  softBox([0.95, 0.1, -0.2], 0.13, 0.8, 0.5),
  softBox([0.1, 0.85, -0.5], 0.5, 0.22, 0.6),
];
const KEY_LIGHT = [-0.5, 0.76, 0.42], FILL_LIGHT = [0.8, 0.1, 0.59];
const GAMMA = 2.2, NEARNESS_OF_WALLS = 2.2, SHOULDER = 0.8, FAR_SIDE = 0.6;

function lamps(ray, blur) {
  let sum = 0;
  for (const { towards, across, up, wide, high, power } of LAMPS) {
    const along = dot(ray, 0, towards);
    if (along < 1e-3) continue;
    const x = Math.abs(dot(ray, 0, across)) / along, y = Math.abs(dot(ray, 0, up)) / along;
    const withinWidth = 1 - smoothstep(wide - blur, wide + 2 * blur, x);
    const withinHeight = 1 - smoothstep(high - blur, high + 2 * blur, y);
    sum += power * withinWidth * withinHeight;
  }
  return sum;
}

function normalise(vector, at = 0) {
  const length = Math.sqrt(vector[at] ** 2 + vector[at + 1] ** 2 + vector[at + 2] ** 2) || 1;
  for (let axis = at; axis < at + 3; axis++) vector[axis] /= length;
}

function backdrop(ray, blur) {
  const ground = 0.18 + 0.54 * smoothstep(0, 0.9, -ray[1]), wall = 0.72 + 0.25 * ray[1];
  return mix(ground, wall, smoothstep(-0.04 - blur, 0.04 + blur, ray[1])) * (0.85 - 0.3 * ray[0]);
}

function diffuseLight(normal) {
  const key = Math.max(dot(normal, 0, KEY_LIGHT) + 0.15, 0), fill = Math.max(dot(normal, 0, FILL_LIGHT), 0);
  return 0.25 + 0.1 * normal[1] + 0.74 * key + 0.11 * fill;
}

function windowBand(offCentre, normal) {
  const across = offCentre[0] - 0.45 * offCentre[1] + 0.12 * normal[0];
  return smoothstep(-0.105, -0.06, across) * (1 - smoothstep(-0.065, 0.06, across));
}

function toneMapped(light) {
  return light < SHOULDER ? light : 1 - (1 - SHOULDER) * Math.exp((SHOULDER - light) / (1 - SHOULDER));
}

function materialShader({ ambient, height }, view, { colour, roughness, metallic, opacity }, isFarSide) {
  const blur = 0.02 + roughness * roughness * 1.5, polish = (1 - roughness) ** 2;
  const studio = [view.right, [0, 0, 1], view.ahead];
  const centre = ambient.corner.map((value, axis) => value + (ambient.counts[axis] * ambient.cell) / 2);
  const diagonal = ambient.cell * Math.hypot(...ambient.counts);
  // These are used again for every pixel, since making arrays would take most of the time.
  const [normal, sight, offCentre, ray, base] = Array.from({ length: 5 }, () => new Float64Array(3));
  const lastColour = new Float32Array(3).fill(NaN);

  // A power is slow, and the colour changes only from part to part.
  function updateBase(row) {
    for (let channel = 0; channel < 3; channel++) {
      const own = row[COLOUR + channel];
      if (Math.abs(own - lastColour[channel]) < 1e-4) continue;
      lastColour[channel] = own;
      base[channel] = Math.max(row[COLOUR] < 0 ? colour[channel] : own, 0) ** GAMMA;
    }
  }

  return (row) => {
    const roundness = row[ROUNDNESS], flatness = 1 - roundness;
    updateBase(row);
    if (isFarSide) for (let axis = 0; axis < 3; axis++) row[NORMAL + axis] *= -1;
    for (let axis = 0; axis < 3; axis++) {
      const position = dot(row, 0, studio[axis]);
      normal[axis] = dot(row, NORMAL, studio[axis]);
      sight[axis] = dot(view.eye, 0, studio[axis]) - convergence * position;
      offCentre[axis] = (position - dot(centre, 0, studio[axis])) / diagonal;
    }
    normalise(sight);
    const facing = dot(normal, 0, sight), edgeOn = clamp(1 - facing, 0, 1);
    const fresnel = edgeOn * edgeOn * edgeOn * edgeOn;
    for (let axis = 0; axis < 3; axis++) {
      ray[axis] = 2 * facing * normal[axis] - sight[axis] + NEARNESS_OF_WALLS * flatness * offCentre[axis];
    }
    normalise(ray);

    const exposure = (1 - 0.8 * occlusion(ambient, row)) * mix(0.82, 1, smoothstep(0, 0.35, row[2] / height));
    const surroundings = backdrop(ray, blur), highlight = lamps(ray, blur) * mix(0.02, 1, roundness);
    const diffuse = diffuseLight(normal), band = polish * flatness * windowBand(offCentre, normal);
    const mirroredLamps = (0.035 + 0.75 * polish * polish) * highlight;
    const mirroredRoom = polish * surroundings * (0.025 + 0.3 * fresnel * roundness);
    const onMetal = 0.85 * surroundings + 0.9 * highlight + 0.6 * band + 0.14 * diffuse;
    for (let channel = 0; channel < 3; channel++) {
      const plastic = base[channel] * (diffuse + 0.35 * band) + (mirroredLamps + mirroredRoom) + 0.015 * band;
      const metal = mix(base[channel], 1, 0.5 * fresnel) * onMetal;
      shaded[channel] = toneMapped(exposure * mix(plastic, metal, metallic)) ** (1 / GAMMA);
    }
    const rim = edgeOn * edgeOn * Math.sqrt(edgeOn);
    shaded[3] = mix(opacity, 1, Math.min(0.7 * rim + 0.8 * highlight, 1)) * (isFarSide ? FAR_SIDE : 1);
  };
}
