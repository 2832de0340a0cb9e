"""Lines for the user."""

import sys
from typing import TextIO

from core2d.errors import InkformError


def say(text: str, stream: TextIO) -> None:
    """One line, whatever a file's name holds and whatever the terminal can show."""
    line = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
    encoding = stream.encoding or "utf-8"
    print(line.encode(encoding, "backslashreplace").decode(encoding), file=stream)


def complain(error: InkformError, source: str | None = None) -> None:
    """With the file that the error names, or else the input."""
    subject = error.path or source
    say(f"inkform: {f'{subject}: ' if subject else ''}{error.cause}; {error.remedy}", sys.stderr)
