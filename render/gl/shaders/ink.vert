// The ink of a solid, rebuilt on the screen from a table of points that never changes.
// Vertex 2 i + s is side s of point i; render/ribbons.py describes the table.
//
// A point shows if its anchor on the solid does. Testing the ink's own pixels would let the solid bite into
// its outline.

uniform sampler2D points;
uniform sampler2D nearness;
uniform vec4 nearness_frame;  // the corner and size of the paper that the map covers
uniform vec4 eye;             // homogeneous, so that a parallel view has one
uniform float scale;          // paper units to a millimetre
uniform float model_size;
uniform float thinnest_wall;  // a share of model_size
uniform float at_home;

const int TEXELS = 7, ROW = 512;
// Shares of model_size: how far behind the surface ink has faded away, and how far it is lifted beside a thin wall.
const float COVER = 0.03, LIFT = 0.004;

vec4 field(int point, int texel) {
    return texelFetch(points, ivec2(point % ROW * TEXELS + texel, point / ROW), 0);
}

vec2 placed(vec4 place, vec3 tangent, vec2 shift) {
    vec4 image = to_paper * vec4(place.xyz, 1.0), along = to_paper * vec4(tangent, 0.0);
    vec2 paper = image.xy / image.w, heading = (along.xy - paper * along.w) / (image.w * scale);
    // An edge seen end on has no sides, so its ink closes up on it.
    vec2 side = vec2(-heading.y, heading.x) / max(length(heading), 0.3);
    return paper + place.w * side + at_home * shift;
}

vec2 placed(int point) {
    return placed(field(point, 0), field(point, 1).xyz, field(point, 2).xy);
}

vec2 direction(vec2 step) {
    return step / max(length(step), 1e-4 * pixel);
}

float visibility(vec3 anchor, vec3 normal, vec3 other_normal, bool on_face) {
    vec3 sight = normalize(eye.xyz - eye.w * anchor);
    float facing = max(dot(normal, sight), dot(other_normal, sight));

    // A thin wall must hide what is just behind it. With so little slack, ink in a groove is lifted out of it.
    float cover = min(COVER, thinnest_wall);
    vec3 outwards = normal + other_normal;
    anchor += (1.0 - cover / COVER) * LIFT * model_size * outwards / max(length(outwards), 1e-3);

    // On a surface seen at a slant, some pixel next to the anchor is at least as far away as the anchor.
    vec4 image = to_paper * vec4(anchor, 1.0);
    ivec2 size = textureSize(nearness, 0);
    ivec2 centre = ivec2((image.xy / image.w - nearness_frame.xy) / nearness_frame.zw * vec2(size));
    float furthest = 1e30;
    for (int i = 0; i < 4; i++) {
        ivec2 corner = clamp(centre + 2 * ivec2(i % 2, i / 2) - 1, ivec2(0), size - 1);
        furthest = min(furthest, texelFetch(nearness, corner, 0).r);
    }
    float behind = (furthest - depth_range - image.z) / model_size;

    // Ink on a face crowds together as the face turns away, and would clot unless it thinned.
    float turning_away = on_face ? 0.9 * sqrt(clamp(facing / 0.4, 0.0, 1.0)) + 0.1 : 1.0;
    return turning_away * smoothstep(-0.015, 0.0, facing) * (1.0 - smoothstep(0.2 * cover, cover, behind));
}

void main() {
    int point = gl_VertexID / 2;
    vec4 tangent = field(point, 1), shift = field(point, 2), anchor = field(point, 3), normal = field(point, 4);
    vec2 paper = placed(field(point, 0), tangent.xyz, shift.xy);

    // A cap repeats the end point, and takes that point's direction.
    int middle = point - int(tangent.w);
    vec2 heading = direction(placed(middle + 1) - paper) + direction(paper - placed(middle - 1));
    heading = length(heading) > 1e-2 ? normalize(heading) : vec2(1.0, 0.0);

    float seen = shift.w * visibility(anchor.xyz, normal.xyz, field(point, 5).xyz, tangent.xyz == vec3(0.0));
    float shown = shift.z < 0.0 ? seen : mix(seen, shift.z, at_home);
    vec2 corner = vec2(float(gl_VertexID % 2) * 2.0 - 1.0, tangent.w);
    ribbon_vertex(paper, heading, corner, normal.w, anchor.w, field(point, 6), shown);
}
