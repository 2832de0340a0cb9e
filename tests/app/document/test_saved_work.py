"""Documents that earlier releases saved open with the same solids and the same ink."""

import json
from dataclasses import MISSING, fields

import numpy as np
import pytest
from PIL import Image

from app.document.file_format import document_bytes, read_document
from app.document.migrations import VERSION, migrated
from app.document.stored_types import STORED_TYPES
from tests.documents import FIXTURES, members, objects_in, opened
from tests.fixtures.record import measures, picture
from tests.looks import grey, inked

SAVED = sorted(FIXTURES.glob("*.inkform"))
each_fixture = pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)


def values_in(node, numbers, place=()):
    """Every value of a document's JSON but its tags, by its place, with arrays read from the numbers."""
    if isinstance(node, dict) and node.keys() == {"at", "shape"}:
        return {place: (node["shape"], numbers[8 * node["at"] :][: 8 * int(np.prod(node["shape"]))])}
    if not isinstance(node, dict | list):
        return {place: node}
    children = node.items() if isinstance(node, dict) else enumerate(node)
    found = [values_in(child, numbers, (*place, key)) for key, child in children if key not in ("type", "version")]
    return {key: value for each in found for key, value in each.items()}


def test_every_version_has_a_fixture():
    assert {members(path.read_bytes())[0]["version"] for path in SAVED} == set(range(1, VERSION + 1))


def test_the_fixtures_hold_every_stored_type_with_every_field_in_use():
    saved = []
    for path in SAVED:
        structure, _ = members(path.read_bytes())
        saved += objects_in(migrated(structure, structure["version"]))
    unused = set()
    for stored in STORED_TYPES:
        # All kinds of mark share some fields, which need to be in use in only one of them.
        kin = [each for each in saved if each["type"].split("_")[-1] == stored.tag.split("_")[-1]]
        defaults = {each.name: each.default for each in fields(stored.dataclass) if each.default is not MISSING}
        unused |= {stored.tag} - {each["type"] for each in saved}
        for name, attribute in stored.fields.items():
            idle = [None, [], {}, json.loads(json.dumps(defaults.get(attribute)))]
            if all(each.get(name) in idle for each in kin):
                unused.add(f"{stored.tag}.{name}")
    assert not unused, "put these into the sample in tests/fixtures/save.py, and run it"


@each_fixture
def test_a_fixture_has_the_solids_that_it_was_saved_with(path):
    now, then = measures(read_document(path)), json.loads(path.with_suffix(".json").read_text())
    assert now["ink"] == then["ink"]
    # The forms are exact, and only their meshes may change, within the usual tolerance.
    assert now["volume"] == pytest.approx(then["volume"], rel=1e-3)
    assert np.array(now["bounds"]) == pytest.approx(np.array(then["bounds"]), abs=0.15)
    assert now["parts"] == [part | {"volume": pytest.approx(part["volume"], rel=3e-3)} for part in then["parts"]]


@each_fixture
def test_a_fixture_looks_as_it_did_when_it_was_saved(path):
    with Image.open(path.with_suffix(".png")) as then:
        now = picture(read_document(path))
        for one, other in ((now, then), (then, now)):
            dark = np.argwhere(grey(one) < 0.5)[:, ::-1]
            assert len(dark) > 1000
            assert inked(other, dark, within=2.0, darker=0.7).mean() > 0.98


@each_fixture
def test_saving_a_fixture_again_keeps_every_value(path, tmp_path):
    content = document_bytes(read_document(path))
    assert values_in(*members(path.read_bytes())).items() <= values_in(*members(content)).items()
    assert members(content)[0]["version"] == VERSION
    assert document_bytes(opened(tmp_path, content)) == content
