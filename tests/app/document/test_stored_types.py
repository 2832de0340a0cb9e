"""The table of stored types covers the classes, and the file does not depend on their names."""

import json
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import get_args, get_type_hints

import numpy as np
import pytest

from app.document.document import Document
from app.document.packing import TAG, pack, unpack
from app.document.stored_types import STORED_TYPES
from core2d.arrays import FloatArray
from core2d.strokes.stroke import Pen
from render.binding.marks import LooseMark
from tests.looks import ROOT

each_type = pytest.mark.parametrize("stored", STORED_TYPES, ids=lambda stored: stored.tag)


def classes_within(annotation, found):
    """Add to a set the dataclasses that a value with this annotation can hold, at any depth."""
    if is_dataclass(annotation) and annotation not in found:
        found.add(annotation)
        hints = get_type_hints(annotation)
        for each in fields(annotation):
            classes_within(hints[each.name], found)
    for argument in get_args(annotation):
        classes_within(argument, found)
    return found


def test_every_class_that_a_document_can_hold_is_in_the_table_once():
    assert {each.dataclass for each in STORED_TYPES} == classes_within(Document, set())
    assert len({each.tag for each in STORED_TYPES}) == len({each.dataclass for each in STORED_TYPES})
    assert len({each.tag for each in STORED_TYPES}) == len(STORED_TYPES)


@each_type
def test_the_table_knows_every_field_of_a_stored_class(stored):
    assert sorted([*stored.fields.values(), *stored.unsaved]) == sorted(each.name for each in fields(stored.dataclass))
    assert TAG not in stored.fields


@each_type
def test_the_manual_describes_every_field(stored):
    manual = (ROOT / "docs" / "document-format.md").read_text(encoding="utf-8").splitlines()
    rows = "".join(row for row in manual if row.startswith("|") and f"`{stored.tag}`" in row.split("|")[1])
    assert [name for name in stored.fields if f"`{name}`" not in rows] == []


def test_renaming_a_class_and_its_attribute_does_not_change_the_file():
    @dataclass(frozen=True, kw_only=True)
    class FloatingInk:
        pen: Pen
        pressures: FloatArray
        origin: str
        stroke: int | None
        shifts: FloatArray | None
        part: int
        twin: bool
        positions: FloatArray

    renamed = [
        replace(each, dataclass=FloatingInk, attributes={"points": "positions"}) if each.tag == "loose_mark" else each
        for each in STORED_TYPES
    ]
    data, numbers = pack(LooseMark(pen=Pen(2.0), pressures=np.ones(3), origin="sketch", stroke=4, points=np.eye(3)))
    ink = unpack(json.loads(json.dumps(data)), numbers, FloatingInk, renamed)
    assert (ink.stroke, ink.positions.tolist()) == (4, np.eye(3).tolist())
    assert pack(ink, renamed) == (data, numbers)
