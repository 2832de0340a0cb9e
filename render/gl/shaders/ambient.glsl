// Shared by the shaders of surfaces: how much light the solid's other parts keep from a point. See render/ambient.py.

uniform sampler3D fullness;
uniform vec3 map_corner;
uniform vec3 map_size;
uniform float map_blur;

// The share of the surroundings that is solid, so many blurs out from a point, beyond what a flat face would give.
float crowding(vec3 point, vec3 normal, float blurs, float of_flat_face) {
    float found = texture(fullness, (point + blurs * map_blur * normal - map_corner) / map_size).r;
    float excess = max(found - of_flat_face, 0.0);
    return excess * excess / (excess + 0.03);  // it starts gently, or the map's steps would show as ripples
}

// From 0 in the open to nearly 1 deep in a corner.
float occlusion(vec3 point, vec3 normal) {
#ifdef UNSHADED  // for a solid that cannot shade itself, since the lookup is slow without a GPU
    return 0.0;
#else
    return 1.0 - exp(-2.9 * crowding(point, normal, 1.3, 0.105));
#endif
}
