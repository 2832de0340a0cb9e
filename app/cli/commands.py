"""What the commands do. Each makes all its files' content first and then writes them together."""

from argparse import Namespace
from functools import cache
from pathlib import Path

from app.cli.arguments import MESH_SUFFIXES
from app.examples import PREFIX, example_path
from app.report import build_report
from core2d import Drawing, InkformError, find_lines, read_sketch
from core2d.files import check_writable, write_files
from recon3d import Model, reconstruct
from recon3d.export.mesh_files import mesh_file


def build(arguments: Namespace) -> Model:
    """`inkform build`."""
    drawing, candidates = _read(arguments, arguments.report)
    model = candidates[0].resized(width=arguments.width, depth=arguments.depth, height=arguments.height)
    meshes = [path for path in arguments.outputs if path.suffix.lower() in MESH_SUFFIXES]
    contents = {path: mesh_file(model, path.suffix) for path in meshes}
    if pictures := [path for path in arguments.outputs if path not in meshes]:
        from render import image_files, picture  # meshes must not depend on OpenGL

        contents |= dict.fromkeys(pictures, image_files.png(picture(model, drawing)))
    if arguments.report:
        contents[arguments.report] = build_report(drawing, [model, *candidates[1:]])
    write_files(contents)
    return model


def render(arguments: Namespace) -> Model:
    """`inkform render`."""
    from render import image_files, picture, turntable

    drawing, (model, *_) = _read(arguments, None)
    view = {key: getattr(arguments, key) for key in ("turn", "rise", "size", "style")}
    frames = cache(lambda: turntable(model, drawing, **view))
    makers = {
        ".png": lambda: image_files.png(picture(model, drawing, **view)),
        ".gif": lambda: image_files.gif(frames()),
        ".webp": lambda: image_files.webp(frames()),
    }
    write_files({path: makers[path.suffix.lower()]() for path in arguments.outputs})
    return model


def _read(arguments: Namespace, report: Path | None) -> tuple[Drawing, tuple[Model, ...]]:
    name: str = arguments.sketch
    source = example_path(name.removeprefix(PREFIX)) if name.startswith(PREFIX) else Path(name)
    sketch = read_sketch(source)
    for path in [*arguments.outputs, *([report] if report else [])]:
        check_writable(path)
        if path.exists() and path.samefile(source):
            raise InkformError("writing it would overwrite the sketch", "choose another name", path)
    if report and report.resolve() in {path.resolve() for path in arguments.outputs}:
        raise InkformError("it is named as both an output and the report", "give the report its own name", report)
    drawing = find_lines(sketch)
    return drawing, reconstruct(drawing, front=arguments.front)
