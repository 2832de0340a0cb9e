// The surface between a shade and a light colour, with a marker's streaks or the patch's parameter lines.
// export/web/shading.js does the same for the web page. The weights were set by eye.

uniform vec3 shade;
uniform vec3 lit;
uniform vec3 light;     // the direction to the lamp
uniform float height;   // of the model, in millimetres
uniform float streaks;  // from 0 to 1, how much a marker's passes show
uniform float grid;     // from 0 to 1, how dark the parameter lines are

in vec3 v_point;
in vec3 v_normal;
in vec2 v_coordinates;  // u and v on the face
in vec3 v_colour;       // its red is negative for a part without a colour
out vec4 colour;

const float CELLS = 12.0;  // between parameter lines, along each side of a face
const vec3 GRID_COLOUR = vec3(0.1, 0.2, 0.35);

// From 1 on a line at each whole value to 0 beside it; `width` is in pixels.
float lines(vec2 values, float width) {
    vec2 to_whole_value = abs(fract(values + 0.5) - 0.5);
    vec2 pixels = to_whole_value / max(fwidth(values), 1e-6);
    return clamp(width / 2.0 + 0.5 - min(pixels.x, pixels.y), 0.0, 1.0);
}

// From 0 to 1, in slanting stripes of uneven width, as a marker's passes leave on a face.
float marker_passes(vec2 coordinates) {
    float across = coordinates.x + 0.22 * coordinates.y;
    float waves = sin(across * 23.0 + 2.0 * sin(across * 9.0)) + 0.6 * sin(across * 57.0 + 1.0);
    return smoothstep(-0.5, 0.5, waves);
}

// From 0 in shade to 1 in full light.
float brightness(vec3 normal) {
    float from_above = 0.42 + 0.5 * dot(normal, light) + 0.14 * normal.z;
    // Light comes back off the floor, and designers grade an upright face to show it.
    float from_floor = (0.1 + 0.1 * streaks) * (0.5 - v_point.z / height) * (1.0 - abs(normal.z));
    return clamp(from_above + from_floor + streaks * 0.022 * marker_passes(v_coordinates), 0.0, 1.0);
}

void main() {
    vec3 normal = normalize(v_normal);
    bool is_coloured = v_colour.r >= 0.0;
    vec3 dark = is_coloured ? v_colour * mix(shade, vec3(1.0), 0.25) : shade;
    vec3 pale = is_coloured ? mix(v_colour, lit, 0.3) : lit;
    vec3 tone = mix(dark, pale, brightness(normal));
    tone *= mix(vec3(1.0), 0.85 * shade, 0.75 * occlusion(v_point, normal));

    float cell_lines = 0.6 * lines(v_coordinates * CELLS, 1.0);
    float face_borders = lines(v_coordinates, 2.5);
    colour = vec4(mix(tone, GRID_COLOUR, grid * max(cell_lines, face_borders)), 1.0);
}
