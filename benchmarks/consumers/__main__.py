"""`python run.py consumers [FILE...]`. It fetches the glTF validator and a browser driver with npm.

A name such as `true:kettle` stands for the solid that an example was drawn from, with the example's ink on it.
"""

import json
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import lib3mf
import numpy as np

from app.document.converting import Job, convert
from app.document.document import Document, Solid
from app.document.file_format import read_document, save_document
from app.document.outputs import Options
from benchmarks.blender import run_in_blender
from benchmarks.consumers.step import read_step
from core2d.drawing import find_lines
from harness.shaped_products import SHAPED_PRODUCTS
from recon3d.solids.assembly import named_solids
from recon3d.solids.model import Model
from render.binding.binding import bind

_HERE = Path(__file__).parent
_NPM = ("gltf-validator@2.0.0-dev.3.10", "playwright-core@1.64.1")
_SUFFIXES = ("inkform", "stl", "obj", "ply", "3mf", "glb", "step", "html")
_REPAIRS = r"(Degenerate facets|Edges fixed|Facets removed|Facets added|Facets reversed|Backwards edges|Normals fixed)"
_TRUE = "true:"
_USUAL = ("example:toaster", "example:tutorial", "true:kettle", "true:mouse", "true:chair")
Finding = tuple[str, bool, str]


def blender(stem: Path, model: Model) -> Iterator[Finding]:
    """Upright means that the model's own bounds and centre of volume come back in Blender's axes."""
    for suffix, found in run_in_blender("importing", stem).items():
        # GLB holds named parts, so what a spout or a wheel shares with its body counts twice.
        meshes = [mesh for _, mesh in named_solids(model.parts)] if suffix == "glb" else [model.mesh]
        corners = np.concatenate([mesh.vertices[mesh.triangles] for mesh in meshes])
        centre = np.average(corners.sum(axis=1) / 4, axis=0, weights=np.linalg.det(corners))
        scale = 1000 if suffix == "glb" else 1
        error = float(np.abs(np.multiply(found["bounds"], scale) - model.bounds).max())
        upright = bool(np.abs(np.multiply(found["centre"], scale) - centre).max() < 0.002 * model.size.max())
        text = f"{', '.join(found['objects'])}; {found['open']} open edges; bounds within {error:.3f} mm"
        yield f"Blender, {suffix}", upright and error < 0.01 and not found["open"], text


def admesh(stem: Path) -> Finding:
    """It repairs whatever it can, and says what that was."""
    said = subprocess.run(["admesh", f"{stem}.stl"], capture_output=True, text=True, check=True).stdout
    repairs = {name: int(count) for name, count in re.findall(_REPAIRS + r"\s*:\s*(\d+)", said)}
    return "admesh", len(repairs) == 7 and not any(repairs.values()), f"{sum(repairs.values())} repairs"


def strict_3mf(stem: Path) -> Finding:
    """With lib3mf, the consortium's own reader."""
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(f"{stem}.3mf")
    meshes, closed = model.GetMeshObjects(), []
    while meshes.MoveNext():
        closed.append(meshes.GetCurrentMeshObject().IsManifoldAndOriented())
    warnings = reader.GetWarningCount()
    return "lib3mf", bool(closed) and all(closed) and not warnings, f"{sum(closed)} closed objects, {warnings} warnings"


def opencascade(stem: Path, model: Model) -> Finding:
    """Against the mesh's volume."""
    valid, volume, faces = read_step(Path(f"{stem}.step"))
    excess = volume / model.mesh.volume - 1
    return "OpenCASCADE", valid and abs(excess) < 0.01, f"volume {excess:+.2%}, faces {dict(faces)}"


def node(script: str, file: Path, *more: str) -> Any:
    """What one of the scripts beside this one prints."""
    return json.loads(subprocess.check_output(["node", shutil.copy(_HERE / script, file.parent), file, *more]))


def true_document(name: str, folder: Path) -> Path:
    """Save an example's sketch together with the solid that it was drawn from, and return the file."""
    generated, file = SHAPED_PRODUCTS[name]().drawn(), folder / f"{name}.inkform"
    marks = bind(find_lines(generated.sketch), generated.model)
    save_document(Document(generated.sketch, solid=Solid(generated.model, tuple(marks))), file)
    return file


def findings(source: str, folder: Path) -> Iterator[Finding]:
    """For one sketch or document."""
    stem = folder / "model"
    if source.startswith(_TRUE):
        source = str(true_document(source.removeprefix(_TRUE), folder))
    convert(Job(source, tuple(Path(f"{stem}.{suffix}") for suffix in _SUFFIXES), options=Options()))
    solid = read_document(Path(f"{stem}.inkform")).solid
    assert solid
    yield from blender(stem, solid.model)
    yield from (admesh(stem), strict_3mf(stem), opencascade(stem, solid.model))
    issues = node("validate.cjs", Path(f"{stem}.glb"))
    yield "glTF validator", not issues["numErrors"], f"{issues['numErrors']} errors, {issues['numWarnings']} warnings"
    page = node("turn.cjs", Path(f"{stem}.html"), shutil.which("chromium") or "chromium")
    works = page["inked"] > 0.002 and page["changed"] > 0.02 and not page["errors"] and not page["requests"]
    yield "Chromium, offline", works, f"a drag changes {page['changed']:.0%} of the pixels; {page['requests']} requests"


def main(sources: list[str]) -> int:
    """Returns 1 if any program is not content."""
    failed = False
    with TemporaryDirectory() as folder:
        subprocess.run(["npm", "install", "--silent", "--no-audit", "--prefix", folder, *_NPM], check=True)
        for source in sources or _USUAL:
            print(source)
            for program, passed, text in findings(source, Path(folder)):
                print(f"  {'ok    ' if passed else 'FAILED'} {program:18} {text}", flush=True)
                failed |= not passed
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
