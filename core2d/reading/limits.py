"""How much a sketch may hold. Every reader checks these before it builds anything large."""

from core2d.errors import InkformError

MAX_STROKES = 20_000
MAX_POINTS = 2_000_000
MAX_NESTING = 200
MAX_PIXELS = 50_000_000
MAX_COORDINATE = 1e12

SMALLER = "split or simplify the drawing"


def check_counts(strokes: int = 0, points: int = 0) -> None:
    """Refuses too many of either."""
    for count, limit, what in ((strokes, MAX_STROKES, "strokes"), (points, MAX_POINTS, "points")):
        if count > limit:
            raise InkformError(f"the sketch has over {limit:,} {what}", SMALLER)


def check_nesting(depth: int) -> None:
    """Likewise."""
    if depth > MAX_NESTING:
        raise InkformError(
            f"the file is nested over {MAX_NESTING} levels deep", "ungroup the drawing and save it again"
        )
