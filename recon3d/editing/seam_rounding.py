"""Rounding the seam between two parts, so that a handle or a spout flows into its body."""

from collections.abc import Collection
from dataclasses import replace
from itertools import combinations

from core2d.errors import InkformError
from recon3d.editing.parts import change_part
from recon3d.solids.finishing import Blend, blend, blends
from recon3d.solids.model import Model
from recon3d.solids.part import Part, Seam
from recon3d.solids.seam_lines import SeamLine, meeting_parts, seam_lines

_FITS = 0.75  # of the radius: a seam that has mostly less than this has given way
_RADII = (1e-3, 1.0)  # of the model's size: the least and the most that a seam can be rounded by


def round_seam(model: Model, first: int, second: int, radius: float | None) -> Model:
    """Round wherever the parts with two keys meet, by so many millimetres. None or 0 makes the seam sharp again.

    One of them may be a cut, whose rim is then rounded. Raises `InkformError` if they do not meet, or if the radius
    does not fit along at least half of the seam.
    """
    earlier, later = _ordered(model, first, second)
    seams = tuple(seam for seam in later.seams if seam.other != earlier.key)
    if radius is None or radius == 0:
        return change_part(model, later.key, seams=seams)
    low, high = (share * float(model.size.max()) for share in _RADII)
    if not low <= radius <= high:
        raise InkformError(
            f"a seam cannot be rounded by {radius:.3g} mm",
            f"give from {low:.2g} to {high:.0f} mm, or 0 for a sharp one",
        )
    for part in (earlier, later):
        if part.hidden:
            raise InkformError(f"“{part.name}” is hidden", "show it first")
    shown, names = _shown(model), f"“{earlier.name}” and “{later.name}”"
    made = blend(shown, shown.index(earlier), shown.index(later), radius)
    if not made.lines:
        raise InkformError(f"{names} do not meet in a seam", "move one of them a little way into the other")
    if (fitting := made.radius) < _FITS * radius:
        remedy = f"try {fitting:.2g} mm" if fitting >= low else "try a much smaller one, or let them meet more squarely"
        raise InkformError(f"a radius of {radius:.3g} mm does not fit between {names}", remedy)
    return change_part(model, later.key, seams=(*seams, Seam(earlier.key, float(radius))))


def seam_radius(model: Model, first: int, second: int) -> float | None:
    """Return the radius that was given to the seam between the parts with two keys, or None if it is sharp."""
    earlier, later = _ordered(model, first, second)
    return next((seam.radius for seam in later.seams if seam.other == earlier.key), None)


def round_seams(model: Model, key: int, others: Collection[int], radius: float | None) -> Model:
    """Round the seams between one part and some others by one radius. If any of them refuses it, none is rounded."""
    if not others:
        raise InkformError(f"“{model.part(key).name}” meets no other part", "move it a little way into one")
    for other in others:
        model = round_seam(model, key, other, radius)
    return model


def seams_of(model: Model) -> dict[tuple[int, int], list[SeamLine]]:
    """Return where parts meet, by the keys of the earlier and the later. A rounded seam is given as if sharp."""

    shown, mesh, found = _shown(model), model.mesh, {}
    meeting = meeting_parts(mesh)
    for earlier, later in combinations(shown, 2):
        if (earlier.key, later.key) in meeting:
            found[earlier.key, later.key] = seam_lines(mesh, earlier.key, later.key, later.form.usual_tolerance)
    found |= {pair: made.lines for pair, made in _blends(model).items()}
    return {pair: lines for pair, lines in found.items() if lines}


def neighbours(model: Model, key: int) -> list[int]:
    """Return the keys of the parts that one meets in a seam, sharp or rounded, other than later cuts into it."""
    pairs = seams_of(model)
    later = [second for first, second in pairs if first == key and model.part(second).operation != "subtract"]
    return [first for first, second in pairs if second == key] + later


def rounded_neighbours(model: Model, key: int) -> list[int]:
    """Return the keys of the parts whose seam with one has been given a radius."""
    return [part.key for part in model.parts if part.key != key and seam_radius(model, key, part.key)]


def seam_warnings(model: Model) -> list[str]:
    """Name each seam whose radius no longer fits since its parts were changed, and has given way."""
    warnings = []
    for (first, second), made in _blends(model).items():
        radius = seam_radius(model, first, second) or 0.0
        if made.lines and (fitting := made.radius) < _FITS * radius:
            names = f"“{model.part(first).name}” and “{model.part(second).name}”"
            now = f"rounded by {fitting:.2g} mm" if fitting > 0 else "sharp"
            warnings.append(f"a radius of {radius:.3g} mm no longer fits between {names}, so the seam is {now}")
    return warnings


def with_seams_of(parts: list[Part], old: Model, keys: dict[int, int]) -> list[Part]:
    """Give parts the rounded seams that an old model had. `keys` has the new key of each old part that is left."""
    places, seams = {part.key: index for index, part in enumerate(parts)}, {part.key: list[Seam]() for part in parts}
    for was in old.parts:
        for seam in was.seams:
            pair = {keys[key] for key in (was.key, seam.other) if keys.get(key) in places}
            if len(pair) == 2:
                earlier, later = sorted(pair, key=places.__getitem__)
                seams[later].append(Seam(earlier, seam.radius))
    return [replace(part, seams=tuple(seams[part.key])) if part.seams or seams[part.key] else part for part in parts]


def _ordered(model: Model, first: int, second: int) -> list[Part]:
    pair = [part for part in model.parts if part.key in (first, second)]
    if len(pair) != 2:
        raise InkformError("a seam lies between two parts", "choose two parts that meet")
    return pair


def _shown(model: Model) -> list[Part]:
    return [part for part in model.parts if not part.hidden]


def _blends(model: Model) -> dict[tuple[int, int], Blend]:
    shown = _shown(model)
    return {(key, part.key): made for index, part in enumerate(shown) for key, made in blends(shown, index).items()}
