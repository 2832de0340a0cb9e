// The shadow, laid over the paper as a cool grey.

uniform sampler2D darkness;
uniform float strength;

in vec2 v_coordinates;
out vec4 colour;

void main() {
    colour = vec4(0.16, 0.19, 0.25, strength * texture(darkness, v_coordinates).r);
}
