"""Saved views."""

from dataclasses import replace
from itertools import count

from app.document.document import Document, SavedView
from render.frame import Frame
from render.orbit import Pose


def save_view(document: Document, pose: Pose, frame: Frame, stem: str = "View") -> Document:
    """Under the first free name such as "View 2"."""
    taken = {view.name for view in document.views}
    name = next(name for number in count(1) if (name := f"{stem} {number}") not in taken)
    view = SavedView(name, pose, frame.centre, min(frame.size) / frame.zoom)
    return replace(document, views=(*document.views, view))


def rename_view(document: Document, index: int, name: str) -> Document:
    """A blank name changes nothing."""
    if name.strip() in ("", document.views[index].name):
        return document
    views = document.views
    return replace(document, views=(*views[:index], replace(views[index], name=name.strip()), *views[index + 1 :]))


def delete_view(document: Document, index: int) -> Document:
    """With its notes, which could not be found again, unless another view shows them too."""
    views, pose = document.views[:index] + document.views[index + 1 :], document.views[index].pose
    if pose == Pose() or any(view.pose == pose for view in views):
        return replace(document, views=views)
    additions = tuple(each for each in document.additions if each.marks or each.pose != pose)
    return replace(document, views=views, additions=additions)
