"""What some strokes beside a solid may have been meant as, likeliest first."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from core2d.errors import InkformError
from core2d.polyline import arc_lengths, resample, turning
from core2d.progress import stage
from core2d.strokes.stroke import Stroke
from recon3d.camera.camera import Camera
from recon3d.drawn_parts.exact_parts import make_in_model, with_staged_parts
from recon3d.drawn_parts.implied_sides import implied_sides
from recon3d.drawn_parts.lone_outline import lone_outline, loose_ends
from recon3d.drawn_parts.seating import meets
from recon3d.drawn_parts.staged_search import PAPER_THIN, Staged, completed, further_parts, tubes
from recon3d.drawn_parts.stages import Setting, settings
from recon3d.editing.main_sizes import main_size
from recon3d.editing.parts import add_part
from recon3d.makes import MAKES, Candidate, Make
from recon3d.solids.model import Model
from recon3d.solids.part import Part

_OFFERED = 4
_CONVINCING_SHARE, _CONVINCING_SUPPORT = 0.8, 0.72  # of the ink that a part explains, and of its lines that have ink
_PLAUSIBLE = 0.45  # with less of either, a part is not offered at all
_TUBE_OF_SOLID, _TUBE_OF_LINE = 0.035, 0.07  # the most radius of a tube along a lone line, as shares of those two
_CORNER = np.radians(40)
_HOW = "draw its outline and its edges where it meets the solid, as you would sketch it"


def candidates(model: Model, strokes: Sequence[Stroke], camera: Camera, *, paired: bool = False) -> list[Candidate]:
    """Read strokes that were drawn in a view of a model. Raises `InkformError` if they show no part.

    With `paired`, a part beside the mirror plane gets its twin even if that was not drawn.
    """
    strokes = [stroke for stroke in strokes if np.ptp(stroke.points, axis=0).any()]
    starts = settings(model, [*strokes, *implied_sides(strokes)], camera) if strokes else []
    if not starts:
        raise InkformError("there are no lines to make a part of", _HOW)
    usual = Staged(starts[0].stage, starts[0].stage.scene, 0.0, paired)
    if _is_one_open_line(strokes) and not meets(usual.scene, usual.scene.sheet.dashes.points):
        raise InkformError("the strokes make one open line, which does not touch the solid", _HOW)
    read = _read(starts, paired=paired)

    # A reading of the strokes as a part's lines comes before the parts of assumed thickness only if it convinces.
    template = Part(model.parts[0].form, paired=paired, strokes=tuple(strokes))
    found = list(_built(read, template))
    assumed = list(_assumed(usual, camera, template))
    if read and _convinces(read[0]) and (_make(read[0]) == "sweep" or not _is_one_open_line(strokes)):
        found += assumed
    else:
        found = assumed + found
    if not found:
        raise InkformError("the strokes outline no part, and are no open line that touches the solid", _HOW)
    return found


def _read(starts: Sequence[Setting], *, paired: bool) -> list[Staged]:
    """Search every stage, finish the best start of each of the leading makes, and return the plausible, best first."""
    firsts: list[Staged] = []
    for index, setting in enumerate(starts):
        with stage(0.5 * index / len(starts), 0.5 * (index + 1) / len(starts)):
            firsts += further_parts(Staged(setting.stage, setting.stage.scene, setting.charge, paired), setting.makes)
    best = {_make(each): each for each in sorted(firsts, key=lambda each: each.value)}  # the last of a make stays
    with stage(0.5, 1.0):
        leading = sorted(best.values(), key=lambda each: -each.value)[:_OFFERED]
        read = [completed(each, alike=index > 0) for index, each in enumerate(leading)]
    return sorted(filter(_is_plausible, read), key=lambda each: -each.value)


def _make(staged: Staged) -> Make:
    return make_in_model(staged.scene.blanks[0], staged.stage)


def _is_plausible(staged: Staged) -> bool:
    """A paper-thin part can be laid along any lone line, which is more likely the middle of a tube."""
    thinnest = min(float(np.ptp(blank.bounds, axis=0).min()) for blank in staged.scene.blanks)
    return min(staged.scene.share_explained, staged.scene.support) > _PLAUSIBLE and thinnest > PAPER_THIN


def _convinces(staged: Staged) -> bool:
    return staged.scene.share_explained > _CONVINCING_SHARE and staged.scene.support > _CONVINCING_SUPPORT


def _is_one_open_line(strokes: Sequence[Stroke]) -> bool:
    """One open line could be the outline of any bump, but is more often the middle of a handle or a side profile."""
    return len(loose_ends(strokes)) == 2 and (len(strokes) == 1 or _has_corner(strokes))


def _has_corner(strokes: Sequence[Stroke]) -> bool:
    """Tell whether one stroke turns sharply, or several meet end to end."""
    if len(strokes) > 1:
        return len(loose_ends(strokes)) < 2 * len(strokes)
    return bool(np.abs(turning(resample(strokes[0].points, 50), 2)).max() > _CORNER)


def _built(read: Sequence[Staged], template: Part) -> Iterator[Candidate]:
    for staged in read:
        with suppress(InkformError):  # its parts make no solid, so the next takes its place
            yield Candidate(_make(staged), with_staged_parts(staged, template))


def _assumed(start: Staged, camera: Camera, template: Part) -> Iterator[Candidate]:
    """Yield the parts whose thickness was not drawn: a side profile, and tubes along lines that touch the solid."""
    model, strokes, scene = start.stage.model, template.strokes, start.scene
    profiles, wires = list[Candidate](), list[Candidate]()
    if prism := lone_outline(model, strokes, camera):
        with suppress(InkformError):
            profiles.append(Candidate("prism_x", add_part(model, Part(prism, strokes=strokes), MAKES["prism_x"])))
    ends = [scene.sheet.dashes.points[span][[0, -1]] for span in scene.sheet.dashes.spans]
    if len(loose_ends(strokes)) >= len(ends) and all(meets(scene, pair) for pair in ends):
        longest = max(float(arc_lengths(stroke.points)[-1]) for stroke in strokes) / camera.scale
        along = tubes(start, min(_TUBE_OF_SOLID * main_size(model), _TUBE_OF_LINE * longest))
        wires += _built([along] if along.scene.blanks else [], template)
    yield from profiles + wires if _has_corner(strokes) else wires + profiles
