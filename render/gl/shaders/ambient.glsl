// Shared by the shaders of surfaces: how much light the solid's other parts keep from a point. See render/ambient.py.

uniform sampler3D fullness;  // the share of each cell's surroundings that is solid
uniform vec3 map_corner;     // these three are in millimetres
uniform vec3 map_size;
uniform float map_blur;

const float PROBE_HEIGHT = 1.3;    // the map is read so many blurs out from the surface
const float OF_FLAT_FACE = 0.105;  // what it holds there over a flat face, which does not shade itself
const float SOFT_START = 0.03;     // shade begins gently over this excess, or the map's steps would show as ripples
const float STRENGTH = 2.9;

// From 0 in the open to nearly 1 deep in a corner.
float occlusion(vec3 point, vec3 normal) {
#ifdef UNSHADED  // for a solid that cannot shade itself, since the lookup is slow without a GPU
    return 0.0;
#else
    vec3 probe = point + PROBE_HEIGHT * map_blur * normal;
    float excess = max(texture(fullness, (probe - map_corner) / map_size).r - OF_FLAT_FACE, 0.0);
    float crowding = excess * excess / (excess + SOFT_START);
    return 1.0 - exp(-STRENGTH * crowding);
#endif
}
