"""From a file to files, as the command line does it, and as the editor does for several at once."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal, NamedTuple

from app.document import solids
from app.document.document import Document
from app.document.folio import Folio
from app.document.joint_outputs import holds_several, joint_content
from app.document.opening import is_document, open_folio, source_path
from app.document.outputs import Options, contents, draft_contents, with_look
from app.document.turning_paper import seems_turned, turned
from app.document.variants import separated
from app.formats import DESIGN, INKLESS
from app.report import Origin, build_report, clean_report
from core2d.draft import cleaning
from core2d.draft.manner import Manner
from core2d.errors import InkformError, counted
from core2d.file_access import check_writable, file_identity, write_files
from core2d.shapes.primitives import Polyline
from recon3d.editing.drawn_view import has_sided_front, is_flat, is_read, view_name
from recon3d.editing.figure_links import stranded
from recon3d.editing.hollowing import hollow_warnings
from recon3d.editing.seam_rounding import seam_warnings
from recon3d.solids.model import UNSURE, Model, Shows, Side


class Outcome(NamedTuple):
    """What to tell the user."""

    summary: str
    """A line for each design."""
    warnings: Sequence[str]
    written: Sequence[Path] = ()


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
    design: int | Literal["all"] | None = None
    """Which of the input's designs, from 1. None is the one that was in hand, or the largest product on a sheet."""

    @property
    def written(self) -> list[Path]:
        """The outputs and the report."""
        return [*self.outputs, *([self.report] if self.report else [])]


def convert(job: Job) -> Outcome:
    """All the files' content is made first, and then they are written together."""
    source = source_path(job.source)
    folio, strokes = _designs(open_folio(source), job)
    chosen = [folio.current] if job.design != "all" else list(range(len(folio.designs)))
    paths = [_for_design(path, index) for index in chosen for path in job.written]
    _check_outputs(job, source, paths)
    joint = [path for path in job.outputs if DESIGN not in str(path) and holds_several(path, job.options)]
    # Without --design, a file that can hold every design gets them all.
    needed = list(range(len(folio.designs))) if joint and job.design is None and not job.flat else chosen
    files, summaries, warnings, several = dict[Path, bytes](), list[str](), list[str](), len(folio.designs) > 1
    inked = any(path.suffix.lower() not in INKLESS for path in job.outputs)
    for index in needed:
        design = folio.designs[index]
        own = _job_for(job, index, joint) if index in chosen else Job(job.source, ())
        on_sheet = strokes[index] if strokes else None
        origin = Origin(index + 1, len(folio.designs), design.name, on_sheet) if several else None
        label = f"design {index + 1}: " * several
        try:
            document, made, outcome = (
                _cleaned(design.document, own, job.flat)
                if job.flat
                else _built(design.document, own, origin, inked=inked)
            )
        except InkformError as error:
            if chosen == [index] or (not summaries and index == needed[-1]):
                raise InkformError(label + error.cause, error.remedy, error.path) from error
            warnings.append(f"{label}it was not built, since {error.cause}")
            continue
        folio, files = folio.with_design(index, design.holding(with_look(document, own.options))), files | made
        summaries.append(label + outcome.summary)
        warnings += [label + warning for warning in outcome.warnings]
    for path in joint:
        # A document that is brought up to date in place loses none of its designs.
        alone = isinstance(job.design, int) and not (path.exists() and path.samefile(source))
        files[path] = joint_content(Folio((folio.design,)) if alone else folio, path, job.options, warnings.append)
    if several and job.design is None and len(joint) < len(job.written):
        warnings.insert(0, f"this is design {folio.current + 1} of {len(folio.designs)}; choose with --design N or all")
    write_files(files)
    return Outcome("\n".join(summaries), warnings, [path for path in dict.fromkeys(paths) if path in files])


