"""The command line's grammar. It imports nothing heavy, so that help and mistakes are answered at once."""

import argparse
import math
import re
from collections.abc import Callable, Sequence
from importlib.metadata import version
from pathlib import Path

from app.cli.wildcards import expanded
from app.formats import (
    DESIGN,
    DRAFTS,
    MESHES,
    PAGES,
    SOLIDS,
    STILLS,
    STYLE_NAMES,
    TURNTABLES,
    VECTORS,
    WITH_PARTS,
    holds_designs,
)

_COMMANDS = ("build", "clean", "render", "view", "edit")
_SKETCH_HELP = (
    "a .inkform document; strokes as JSON, SVG, PDF, InkML or Xournal++; a scan or a photograph; or an example, "
    "such as example:speaker"
)
NAME = "{name}"
"""In an output's path, it stands for the input's name."""


def parse(words: Sequence[str]) -> argparse.Namespace:
    """With no command named, the command is "edit"."""
    # A bare word that names no file is more likely a mistyped command, and argparse then lists the right ones.
    names_file = (
        bool(words)
        and not words[0].startswith("-")
        and (bool(set(words[0]) & set(".:/\\")) or Path(words[0]).is_file())
    )
    parser = _parser()
    arguments = parser.parse_args(
        ["edit", *words] if not words or (names_file and words[0] not in _COMMANDS) else words
    )
    given = vars(arguments)
    given |= {inputs: expanded(given[inputs]) for inputs in ("sketches", "files") if inputs in given}
    written = [*given.get("outputs", []), *filter(None, [given.get("report")])]
    if len(set(given.get("sketches", []))) > 1 and not all(NAME in str(path) for path in written):
        parser.error(f"with several sketches, every output needs {NAME} in its path, as in: -o 'out/{NAME}.stl'")
    if given.get("design") == "all":
        joint = [path for path in arguments.outputs if holds_designs(path.suffix, board=given.get("board", False))]
        if not all(DESIGN in str(path) or path in joint for path in written):
            parser.error(f"with --design all, each output needs {DESIGN} in its path, as in: -o 'out/{DESIGN}.stl'")
    for option, suffixes in (
        ("sheet", VECTORS),
        ("board", (".pdf",)),
        ("parts", (*WITH_PARTS, ".glb")),
        ("tolerance", MESHES),
    ):
        if given.get(option) and not any(path.suffix.lower() in suffixes for path in arguments.outputs):
            parser.error(f"--{option} needs an output that ends in one of {' '.join(suffixes)}")
    return arguments


