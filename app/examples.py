"""The generated sketches that come with Inkform."""

from pathlib import Path

from core2d.errors import InkformError

PREFIX = "example:"


def example_path(name: str) -> Path:
    """The stroke file of an example."""
    # A wheel carries the examples inside this package; a checkout has them beside it.
    folders = Path(__file__).with_name("example_sketches"), Path(__file__).parents[1] / "examples"
    paths = {path.stem: path for path in next(filter(Path.is_dir, folders)).glob("*.json")}
    if name not in paths:
        raise InkformError("there is no such example", f"choose one of {', '.join(sorted(paths))}")
    return paths[name]
