// A material under studio light: two tall soft boxes and one overhead, before a grey sweep.
// export/web/shading.js does the same for the web page.
//
// The studio goes round with the viewer. Its directions are (right, up, towards the viewer).
// A face in full light has its part's own colour. A flat one would mirror a lamp all over and lose that colour, so
// highlights keep to what is round, as a designer would put them.
// GLSL leaves the power of a negative number undefined, and rounding can make one, so every base is clamped.

uniform vec3 lit;       // the colour of a part that has none
uniform mat3 to_studio;
uniform vec4 eye;
uniform vec3 finish;    // roughness, whether it is metal, and opacity
uniform float height;

in vec3 v_point;
in vec3 v_normal;
in vec2 v_coordinates;
in vec3 v_colour;
in float v_roundness;
out vec4 colour;

float soft_box(vec3 ray, vec3 towards, vec2 half_size, float blur) {
    vec3 across = normalize(cross(vec3(0.0, 1.0, 0.01), towards));
    float along = dot(ray, towards);
    vec2 place = abs(vec2(dot(ray, across), dot(ray, cross(towards, across)))) / max(along, 1e-3);
    vec2 inside = 1.0 - smoothstep(half_size - blur, half_size + 2.0 * blur, place);
    return inside.x * inside.y * step(0.0, along);
}

float lamps(vec3 ray, float blur) {
    return soft_box(ray, normalize(vec3(-0.8, 0.3, 0.52)), vec2(0.2, 0.62), blur)
         + 0.5 * soft_box(ray, normalize(vec3(0.95, 0.1, -0.2)), vec2(0.13, 0.8), blur)
         + 0.6 * soft_box(ray, normalize(vec3(0.1, 0.85, -0.5)), vec2(0.5, 0.22), blur);
}

// The floor is light near the solid and dark at the horizon, above which the wall is light.
float sweep(vec3 ray, float blur) {
    float below = 0.18 + 0.54 * smoothstep(0.0, 0.9, -ray.y), above = 0.72 + 0.25 * ray.y;
    return mix(below, above, smoothstep(-0.04 - blur, 0.04 + blur, ray.y)) * (0.85 - 0.3 * ray.x);
}

void main() {
    vec3 outwards = normalize(gl_FrontFacing ? v_normal : -v_normal);
    vec3 normal = to_studio * outwards, sight = to_studio * normalize(eye.xyz - eye.w * v_point);
    vec3 base = pow(max(v_colour.r < 0.0 ? lit : v_colour, 0.0), vec3(2.2));
    // The studio is small, so what a flat face mirrors changes from one end of it to the other.
    vec3 off_centre = to_studio * (v_point - map_corner - map_size / 2.0) / length(map_size);
    vec3 ray = normalize(reflect(-sight, normal) + 2.2 * (1.0 - v_roundness) * off_centre);
    float roughness = finish.x, blur = 0.02 + roughness * roughness * 1.5, polish = (1.0 - roughness) * (1.0 - roughness);
    float open = (1.0 - 0.8 * occlusion(v_point, outwards)) * mix(0.82, 1.0, smoothstep(0.0, 0.35, v_point.z / height));

    float key = max(dot(normal, vec3(-0.5, 0.76, 0.42)) + 0.15, 0.0), fill = max(dot(normal, vec3(0.8, 0.1, 0.59)), 0.0);
    float diffuse = 0.25 + 0.1 * normal.y + 0.74 * key + 0.11 * fill;
    float grazing = pow(clamp(1.0 - dot(normal, sight), 0.0, 1.0), 4.0);
    float around = sweep(ray, blur), highlight = lamps(ray, blur) * mix(0.02, 1.0, v_roundness);
    float sheen = (0.035 + 0.75 * polish * polish) * highlight + polish * around * (0.025 + 0.3 * grazing * v_roundness);
    // A slanting band, as of a window, shows that a flat face is polished.
    float slant = off_centre.x - 0.45 * off_centre.y + 0.12 * normal.x;
    float band = polish * (1.0 - v_roundness) * smoothstep(-0.105, -0.06, slant) * (1.0 - smoothstep(-0.065, 0.06, slant));
    vec3 plastic = base * (diffuse + 0.35 * band) + sheen + 0.015 * band;
    vec3 metal = mix(base, vec3(1.0), 0.5 * grazing) * (0.85 * around + 0.9 * highlight + 0.6 * band + 0.14 * diffuse);
    vec3 light = open * mix(plastic, metal, finish.y);
    light = min(light, 0.8) + 0.2 * (1.0 - exp(-5.0 * max(light - 0.8, 0.0)));  // only the brightest is compressed

    // Glass is seen by its edges and its highlights.
    float edge = pow(clamp(1.0 - dot(normal, sight), 0.0, 1.0), 2.5);
    float opacity = mix(finish.z, 1.0, min(0.7 * edge + 0.8 * highlight, 1.0));
    colour = vec4(pow(max(light, 0.0), vec3(1.0 / 2.2)), gl_FrontFacing ? opacity : 0.6 * opacity);
}