def _designs(folio: Folio, job: Job) -> tuple[Folio, list[tuple[int, ...]] | None]:
    """Take the chosen design in hand. A lone sheet that is still to be read first becomes a design for each product.

    In that case, each design's strokes on the sheet are returned too.
    """
    strokes, lone = None, len(folio.designs) == 1
    if lone and not job.flat:
        document = _steered(turned(folio.document, job.rotation), job)
        folio = folio.with_document(document)
        if (document.solid is None or document.outdated) and len((found := separated(document)).documents) > 1:
            folio, strokes = folio.divided(found.documents, found.main), found.strokes
    folio = folio.numbered(job.design) if isinstance(job.design, int) else folio
    for index in range(len(folio.designs)) if job.rotation and not lone else ():
        if job.design == "all" or index == folio.current:
            folio = folio.with_design(
                index, folio.designs[index].holding(turned(folio.designs[index].document, job.rotation))
            )
    return folio, strokes


def _for_design(path: Path, index: int) -> Path:
    return Path(str(path).replace(DESIGN, str(index + 1)))


def _job_for(job: Job, index: int, joint: Sequence[Path]) -> Job:
    """Return what is to be made of one design alone."""
    outputs = tuple(_for_design(path, index) for path in job.outputs if path not in joint)
    return replace(job, outputs=outputs, report=job.report and _for_design(job.report, index))


def _check_outputs(job: Job, source: Path, paths: Sequence[Path]) -> None:
    for path in paths:
        check_writable(path)
        # A document may be brought up to date in place, since nothing in it is lost.
        updates = is_document(source) and is_document(path) and path in job.outputs and path != job.report
        if path.exists() and path.samefile(source) and not updates:
            raise InkformError("writing it would overwrite the sketch", "choose another name", path)
    if job.report and file_identity(job.report) in map(file_identity, job.outputs):
        raise InkformError("it is named as both an output and the report", "give the report its own name", job.report)


def _built(
    document: Document, job: Job, origin: Origin | None, *, inked: bool
) -> tuple[Document, dict[Path, bytes], Outcome]:
    remarks: list[str] = []
    unread = document.solid is None
    try:
        document, rivals = _solved(document, job, inked=inked)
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
        files[job.report] = build_report(solids.drawing_of(document.sketch), [model, *rivals], origin)
    unsure = ["the solid is a guess; look at it from several sides"] * (model.confidence < UNSURE)
    return document, files, Outcome(_summary(model), [*model.warnings, *unsure])


def _summary(model: Model) -> str:
    size = " x ".join(f"{float(f'{side:.4g}'):g}" for side in model.size)
    if not is_read(model):
        return f"{size} mm, from the draft"
    front = f", front on the {model.front}" if has_sided_front(model) else ""
    return f"{size} mm, {view_name(model)}{front}, confidence {model.confidence:.2f}"


def _steered(document: Document, job: Job) -> Document:
    return solids.set_shows(document, job.shows) if job.shows and job.shows != document.steering.shows else document


def _solved(document: Document, job: Job, *, inked: bool) -> tuple[Document, list[Model]]:
    """With a solid, and the other readings. One that was saved is kept, unless it no longer stands for the sketch."""
    document = _steered(document, job)
    if job.front and (document.outdated or not (document.solid and document.solid.model.front == job.front)):
        document = solids.set_front(document, job.front)
    if document.solid and not document.outdated:
        return document, []
    models = solids.candidates(document)
    solid = solids.read(document, models, inked=inked)
    rivals = [each for each in models if each.camera is not solid.model.camera] if solid.reading else list(models[1:])
    return solids.with_solid(document, solid), rivals


def _cleaned(document: Document, job: Job, manner: Manner) -> tuple[Document, dict[Path, bytes], Outcome]:
    """A document's draft is written as it was saved."""
    if not document.draft.nodes:
        document = replace(document, draft=cleaning.clean(document.sketch, manner))
    draft, files = document.draft, draft_contents(document, job.outputs)
    raw = sum(isinstance(node.shape, Polyline) for node in draft.nodes.values())
    warnings = [*document.sketch.warnings, *[f"kept {counted(raw, 'stroke')} of dots or shading as drawn"] * bool(raw)]
    if job.report:
        files[job.report] = clean_report(draft, warnings)
    summary = f"{counted(len(draft.nodes), 'shape')} in {counted(len(draft.objects), 'object')}"
    return document, files, Outcome(summary, warnings)
