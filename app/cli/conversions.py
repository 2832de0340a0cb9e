"""The commands that turn files into files."""

import sys
from argparse import Namespace
from pathlib import Path

from app.cli.arguments import NAME
from app.cli.terminal import complain, say
from app.document.converting import Job, Outcome, convert
from app.document.outputs import Options
from app.document.solids import SIDES
from app.examples import PREFIX
from core2d.draft.manner import Manner
from core2d.errors import InkformError
from core2d.snapping.grid import Grid
from render.pictures import pose_in_degrees


def run(arguments: Namespace) -> int:
    """`build`, `render` or `clean`. Returns the exit status."""
    jobs = [_job(source, arguments) for source in dict.fromkeys(arguments.sketches)]
    if len(jobs) > 1:
        return _run_several(jobs)
    try:
        _tell(jobs[0], convert(jobs[0]), "")
    except InkformError as error:
        complain(error, jobs[0].source)
        return 1
    return 0


def _run_several(jobs: list[Job]) -> int:
    from tqdm import tqdm

    from app.document.batch import convert_all

    failed = 0
    with tqdm(total=len(jobs), unit="sketch", disable=None) as bar:  # shown only on a terminal
        for job, result in convert_all(jobs):
            with bar.external_write_mode():
                if isinstance(result, InkformError):
                    complain(result, job.source)
                    failed += 1
                else:
                    _tell(job, result, f"{job.source}: ")
            bar.update()
    say(f"{len(jobs) - failed} of {len(jobs)} done", sys.stdout)
    return int(failed > 0)


def _tell(job: Job, outcome: Outcome, prefix: str) -> None:
    for warning in outcome.warnings:
        say(f"inkform: {job.source}: warning: {warning}", sys.stderr)
    for line in outcome.summary.splitlines():
        say(prefix + line, sys.stdout)
    for path in outcome.written:
        say(f"wrote {path}", sys.stdout)


def _job(source: str, arguments: Namespace) -> Job:
    def named(path: Path) -> Path:
        return Path(str(path).replace(NAME, Path(source.removeprefix(PREFIX)).stem))

    given = vars(arguments)
    outputs, report = tuple(map(named, arguments.outputs)), named(given["report"]) if given.get("report") else None
    if arguments.command == "clean":
        levels = None if arguments.levels is None else (1, arguments.levels)
        grid = None if arguments.no_snap else Grid(arguments.grid, arguments.grid / 4, levels=levels)
        return Job(
            source,
            outputs,
            report,
            flat=Manner(tidiness=arguments.tidiness, grid=grid, beautify=arguments.beautify),
            design=arguments.design,
        )
    options = Options(
        pose_in_degrees(given.get("turn", 0.0), given.get("rise", 0.0)),
        ink=arguments.ink and arguments.ink == "on",
        **{
            name: given[name]
            for name in ("size", "style", "parts", "tolerance", "sheet", "board", "title")
            if name in given
        },
    )
    side = next(((axis, given[name]) for axis, name in enumerate(SIDES) if given.get(name)), None)
    return Job(
        source,
        outputs,
        report,
        options,
        arguments.front,
        side,
        shows=arguments.shows,
        rotation=arguments.rotate,
        design=arguments.design,
    )
