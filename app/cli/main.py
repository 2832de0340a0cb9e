"""The entry point: exit status 0, 1 for input that cannot be used, or 2 for a wrong call."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import TextIO

from app.cli.arguments import parse

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run `inkform` with these arguments, or the process's own."""
    arguments = parse(sys.argv[1:] if argv is None else argv)
    from core2d import InkformError

    try:
        return _open_window(arguments) if arguments.command in ("edit", "view") else _convert(arguments)
    except InkformError as error:
        subject = error.path or getattr(arguments, "sketch", None)
        _say(f"inkform: {f'{subject}: ' if subject else ''}{error.cause}; {error.remedy}", sys.stderr)
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED


def _open_window(arguments: Namespace) -> int:
    from app.display import has_display
    from core2d import InkformError

    if not has_display():
        remedy = "run it on a desktop, or use `inkform build` and `inkform render`, which need none"
        raise InkformError("there is no display to open a window on", remedy)
    if arguments.command == "view":
        from app.viewer.window import review

        return review(arguments.files, lambda text: _say(f"inkform: {text}", sys.stderr))
    from app.editor.launch import edit

    return edit(arguments.files)


def _convert(arguments: Namespace) -> int:
    from app.cli import commands

    outcome = {"build": commands.build, "clean": commands.clean, "render": commands.render}[arguments.command](
        arguments
    )
    for warning in outcome.warnings:
        _say(f"inkform: {arguments.sketch}: warning: {warning}", sys.stderr)
    _say(outcome.summary, sys.stdout)
    for path in [*arguments.outputs, *filter(None, [getattr(arguments, "report", None)])]:
        _say(f"wrote {path}", sys.stdout)
    return 0


def _say(text: str, stream: TextIO) -> None:
    """One line, whatever a file's name holds and whatever the terminal can show."""
    line = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
    encoding = stream.encoding or "utf-8"
    print(line.encode(encoding, "backslashreplace").decode(encoding), file=stream)
