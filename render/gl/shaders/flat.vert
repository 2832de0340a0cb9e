// Ribbons that lie on the paper. Each vertex is a point of a stroke, pushed out to a corner of its ribbon.

uniform vec2 origin;       // of the layer, from the centre of the frame
uniform float least_width; // in pixels
uniform float opacity;

in vec2 place;
in vec2 heading;
in vec2 corner;
in float width;
in float pressure;
in vec4 tint;

void main() {
    ribbon_vertex(origin + place, heading, corner, max(width, least_width * pixel), pressure, tint, opacity);
}
