// Shared by the vertex shaders of ink: one corner of a ribbon, with all that ink.frag needs.

uniform float pixel;  // the side of one, in paper units
uniform vec3 ink;     // the style's colour, for a tint whose red is negative

out vec2 v_offset;    // pixels across the ribbon from its middle, and beyond its end
out float v_radius;   // half the ribbon's width, in pixels
out float v_pressure;
out vec4 v_colour;

// The shares of the pen's full width and opacity at a pressure. render/nib.py has the same two curves.
float thickness(float pressure) {
    return 0.3 + 0.7 * pressure;
}

float darkness(float pressure) {
    return 0.2 + 0.8 * smoothstep(0.0, 0.85, pressure);
}

// Push a point of a stroke out to a corner of its ribbon. `heading` is a unit vector along the stroke. `corner` is the
// side, -1 or 1, and then -1 or 1 on a cap and otherwise 0. `width` is the pen's, in paper units.
void ribbon_vertex(vec2 paper, vec2 heading, vec2 corner, float width, float pressure, vec4 tint, float shown) {
    // A line thinner than a pixel is drawn a pixel wide, and fainter.
    float radius = width / 2.0 * thickness(pressure) / pixel;
    v_radius = max(radius, 0.5);
    v_pressure = pressure;
    v_colour = vec4(tint.r < 0.0 ? ink : tint.rgb, tint.a * shown * darkness(pressure) * radius / v_radius);

    // The ribbon reaches half a pixel beyond the ink, for its smooth edge.
    v_offset = corner * (v_radius + 0.5);
    vec2 sideways = vec2(-heading.y, heading.x);
    paper += pixel * (v_offset.x * sideways + v_offset.y * heading);
    gl_Position = vec4(to_screen * paper, 0.0, 1.0);
}
