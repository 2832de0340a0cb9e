// The ink of a solid, rebuilt on the screen from a table of points that never changes.
// Vertex 2 i + s is side s of point i. render/ribbons.py describes a point's fields.
//
// A point shows if its anchor on the solid does. Testing the ink's own pixels would let the solid bite into
// its outline.

uniform sampler2D points;
uniform sampler2D nearness;   // of the nearest surface: see nearness.frag
uniform vec4 nearness_frame;  // the corner and the size of the paper that this map covers
uniform vec4 eye;             // homogeneous, so that a parallel view has one
uniform float scale;          // paper units to a millimetre
uniform float model_size;     // in millimetres
uniform float thinnest_wall;  // a share of model_size
uniform float at_home;        // 1 in the sketch's own view, and 0 in a turned one

const int TEXELS_PER_POINT = 7, POINTS_PER_ROW = 512;
const float END_ON = 0.3;  // a line that is foreshortened to less than this has its ink drawn in to it
// Shares of model_size.
const float COVER = 0.03;  // so far behind the surface, ink has faded away
const float LIFT = 0.004;  // so far ink is lifted off a solid with a very thin wall
// Cosines between a normal and the line of sight.
const float FACING_AWAY = -0.015;  // ink has faded away
const float CROWDING = 0.4;        // ink on a face begins to thin

struct Point {
    vec3 place;
    float across;
    vec3 tangent;
    float cap;
    vec2 shift;
    float unturned;
    float turned;
    vec3 anchor;
    float pressure;
    vec3 normal;
    float width;
    vec3 other_normal;
    vec4 tint;
};

vec4 texel(int index, int number) {
    return texelFetch(points, ivec2(index % POINTS_PER_ROW * TEXELS_PER_POINT + number, index / POINTS_PER_ROW), 0);
}

// The compiler leaves out the fetches of fields that a caller does not read.
Point read_point(int index) {
    vec4 a = texel(index, 0), b = texel(index, 1), c = texel(index, 2), d = texel(index, 3), e = texel(index, 4);
    return Point(
        a.xyz, a.w, b.xyz, b.w, c.xy, c.z, c.w, d.xyz, d.w, e.xyz, e.w, texel(index, 5).xyz, texel(index, 6)
    );
}

// `Ribbons.in_view` does the same.
vec2 on_paper(Point point) {
    vec4 image = to_paper * vec4(point.place, 1.0);
    vec2 paper = image.xy / image.w;
    // The image of the tangent is the derivative of the paper position along it. It is 1 long if not foreshortened.
    vec4 rates = to_paper * vec4(point.tangent, 0.0);
    vec2 heading = (rates.xy - paper * rates.w) / (image.w * scale);
    vec2 side = vec2(-heading.y, heading.x) / max(length(heading), END_ON);
    return paper + point.across * side + at_home * point.shift;
}

// A step as a unit vector. One that has next to no length stays short.
vec2 direction(vec2 step) {
    return step / max(length(step), 1e-4 * pixel);
}

// How far a place lies behind the surface that is seen there, as a share of the model's size.
float depth_behind_surface(vec3 place) {
    vec4 image = to_paper * vec4(place, 1.0);
    ivec2 size = textureSize(nearness, 0);
    ivec2 centre = ivec2((image.xy / image.w - nearness_frame.xy) / nearness_frame.zw * vec2(size));
    // On a surface seen at a slant, one of the four pixels diagonally next to a place is at least as far away as it.
    float furthest = 1e30;
    for (int corner = 0; corner < 4; corner++) {
        ivec2 offset = 2 * ivec2(corner % 2, corner / 2) - 1;
        furthest = min(furthest, texelFetch(nearness, clamp(centre + offset, ivec2(0), size - 1), 0).r);
    }
    return (furthest - depth_range - image.z) / model_size;
}

// From 0 where a point's anchor faces away or is covered, to 1 where it is in plain sight.
float visibility(Point point) {
    vec3 sight = normalize(eye.xyz - eye.w * point.anchor);
    float facing = max(dot(point.normal, sight), dot(point.other_normal, sight));

    // A thin wall must hide what is just behind it. With so little slack, ink in a groove is lifted out of it.
    float cover = min(COVER, thinnest_wall);
    vec3 outwards = point.normal + point.other_normal;
    vec3 lifted = point.anchor + (1.0 - cover / COVER) * LIFT * model_size * outwards / max(length(outwards), 1e-3);
    float uncovered = 1.0 - smoothstep(0.2 * cover, cover, depth_behind_surface(lifted));

    // Ink on a face crowds together as the face turns away, and would clot unless it thinned.
    bool is_on_face = point.tangent == vec3(0.0);
    float thinned = is_on_face ? 0.9 * sqrt(clamp(facing / CROWDING, 0.0, 1.0)) + 0.1 : 1.0;
    return thinned * smoothstep(FACING_AWAY, 0.0, facing) * uncovered;
}

void main() {
    int index = gl_VertexID / 2;
    float side = float(gl_VertexID % 2) * 2.0 - 1.0;
    Point point = read_point(index);
    vec2 paper = on_paper(point);

    // A cap repeats the end point, and takes that point's direction.
    int middle = index - int(point.cap);
    vec2 before = on_paper(read_point(middle - 1)), after = on_paper(read_point(middle + 1));
    vec2 heading = direction(after - paper) + direction(paper - before);
    heading = length(heading) > 1e-2 ? normalize(heading) : vec2(1.0, 0.0);  // a dot has none, and any will do

    float when_turned = point.turned * visibility(point);
    float shown = point.unturned < 0.0 ? when_turned : mix(when_turned, point.unturned, at_home);
    ribbon_vertex(paper, heading, vec2(side, point.cap), point.width, point.pressure, point.tint, shown);
}
