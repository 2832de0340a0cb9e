from dataclasses import replace
from io import BytesIO

import moderngl
import numpy as np
import pytest
import shapely
from PIL import Image
from scipy.ndimage import distance_transform_edt
from scipy.spatial import KDTree

from core2d import InkformError, Sketch, Stroke, find_lines
from core2d.polyline import resample
from examples.stroke_files import PRODUCTS
from harness.studio import body, oval
from recon3d import reconstruct
from render import image_files, picture, turntable
from render.framing import frame
from render.orbit import Pose, orbit
from render.scene import Scene
from render.styles import STYLES
from tests.pens import studio

SIZE = (500, 450)
CUBOID = body(150, 200, 120)


def darkness(image):
    grey = np.asarray(image.convert("L"), float)
    return (grey[0, 0] - grey) / 255


def solved(made):
    drawing = find_lines(made.hand.sketch())
    return reconstruct(drawing, front="left")[0], drawing


def shot(model, drawing, turn, rise=0, style="pencil"):
    """The picture's darkness, and a function from model points to its pixels."""
    view = orbit(model.camera, Pose(np.radians(turn), np.radians(rise)))
    shown = frame(Scene.of(model, drawing), [view], SIZE)
    image = picture(model, drawing, turn=turn, rise=rise, size=SIZE, style=style)
    return darkness(image), lambda points: shown.to_screen(view.camera.project(points))


def inked(dark, pixels, within):
    """For each pixel position, whether there is ink nearby."""
    return distance_transform_edt(dark < 0.03)[pixels[:, 1].astype(int), pixels[:, 0].astype(int)] <= within


@pytest.mark.parametrize("name", PRODUCTS)
def test_from_its_own_view_the_picture_is_the_sketch(built, name):
    model, drawing = built(name)
    dark = darkness(picture(model, drawing, style="pencil"))
    assert dark.shape[::-1] == drawing.sketch.canvas
    ink = np.concatenate([resample(stroke.points, 1500) for stroke in drawing.sketch.strokes])
    on_sheet = ink[((ink > 0) & (ink < drawing.sketch.canvas)).all(axis=1)]
    assert inked(dark, on_sheet, 2).mean() > 0.99
    assert (KDTree(ink).query(np.argwhere(dark > 0.03)[:, ::-1] + 0.5)[0] <= 2).mean() > 0.99


@pytest.mark.parametrize(("turn", "rise"), [(80, 0), (180, 0), (265, 15), (100, -55)])
def test_from_any_side_the_visible_edges_have_ink_and_the_hidden_ones_none(turn, rise):
    model, drawing = solved(studio(CUBOID, looseness=1))
    part, half = model.parts[0].form, np.array(0.5)
    dark, to_pixels = shot(model, drawing, turn, rise)
    camera = orbit(model.camera, Pose(np.radians(turn), np.radians(rise))).camera
    facing = [face for face in part.faces if face.normal(half, half) @ camera.sight(face.at(half, half)) > 0]
    assert len(facing) == 3
    for edge in part.edges:
        share = inked(dark, to_pixels(edge.at(np.linspace(0.1, 0.9, 60))), 3).mean()
        assert share > 0.95 if any(edge in face.edges for face in facing) else share < 0.3


def test_a_detail_turns_with_its_face_and_hides_behind_the_solid():
    made = studio(CUBOID)
    made.on("front", oval(0.5, 0.5, 0.2, 0.2))
    model, drawing = solved(made)
    ring = model.parts[0].form.faces[0].at(*oval(0.5, 0.5, 0.2, 0.2).T)
    (front, to_front), (back, to_back) = (shot(model, drawing, turn) for turn in (70, 220))
    assert inked(front, to_front(ring), 2).all()
    assert inked(back, to_back(ring), 2).mean() < 0.15


