"""Starting a sheet as a perspective, a side view or three views."""

from dataclasses import replace
from typing import Literal

from app.document.document import Document, Sheet

Start = Literal["perspective", "side", "views"]
STARTS: dict[Start, str] = {"perspective": "Perspective", "side": "Side View", "views": "Three Views"}
"""The ways in which a sheet can start, and their names."""
USUAL_SPAN = 700.0
"""Paper units from the top of a sheet's guides to their bottom, which is about a window's height in pixels."""
_ROOM = (0.46, 0.8, 0.54)  # of that span, for the product's width, depth and height
_SIDE_ALONE = 0.6  # of that span: the height above the floor line of a lone side view


def started(
    document: Document, start: Start | None, middle: tuple[float, float] = (0.0, 0.0), span: float = USUAL_SPAN
) -> Document:
    """Give a document the guides of a kind of sheet, around a point of the paper. None leaves the kind to be found."""
    width, depth, height = (share * span for share in _ROOM)
    corner = middle[0] + (depth - width) / 2, middle[1] + (height - width) / 2
    if start == "side":  # the one view has all the room
        depth, height = depth + width, _SIDE_ALONE * span
        corner = middle[0] + depth / 2, middle[1] + height / 2
    sheet = Sheet(start, corner, (width, depth, height)) if start in ("side", "views") else None
    return replace(document, sheet=sheet, steering=replace(document.steering, shows=start))


def shown_sheet(document: Document) -> Sheet | None:
    """Return the guides of a document, unless the designer has since said that the sheet shows something else."""
    sheet = document.sheet
    return sheet if sheet and document.steering.shows in (None, sheet.shows) else None
