// A material under studio light: two tall soft boxes and one overhead, before a grey sweep.
//
// The studio goes round with the viewer. Its directions are (right, up, towards the viewer).
// GLSL leaves the power of a negative number undefined, and rounding can make one, so every base is clamped.

uniform vec3 lit;       // the colour of a part that has none
uniform mat3 to_studio;
uniform vec4 eye;
uniform vec3 finish;    // how much it mirrors, how blurred that is, and whether it is metal
uniform float height;

in vec3 v_point;
in vec3 v_normal;
in vec2 v_coordinates;
in vec3 v_colour;
out vec4 colour;

float soft_box(vec3 ray, vec3 towards, vec2 half_size, float blur) {
    vec3 across = normalize(cross(vec3(0.0, 1.0, 0.01), towards));
    float along = dot(ray, towards);
    vec2 place = abs(vec2(dot(ray, across), dot(ray, cross(towards, across)))) / max(along, 1e-3);
    vec2 inside = 1.0 - smoothstep(half_size - blur, half_size + 2.0 * blur, place);
    return inside.x * inside.y * step(0.0, along);
}

float studio(vec3 ray, float blur) {
    float below = 0.2 + 0.45 * smoothstep(0.0, 0.9, -ray.y);
    float sweep = mix(below, 0.32 + 0.3 * ray.y, smoothstep(-0.06 - blur, 0.06 + blur, ray.y));
    return sweep + 1.9 * soft_box(ray, normalize(vec3(-0.8, 0.12, 0.45)), vec2(0.3, 0.75), blur)
                 + 1.0 * soft_box(ray, normalize(vec3(0.95, 0.0, -0.2)), vec2(0.16, 0.8), blur)
                 + 1.3 * soft_box(ray, normalize(vec3(0.1, 0.8, -0.55)), vec2(0.6, 0.3), blur);
}

void main() {
    vec3 normal = to_studio * normalize(v_normal), sight = to_studio * normalize(eye.xyz - eye.w * v_point);
    vec3 base = pow(max(v_colour.r < 0.0 ? lit : v_colour, 0.0), vec3(2.2));
    float key = max(dot(normal, normalize(vec3(-0.62, 0.55, 0.56))), 0.0), fill = max(dot(normal, vec3(0.8, 0.1, 0.59)), 0.0);
    float diffuse = (0.2 + 0.1 * normal.y + 0.72 * key + 0.16 * fill) * mix(0.8, 1.0, smoothstep(0.0, 0.35, v_point.z / height));
    float grazing = pow(clamp(1.0 - dot(normal, sight), 0.0, 1.0), 4.0);
    float mirrored = studio(reflect(-sight, normal), finish.y);
    vec3 plastic = base * diffuse + finish.x * mix(0.07, 0.6, grazing) * mirrored;
    vec3 metal = mix(base, vec3(1.0), grazing) * (0.75 * mirrored + 0.18 * diffuse);
    vec3 light = mix(plastic, metal, finish.z);
    colour = vec4(pow(max(1.0 - exp(-1.5 * light), 0.0), vec3(1.0 / 2.2)), 1.0);
}
