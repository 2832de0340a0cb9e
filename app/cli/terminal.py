"""Lines for the user."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:  # the package is too slow to import for the help
    from core2d.errors import InkformError


def say(text: str, stream: TextIO | None) -> None:
    """One line, whatever a file's name holds and whatever the terminal can show. There may be no stream at all."""
    if stream is None:
        return
    line = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
    encoding = stream.encoding or "utf-8"
    with _if_still_read(stream):
        print(line.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def flush() -> None:
    """Send what others have printed, such as the help, before Python does at its exit and reports a closed pipe."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with _if_still_read(stream):
            stream.flush()


def complain(error: "InkformError", source: str | None = None) -> None:
    """With the file that the error names, or else the input."""
    subject = error.path or source
    say(f"inkform: {f'{subject}: ' if subject else ''}{error.cause}; {error.remedy}", sys.stderr)


@contextmanager
def _if_still_read(stream: TextIO) -> Iterator[None]:
    """Once the reader of a pipe has gone, as `head` does, further lines go nowhere and the work goes on."""
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second
            raise
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, stream.fileno())
        os.close(nowhere)
