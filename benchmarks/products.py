"""Read whole products, score them against their true solids, and write a contact sheet to look at.

    python -m benchmarks.products [FOLDER] [--stretch] [--bare | --scanned] [--keep VIEW...] [--steadiness]
                                  [--sheet OUT.png]

A sketch NAME has its solid in NAME.truth.obj and may have its projection in NAME.camera.txt; a drawing WHO_OBJECT has
its solid in truth/OBJECT.ply. One with neither gets no score.
Without a folder, the eight families of `benchmarks.families` are read.
"""

import argparse
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import shapely
import trimesh
from PIL import Image, ImageDraw

from app.threads import use_one_thread
from benchmarks import families
from benchmarks.likeness import f_score
from core2d import Drawing, InkformError, Sketch, Stroke, find_lines, read_sketch
from core2d.arrays import FloatArray
from harness.saved_files import as_png
from recon3d import Model, reconstruct
from recon3d.export.mesh_files import mesh_file
from recon3d.solids.model import UNSURE
from recon3d.views.panes import find_panes
from recon3d.views.segments import Segments
from recon3d.views.view_layout import AXES, layouts
from render import picture

_CELL, _ACROSS = 200, 2  # pixels of each picture, and sketches in each row of the sheet
GOOD, _SAME = 0.7, 0.9  # the F-scores of a right solid, and of the same solid
_COS, _SIN = np.cos(np.radians(2)), np.sin(np.radians(2))


def _mapped(matrix: list[list[float]], sketch: Sketch) -> Sketch:
    return Sketch(tuple(replace(stroke, points=stroke.points @ np.array(matrix)) for stroke in sketch.strokes))


def _shuffled(sketch: Sketch) -> Sketch:
    return Sketch(tuple(sketch.strokes[index] for index in np.random.default_rng(0).permutation(len(sketch.strokes))))


CHANGES: dict[str, Callable[[Sketch], Sketch]] = {
    "turned by 2 degrees": partial(_mapped, [[_COS, _SIN], [-_SIN, _COS]]),
    "mirrored": partial(_mapped, [[-1.0, 0.0], [0.0, 1.0]]),
    "scaled": partial(_mapped, [[3.7, 0.0], [0.0, 3.7]]),
    "shuffled": _shuffled,
}


class Result(NamedTuple):
    """What became of one sketch. A refusal scores 0."""

    score: float
    confidence: float
    view_error: float
    """In degrees; NaN without a true camera."""
    seconds: float
    flat: bool
    steady: list[bool]
    """Whether each of the `CHANGES` leaves the solid the same."""
    pictures: Image.Image


def measure(path: Path, options: argparse.Namespace) -> Result:
    """Read one sketch, as the options say."""
    sketch, own = _prepared(path, options), path.with_suffix(".truth.obj")
    solid = own if own.exists() else path.parent / "truth" / f"{path.stem.partition('_')[2]}.ply"
    truth = trimesh.load_mesh(solid) if solid.exists() else None
    start = time.perf_counter()
    drawing = find_lines(sketch)
    model = _read(drawing)
    seconds = time.perf_counter() - start
    if model is None:
        return Result(
            0.0, 0.0, np.nan, seconds, False, [False] * len(CHANGES) * options.steadiness, _pictures(drawing, None)
        )
    mesh, camera, error = exported(model), path.with_suffix(".camera.txt"), np.nan
    if truth and camera.exists():
        cosine = _sight(np.loadtxt(camera), truth.bounds) @ _sight(model.camera.projection, model.bounds)
        error = float(np.degrees(np.arccos(min(float(cosine), 1.0))))
    others = (_read(find_lines(change(sketch))) for change in (CHANGES.values() if options.steadiness else ()))
    steady = [other is not None and f_score(exported(other), mesh) >= _SAME for other in others]
    score = np.nan if truth is None else f_score(mesh, truth, stretch=options.stretch) if mesh.is_volume else 0.0
    return Result(score, model.confidence, error, seconds, model.view == "flat", steady, _pictures(drawing, model))


def _prepared(path: Path, options: argparse.Namespace) -> Sketch:
    sketch = read_sketch(path)
    if options.keep:
        sketch = _only_views(sketch, options.keep)
    if options.bare:
        return _shuffled(Sketch(tuple(Stroke(stroke.points) for stroke in sketch.strokes)))
    if options.scanned:
        with TemporaryDirectory() as folder:
            Path(folder, "scan.png").write_bytes(as_png(sketch))
            return read_sketch(Path(folder, "scan.png"))
    return sketch


def _only_views(sketch: Sketch, names: list[str]) -> Sketch:
    """Leave some views out of a sheet that has three. Each stroke belongs to the view that is nearest to it."""
    segments = Segments.of(sketch)
    layout = layouts(segments, find_panes(segments), insist=True)[0]
    panes = shapely.box(*np.array([view.bounds.ravel() for view in layout]).T)
    middles = shapely.points([stroke.bounds.mean(axis=0) @ segments.upright for stroke in sketch.strokes])
    nearest = shapely.distance(np.reshape(middles, (-1, 1)), panes).argmin(axis=1)
    return Sketch(tuple(each for each, view in zip(sketch.strokes, nearest, strict=True) if layout[view].name in names))


