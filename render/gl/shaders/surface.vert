// The solid's triangles, for tone, for materials and for the map of nearness. See render/painted_mesh.py.

in vec3 point;
in vec3 normal;
in vec2 coordinates;
in vec3 own_colour;  // its red is negative for the style's tone
in float roundness;

out vec3 v_point;
out vec3 v_normal;
out vec2 v_coordinates;
out float v_nearness;
out vec3 v_colour;
out float v_roundness;

void main() {
    v_point = point;
    v_normal = normal;
    v_colour = own_colour;
    v_roundness = roundness;
    v_coordinates = coordinates;
    v_nearness = (to_paper * vec4(point, 1.0)).z;
    gl_Position = in_clip_space(point);
}
