"""The kinds of file that Inkform reads and writes. This imports nothing, so that help is quick."""

MESHES = {
    ".stl": "STL, for 3D printing",
    ".3mf": "3MF, for 3D printing",
    ".obj": "OBJ, for modelling programs",
    ".ply": "PLY, for mesh tools",
    ".glb": "GLB, for viewers and the web",
}
SOLIDS = MESHES | {".step": "STEP, for CAD", ".stp": "STEP, for CAD"}
INKLESS = tuple(suffix for suffix in SOLIDS if suffix != ".glb")
"""These hold the solid without the designer's strokes."""
PAGES = {".html": "Web page that turns"}
STILLS = {".png": "PNG picture"}
VECTORS = {".svg": "SVG drawing", ".pdf": "PDF drawing"}
TURNTABLES = {".gif": "GIF turntable", ".webp": "WebP turntable"}
DRAFTS = {".svg": "SVG drawing", ".dxf": "DXF drawing", ".json": "Stroke JSON"}
WITH_PARTS = (".3mf", ".obj", ".step", ".stp")
"""These hold one solid or named parts. GLB always has the parts."""
IMAGES = (".png", ".jpg", ".jpeg", ".webp", ".heic", ".heif", ".avif", ".tif", ".tiff", ".gif", ".bmp")
READABLE = (".inkform", ".json", ".svg", ".svgz", ".pdf", ".ai", ".inkml", ".xopp", ".xoj", *IMAGES)
STYLE_NAMES = ("pencil", "marker", "shaded", "mesh", "matte", "gloss", "metal")
DESIGN = "{design}"
"""In an output's path, it stands for a design's number."""


def holds_designs(suffix: str, *, board: bool) -> bool:
    """Tell whether one file of a kind can hold several designs."""
    return suffix.lower() in (".inkform", *PAGES) or (board and suffix.lower() == ".pdf")