def _read(drawing: Drawing) -> Model | None:
    try:
        return reconstruct(drawing)[0]
    except InkformError:
        return None


def exported(model: Model) -> trimesh.Trimesh:
    """Read a model back from its STL file."""
    return trimesh.load_mesh(BytesIO(mesh_file(model, ".stl")), "stl")


def _sight(projection: FloatArray, bounds: FloatArray) -> FloatArray:
    """Find the way from a solid to the eye. Its signs are dropped, since the two ends may have been swapped."""
    eye = np.linalg.svd(projection)[2][-1]
    way = np.abs(eye[:3] - eye[3] * bounds.mean(axis=0))
    return np.asarray(way / np.linalg.norm(way))


def _pictures(drawing: Drawing, model: Model | None) -> Image.Image:
    """Draw the sketch, and the solid in the sketch's view, from the side and from the back."""
    row = Image.new("RGB", (4 * _CELL, _CELL), "white")
    points = np.concatenate([stroke.points for stroke in drawing.sketch.strokes])
    middle, factor = (points.min(axis=0) + points.max(axis=0)) / 2, 0.9 * _CELL / np.ptp(points, axis=0).max()
    for stroke in drawing.sketch.strokes:
        ImageDraw.Draw(row).line(((stroke.points - middle) * factor + _CELL / 2).ravel().tolist(), "black")
    if model:
        turn = float(np.degrees(model.camera.turn))
        for column, angle in enumerate((1e-3, turn - np.copysign(90, turn), turn - np.copysign(150, turn)), 1):
            row.paste(picture(model, drawing, turn=angle, size=(_CELL, _CELL), style="shaded"), (column * _CELL, 0))
    return row


def report(folder: Path, options: argparse.Namespace) -> None:
    """Print the figures of a folder, and write its contact sheet."""
    paths = sorted(path for path in folder.iterdir() if path.suffix in (".json", ".png"))
    with ProcessPoolExecutor(initializer=_warm_up) as pool:
        results = list(pool.map(partial(measure, options=options), paths))
    sheet = Image.new("RGB", (4 * _CELL * _ACROSS, _CELL * -(-len(paths) // _ACROSS)), "white")
    for number, (path, result) in enumerate(zip(paths, results, strict=True)):
        line = f"F {result.score:.2f}  confidence {result.confidence:.2f}  {result.seconds:.1f} s  {path.stem}"
        print(line, *(f"(changes when {name})" for name, same in zip(CHANGES, result.steady, strict=False) if not same))
        ImageDraw.Draw(result.pictures).text((4, 2), line, "red")
        sheet.paste(result.pictures, (number % _ACROSS * 4 * _CELL, number // _ACROSS * _CELL))
    options.sheet.parent.mkdir(parents=True, exist_ok=True)
    sheet.save(options.sheet)

    scores, confidences, errors, seconds = np.array([result[:4] for result in results]).T
    sure, good = confidences >= UNSURE, scores >= GOOD
    print(
        f"mean F {scores.mean():.2f}, least {scores.min():.2f}; {np.median(seconds):.1f} s, at most {seconds.max():.1f}"
    )
    print(f"of {len(paths)}: {sure.sum()} sure, {good.sum()} with F {GOOD} or more, {np.sum(sure & good)} both")
    print(f"read as flat views: {sum(result.flat for result in results)}")
    if np.isfinite(errors).any():
        print(f"median error of the viewing direction: {np.nanmedian(errors):.1f} degrees")
    for name, column in zip(CHANGES, np.array([result.steady for result in results]).T, strict=False):
        print(f"the same solid when {name}: {column.sum()}")
    print(f"wrote {options.sheet}")


def _warm_up() -> None:
    """Load the reader's libraries and compiled loops, so that they are not timed."""
    use_one_thread()
    _read(find_lines(read_sketch(Path(__file__).parents[1] / "examples" / "kettle.json")))


def main() -> None:
    """Do what the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--stretch", action="store_true", help="let the proportions be off by a third")
    parser.add_argument("--bare", action="store_true", help="drop pressure, times, layers and order first")
    parser.add_argument("--scanned", action="store_true", help="save each sketch as a PNG first")
    parser.add_argument("--keep", nargs="+", choices=AXES, help="of three flat views, read only these")
    parser.add_argument("--steadiness", action="store_true", help="also read it turned, mirrored, scaled and shuffled")
    parser.add_argument("--sheet", type=Path, default=Path("out/products.png"))
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        if options.folder is None:
            families.main([scratch])
        report(options.folder or Path(scratch), options)


if __name__ == "__main__":
    main()
