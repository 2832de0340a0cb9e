"""The generated sketches that come with Inkform."""

from pathlib import Path

from app.formats import READABLE
from core2d.errors import InkformError

PREFIX = "example:"


def example_paths() -> dict[str, Path]:
    """Each example's file, by name."""
    # A wheel carries the examples inside this package; a checkout has them beside it.
    folders = Path(__file__).with_name("example_sketches"), Path(__file__).parents[1] / "examples"
    return {path.stem: path for path in sorted(next(filter(Path.is_dir, folders)).iterdir()) if path.suffix in READABLE}


def example_path(name: str) -> Path:
    """The file of one."""
    paths = example_paths()
    if name not in paths:
        raise InkformError("there is no such example", f"choose one of {', '.join(paths)}")
    return paths[name]
