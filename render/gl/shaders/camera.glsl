// Shared by every vertex shader: from the model, by way of the paper, to the screen.
//
// paper:    the sketch's own coordinates, y down
// nearness: millimetres towards the eye from the picture plane

uniform mat4 to_paper;      // gives x w, y w, nearness, w
uniform vec4 frame;         // the centre and half size of the paper that shows
uniform float depth_range;  // more than any nearness

vec2 on_paper(vec3 point) {
    vec4 image = to_paper * vec4(point, 1.0);
    return image.xy / image.w;
}

vec2 on_screen(vec2 paper) {
    return (paper - frame.xy) / frame.zw * vec2(1.0, -1.0);
}

vec4 in_clip_space(vec3 point) {
    vec4 image = to_paper * vec4(point, 1.0);
    return vec4((image.xy - frame.xy * image.w) / frame.zw * vec2(1.0, -1.0), -image.z / depth_range, image.w);
}
