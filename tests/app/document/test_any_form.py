"""Documents whose solids are no boxes: saved, damaged, read again and exported."""

import json
import struct
import zipfile
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from app.document import ink, modelling, solids
from app.document.document import Solid, Steering
from app.document.file_format import document_bytes
from app.document.outputs import Options, contents
from core2d import InkformError
from recon3d.editing import parts
from recon3d.solids.part import Part
from render.orbit import Pose
from tests import products
from tests.documents import archive, members, objects_in, opened
from tests.models import move_part, seen
from tests.products import cylinder, document_of, product

MODELS = {
    **{kind: lambda make=make: product(make()) for kind, make in products.FORMS.items()},
    "trimmed": lambda: product(products.trimmed_wedge()),
    "mug": products.mug,
    "rack": products.rack,
}


def ink_points(document):
    """Where the ink that was drawn on the solid lies in space."""
    model, marks = document.solid.model, [mark for each in document.additions for mark in each.marks]
    return [
        model.part(mark.part).face(mark.face).at(*mark.coordinates.T) * (-1 if mark.twin else 1, 1, 1) for mark in marks
    ]


@pytest.mark.parametrize("name", MODELS)
def test_a_saved_model_comes_back_to_the_last_bit(name, tmp_path):
    document = document_of(MODELS[name]())
    again = opened(tmp_path, document_bytes(document))
    assert document_bytes(again) == document_bytes(document)
    assert again.solid.model.mesh.volume == pytest.approx(document.solid.model.mesh.volume, rel=1e-12)


@pytest.mark.parametrize("hidden", [False, True])
@pytest.mark.parametrize(
    ("make", "damage"),
    [
        (products.tube, lambda form, _: form.update(squareness=-2.0)),
        (products.tube, lambda form, _: form["spine"].update(shape=[3, 4])),
        (products.tube, lambda form, _: form["frame"].update(shape=[4, 3])),
        (products.tube, lambda form, numbers: numbers[form["spine"]["at"] :][:12].fill(1.0)),
        (products.tube, lambda form, numbers: numbers[form["sizes"]["at"] :][:8].fill(-1.0)),
        (products.mouse, lambda form, _: form.update(squareness=[2.0])),
        (products.mouse, lambda form, _: form["stations"].update(shape=[2, 5])),
        (products.mouse, lambda form, numbers: numbers[form["stations"]["at"] :][:1].fill(500.0)),
        (products.mouse, lambda form, numbers: numbers[form["frame"]["at"] :][:12].fill(0.0)),
        (products.bracket, lambda form, _: form.update(holes=[[]])),
        (products.bracket, lambda form, _: form["holes"][0][0].update(radius=300.0)),
        (products.trimmed_wedge, lambda form, _: form["trim"].update(depth=-5.0)),
        (products.trimmed_wedge, lambda form, _: form["trim"].update(type="revolution")),
    ],
)
def test_a_damaged_form_is_refused_on_opening(tmp_path, make, damage, hidden):
    structure, numbers = members(document_bytes(document_of(product(cylinder(9, 9), Part(make(), hidden=hidden)))))
    numbers = np.frombuffer(numbers).copy()
    damage([each for each in objects_in(structure) if each["type"] == "part"][1]["form"], numbers)
    with pytest.raises(InkformError, match="damaged"):
        opened(tmp_path, archive(structure, numbers.tobytes()))


@pytest.mark.parametrize("kind", products.FORMS)
def test_a_typed_size_outlasts_a_new_reading(kind):
    document = document_of(MODELS[kind]())
    sized = solids.set_size(solids.set_size(document, 2, 300), 0, 90, alone=True)
    assert sized.solid.model.size[[0, 2]] == pytest.approx([90, 300], rel=1e-3)
    assert solids.with_solid(sized, document.solid).solid.model.size == pytest.approx(sized.solid.model.size, rel=1e-3)


@pytest.mark.parametrize("kind", products.FORMS)
def test_mirrored_ink_lands_on_the_other_half(kind):
    document = document_of(MODELS[kind]())
    stroke = seen(document.solid.model, [(32, -25, 38), (34, -15, 42)])
    drawn, mirrored = ink_points(ink.draw_on(document, stroke, Pose(), mirror=True))
    assert drawn[:, 0].min() > 10
    assert mirrored[[0, -1]] == pytest.approx(drawn[[0, -1]] * (-1, 1, 1), abs=0.5)


def test_ink_stays_on_an_added_part_whose_key_a_new_reading_takes():
    document = document_of(products.rack(1))
    model = parts.add_part(document.solid.model, Part(cylinder(16, 30, (30, 40, 30))), "Cup")
    stroke = seen(model, [(24, 36, 60), (36, 44, 60)])
    document = ink.draw_on(modelling.with_model(document, model), stroke, Pose(), mirror=False)
    document = modelling.with_model(document, move_part(model, 3, np.array([0, -70.0, 0])))
    again = solids.with_solid(document, Solid(products.rack(), ()))
    assert [again.solid.model.part(mark.part).name for mark in again.additions[0].marks] == ["Cup 1"]
    assert ink_points(again)[0] == pytest.approx(ink_points(document)[0])


def test_readings_without_corners_are_told_apart_and_a_choice_among_them_stands(monkeypatch):
    models = [product(cylinder(55, 120)), product(cylinder(55, 121)), product(products.mouse())]
    monkeypatch.setattr(solids, "long_shots", lambda *_: [])
    monkeypatch.setattr(solids, "bind", lambda *_: [])
    document = solids.steer(document_of(models[0]), Steering(reading=1))
    solid = solids.read(document, models)
    assert (solid.model, solid.readings) == (models[2], 2)
    assert solids.read(solids.with_solid(document, solid), models).model is models[2]


def test_a_part_named_after_a_layer_is_only_text_in_every_export():
    name = '</script><b a="1">&amp; #1 \\ ${title}\nv 0 0 0'
    model = product(cylinder(20, 20), cylinder(10, 40))
    document = document_of(replace(model, parts=(replace(model.parts[0], name=name), model.parts[1])))
    paths = [Path(f"a.{suffix}") for suffix in ("3mf", "obj", "glb", "html")]
    three_mf, obj, glb, page = contents(document, paths, Options(parts=True), pytest.fail).values()
    shown = name.replace("\n", " ")
    with zipfile.ZipFile(BytesIO(three_mf)) as package:
        root = ElementTree.fromstring(package.read("3D/3dmodel.model"))
    assert shown in [each.get("name") for each in root.iter()]
    assert b"\nv 0 0 0\n" not in obj
    assert shown in [node.get("name") for node in json.loads(glb[20:][: struct.unpack("<I", glb[12:16])[0]])["nodes"]]
    assert (b"<b a=" in page, b"&lt;b a=" in page) == (False, True)
