"""A whole flat drawing, stroke by stroke, as the editor would have taken it."""

from dataclasses import replace

from core2d.draft.draft import Draft
from core2d.draft.manner import Manner
from core2d.draft.stroke_update import draw
from core2d.progress import advance
from core2d.strokes.stroke import Sketch


def clean(sketch: Sketch, manner: Manner, draft: Draft | None = None) -> Draft:
    """Each stroke's first candidate is taken. The manner's size is replaced by the sketch's."""
    manner, draft = replace(manner, size=sketch.size or manner.size), draft or Draft()
    for done, stroke in enumerate(sketch.strokes):
        advance(done / len(sketch.strokes))
        if stroke.is_line:
            draft = draw(draft, stroke, manner)[0]
    return draft
