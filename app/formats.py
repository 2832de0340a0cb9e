"""The kinds of file that Inkform reads and writes. This imports nothing, so that help is quick."""

MESHES = {
    ".stl": "STL, for 3D printing",
    ".3mf": "3MF, for 3D printing",
    ".obj": "OBJ, for modelling programs",
    ".ply": "PLY, for mesh tools",
    ".glb": "GLB, for viewers and the web",
}
STILLS = {".png": "PNG picture"}
TURNTABLES = {".gif": "GIF turntable", ".webp": "WebP turntable"}
DRAFTS = {".svg": "SVG drawing", ".dxf": "DXF drawing", ".json": "Stroke JSON"}
READABLE = (".inkform", ".json")
STYLE_NAMES = ("pencil", "marker", "shaded", "mesh", "matte", "gloss", "metal")
