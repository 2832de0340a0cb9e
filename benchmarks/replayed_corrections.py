"""Replay recorded corrections on people's drawings, and score the solid after each.

    python -m benchmarks.replayed_corrections FOLDER

The corrections in replayed_corrections.json are model-made: a model looked at the readings and chose them. They are
gestures, in hundredths of the square round a drawing, and go through the same document operations as the editor's.
One that is refused changes nothing, as in the editor.
Some drawings are out of proportion with their true solid. Their last step types a size, as the designer who knows it
would, and the scores are summed up both without and with that.
"""

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import trimesh

from app.document import correcting, ink, solids
from app.document.document import Document
from app.threads import use_one_thread
from benchmarks.likeness import f_score
from benchmarks.products import exported
from core2d import InkformError, Sketch, read_sketch
from core2d.arrays import FloatArray
from core2d.polyline import resample
from recon3d.correcting.camera_drags import with_rise, with_turn
from recon3d.correcting.corrections import StatedPart
from render.picking import parts_along, strokes_taken

GOOD, MOST_STEPS = 0.85, 6
_BRUSH = 0.02  # of the square: the editor's brush, when the drawing fills its window
_ALONG_LINE = 40
_CAMERA_DRAGS = {"mirror plane": with_turn, "horizon": with_rise}
Step = dict[str, Any]


def recorded(path: Path) -> list[Step]:
    """Return the corrections for a drawing. One that is read well enough has none."""
    return list(json.loads(Path(__file__).with_suffix(".json").read_text()).get(path.stem, []))


def frame_of(sketch: Sketch) -> tuple[FloatArray, float]:
    """Return the top left and the side of the square round most of a drawing's ink."""
    low, high = np.quantile(np.concatenate([stroke.points for stroke in sketch.strokes]), [0.02, 0.98], axis=0)
    side = 1.25 * float((high - low).max())
    return (low + high - side) / 2, side


def corrected(document: Document, step: Step) -> Document:
    """Make one correction."""
    assert document.solid
    model, (corner, side) = document.solid.model, frame_of(document.sketch)
    paths = [corner + np.reshape(path, (-1, 2)) * side / 100 for path in step.get("at", [])]
    taken = {index for path in paths for index in strokes_taken(document.sketch.strokes, path, _BRUSH * side)}
    if step["do"] == "swap front":
        return solids.set_front(document, "left" if model.front == "right" else "right")
    if step["do"] == "scaffolding":
        return ink.set_role(document, taken, "construction")
    if step["do"] == "lens":
        return solids.set_lens(document, step["millimetres"])
    if step["do"] == "type size":
        axis = solids.SIDES.index(step["side"])
        return solids.set_size(document, axis, step["times"] * float(model.size[axis]), alone=True)
    if step["do"] in _CAMERA_DRAGS:
        camera = _CAMERA_DRAGS[step["do"]](model.camera, np.radians(step["degrees"]))
        return correcting.set_camera(document, camera.vanishing_points)
    if step["do"] == "one part":
        stated = StatedPart(tuple(sorted(taken)), step.get("form"), paired=step.get("pair", False))
        return correcting.state_parts(document, [stated])
    parts = parts_along(model, resample(paths[0], _ALONG_LINE))
    if step["do"] == "merge":
        return correcting.merge(document, parts)
    part = parts[0]
    if step["do"] == "delete":
        return correcting.delete_read_parts(document, [part.key])
    if step["do"] == "split":
        return correcting.split(document, correcting.ink_of(document, part), paths[0])
    own = correcting.ink_of(document, part)
    return correcting.state_parts(document, [replace(own, make=step["form"])])


def replayed(path: Path, steps: Sequence[Step]) -> Iterator[Document]:
    """Yield the document as it is first read, and after each correction."""
    document = Document(read_sketch(path))
    for step in (None, *steps):
        with suppress(InkformError):
            document = corrected(document, step) if step else document
        if document.solid is None or document.outdated:
            document = solids.with_solid(document, solids.read(document))
        yield document


def truth_of(path: Path) -> trimesh.Trimesh:
    """Load the solid that a drawing WHO_OBJECT was made from."""
    return trimesh.load_mesh(path.parent / "truth" / f"{path.stem.partition('_')[2]}.ply")


def score(document: Document, path: Path) -> float:
    """Score a document's solid as people's drawings are scored, with its proportions free by a third."""
    assert document.solid
    return f_score(exported(document.solid.model), truth_of(path), stretch=True)


def main(folder: Path) -> None:
    """Print each drawing's score after each correction."""
    use_one_thread()
    last, untyped = [], []
    for path in sorted(folder.glob("*.json")):
        steps = recorded(path)[:MOST_STEPS]
        scores = [score(document, path) for document in replayed(path, steps)]
        print(f"{path.stem:26}", " > ".join(f"{each:.2f}" for each in scores), flush=True)
        last.append(scores[-1])
        untyped.append(scores[sum(step["do"] != "type size" for step in steps)])
    for name, scores in (("in Correct alone", untyped), ("with typed sizes", last)):
        print(
            f"{name}: mean F {np.mean(scores):.2f}; {sum(each >= GOOD for each in scores)} of {len(last)} reach {GOOD}"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
