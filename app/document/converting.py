"""From a file to files, as the command line does it, and as the editor does for several at once."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from app.document import solids
from app.document.document import Document
from app.document.opening import is_document, open_document, source_path
from app.document.outputs import Options, contents, draft_contents
from app.document.turning_paper import seems_turned, turned
from app.report import build_report, clean_report
from core2d.draft import cleaning
from core2d.draft.manner import Manner
from core2d.errors import InkformError, counted
from core2d.files import check_writable, file_identity, write_files
from core2d.shapes.primitives import Polyline
from recon3d.editing.blending import seam_warnings
from recon3d.editing.figure_links import stranded
from recon3d.editing.flat_views import has_sided_front, is_flat, is_read, view_name
from recon3d.editing.hollowing import hollow_warnings
from recon3d.solids.model import UNSURE, Model, Shows, Side


class Outcome(NamedTuple):
    """What to tell the user."""

    summary: str
    warnings: Sequence[str]


@dataclass(frozen=True)
class Job:
    """One input and all that is to be made of it."""

    source: str
    outputs: tuple[Path, ...]
    report: Path | None = None
    options: Options = field(default_factory=Options)
    front: Side | None = None
    side: tuple[int, float] | None = None
    """An axis, and the solid's millimetres along it."""
    flat: Manner | None = None
    """With this, the input is cleaned as a flat drawing instead of being made a solid."""
    shows: Shows | None = None
    rotation: float = 0.0
    """Degrees by which the input is turned clockwise before it is read."""

    @property
    def written(self) -> list[Path]:
        """The outputs and the report."""
        return [*self.outputs, *([self.report] if self.report else [])]


def convert(job: Job) -> Outcome:
    """All the files' content is made first, and then they are written together."""
    source = source_path(job.source)
    document = turned(open_document(source), job.rotation)
    _check_outputs(job, source)
    files, outcome = _cleaned(document, job, job.flat) if job.flat else _built(document, job)
    write_files(files)
    return outcome


def _check_outputs(job: Job, source: Path) -> None:
    for path in job.written:
        check_writable(path)
        # A document may be brought up to date in place, since nothing in it is lost.
        updates = is_document(source) and is_document(path) and path is not job.report
        if path.exists() and path.samefile(source) and not updates:
            raise InkformError("writing it would overwrite the sketch", "choose another name", path)
    if job.report and file_identity(job.report) in map(file_identity, job.outputs):
        raise InkformError("it is named as both an output and the report", "give the report its own name", job.report)


def _built(document: Document, job: Job) -> tuple[dict[Path, bytes], Outcome]:
    remarks: list[str] = []
    unread = document.solid is None
    try:
        document, rivals = _solved(document, job)
    except InkformError as error:
        if document.solid is None or is_read(document.solid.model):
            raise
        rivals, remarks = [], [f"only the parts from the draft were built, since {error.cause}"]
    document = solids.set_size(document, *job.side) if job.side else document
    assert document.solid
    model = document.solid.model
    remarks += [*stranded(model.parts), *seam_warnings(model), *hollow_warnings(model)]
    if unread and not is_flat(model) and seems_turned(document):
        remarks.append("the page seems to lie on its side; if so, turn it with --rotate 90 or --rotate 270")
    files = contents(document, job.outputs, job.options, remarks.append)
    model = replace(model, warnings=(*model.warnings, *dict.fromkeys(remarks)))
    if job.report:
        files[job.report] = build_report(solids.drawing_of(document.sketch), [model, *rivals])
    unsure = ["the solid is a guess; look at it from several sides"] * (model.confidence < UNSURE)
    return files, Outcome(_summary(model), [*model.warnings, *unsure])


def _summary(model: Model) -> str:
    size = " x ".join(f"{float(f'{side:.4g}'):g}" for side in model.size)
    if not is_read(model):
        return f"{size} mm, from the draft"
    front = f", front on the {model.front}" if has_sided_front(model) else ""
    return f"{size} mm, {view_name(model)}{front}, confidence {model.confidence:.2f}"


def _solved(document: Document, job: Job) -> tuple[Document, list[Model]]:
    """With a solid, and the other readings. One that was saved is kept, unless it no longer stands for the sketch."""
    if job.shows and job.shows != document.steering.shows:
        document = solids.set_shows(document, job.shows)
    if job.front and (document.outdated or not (document.solid and document.solid.model.front == job.front)):
        document = solids.set_front(document, job.front)
    if document.solid and not document.outdated:
        return document, []
    models = solids.candidates(document)
    solid = solids.read(document, models)
    rivals = [model for model in models if model is not solid.model] if solid.reading else list(models[1:])
    return solids.with_solid(document, solid), rivals


def _cleaned(document: Document, job: Job, manner: Manner) -> tuple[dict[Path, bytes], Outcome]:
    """A document's draft is written as it was saved."""
    if not document.draft.nodes:
        document = replace(document, draft=cleaning.clean(document.sketch, manner))
    draft, files = document.draft, draft_contents(document, job.outputs)
    raw = sum(isinstance(node.shape, Polyline) for node in draft.nodes.values())
    warnings = [*document.sketch.warnings, *[f"kept {counted(raw, 'stroke')} of dots or shading as drawn"] * bool(raw)]
    if job.report:
        files[job.report] = clean_report(draft, warnings)
    summary = f"{counted(len(draft.nodes), 'shape')} in {counted(len(draft.objects), 'object')}"
    return files, Outcome(summary, warnings)