def _parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(
        prog="inkform",
        usage="inkform [FILE]\n       inkform COMMAND ...",
        description="Turn a sketch of a product into a solid, drawn in the designer's own strokes. "
        "With no command, open the editor.",
        epilog="Try: inkform build example:speaker -o speaker.stl -o speaker.png",
        allow_abbrev=False,
    )
    main.add_argument("--version", action="version", version=f"inkform {version('inkform')}")
    commands = main.add_subparsers(dest="command", required=True, prog="inkform", metavar="COMMAND")

    def command(name: str, purpose: str, suffixes: tuple[str, ...]) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=purpose, description=f"{purpose.capitalize()}.", allow_abbrev=False)
        sub.add_argument("sketches", nargs="+", metavar="SKETCH", help=_SKETCH_HELP)
        sub.add_argument(
            "-o",
            "--output",
            dest="outputs",
            action="append",
            required=True,
            type=_path_ending(suffixes),
            metavar="OUT",
            help=f"a file to write: {' '.join(suffixes)}; may be repeated. {NAME} stands for each sketch's name",
        )
        text = f"one of several designs in the file, from 1; all needs {DESIGN} in OUT, unless OUT can hold them all"
        sub.add_argument("--design", type=_design, metavar="N|all", help=text)
        return sub

    build = command("build", "make a solid from a sketch", (".inkform", *SOLIDS, *PAGES, *STILLS, *VECTORS))
    build.add_argument("--report", type=Path, metavar="R.json", help="write the camera, confidence and warnings")
    sides = build.add_mutually_exclusive_group()
    for side in ("width", "depth", "height"):
        text = f"the solid's {side} in millimetres (default: its longest side is 200)"
        sides.add_argument(f"--{side}", type=_positive, metavar="MM", help=text)

    build.add_argument("--parts", action="store_true", help="named parts instead of one solid, in OBJ, 3MF and STEP")
    text = "how far a mesh's triangles may stray from the true surface (default: about 0.06 %% of the size)"
    build.add_argument("--tolerance", type=_positive, metavar="MM", help=text)

    render = command(
        "render",
        "draw the solid from any side, or as a turntable",
        (*STILLS, *VECTORS, *TURNTABLES, *PAGES, ".inkform"),
    )
    for angle, text in (("turn", "turn the solid anticlockwise, as seen from above"), ("rise", "raise the eye")):
        render.add_argument(
            f"--{angle}", type=_number, default=0.0, metavar="DEG", help=f"{text}, from the sketch's view"
        )
    render.add_argument("--size", type=_size, metavar="WxH", help="in pixels, such as 1920x1080")
    render.add_argument("--style", choices=STYLE_NAMES, help="(default: as the design was saved, or marker)")

    for sub in (build, render):
        sub.add_argument(
            "--ink", choices=("on", "off"), help="the designer's strokes (default: as the design was saved)"
        )
        sub.add_argument("--sheet", action="store_true", help="SVG and PDF show four views and the overall sizes")
        sub.add_argument(
            "--front",
            choices=("left", "right"),
            help="which upright face on the paper is the product's front (default: judged from the drawing)",
        )
        sub.add_argument(
            "--as",
            dest="shows",
            choices=("perspective", "views", "side", "front", "top"),
            help="what the sheet shows: a perspective, two or three flat views, or one (default: found by itself)",
        )
        sub.add_argument("--board", action="store_true", help="a PDF is a board for review, with tone and sizes")
        sub.add_argument("--title", metavar="TEXT", help="of a board, a sheet or a web page (default: the file's name)")
        text = "turn the input clockwise before reading it, as for a photograph that lies on its side"
        sub.add_argument("--rotate", type=_number, default=0.0, metavar="DEG", help=text)

    clean = command("clean", "make exact lines, arcs and curves of a flat drawing", (*DRAFTS, ".inkform"))
    clean.add_argument("--report", type=Path, metavar="R.json", help="write the objects and their classes")
    clean.add_argument("--beautify", action="store_true", help="make near relations exact, such as right angles")
    clean.add_argument(
        "--tidiness", type=_fraction, default=0.5, metavar="T", help="0 is faithful, 1 tidy (default: 0.5)"
    )
    clean.add_argument("--no-snap", action="store_true", help="do not move points to the grid")
    clean.add_argument("--grid", type=_positive, default=20.0, metavar="MM", help="the base spacing (default: 20)")
    text = "use only so many grids, from the base upwards (default: every finer and coarser one)"
    clean.add_argument("--levels", type=int, choices=range(1, 13), metavar="N", help=text)

    view = commands.add_parser("view", help="review designs in a light window", allow_abbrev=False)
    view.add_argument("files", nargs="+", metavar="FILE", help=_SKETCH_HELP)
    edit = commands.add_parser("edit", help="open the editor; the same as no command", allow_abbrev=False)
    edit.add_argument("files", nargs="*", metavar="FILE", help=_SKETCH_HELP)
    return main


def _path_ending(suffixes: tuple[str, ...]) -> Callable[[str], Path]:
    def path(text: str) -> Path:
        if Path(text).suffix.lower() not in suffixes:
            raise argparse.ArgumentTypeError(f"{text!r} must end in one of {' '.join(suffixes)}")
        return Path(text)

    return path


def _number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number")
    return value


def _positive(text: str) -> float:
    if _number(text) <= 0:
        raise argparse.ArgumentTypeError(f"{text!r} must be more than 0")
    return _number(text)


def _fraction(text: str) -> float:
    if not 0 <= _number(text) <= 1:
        raise argparse.ArgumentTypeError(f"{text!r} must be from 0 to 1")
    return _number(text)


def _design(text: str) -> int | str:
    if not re.fullmatch(r"all|[1-9][0-9]{0,8}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is neither a design's number, from 1, nor all")
    return text if text == "all" else int(text)


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([1-9][0-9]{0,8})[xX]([1-9][0-9]{0,8})", text)
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r} is not a width and a height in pixels, such as 1920x1080")
    return int(match[1]), int(match[2])
