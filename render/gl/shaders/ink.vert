// Strokes as ribbons of triangles, rebuilt on the screen from a table of points that never changes.
// Vertex 2 i + s is side s of point i; render/ribbons.py describes the table.
//
// A point shows if its anchor on the solid does. Testing the ink's own pixels would let the solid bite into
// its outline.

uniform sampler2D points;
uniform sampler2D nearness;
uniform vec4 eye;            // homogeneous, so that a parallel view has one
uniform float scale;         // paper units to a millimetre
uniform float model_size;
uniform float at_home;
uniform float pen;           // half the width of a full stroke, in paper units
uniform float pixel;         // in paper units

out vec2 v_offset;           // pixels across the ribbon, and beyond its end
out float v_radius;
out float v_darkness;
out float v_pressure;

const int TEXELS = 6;

vec4 field(int point, int texel) {
    int index = point * TEXELS + texel, width = textureSize(points, 0).x;
    return texelFetch(points, ivec2(index % width, index / width), 0);
}

vec2 placed(int point) {
    vec4 place = field(point, 0);
    vec2 image = on_paper(place.xyz);
    float step = 0.005 * model_size;
    vec2 heading = (on_paper(place.xyz + step * field(point, 1).xyz) - image) / (step * scale);
    vec2 side = vec2(-heading.y, heading.x) / max(length(heading), 0.3);
    return image + place.w * side + at_home * field(point, 2).xy;
}

float visibility(int point, vec3 anchor) {
    vec3 sight = normalize(eye.xyz - eye.w * anchor);
    float facing = max(dot(field(point, 4).xyz, sight), dot(field(point, 5).xyz, sight));

    // On a surface seen at a slant, some pixel next to the anchor is at least as far away as the anchor.
    vec4 image = to_paper * vec4(anchor, 1.0);
    ivec2 size = textureSize(nearness, 0);
    ivec2 centre = ivec2((on_screen(image.xy / image.w) * 0.5 + 0.5) * vec2(size));
    float furthest = 1e30;
    for (int i = 0; i < 4; i++) {
        ivec2 corner = clamp(centre + 4 * ivec2(i % 2, i / 2) - 2, ivec2(0), size - 1);
        furthest = min(furthest, texelFetch(nearness, corner, 0).r);
    }
    float behind = (furthest - depth_range - image.z) / model_size;

    // Ink on a face crowds together as the face turns away, and would clot unless it thinned.
    bool on_face = field(point, 1).xyz == vec3(0.0);
    float turning_away = on_face ? 0.9 * sqrt(clamp(facing / 0.4, 0.0, 1.0)) + 0.1 : 1.0;
    return turning_away * smoothstep(-0.015, 0.0, facing) * (1.0 - smoothstep(0.006, 0.03, behind));
}

void main() {
    int point = gl_VertexID / 2;
    float side = float(gl_VertexID % 2) * 2.0 - 1.0;
    float cap = field(point, 1).w;
    vec4 anchor = field(point, 3);
    vec2 shows = field(point, 2).zw;

    // A cap repeats the end point, and takes that point's direction.
    int middle = point - int(cap);
    vec2 heading = placed(middle + 1) - placed(middle - 1);
    heading = length(heading) > 1e-4 * pixel ? normalize(heading) : vec2(1.0, 0.0);

    // A line thinner than a pixel is drawn a pixel wide, and fainter.
    float radius = pen * (0.3 + 0.7 * anchor.w) / pixel;
    v_radius = max(radius, 0.5);
    v_pressure = anchor.w;
    v_darkness = radius / v_radius * mix(shows.y * visibility(point, anchor.xyz), shows.x, at_home);
    v_offset = vec2(side, cap) * (v_radius + 1.0);
    vec2 paper = placed(point) + pixel * (v_offset.x * vec2(-heading.y, heading.x) + v_offset.y * heading);
    gl_Position = vec4(on_screen(paper), 0.0, 1.0);
}
