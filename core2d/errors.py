"""The one error that is meant for people rather than programmers."""


class InkformError(Exception):
    """Something that cannot be done with what was given: why not, and what to do about it."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.cause}; {self.remedy}"
