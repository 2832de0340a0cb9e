// The surface between a shade and a light colour, with a marker's streaks or the patch's parameter lines.
// export/web/shading.js does the same for the web page.

uniform vec3 shade;
uniform vec3 lit;
uniform vec3 light;
uniform float height;  // of the model
uniform float streaks;
uniform float grid;

in vec3 v_point;
in vec3 v_normal;
in vec2 v_coordinates;
in vec3 v_colour;
out vec4 colour;

const float CELLS = 12.0;

// From 1 on a line at each whole value to 0 beside it; `width` is in pixels.
float lines(vec2 values, float width) {
    vec2 pixels = abs(fract(values + 0.5) - 0.5) / max(fwidth(values), 1e-6);
    return clamp(width / 2.0 + 0.5 - min(pixels.x, pixels.y), 0.0, 1.0);
}

void main() {
    vec3 normal = normalize(v_normal);
    float brightness = 0.42 + 0.5 * dot(normal, light) + 0.14 * normal.z;
    // Light comes back off the floor, and designers grade a face to show it.
    brightness += (0.1 + 0.1 * streaks) * (0.5 - v_point.z / height) * (1.0 - abs(normal.z));

    float across = v_coordinates.x + 0.22 * v_coordinates.y;
    float passes = sin(across * 23.0 + 2.0 * sin(across * 9.0)) + 0.6 * sin(across * 57.0 + 1.0);
    brightness += streaks * 0.022 * smoothstep(-0.5, 0.5, passes);

    bool coloured = v_colour.r >= 0.0;
    vec3 dark = coloured ? v_colour * mix(shade, vec3(1.0), 0.25) : shade, pale = coloured ? mix(v_colour, lit, 0.3) : lit;
    vec3 tone = mix(dark, pale, clamp(brightness, 0.0, 1.0));
    tone *= mix(vec3(1.0), 0.85 * shade, 0.75 * occlusion(v_point, normal));
    float drawn = max(0.6 * lines(v_coordinates * CELLS, 1.0), lines(v_coordinates, 2.5));
    colour = vec4(mix(tone, vec3(0.1, 0.2, 0.35), grid * drawn), 1.0);
}
