"""The entry point: exit status 0, 1 for input that cannot be used, or 2 for a wrong call."""

import sys
from argparse import Namespace
from collections.abc import Sequence

from app.cli.arguments import parse
from app.cli.terminal import complain, flush, say
from app.threads import use_one_thread

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run `inkform` with these arguments, or the process's own."""
    try:
        return _run(parse(sys.argv[1:] if argv is None else argv))
    finally:
        flush()


def _run(arguments: Namespace) -> int:
    use_one_thread()
    from core2d import InkformError

    try:
        if arguments.command in ("edit", "view"):
            return _open_window(arguments)
        from app.cli.conversions import run

        return run(arguments)
    except InkformError as error:
        complain(error)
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

        return review(arguments.files, lambda text: say(f"inkform: {text}", sys.stderr))
    from app.editor.launch import edit

    return edit(arguments.files)
