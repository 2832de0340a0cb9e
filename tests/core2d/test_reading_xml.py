"""SVG, InkML and Xournal++."""

import gzip

import numpy as np
import pytest
import shapely

from core2d import InkformError, read_sketch
from core2d.polyline import norms

LINE = '<line x1="0" y1="0" x2="10" y2="0" stroke="red"/>'


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8"):
        (tmp_path / "Skizze ü.SVG").write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return read_sketch(tmp_path / "Skizze ü.SVG")

    return read


def svg(body, page='viewBox="0 0 100 100"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {page}>{body}</svg>'


def ends(sketch):
    return [stroke.points[[0, -1]].round(3).ravel().tolist() for stroke in sketch.strokes]


def test_every_shape_and_every_subpath_is_a_stroke(read):
    shapes = (
        '<line x2="9" y2="9"/><polyline points="0,0 5,1 9,0"/><polygon points="0,0 8,0 4,6"/>'
        '<rect x="1" y="2" width="7" height="5" rx="2"/><circle cx="50" cy="50" r="20"/>'
        '<ellipse cx="6" cy="3" rx="6" ry="3"/>'
        '<path d="M0 0 C 0 8 8 8 8 0 m 2 0 q 2 4 4 0 M 20 0 a 5 5 0 0 0 10 0"/>'
    )
    strokes = read(svg(f'<g fill="none" stroke="black">{shapes}</g>')).strokes
    boxes = [(0, 0, 9, 9), (0, 0, 9, 1), (0, 0, 8, 6), (1, 2, 8, 7), (30, 30, 70, 70), (0, 0, 12, 6)]
    boxes += [(0, 0, 8, 6), (10, 0, 14, 2), (20, 0, 30, 5)]
    assert np.array([stroke.bounds.ravel() for stroke in strokes]) == pytest.approx(np.array(boxes), abs=0.03)
    assert norms(strokes[4].points - 50) == pytest.approx(20)


def test_transforms_nest_and_the_view_box_is_scaled_to_the_pages_unit(read):
    body = f'<g transform="translate(20 30)"><g transform="skewY(45) scale(2)">{LINE}</g></g>'
    sketch = read(svg(body, 'width="20cm" height="10cm" viewBox="10 10 100 50"'))
    assert (ends(sketch)[0], sketch.canvas) == (
        pytest.approx([20, 40, 60, 80], abs=0.01),
        pytest.approx((200, 100), abs=0.01),
    )


def test_styles_apply_wherever_they_stand_and_hidden_things_are_skipped(read):
    hidden = ['display="none"', 'style="display:none"', 'class="off"', 'visibility="hidden"', 'opacity="0"']
    body = "".join(f"<g {each}>{LINE}</g>" for each in hidden)
    body += "".join(f'<{tag} id="{tag}">{LINE}</{tag}>' for tag in ("defs", "symbol", "mask", "marker", "clipPath"))
    body += (
        '<rect width="100" height="100" fill="#fed"/><path class="ink" d="M1 1 H50"/><use xlink:href="#symbol" y="7"/>'
    )
    sketch = read(svg(body + "<style>.off {display: none} .ink {stroke: #00f; stroke-width: 2; fill: none}</style>"))
    assert ends(sketch) == [[1, 1, 50, 1], [0, 7, 10, 7]]
    assert (sketch.strokes[0].pen.colour, sketch.strokes[0].pen.width) == ((0, 0, 1), 2)


def test_a_filled_outline_becomes_its_centre_line_through_its_own_crossing(read):
    t = np.linspace(-1.5, 1.5, 200)
    path = 50 + 25 * np.column_stack([t**3 - t, t**2 - 1])
    normals = np.gradient(path, axis=0)[:, ::-1] * (1, -1)
    sides = normals / norms(normals)[:, None] * (1.2 + 0.3 * t)[:, None]
    outline = " ".join(f"{x:.3f},{y:.3f}" for x, y in np.vstack([path + sides, (path - sides)[::-1]]))
    (stroke,) = read(svg(f'<path d="M {outline} Z"/>')).strokes
    assert shapely.distance(shapely.LineString(path), shapely.points(stroke.points)).max() < 0.6
    assert shapely.LineString(stroke.points).length == pytest.approx(shapely.LineString(path).length, rel=0.04)
    assert np.ptp(stroke.pressures) > 0.4


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "shift_jis", "cp1252"])
def test_any_encoding_and_illustrators_entities_are_read(read, encoding):
    head = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>\r\n<!DOCTYPE svg [<!ENTITY red "#f00">]>'
    text = head + svg("<title>§°</title>" + LINE.replace("red", "&red;"))
    assert ends(read(text, encoding)) == ends(read(gzip.compress(text.encode(encoding)))) == [[0, 0, 10, 0]]


