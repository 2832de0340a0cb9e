"""Deciding what each point of a sketch's ink draws: a line of the solid, a detail on a face, or neither."""

from dataclasses import dataclass

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.drawing import Drawing
from core2d.polyline import arc_lengths, geometry, runs
from recon3d.solids.casting import MISSED, Hits, cast
from recon3d.solids.model import Model
from render.binding.edge_ink import EdgeInk, box_tracks
from render.binding.face_ink import face_labels
from render.binding.ink_samples import Ink
from render.binding.line_matching import UNBOUND, lines_of, matched
from render.binding.loose import hidden_edge_strokes, is_in_the_air, ruled_over_curves
from render.binding.nearest_points import Skin
from render.binding.section_ink import Section, lay_sections
from render.binding.seen_lines import Guides
from render.binding.stroke_roles import StrokeRoles
from render.binding.tracks import Track, onto_solid

_HOOK = 0.04  # of the drawing's size: what a stroke does for this long beyond its line is still that line's ink
_OVER_LOOP = 0.015  # of the drawing's size: how far a line within a loop may run over it
# What makes a stroke a loop on a face, in shares of the stroke.
_LOOP_GAP = 0.25  # the most that its ends are apart
_LOOP_ON_LINES = 0.5  # the most of it that runs along lines
_LOOP_ON_SOLID = 0.9  # the least of it that is over the solid


@dataclass(frozen=True, eq=False)
class InkLabels:
    """What each of the ink's n points draws, with all that was measured on the way."""

    lines: IntArray
    """(n,) its line, or `UNBOUND`. The edges of `edge_ink` are numbered first, and then the lines of `guides`."""
    faces: IntArray
    """(n,) the `face_labels` of the face that it lies on if it is on no line, or `MISSED` for loose ink."""
    hits: Hits
    """Where on the solid each point lies."""
    edge_ink: EdgeInk
    guides: Guides
    tracks: list[Track]
    """Of all the edges of traced boxes, whether they were drawn or not."""
    sections: list[Section]
    skin: Skin

    @property
    def on_faces(self) -> BoolArray:
        """(n,) whether each point is a detail on a face."""
        return np.asarray((self.lines == UNBOUND) & (self.faces != MISSED))

    @property
    def carriers(self) -> IntArray:
        """(n,) a number that points share if they are on one line, on one face, or loose. Lines count downwards."""
        return np.where(self.lines == UNBOUND, self.faces, MISSED - 1 - self.lines)


def label_ink(ink: Ink, drawing: Drawing, model: Model, sharp: Model) -> InkLabels:
    """Sort a drawing's ink. `sharp` is the model without its roundings and hollows."""
    roles = StrokeRoles.of(model, ink.stroke_count)
    tracks = box_tracks(model)
    boxes = {track.part for track in tracks}
    may_be_line = np.array(
        [each.is_line and each.role not in ("detail", "construction") for each in ink.sketch.strokes]
    )
    may_be_line = may_be_line[ink.strokes]

    # A traced box knows the strokes of its edges. All other lines are sought among the ink that is left.
    edge_ink = EdgeInk.of([track for track in tracks if track.edge.trace is not None], drawing, ink)
    free = (edge_ink.edges == UNBOUND) & may_be_line
    guides = matched(Guides.of(sharp, boxes), ink, roles, free)
    straightened = onto_solid(ink.paper, edge_ink.tracks, guides, ink.size)
    hits = cast(straightened, sharp.mesh, model.camera)
    on_guides = lines_of(guides, ink, roles, free, hits.hit)
    lines = np.where(on_guides == UNBOUND, edge_ink.edges, on_guides + len(edge_ink.tracks))
    lines[~may_be_line] = UNBOUND

    # A box has flat faces, so a curved stroke on one is a detail and no section.
    is_on_box = _mostly_on_parts(hits, ink, boxes)
    skin = Skin(sharp.mesh, float(sharp.size.max()))
    may_be_section = (lines == UNBOUND) & may_be_line & ~is_on_box[ink.strokes]
    sections = lay_sections(hits, straightened, ink, may_be_section, skin, model.camera, roles.hidden | roles.section)
    faces = face_labels(hits)

    # Strokes that show what is behind or inside the solid must not be painted on the faces before it.
    see_through = hidden_edge_strokes(straightened, ink, tracks)
    see_through &= ~_within_loops(ink, lines, faces, see_through)
    see_through |= roles.hidden | (ruled_over_curves(ink, hits, skin.size) & ~is_on_box & ~roles.section)
    see_through[[section.stroke for section in sections]] = False

    for stroke, span in enumerate(ink.spans):
        _settle_stroke(ink, stroke, lines[span], faces[span], is_see_through=bool(see_through[stroke]))
    return InkLabels(lines, faces, hits, edge_ink, guides, tracks, sections, skin)


def _mostly_on_parts(hits: Hits, ink: Ink, keys: set[int]) -> BoolArray:
    """Flag each stroke of which most that falls on the solid falls on one of these parts."""
    on_parts = np.bincount(ink.strokes, hits.hit & np.isin(hits.parts, list(keys)))
    return np.asarray(2 * on_parts > np.bincount(ink.strokes, hits.hit))


def _settle_stroke(ink: Ink, stroke: int, lines: IntArray, faces: IntArray, *, is_see_through: bool) -> None:
    """Change the labels of one stroke's points, in place, by what the stroke is as a whole."""
    role, paper = ink.sketch.strokes[stroke].role, ink.paper[ink.spans[stroke]]
    for start, stop in runs(lines == UNBOUND):
        is_hook = (stop - start) * ink.step < _HOOK * ink.size and stop - start < len(paper)
        if is_hook:
            lines[start:stop] = lines[start - 1] if start else lines[stop]
    if _is_loop_on_face(paper, lines, faces):
        lines[:] = UNBOUND
    is_loose = is_see_through or is_in_the_air(paper, faces[lines == UNBOUND], ink.size)
    if role == "construction" or (is_loose and role != "detail"):
        faces[:] = MISSED


def _within_loops(ink: Ink, lines: IntArray, faces: IntArray, asked: BoolArray) -> BoolArray:
    """Of the strokes that are `asked` about, flag those that stay within a loop on a face, as a grille's lines do."""
    within = np.zeros(len(asked), dtype=bool)
    if not asked.any():
        return within
    for span in ink.spans:
        if _is_loop_on_face(ink.paper[span], lines[span], faces[span]):
            area = geometry(ink.paper[span]).convex_hull.buffer(_OVER_LOOP * ink.size)
            for stroke in np.flatnonzero(asked).tolist():
                within[stroke] |= area.contains(geometry(ink.paper[ink.spans[stroke]]))
    return within


def _is_loop_on_face(points: FloatArray, lines: IntArray, faces: IntArray) -> bool:
    """Tell whether a stroke is a closed detail, which stays whole even where it passes close to a line."""
    is_closed = np.hypot(*(points[-1] - points[0])) < _LOOP_GAP * arc_lengths(points)[-1]
    return bool(is_closed and (lines != UNBOUND).mean() < _LOOP_ON_LINES and (faces != MISSED).mean() > _LOOP_ON_SOLID)
