"""Many designs: a document of thirty in the editor, and sheets of six generated products against each product alone.

python -m benchmarks.designs [--sheets 3]
"""

import argparse
import os
import resource
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import trimesh

from app.document import solids
from app.document.document import Document
from app.document.folio import Content, Folio
from app.document.folio_format import folio_bytes, save_folio
from app.document.opening import open_document
from app.document.variants import separated
from app.examples import example_paths
from app.threads import use_one_thread
from benchmarks.families import member
from benchmarks.likeness import f_score
from benchmarks.products import exported
from benchmarks.timing import megabytes
from core2d import InkformError
from harness.crowded_sheets import side_by_side
from harness.generator import MANNERS, Generated

_DESIGNS, _ON_A_SHEET = 30, 6


def thirty_designs() -> Folio:
    """Make a folio of the examples in turn, each at a size of its own."""
    documents = [open_document(path) for path in example_paths().values()]
    documents = [each if each.solid else solids.with_solid(each, solids.read(each)) for each in documents]
    folio = Folio.of(documents[0])
    for number in range(1, _DESIGNS):
        folio = folio.with_next(Content(solids.set_size(documents[number % len(documents)], 2, 150.0 + 3 * number)))
    return replace(folio, current=0)


def in_the_editor(path: Path) -> None:
    """Open a file in a window of this process, and go through all that loads its designs."""
    from harness.designer import Designer
    from harness.virtual_screen import use_virtual_screen

    def timed(what: str, *commands: str) -> None:
        start, computed = time.perf_counter(), time.process_time()
        designer.do(*commands) if commands else designer.open(str(path))
        designer.window.grab()
        each = max(len(commands), 1)
        seconds, computing = (time.perf_counter() - start) / each, (time.process_time() - computed) / each
        peak = megabytes(resource.getrusage(resource.RUSAGE_SELF))
        print(f"{what}: {seconds:.2f} s ({computing:.2f} s of processor time); peak memory so far {peak:.0f} MB")

    use_virtual_screen()
    designer = Designer()
    timed(f"opening {_DESIGNS} designs, {path.stat().st_size / 1e6:.1f} MB")
    timed("going to the next design for the first time", *["next_design"] * (_DESIGNS - 1))
    designer.until(lambda: not designer.window.thumbnailer.missing)
    timed("comparing all, once each has a thumbnail", "compare")
    timed("another view of all", "view_front", "view_left", "home")
    computed = time.process_time()
    folio_bytes(designer.desk.session.folio)
    print(f"packing them to save: {time.process_time() - computed:.2f} s of processor time")
    designer.close()


def _score(document: Document, generated: Generated) -> float:
    try:
        model = solids.read(document).model
    except InkformError:
        return 0.0
    return f_score(exported(model), trimesh.Trimesh(generated.mesh.vertices, generated.mesh.triangles))


def sheet_of_six(number: int) -> None:
    """Print each product's F-score alone and on a sheet. The manners of drawing take turns."""
    manner = list(MANNERS)[number % len(MANNERS)]
    products = dict(member(_ON_A_SHEET * number + index, 0, MANNERS[manner]) for index in range(_ON_A_SHEET))
    documents = separated(Document(side_by_side([each.sketch for each in products.values()]))).documents
    exact = [len(each.sketch.strokes) for each in documents] == [len(each.sketch.strokes) for each in products.values()]
    print(f"sheet {number + 1}, {manner}: {len(documents)} designs; each has as many strokes as alone: {exact}")
    if len(documents) == _ON_A_SHEET:
        pairs = zip(documents, products.values(), strict=True)
        scores = np.array([(_score(Document(each.sketch), each), _score(own, each)) for own, each in pairs])
        for name, (alone, together) in zip(products, scores.tolist(), strict=True):
            print(f"  {name}: F {alone:.3f} alone, {together:.3f} on the sheet")
        print(f"  the greatest difference: {np.ptp(scores, axis=1).max():.3f}")


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sheets", type=int, default=3)
    parser.add_argument("--open", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    use_one_thread()
    if options.open:
        in_the_editor(options.open)
        return
    with TemporaryDirectory() as folder:
        save_folio(thirty_designs(), Path(folder, "thirty.inkform"))
        words = [sys.executable, "-u", "-m", "benchmarks.designs", "--open", str(Path(folder, "thirty.inkform"))]
        subprocess.run(words, env=os.environ | {"INKFORM_HOME": folder}, check=True)
    for number in range(options.sheets):
        sheet_of_six(number)


if __name__ == "__main__":
    main()
