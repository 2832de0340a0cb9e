"""What the commands do. Each makes all its files' content first and then writes them together."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from app.document import solids
from app.document.document import Document
from app.document.opening import is_document, open_document, source_path
from app.document.outputs import Shot, contents, draft_contents
from app.report import build_report, clean_report
from core2d import InkformError
from core2d.draft import cleaning
from core2d.draft.manner import Manner
from core2d.errors import counted
from core2d.files import check_writable, write_files
from core2d.shapes.primitives import Polyline
from core2d.snapping.grid import Grid
from recon3d.solids.model import UNSURE, Model
from render.pictures import pose_in_degrees
from render.styles import style_named


class Outcome(NamedTuple):
    """What to tell the user."""

    summary: str
    warnings: Sequence[str]


def build(arguments: Namespace) -> Outcome:
    """`inkform build`."""
    document, rivals = _solved(_read(arguments, arguments.report), arguments)
    for axis, name in enumerate(solids.SIDES):
        if side := getattr(arguments, name):
            document = solids.set_size(document, axis, side)
    model, files = _model(document), contents(document, arguments.outputs, Shot())
    if arguments.report:
        files[arguments.report] = build_report(document.sketch, [model, *rivals])
    write_files(files)
    return _about(model)


def render(arguments: Namespace) -> Outcome:
    """`inkform render`."""
    document, _ = _solved(_read(arguments, None), arguments)
    shot = Shot(
        pose_in_degrees(arguments.turn, arguments.rise),
        arguments.size,
        style_named(arguments.style, arguments.ink and arguments.ink == "on"),
    )
    write_files(contents(document, arguments.outputs, shot))
    return _about(_model(document))


def clean(arguments: Namespace) -> Outcome:
    """`inkform clean`. A document's draft is written as it was saved."""
    document = _read(arguments, arguments.report)
    if not document.draft.nodes:
        levels = None if arguments.levels is None else (1, arguments.levels)
        grid = None if arguments.no_snap else Grid(arguments.grid, arguments.grid / 4, levels=levels)
        manner = Manner(tidiness=arguments.tidiness, grid=grid, beautify=arguments.beautify)
        document = replace(document, draft=cleaning.clean(document.sketch, manner))
    draft, files = document.draft, draft_contents(document, arguments.outputs)
    raw = sum(isinstance(node.shape, Polyline) for node in draft.nodes.values())
    warnings = [*document.sketch.warnings, *[f"kept {counted(raw, 'stroke')} of dots or shading as drawn"] * bool(raw)]
    if arguments.report:
        files[arguments.report] = clean_report(draft, warnings)
    write_files(files)
    return Outcome(f"{counted(len(draft.nodes), 'shape')} in {counted(len(draft.objects), 'object')}", warnings)


def _about(model: Model) -> Outcome:
    size = " x ".join(f"{float(f'{side:.4g}'):g}" for side in model.size)
    unsure = ["the solid is a guess; look at it from several sides"] * (model.confidence < UNSURE)
    summary = f"{size} mm, {model.view} view, front on the {model.front}, confidence {model.confidence:.2f}"
    return Outcome(summary, [*model.warnings, *unsure])


def _read(arguments: Namespace, report: Path | None) -> Document:
    source = source_path(arguments.sketch)
    document = open_document(source)
    for path in [*arguments.outputs, *([report] if report else [])]:
        check_writable(path)
        # A document may be brought up to date in place, since nothing in it is lost.
        if (
            path.exists()
            and path.samefile(source)
            and not (is_document(source) and is_document(path) and path is not report)
        ):
            raise InkformError("writing it would overwrite the sketch", "choose another name", path)
    if report and report.resolve() in {path.resolve() for path in arguments.outputs}:
        raise InkformError("it is named as both an output and the report", "give the report its own name", report)
    return document


def _solved(document: Document, arguments: Namespace) -> tuple[Document, list[Model]]:
    """With a solid, and the other readings. One that was saved is kept, unless it no longer stands for the sketch."""
    if arguments.front and not (document.solid and document.solid.model.front == arguments.front):
        document = solids.set_front(document, arguments.front)
    if document.solid and not document.outdated:
        return document, []
    models = solids.candidates(document)
    solid = solids.read(document, models)
    return solids.with_solid(document, solid), [model for model in models if model is not solid.model]


def _model(document: Document) -> Model:
    assert document.solid
    return document.solid.model
