import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import trimesh
from PIL import Image
from scipy.spatial import KDTree

from app.cli.main import main
from app.examples import example_path
from core2d import Sketch, Stroke, read_sketch
from core2d.export.stroke_json import sketch_json
from core2d.polyline import resample
from harness.rough_figures import timed
from harness.saved_files import as_svg
from harness.studio import body
from render.styles import STYLES
from tests.pens import arc, studio, untimed

GOOD = example_path("toaster").read_text()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(example_path("toaster"), "sketch.json")
    return tmp_path


def files():
    return sorted(path.name for path in Path().iterdir())


def test_build_writes_every_output_and_a_report_whose_camera_puts_the_mesh_on_the_ink():
    outputs = ["a.3mf", "a.glb", "a.obj", "a.ply", "a.png", "a.stl"]
    assert (
        main(["build", "sketch.json", *(f"-o{name}" for name in outputs), "--report", "r.json", "--height", "90"]) == 0
    )
    assert files() == [*outputs, "r.json", "sketch.json"]
    report, mesh, sketch = json.loads(Path("r.json").read_text()), trimesh.load("a.stl"), read_sketch("sketch.json")
    (part,) = report["parts"]
    assert report["strokes"] == len(sketch.strokes)
    assert (part["kind"], part["name"], part["operation"]) == ("hexahedron", "Body", "add")
    assert len(part["strokes"]) >= 9
    assert report["unexplained"]  # the details on its faces
    assert not set(part["strokes"]) & set(report["unexplained"])
    assert (report["confidence"] > 0.7, report["warnings"]) == (True, [])
    assert (mesh.is_volume, mesh.extents[2], report["size"]) == (True, pytest.approx(90), pytest.approx(mesh.extents))
    (x, y, _), _ = mesh.bounds
    feet = np.array([[x, y, 0, 1], [-x, y, 0, 1], [x, -y, 0, 1]]) @ np.array(report["camera"]["projection"]).T
    firm = np.concatenate([resample(s.points, 500) for s in sketch.strokes if s.pressures.max() > 0.75])
    assert KDTree(firm).query(feet[:, :2] / feet[:, 2:])[0].max() < 5


def test_front_can_be_chosen(capsys):
    assert main(["build", "example:toaster", "-o", "a.stl", "--front", "left"]) == 0
    assert "front on the left" in capsys.readouterr().out


def test_render_writes_stills_and_turntables():
    assert main(["render", "sketch.json", "-oa.png", "-oa.gif", "-oa.webp", "--turn", "-120", "--size", "96x64"]) == 0
    images = [Image.open(f"a.{suffix}") for suffix in ("png", "gif", "webp")]
    assert [(i.format, i.size, i.n_frames) for i in images] == [
        ("PNG", (96, 64), 1),
        ("GIF", (96, 64), 36),
        ("WEBP", (96, 64), 36),
    ]


def test_every_style_can_be_asked_for():
    assert main(["build", "sketch.json", "-o", "a.inkform"]) == 0
    for style in STYLES:
        assert (
            main(["render", "a.inkform", "-o", f"{style}.png", "--style", style, "--rise", "10", "--size", "64x64"])
            == 0
        )
    assert len({Path(f"{style}.png").read_bytes() for style in STYLES}) == 7


def test_degenerate_strokes_are_skipped_with_a_warning(capsys):
    document = json.loads(GOOD)
    document["strokes"] += [{"points": [{"x": 5, "y": 5}]}, {"points": [{"x": float("nan"), "y": 5}] * 2}]
    Path("sketch.json").write_text(json.dumps(document))
    assert main(["build", "sketch.json", "-o", "a.stl", "--report", "r.json"]) == 0
    warnings = json.loads(Path("r.json").read_text())["warnings"]
    assert len(warnings) == 3
    assert capsys.readouterr().err.splitlines() == [f"inkform: sketch.json: warning: {text}" for text in warnings]