def test_scaffolding_fades_as_the_solid_turns():
    made = studio(CUBOID)
    made.scaffold(0.3)
    model, drawing = solved(made)
    hidden = model.parts[0].form.edge("back_left").at(np.linspace(0.1, 0.5, 30))
    shares = [
        inked(dark, to_pixels(hidden), 2).mean() for dark, to_pixels in (shot(model, drawing, t) for t in (0, 3, 20))
    ]
    assert [share > 0.9 for share in shares[:2]] + [shares[2] < 0.2] == [True] * 3


def test_pressure_gives_width_and_darkness_and_edges_are_smooth():
    made = studio(CUBOID)
    model, drawing = solved(made)
    lines = tuple(Stroke(np.array([(100.0, y), (900, y + 9)]), None, np.full(2, p)) for y, p in ((15, 0.2), (40, 1.0)))
    drawing = replace(drawing, sketch=Sketch(drawing.sketch.strokes + lines, drawing.sketch.canvas))
    dark = darkness(picture(model, drawing))
    light, heavy = dark[8:32, 200:800], dark[32:58, 200:800]
    assert heavy.max() > 2 * light.max() > 0.2
    assert (heavy > heavy.max() / 2).sum() > 1.4 * (light > light.max() / 2).sum()
    assert len(np.unique(heavy)) > 100


def test_each_style_has_its_look(built):
    model, drawing = built("speaker")
    back = model.parts[0].form.faces[1].at(*np.meshgrid(*[np.linspace(0.2, 0.8, 40)] * 2)).reshape(-1, 3)
    looks = {}
    for style in STYLES:
        dark, to_pixels = shot(model, drawing, 200, style=style)
        x, y = to_pixels(back).astype(int).T
        outline = shapely.multipoints(to_pixels(model.parts[0].form.mesh.vertices)).convex_hull.buffer(14)
        rows, columns = np.nonzero(dark > 0.04)
        shadow = np.count_nonzero(~shapely.contains_xy(outline, columns, rows)) > 500
        looks[style] = {"ink": dark.max() > 0.75, "tone": dark[y, x].min() > 0.02, "shadow": shadow}
        looks[style]["grid"] = np.abs(np.diff(dark[y, x].reshape(40, 40))).max() > 0.1
    assert {style: {key for key, shown in look.items() if shown} for style, look in looks.items()} == {
        "pencil": {"ink"},
        "marker": {"ink", "tone", "shadow"},
        "shaded": {"tone", "shadow"},
        "mesh": {"tone", "grid"},
        **{material: {"tone", "shadow"} for material in ("matte", "gloss", "metal")},
    }


def test_the_picture_does_not_depend_on_millimetres_or_whole_turns(built):
    model, drawing = built("toaster")
    first = darkness(picture(model, drawing, turn=50, size=SIZE))
    second = darkness(picture(model.resized(width=3000), drawing, turn=-310, size=SIZE))
    assert np.abs(first - second).mean() < 1e-3


@pytest.mark.parametrize("encode", [image_files.gif, image_files.webp])
def test_a_turntable_loops_and_keeps_the_solid_in_frame(built, encode):
    frames = turntable(*built("toaster"), size=(160, 120), style="pencil", frames=8)
    for dark in map(darkness, frames):
        assert dark.max() > 0.1
        assert max(dark[[0, -1]].max(), dark[:, [0, -1]].max()) < 0.01
    animation = Image.open(BytesIO(encode(frames)))
    assert (animation.n_frames, animation.size, animation.info["loop"]) == (8, (160, 120), 0)


@pytest.mark.parametrize(
    "options", [{"size": (0, 5)}, {"size": (8000, 8000)}, {"size": (40000, 1)}, {"style": "oil"}, {"turn": np.nan}]
)
def test_impossible_pictures_are_refused(built, options):
    with pytest.raises(InkformError):
        picture(*built("toaster"), **options)


def test_without_opengl_the_error_says_so(built, monkeypatch):
    def fail(**_):
        raise Exception("libEGL.so.1 not found")

    monkeypatch.setattr(moderngl, "create_context", fail)
    with pytest.raises(InkformError, match=r"need OpenGL 3\.3.*apt-get install"):
        picture(*built("toaster"))
