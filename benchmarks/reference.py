"""On the reference data that INKFORM_REFERENCE_DATA names, with the generator and scorers in `tools` beside it."""

import os
import shlex
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import pen
from benchmarks.timing import in_turns
from core2d import Sketch, read_sketch
from core2d.identification.free_curves import shape_freely
from core2d.shapes.curve import Cubic
from harness.saved_files import as_inkml, as_photo, as_png, as_svg

_SEED = 2026
_SAVERS: dict[str, Callable[[Sketch], bytes]] = {"svg": as_svg, "inkml": as_inkml, "png": as_png, "jpg": as_photo}


def tool(data: Path, name: str, *arguments: object) -> list[str]:
    """The lines that one prints. It finds `inkform` beside this Python."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    command = [sys.executable, str(data.parent / "tools" / f"{name}.py"), *map(str, arguments)]
    return subprocess.check_output(command, text=True, env=os.environ | {"PATH": path}).splitlines()


def front_end(data: Path) -> None:
    """Print the figures of the pen's data."""
    print(f"generation, least possibility: {pen.generation(data):.2f}")
    print(f"classes: {pen.identification(data)} of 12; quarters: {pen.quarters(data)} of 20")
    for name in ("identify", "quarters"):
        print(
            "cleaning the curves of {}.json: {} whole, {} also of their class".format(
                name, *pen.whole_curves(data, name)
            )
        )
    print(f"shapes of one stroke: {pen.shapes(data)} of 120")
    for case in pen.cases(data, "free_curves"):
        shape = partial(shape_freely, pen.spline(case["fsc"]), closed=False)
        conics = sum(not isinstance(piece, Cubic) for piece in shape().pieces)
        print(f"a free curve: {conics} conics for {case['conics']} recorded, {in_turns([shape], 5)[0]:.0f} ms")


def solids(data: Path, folder: Path) -> None:
    """Print the scorers' figures."""
    for name in ("boxes", "products"):
        print(*tool(data, "score_outline", data / "sketches" / name), sep="\n")
    for style in ("clean", "studio", "hand"):
        tool(data, "make_sketches", folder / style, "--style", style, "--seed", _SEED)
        print(f"{style}: {tool(data, 'score', folder / style)[-1]}")
    for suffix, save in _SAVERS.items():
        for path in (folder / "hand").glob("*.json"):
            Path(f"{path}.{suffix}").write_bytes(save(read_sketch(path)))
        command = shlex.join(["inkform", "build", f"{{sketch}}.{suffix}", "-o", "{mesh}"])
        print(f"hand, as {suffix}: {tool(data, 'score', folder / 'hand', '--command', command)[-1]}")


if __name__ == "__main__":
    reference = Path(os.environ.get("INKFORM_REFERENCE_DATA", "")).resolve()
    if (reference / "pen").is_dir():
        front_end(reference)
        with TemporaryDirectory() as scratch:
            solids(reference, Path(scratch))
    else:
        print("skipped: INKFORM_REFERENCE_DATA does not name the reference data")