@pytest.mark.parametrize(
    ("content", "extra", "named"),
    [
        ("", [], "sketch.json: the file is empty"),
        (GOOD[:4000], [], "sketch.json: the JSON is cut short"),
        (sketch_json(untimed([(0, 0), (90, 9)], [(3, 3)])), [], "sketch.json: the sketch has only 1 line"),
        (sketch_json(untimed([(0, 0), (1e-200, 1e-200)])), [], "sketch.json: the sketch has only dots"),
        (GOOD, ["-o", "no/where\n.obj"], r"no/where\n.obj: its folder does not exist"),
        (GOOD, ["-o", "x" * 300 + ".obj"], "too long"),
        (GOOD, ["--report", "."], "it is a folder"),
        (GOOD, ["--report", "sketch.json"], "overwrite the sketch"),
        (GOOD, ["--report", "./a.stl"], "both an output and the report"),
        (GOOD, ["--width", "1e12"], "a side cannot be"),
    ],
    ids=range(10),
)
def test_unusable_input_gets_one_line_and_leaves_no_file(capsys, content, extra, named):
    Path("sketch.json").write_text(content)
    assert main(["build", "sketch.json", "-o", "a.stl", *extra]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert (named in line, "; " in line) == (True, True)
    assert (files(), Path("sketch.json").read_text()) == (["sketch.json"], content)


@pytest.mark.parametrize(("name", "hint"), [("absent.json", "check the path"), ("example:anvil", "speaker, terminal")])
def test_a_missing_sketch_is_named(capsys, name, hint):
    assert main(["render", name, "-o", "a.png"]) == 1
    error = capsys.readouterr().err
    assert (error.startswith(f"inkform: {name}: "), hint in error) == (True, True)


@pytest.mark.parametrize(
    "call",
    [
        "build sketch.json",
        "build sketch.json -o a.fbx",
        "build sketch.json -o a.stl --width 1 --depth 1",
        "build sketch.json -o a.stl --width -5",
        "render sketch.json -o a.stl",
        "render sketch.json -o a.png --size 800",
        "render sketch.json -o a.png --turn nan",
    ],
)
def test_a_wrong_call_exits_with_2(call):
    with pytest.raises(SystemExit) as raised:
        main(call.split())
    assert (raised.value.code, files()) == (2, ["sketch.json"])


@pytest.mark.parametrize(("blocked", "call"), [("moderngl", "build sketch.json -o a.stl"), ("numpy", "--help")])
def test_a_command_does_not_import_what_it_does_not_need(blocked, call):
    code = f"import sys; sys.modules[{blocked!r}] = None; from app.cli.main import main; sys.exit(main({call.split()}))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_a_built_document_keeps_its_solid_and_size_for_later_commands(monkeypatch):
    assert main(["build", "sketch.json", "-o", "a.inkform", "-o", "a.stl", "-o", "a.png", "--width", "80"]) == 0
    monkeypatch.setattr("app.document.solids.reconstruct", None)
    assert main(["build", "a.inkform", "-o", "b.stl", "--report", "r.json"]) == 0
    assert main(["render", "a.inkform", "-o", "b.png"]) == 0
    assert [Path(f"a.{kind}").read_bytes() == Path(f"b.{kind}").read_bytes() for kind in ("stl", "png")] == [True] * 2
    assert main(["build", "a.inkform", "-o", "a.inkform", "--width", "40"]) == 0
    assert main(["build", "a.inkform", "-o", "c.stl"]) == 0
    assert trimesh.load("c.stl").extents[0] == pytest.approx(40)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("call", [[], ["sketch.json"], ["view", "sketch.json"]])
def test_without_a_display_a_window_is_refused_in_one_line(monkeypatch, capsys, call):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert main(call) == 1
    assert capsys.readouterr().err.startswith("inkform: there is no display")


def test_clean_writes_every_output_and_beautifies_when_asked():
    box = timed([(0, 0), (300, 9), (296, 205), (-5, 198), (2, 6)])
    Path("flat.json").write_text(sketch_json(Sketch((box, timed(arc(0, 90) + 600), Stroke(np.array([[9.0, 500]]))))))
    assert main(["clean", "flat.json", "-oa.svg", "-oa.dxf", "-oa.json", "-oa.inkform", "--report", "r.json"]) == 0
    report = json.loads(Path("r.json").read_text())
    found = [[(each["class"], each["quarters"]) for each in one["primitives"]] for one in report["objects"]]
    assert (report["strokes"], found) == (3, [[("L", None)] * 4, [("CA", 1)], [("FO", None)]])
    assert (len(read_sketch("a.json").strokes), report["relations"], len(report["warnings"])) == (6, [], 1)
    assert main(["clean", "a.inkform", "-ob.svg"]) == 0
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes()
    assert main(["clean", "flat.json", "-oa.svg", "--beautify", "--no-snap", "--report", "r.json"]) == 0
    sides = [
        np.subtract(each["end"], each["start"])
        for each in json.loads(Path("r.json").read_text())["objects"][0]["primitives"]
    ]
    assert np.abs(sides).min(axis=1) == pytest.approx(0, abs=1e-9)


def test_several_inputs_are_built_and_one_failure_does_not_stop_the_rest(capsys):
    Path("ßeta.SVG").write_bytes(as_svg(studio(body(150, 200, 120)).hand.sketch()))
    Path("bad.json").write_text("{")
    assert main(["build", "bad.json", "sketch.json", "ßeta.SVG", "-o", "{name}.stl", "--report", "{name}.txt"]) == 1
    assert [name for name in files() if name.endswith((".stl", ".txt"))] == [
        "sketch.stl",
        "sketch.txt",
        "ßeta.stl",
        "ßeta.txt",
    ]
    said = capsys.readouterr()
    assert (said.err.count("\n"), "bad.json" in said.err, said.out.splitlines()[-1]) == (1, True, "2 of 3 done")


def test_several_inputs_never_write_over_one_another(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["build", "sketch.json", "example:toaster", "-o", "a.stl"])
    assert main(["build", "sketch.json", "sketch.svg", "-o", "{name}.stl"]) == 1
    assert ("would use this file" in capsys.readouterr().err, files()) == (True, ["sketch.json"])


def test_without_the_extra_step_says_how_to_install_it(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "recon3d.export.step.writing", None)
    assert main(["build", "sketch.json", "-o", "a.stl", "-o", "a.step"]) == 1
    assert ("run.py cad" in capsys.readouterr().err, files()) == (True, ["sketch.json"])


def test_parts_tolerance_and_sheet_reach_their_files():
    options = ["--parts", "--tolerance", "0.5", "--sheet"]
    assert (
        main(["build", "example:tutorial", "-oa.obj", "-oa.svg", *options])
        == main(["build", "example:tutorial", "-ob.obj"])
        == 0
    )
    coarse, usual = (Path(name).read_text() for name in ("a.obj", "b.obj"))
    assert (coarse.count("\no "), usual.count("\no "), "Third-angle" in Path("a.svg").read_text()) == (2, 1, True)
    assert coarse.count("\nf ") < usual.count("\nf ")
