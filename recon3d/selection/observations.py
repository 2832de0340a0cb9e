"""Which strokes each part of a scene was read from, and what the layers of those strokes call it."""

from collections import Counter

import numpy as np

from core2d.arrays import IntArray
from core2d.reading.layers import is_automatic
from core2d.strokes.stroke import Sketch
from recon3d.scoring.contours import CREASE, HIDDEN, SCAFFOLD, SEAM, SECTION, SILHOUETTE
from recon3d.scoring.matching import UNMATCHED
from recon3d.scoring.score import Scene
from recon3d.solids.part import Observation

_NOBODY = -1
_NEAR = 0.25  # the share of its prize that a dash must have earned
_OWN_LAYER = 0.6  # of a part's strokes, which must be on one layer for the part to take its name


def observations(scene: Scene) -> list[tuple[Observation, ...]]:
    """For each blank, list the strokes along its creases, silhouettes, sections and hidden edges."""
    owners, roles = dash_owners(scene)

    def strokes_of(owner: int, *played: int) -> tuple[int, ...]:
        return scene.sheet.dashes.strokes_of((owners == owner) & np.isin(roles, played))

    found = []
    for owner in range(len(scene.blanks)):
        each = (
            Observation("crease", strokes_of(owner, CREASE, SEAM)),
            Observation("silhouette", strokes_of(owner, SILHOUETTE)),
            Observation("section", strokes_of(owner, SECTION)),
            Observation("hidden", strokes_of(owner, HIDDEN)),
        )
        found.append(tuple(observation for observation in each if observation.strokes))
    return found


def layer_of(sketch: Sketch, seen: tuple[Observation, ...]) -> str | None:
    """Find the layer that most of a part's strokes are on, unless a program and not the designer has named it."""
    layers = Counter(sketch.strokes[stroke].layer for each in seen for stroke in each.strokes)
    name, count = layers.most_common(1)[0] if layers else (None, 0)
    return name if name and count >= _OWN_LAYER * layers.total() and not is_automatic(name) else None


def dash_owners(scene: Scene) -> tuple[IntArray, IntArray]:
    """Give the blank and the role of the line that each dash was matched with. A bounding box is no blank's line."""
    own, sections, matches = scene.lines
    prizes = scene.sheet.dashes.prizes
    # Sections are numbered backwards from -2, and `UNMATCHED` is -1.
    faces = np.concatenate([own["face"], sections["face"][::-1], [0]])[matches.samples]
    roles = np.concatenate([own["role"], sections["role"][::-1], [0]])[matches.samples]
    face_owners = np.repeat(np.arange(len(scene.blanks)), [len(blank.cage.shells) for blank in scene.blanks])
    offered = np.select([roles == SECTION, roles == HIDDEN], [prizes.section, prizes.faint], prizes.visible)
    near = (matches.samples != UNMATCHED) & (matches.earned > _NEAR * offered)
    return np.where(near & (roles != SCAFFOLD), face_owners[faces], _NOBODY), roles
