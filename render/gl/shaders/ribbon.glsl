// Shared by the vertex shaders of ink: one corner of a ribbon, with all that ink.frag needs.

uniform float pixel;  // in paper units
uniform vec3 ink;     // the style's, for a tint whose red is negative

out vec2 v_offset;    // pixels across the ribbon, and beyond its end
out float v_radius;
out float v_pressure;
out vec4 v_colour;

// `corner` is the side, -1 or 1, and then -1 or 1 on a cap and otherwise 0.
void ribbon_vertex(vec2 paper, vec2 heading, vec2 corner, float width, float pressure, vec4 tint, float shown) {
    // A line thinner than a pixel is drawn a pixel wide, and fainter.
    float radius = width / 2.0 * (0.3 + 0.7 * pressure) / pixel;
    v_radius = max(radius, 0.5);
    v_pressure = pressure;
    float laid = 0.2 + 0.8 * smoothstep(0.0, 0.85, pressure);
    v_colour = vec4(tint.r < 0.0 ? ink : tint.rgb, tint.a * shown * laid * radius / v_radius);
    v_offset = corner * (v_radius + 0.5);
    paper += pixel * (v_offset.x * vec2(-heading.y, heading.x) + v_offset.y * heading);
    gl_Position = vec4(to_screen * paper, 0.0, 1.0);
}
