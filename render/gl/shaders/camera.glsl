// Shared by every vertex shader: from the model, by way of the paper, to the screen.
//
// paper:    the sketch's own coordinates, y down, measured from the centre of the frame
// nearness: millimetres towards the eye from the picture plane

uniform mat4 to_paper;      // from a point of the model to (x w, y w, nearness, w), where (x, y) is on the paper
uniform mat2 to_screen;     // from the paper to OpenGL's square
uniform float depth_range;  // more than any nearness

vec4 in_clip_space(vec3 point) {
    vec4 image = to_paper * vec4(point, 1.0);
    return vec4(to_screen * image.xy, -image.z / depth_range, image.w);
}
