// A ribbon's smooth edge, from the distance to its middle, and the paper's tooth showing through light ink.

uniform float grain;  // from 0 to 1, how much the tooth shows

in vec2 v_offset;
in float v_radius;
in float v_pressure;
in vec4 v_colour;
out vec4 colour;

// A random number from 0 to 1, fixed to the pixel as the tooth is to the paper. It is a hash by two large primes.
float tooth(uvec2 at) {
    uint bits = at.x * 374761393u + at.y * 668265263u;
    bits = (bits ^ (bits >> 13)) * 1274126177u;
    return float(bits >> 24) / 255.0;
}

void main() {
    float covered = clamp(v_radius + 0.5 - length(v_offset), 0.0, 1.0);
    // The harder the pen is pressed, the less it skips. At full pressure it still skips a little.
    float skipped = grain * tooth(uvec2(gl_FragCoord.xy)) * (1.3 - v_pressure);
    colour = vec4(v_colour.rgb, v_colour.a * covered * (1.0 - skipped));
}
