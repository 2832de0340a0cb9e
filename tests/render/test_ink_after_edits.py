"""What recesses, bosses and roundings do to the ink of a sketched box."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from app.document import solids
from app.document.document import Document
from harness.hand import Hand
from harness.studio import Studio, body, oval, viewpoint
from recon3d.editing.hollowing import hollow_out
from recon3d.editing.parts import round_edges
from recon3d.solids.rounding import Rounding
from render.binding.marks import EdgeMark, FaceMark, LooseMark
from render.orbit import Pose, orbit
from tests.models import pushed

SLATS = 7


def scene_of(studio):
    document = Document(studio.hand.sketch())
    return solids.with_solid(document, solids.read(document)).scene


@cache
def grille():
    """A circle on the front of a box, whose last strokes are the slats from side to side of it."""
    part = body(150, 120, 200)
    studio = Studio(part, viewpoint(part, "three-point", 34, 20), Hand(np.random.default_rng(3)))
    studio.edges(2)
    studio.on("front", oval(0.5, 0.5, 0.36, 0.27), 0.8, 2)
    for height in np.linspace(-0.8, 0.8, SLATS):
        half = 0.36 * np.sqrt(1 - height**2)
        studio.line("front", (0.5 - half, 0.5 + 0.27 * height), (0.5 + half, 0.5 + 0.27 * height), 0.6)
    return scene_of(studio)


@cache
def slab():
    part = body(75, 150, 6)
    studio = Studio(part, viewpoint(part, "three-point", 34, 35), Hand(np.random.default_rng(5), 1.6))
    studio.edges(3)
    return scene_of(studio)


@pytest.mark.parametrize("depth", [-8.0, -60.0, 8.0])
def test_every_slat_of_a_grille_goes_onto_the_floor_of_its_recess_or_the_top_of_its_boss(depth):
    scene = replace(grille(), model=pushed(grille().model, "front", 54.0, depth))
    floor = scene.model.parts[1].form.handles["depth"][1]
    for stroke in range(len(scene.sketch.strokes))[-SLATS:]:
        rows = np.array([mark.stroke == stroke for mark in scene.ink])[scene.ribbons.owners]
        places = scene.ribbons.points["place"][rows & (scene.ribbons.points["turned"] > 0)]
        on_floor = places[np.abs(places[:, 1] - floor) < 1.5]
        assert len(on_floor) > 0.8 * len(places)
        assert np.ptp(on_floor[:, 0]) > 50


def test_no_detail_hangs_over_the_open_face_of_a_hollow():
    scenes = (replace(grille(), model=hollow_out(grille().model, 0, 5.0, [face])) for face in ("top", "front"))
    assert [any(isinstance(mark, FaceMark) and mark.face == "front" for mark in each.ink) for each in scenes] == [
        True,
        False,
    ]


def test_the_strokes_of_rounded_edges_show_as_they_did():
    def shown(scene):
        edges = np.array([isinstance(mark, EdgeMark) and mark.origin == "sketch" for mark in scene.ink])
        strengths = scene.ribbons.shown(orbit(scene.model.camera, Pose(0.3)))
        return [strengths[scene.ribbons.owners == index].max() for index in np.flatnonzero(edges)]

    rounded = replace(grille(), model=round_edges(grille().model, 0, None, Rounding(8.0)))
    assert (np.median(shown(rounded)), np.mean(shown(rounded))) == (1, pytest.approx(np.mean(shown(grille())), abs=0.1))


@pytest.mark.parametrize(("edges", "radius"), [(None, 3.5), (["front_right", "back_right"], 18.0)])
def test_no_ink_is_left_in_the_air_round_a_rounded_slab(edges, radius):
    assert any(isinstance(mark, LooseMark) for mark in slab().ink)
    scene = replace(slab(), model=round_edges(slab().model, 0, edges, Rounding(radius)))
    assert not any(isinstance(mark, LooseMark) for mark in scene.ink)
    assert scene.marks == slab().marks
