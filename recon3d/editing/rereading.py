"""Carrying what the designer has made over to a new reading of the sketch."""

from contextlib import suppress
from dataclasses import replace

from core2d.errors import InkformError
from recon3d.editing.parts import with_parts
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model


def carried_over(old: Model, new: Model) -> Model:
    """The new parts, with all that was done to the body and every part that was added by hand."""
    was, own = old.parts[0], [part for part in old.parts if not part.from_sketch]
    by_hand = {name: each for name, each in was.roundings.items() if not each.from_sketch}
    if own or was.drafts or by_hand or was.sketched:  # these are in millimetres, so the sketch must keep its scale
        new = new.resized(width=float(new.size[0]) * new.camera.scale / old.camera.scale)
    keys = {was.key, *(part.key for part in own)}
    own = [part if part.seat is None or part.seat.part in keys else replace(part, seat=None) for part in own]
    body = replace(new.parts[0], name=was.name, colour=was.colour, drafts=was.drafts, strokes=was.strokes)
    if was.sketched and old.front == new.front and (form := _reshaped(new.body, was.sketched, old.body)).is_untangled():
        body = replace(body, form=form, sketched=new.body)
    before = replace(new, parts=old.parts)
    with suppress(InkformError):  # a radius may be too large for the new body
        return with_parts(
            before,
            [replace(body, roundings=body.roundings | by_hand), *new.parts[1:], *own],
            placed=[part.key for part in new.parts],
        )
    return with_parts(before, [body, *new.parts[1:], *own], placed=[part.key for part in new.parts])


def _reshaped(body: Hexahedron, before: Hexahedron, after: Hexahedron) -> Hexahedron:
    """Changed as another was."""
    edges = (
        replace(edge, control=edge.control + (after.edge(edge.name).control - before.edge(edge.name).control))
        for edge in body.edges
    )
    swells = {
        name: body.swells.get(name, 0.0) + swell - before.swells.get(name, 0.0) for name, swell in after.swells.items()
    }
    return Hexahedron(tuple(edges), body.swells | swells)