def test_no_other_file_is_read(read, tmp_path):
    other = tmp_path / "other.svg"
    other.write_text(svg(f'<g id="a">{LINE}</g>'))
    body = f'{LINE}<use href="{other}#a"/><image href="{other}"/><style>@import url({other});</style>'
    assert len(read(f'<!DOCTYPE svg SYSTEM "{other}">' + svg(body)).strokes) == 1
    with pytest.raises(InkformError, match="another file"):
        read(f'<!DOCTYPE svg [<!ENTITY x SYSTEM "{other.as_uri()}">]>' + svg(LINE + "&x;"))


def ink(body, channels="XY", properties=""):
    listed = "".join(f'<channel name="{name}" max="1000"/>' for name in channels)
    source = (
        f"<inkSource><traceFormat>{listed}</traceFormat><channelProperties>{properties}</channelProperties></inkSource>"
    )
    return (
        f'<i:ink xmlns:i="http://www.w3.org/2003/InkML"><definitions><context xml:id="c">{source}</context>'
        f'</definitions><traceGroup contextRef="#c">{body}</traceGroup></i:ink>'
    )


def test_inkml_prefixes_persist_per_channel_and_values_can_abut(read):
    (stroke,) = read(ink("""<trace>10 20,'5'-2,"1 0,0-12,!7*,8 1</trace>""")).strokes
    assert stroke.points.tolist() == [[10, 20], [15, 18], [21, 18], [27, 6], [7, -6], [8, -5]]


def test_inkml_pen_up_is_no_ink_and_time_and_pressure_are_read(read):
    traces = '<trace type="penUp">0 0 0 0,9 9 0 0</trace><trace>1 2 0 500,3 4 8 ?,5 6 16 1000</trace>'
    (stroke,) = read(ink(traces, "XYTF")).strokes
    assert (stroke.times.tolist(), stroke.pressures.tolist()) == ([0, 0.008, 0.016], [0.5, 0.75, 1])


@pytest.mark.parametrize(("resolution", "y"), [(0, 10), (200, 5)])
def test_inkml_resolutions_keep_proportions_unless_they_are_zero(read, resolution, y):
    rows = (
        f'<channelProperty channel="{c}" name="resolution" value="{v}"/>' for c, v in (("X", 100), ("Y", resolution))
    )
    assert ends(read(ink("<trace>0 0,10 10</trace>", "XY", "".join(rows)))) == [[0, 0, 10, y]]


def test_a_notebook_gives_its_first_page_with_ink(read):
    strokes = '<stroke tool="pen" color="#ff0000ff" width="3 1 2">0 0 50 0 99 9</stroke>'
    strokes += '<stroke tool="highlighter" color="yellow" width="6">1,5 2 3 4</stroke>'
    pages = "".join(f'<page width="600" height="800"><layer>{each}</layer></page>' for each in ("", strokes, strokes))
    sketch = read(gzip.compress(f"<xournal>{pages}</xournal>".encode()))
    assert (ends(sketch), sketch.canvas) == ([[0, 0, 99, 9], [1.5, 2, 3, 4]], (600, 800))
    assert (sketch.strokes[0].pressures.tolist(), sketch.strokes[1].role) == ([0.5, 1, 1], "detail")
    assert "1 more page" in sketch.warnings[0]


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("concepts.svg", 4),  # three paths, and the dot of an i, saved as a circle
        *(("house.svg", 62), ("ink1.inkml", 13), ("onenote_web.inkml", 6), ("highlighter_onenote.inkml", 1)),
        ("word_output.inkml", 1),
        ("strokes.xopp", 14),  # of its twelve, one is white-out, which cuts another into four
    ],
)
def test_other_programs_files_give_their_strokes(reference, name, count):
    assert len(read_sketch(reference / "formats" / name).strokes) == count


def test_words_differences_give_its_points(reference):
    points = read_sketch(reference / "formats" / "word_output.inkml").strokes[0].points
    assert points[:4].tolist() == [[2561, 1], [2532, 36], [2505, 73], [2453, 152]]
