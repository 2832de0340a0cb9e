// A material under studio light: two tall soft boxes and one overhead, before a grey backdrop.
// export/web/shading.js does the same for the web page. The weights were set by eye.
//
// The studio goes round with the viewer. Its directions are (right, up, towards the viewer).
// A face in full light has its part's own colour. A flat one would mirror a lamp all over and lose that colour, so
// highlights keep to what is round, as a designer would put them.
// GLSL leaves the power of a negative number undefined, and rounding can make one, so every base is clamped.

uniform vec3 usual_colour;  // of a part that has none
uniform float roughness;    // from 0 for a mirror to 1
uniform float metallic;     // 0 or 1
uniform float opacity;      // of a face that is seen square on
uniform mat3 to_studio;
uniform vec4 eye;           // homogeneous, so that a parallel view has one
uniform float height;       // of the model, in millimetres

in vec3 v_point;
in vec3 v_normal;
in vec3 v_colour;
in float v_roundness;  // from 0 on a flat face to 1
out vec4 colour;

const float GAMMA = 2.2;
const vec3 KEY_LIGHT = vec3(-0.5, 0.76, 0.42), FILL_LIGHT = vec3(0.8, 0.1, 0.59);
const float NEARNESS_OF_WALLS = 2.2;  // how much the ray that a flat face mirrors swings across the model
const float SHOULDER = 0.8;           // light that is brighter than this is compressed
const float FAR_SIDE = 0.6;           // the share of its opacity that the far side of glass has

// How much of a rectangular lamp a ray meets. The lamp's half sides are tangents of angles from its direction.
float soft_box(vec3 ray, vec3 towards, vec2 half_size, float blur) {
    vec3 across = normalize(cross(vec3(0.0, 1.0, 0.01), towards));
    vec3 up = cross(towards, across);
    float along = dot(ray, towards);
    vec2 place = abs(vec2(dot(ray, across), dot(ray, up))) / max(along, 1e-3);
    vec2 inside = 1.0 - smoothstep(half_size - blur, half_size + 2.0 * blur, place);
    return inside.x * inside.y * step(0.0, along);
}

// The light of the lamps along a ray.
float lamps(vec3 ray, float blur) {
    float left = soft_box(ray, normalize(vec3(-0.8, 0.3, 0.52)), vec2(0.2, 0.62), blur);
    float right = soft_box(ray, normalize(vec3(0.95, 0.1, -0.2)), vec2(0.13, 0.8), blur);
    float overhead = soft_box(ray, normalize(vec3(0.1, 0.85, -0.5)), vec2(0.5, 0.22), blur);
    return left + 0.5 * right + 0.6 * overhead;
}

// The light of the room along a ray. The floor is light near the solid and dark at the horizon, and the wall is light.
float backdrop(vec3 ray, float blur) {
    float ground = 0.18 + 0.54 * smoothstep(0.0, 0.9, -ray.y);
    float wall = 0.72 + 0.25 * ray.y;
    float above_horizon = smoothstep(-0.04 - blur, 0.04 + blur, ray.y);
    float lighter_on_left = 0.85 - 0.3 * ray.x;
    return mix(ground, wall, above_horizon) * lighter_on_left;
}

// The light that a matte surface scatters: from the sky, from a key light that wraps round a little, and from a fill.
float diffuse_light(vec3 normal) {
    float key = max(dot(normal, KEY_LIGHT) + 0.15, 0.0);
    float fill = max(dot(normal, FILL_LIGHT), 0.0);
    return 0.25 + 0.1 * normal.y + 0.74 * key + 0.11 * fill;
}

// A slanting band across the model, as of a window, with a sharp edge and a soft one.
float window_band(vec3 off_centre, vec3 normal) {
    float across = off_centre.x - 0.45 * off_centre.y + 0.12 * normal.x;
    return smoothstep(-0.105, -0.06, across) * (1.0 - smoothstep(-0.065, 0.06, across));
}

// The share of the light that reaches a point, past the other parts and the floor.
float exposure(vec3 point, vec3 outwards) {
    float above_floor = mix(0.82, 1.0, smoothstep(0.0, 0.35, point.z / height));
    return (1.0 - 0.8 * occlusion(point, outwards)) * above_floor;
}

// Leaves light below the shoulder as it is, and bends the rest so that it never quite reaches 1.
vec3 tone_mapped(vec3 light) {
    vec3 excess = max(light - SHOULDER, 0.0) / (1.0 - SHOULDER);
    return min(light, SHOULDER) + (1.0 - SHOULDER) * (1.0 - exp(-excess));
}

void main() {
    vec3 outwards = normalize(gl_FrontFacing ? v_normal : -v_normal);
    vec3 normal = to_studio * outwards;
    vec3 sight = to_studio * normalize(eye.xyz - eye.w * v_point);
    float edge_on = 1.0 - dot(normal, sight);
    float fresnel = pow(clamp(edge_on, 0.0, 1.0), 4.0);
    float flatness = 1.0 - v_roundness;
    float polish = (1.0 - roughness) * (1.0 - roughness);
    float blur = 0.02 + roughness * roughness * 1.5;

    // The studio is small, so what a flat face mirrors changes from one end of it to the other.
    vec3 off_centre = to_studio * (v_point - map_corner - map_size / 2.0) / length(map_size);
    vec3 ray = normalize(reflect(-sight, normal) + NEARNESS_OF_WALLS * flatness * off_centre);
    float room = backdrop(ray, blur);
    float highlight = lamps(ray, blur) * mix(0.02, 1.0, v_roundness);
    float band = polish * flatness * window_band(off_centre, normal);  // it shows that a flat face is polished
    float diffuse = diffuse_light(normal);

    // Plastic mirrors in white over its own colour, and metal mirrors in its own colour.
    vec3 base = pow(max(v_colour.r < 0.0 ? usual_colour : v_colour, 0.0), vec3(GAMMA));
    float mirrored_lamps = (0.035 + 0.75 * polish * polish) * highlight;
    float mirrored_room = polish * room * (0.025 + 0.3 * fresnel * v_roundness);
    vec3 plastic = base * (diffuse + 0.35 * band) + (mirrored_lamps + mirrored_room) + 0.015 * band;
    vec3 metal = mix(base, vec3(1.0), 0.5 * fresnel) * (0.85 * room + 0.9 * highlight + 0.6 * band + 0.14 * diffuse);
    vec3 light = tone_mapped(exposure(v_point, outwards) * mix(plastic, metal, metallic));

    // Glass is seen by its edges and its highlights.
    float rim = pow(clamp(edge_on, 0.0, 1.0), 2.5);
    float covering = mix(opacity, 1.0, min(0.7 * rim + 0.8 * highlight, 1.0));
    colour = vec4(pow(max(light, 0.0), vec3(1.0 / GAMMA)), gl_FrontFacing ? covering : FAR_SIDE * covering);
}
