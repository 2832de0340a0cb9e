"""The entry point: exit status 0, 1 for input that cannot be used, or 2 for a wrong call."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import TextIO

from app.cli.arguments import parser

_UNSURE = 0.5
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run `inkform` with these arguments, or the process's own."""
    arguments = parser().parse_args(argv)
    try:
        return _run(arguments)
    except KeyboardInterrupt:
        return _INTERRUPTED


def _run(arguments: Namespace) -> int:
    from app.cli import commands
    from core2d import InkformError

    try:
        model = commands.build(arguments) if arguments.command == "build" else commands.render(arguments)
    except InkformError as error:
        _say(f"inkform: {error.path or arguments.sketch}: {error.cause}; {error.remedy}", sys.stderr)
        return 1
    unsure = ["the solid is a guess; look at it from several sides"] if model.confidence < _UNSURE else []
    for warning in [*model.warnings, *unsure]:
        _say(f"inkform: {arguments.sketch}: warning: {warning}", sys.stderr)
    size = " x ".join(f"{float(f'{side:.4g}'):g}" for side in model.size)
    _say(f"{size} mm, {model.view} view, front on the {model.front}, confidence {model.confidence:.2f}", sys.stdout)
    for path in [*arguments.outputs, *filter(None, [getattr(arguments, "report", None)])]:
        _say(f"wrote {path}", sys.stdout)
    return 0


def _say(text: str, stream: TextIO) -> None:
    """One line, whatever a file's name holds and whatever the terminal can show."""
    line = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
    encoding = stream.encoding or "utf-8"
    print(line.encode(encoding, "backslashreplace").decode(encoding), file=stream)
