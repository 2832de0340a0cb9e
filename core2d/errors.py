"""The one error that is meant for people rather than programmers."""

from pathlib import Path


class InkformError(Exception):
    """Something that cannot be done with what was given: why not, what to do, and the file concerned."""

    def __init__(self, cause: str, remedy: str, path: Path | None = None) -> None:
        super().__init__(cause, remedy, path)
        self.cause = cause
        self.remedy = remedy
        self.path = path

    def __str__(self) -> str:
        return f"{f'{self.path}: ' if self.path else ''}{self.cause}; {self.remedy}"

    def as_sentences(self) -> str:
        """For a window."""
        cause = f"{self.path.name}: {self.cause}" if self.path else self.cause[:1].upper() + self.cause[1:]
        return f"{cause}. {self.remedy[:1].upper()}{self.remedy[1:]}."


def counted(count: int, noun: str) -> str:
    """For messages: "1 stroke", "2 strokes"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
