"""Random use of the tools that change parts, in the real window, on the example products."""

import argparse
import sys
import tempfile
import traceback
from collections import Counter
from itertools import chain
from pathlib import Path

import numpy as np
import trimesh

from app.document import solids
from app.document.file_format import document_bytes, read_document, save_document
from app.document.opening import open_document
from app.examples import example_path
from harness import monkey
from harness.designer import Designer
from harness.virtual_screen import use_virtual_screen
from recon3d.editing.hollowing import hollow_warnings
from recon3d.editing.seam_rounding import seam_warnings
from recon3d.solids.model import Model

_EXAMPLES = ("kettle", "hair_dryer", "chair", "speaker", "mouse")
_MOST_PARTS = 24  # a change that makes more is checked and then undone, or every later one would take seconds
_FAULTS = ("exceptions", "open solids", "refusals that changed the document", "runs not reopened", "runs not undone")


def is_closed(model: Model) -> bool:
    """Ask trimesh whether a model's mesh bounds a volume."""
    return bool(trimesh.Trimesh(model.mesh.vertices, model.mesh.triangles, process=False).is_volume)


def run(designer: Designer, seed: int, actions: int, tally: Counter[str], edits: Counter[str]) -> None:
    """Act at random on the open document, count what happens, and undo it all."""
    desk, random, said = designer.desk, np.random.default_rng(seed), list[str]()
    start = document_bytes(desk.document)

    def hear(text: str, command: str) -> None:
        said.append(text)

    desk.said.connect(hear)
    before = desk.document
    for _ in chain.from_iterable(monkey.remodel(designer, random) for _ in range(actions)):
        tally["gestures"] += 1
        if desk.document is before:
            tally["refusals"] += bool(said)
        else:
            edits[desk.session.history.undo_label or ""] += 1
            tally["open solids"] += not is_closed(desk.model)
            lapses = [*seam_warnings(desk.model), *hollow_warnings(desk.model)]  # these are told of, but no refusals
            refused = [text for text in said if not any(lapse.lower() in text.lower() for lapse in lapses)]
            tally["refusals that changed the document"] += bool(refused)
        if len(desk.model.parts) > _MOST_PARTS:
            desk.session.undo()
        before = desk.document
        said.clear()
    desk.said.disconnect(hear)
    with tempfile.TemporaryDirectory() as folder:
        save_document(desk.document, path := Path(folder) / "changed.inkform")
        tally["runs not reopened"] += document_bytes(read_document(path)) != document_bytes(desk.document)
    monkey.undo_all(designer)
    tally["runs not undone"] += document_bytes(desk.document) != start


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=range(2), help="one run on each example for each")
    parser.add_argument("--actions", type=int, default=40, help="in each run")
    arguments, tally, edits = parser.parse_args(), Counter[str](), Counter[str]()

    def note(kind: object, error: BaseException, trace: object) -> None:
        tally["exceptions"] += 1
        traceback.print_exception(error)

    use_virtual_screen()
    sys.excepthook, designer = note, Designer((1000, 760))
    for index, name in enumerate(_EXAMPLES):
        sketch = open_document(example_path(name))
        document = solids.with_solid(sketch, solids.read(sketch))
        for seed in arguments.seeds:
            designer.desk.begin(document, name, None)
            run(designer, seed * len(_EXAMPLES) + index, arguments.actions, tally, edits)
        print(
            f"{name}: {tally['gestures']} gestures so far, {sum(tally[fault] for fault in _FAULTS)} faults", flush=True
        )
    designer.close()
    total = tally["gestures"]
    print(
        f"{total} gestures: {edits.total()} changes of {len(edits)} kinds, {tally['refusals']} refusals with a reason"
    )
    print(", ".join(f"{label} {count}" for label, count in edits.most_common()))
    print(", ".join(f"{fault}: {tally[fault]}" for fault in _FAULTS))


if __name__ == "__main__":
    main()
