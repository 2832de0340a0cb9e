"""What GLSL leaves undefined works on one driver and not on the next, so the sources are read for it."""

import re
from importlib.resources import files

SOURCE = "\n".join(each.read_text() for each in (files("render.gl") / "shaders").iterdir())


def test_no_smoothstep_has_its_edges_reversed():
    edges = re.findall(r"smoothstep\((-?[\d.]+), (-?[\d.]+),", SOURCE)
    assert edges
    assert [(low, high) for low, high in edges if float(low) >= float(high)] == []


def test_every_power_and_root_has_a_clamped_base():
    bases = re.findall(r"\b(?:pow|sqrt|log)\((\w*)", SOURCE)
    assert bases
    assert set(bases) <= {"max", "clamp", "abs"}
