// A rectangle of floor under the model, as a strip of four vertices.

uniform vec4 floor_corners;  // the least x and y, and the greatest
uniform float level;         // its z

out vec2 v_coordinates;

void main() {
    v_coordinates = vec2(gl_VertexID % 2, gl_VertexID / 2);
    gl_Position = in_clip_space(vec3(mix(floor_corners.xy, floor_corners.zw, v_coordinates), level));
}
