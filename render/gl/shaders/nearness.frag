// How near the nearest surface is at each pixel, for the ink to decide what is hidden.
// The value is raised by depth_range, so that the cleared 0 is further away than anything.

uniform float depth_range;

in float v_nearness;
out float nearness;

void main() {
    nearness = v_nearness + depth_range;
}
