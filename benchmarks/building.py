"""Build everyday products in the real window, from a blank sheet, and score them against what was meant.

    python -m benchmarks.building [NAME...] [--seeds N] [--first SEED]

A simulated designer draws the first part on the sheet and each further one with Add Part, at one of three speeds.
They put right only what a person sees without measuring: the front on the wrong side, a form other than they meant,
or a body that is open and should be closed, or the reverse. For a body that they hollow out, they give the wall.
"""

import argparse
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import trimesh
from PIL import Image

from app.document.document import Document
from app.editor.panels.correct import CorrectPanel
from app.threads import use_one_thread
from benchmarks.likeness import f_score
from benchmarks.products import exported
from core2d import Stroke
from core2d.arrays import FloatArray
from core2d.polyline import norms
from harness.designer import Designer
from harness.everyday_products import EVERYDAY_PRODUCTS
from harness.generator import Manner, camera_for, drawn_part, generate
from harness.hand import CANVAS, Hand
from harness.virtual_screen import use_virtual_screen
from recon3d.makes import Make
from recon3d.solids.assembly import assembled
from recon3d.solids.part import Part
from recon3d.solids.revolution import Revolution

GOOD = 0.85
_HANDS = ((1.0, 1.5), (0.5, 2.0), (2.0, 1.0))
"""How many times as long as usual a stroke takes, and how loose the hand is then."""
_ON_SCREEN = 0.8  # the size of the generator's canvas in the viewport
_TURNS, _RISES = 6.0, 3.0  # degrees by which the view varies from seed to seed
_PICTURE = (300, 250)


def build(designer: Designer, name: str, seed: int) -> tuple[float, int]:
    """Build a product, and return its F-score and how many choices were made besides drawing."""
    product, random = EVERYDAY_PRODUCTS[name](), np.random.default_rng(seed)
    parts, (pace, looseness) = product.parts, _HANDS[seed % len(_HANDS)]
    turn, rise = product.turn + random.uniform(-_TURNS, _TURNS), product.rise + random.uniform(-_RISES, _RISES)
    camera = camera_for(parts, turn, rise)
    designer.desk.begin(Document(), name, None)
    designer.desk.choose(hint=False, lines=False, mirror=False, tool="pen")
    frame = designer.desk.navigator.frame

    def draw(strokes: Sequence[Stroke]) -> None:
        for stroke in strokes:
            points = frame.to_paper(np.divide(frame.size, 2) + _ON_SCREEN * (stroke.points - np.divide(CANVAS, 2)))
            designer.replay(replace(stroke, points=points, times=None if stroke.times is None else pace * stroke.times))

    draw(
        generate(parts[:1], camera, Manner(sections=parts[0].kind == "loft", looseness=looseness), seed).sketch.strokes
    )
    designer.do("make")
    if designer.document.solid is None:
        return 0.0, 0
    choices = _put_right(designer, parts[0])
    for count in range(2, len(parts) + 1):
        hand = Hand(random, looseness)
        drawn_part(parts[:count], camera, hand)
        designer.desk.choose(tool="part", mirror=parts[count - 1].paired)
        draw(hand.strokes)
        designer.wait()
        makes = [each.make for each in designer.desk.new_part.candidates]
        presses = next((rank for rank, make in enumerate(makes) if _is_meant(make, parts[count - 1])), 0)
        designer.do(*["candidate"] * presses, "make_part")
        choices += presses
    truth = assembled(parts)
    return f_score(exported(designer.desk.model), trimesh.Trimesh(truth.vertices, truth.triangles)), choices


def _put_right(designer: Designer, meant: Part) -> int:
    """Correct the first part where it is plainly not what was meant, and return how many steps that took."""
    desk, steps = designer.desk, 0
    is_upright = isinstance(meant.form, Revolution) and abs(meant.form.frame[2, 2]) > 0.5
    if desk.model.front != "left" and not is_upright:
        designer.do("swap_front")
        steps += 1
    if (desk.model.parts[0].kind == "revolution") != (meant.kind == "revolution"):
        designer.do("mode_correct")
        designer.stroke(_lasso(designer), 1.0)
        designer.wait()
        panel, forms = designer.window.panel, desk.chosen.forms or []
        assert isinstance(panel, CorrectPanel)
        panel.chosen.forms[next((rank for rank, each in enumerate(forms) if _is_meant(each.make, meant)), 0)].click()
        designer.wait()
        designer.do("mode_solid")
        steps += 1
    cuts = [part for part in desk.model.parts if part.operation == "subtract"]
    if cuts and not _is_open(meant):
        desk.pick(cuts[0].key)
        designer.do("delete_part")
        steps += 1
    elif is_upright and _is_open(meant) and not cuts:
        designer.do("tool_hollow")
        desk.choose(wall=_wall(meant) * float(desk.model.size[2]))
        designer.tap(designer.sees(np.append(desk.model.bounds.mean(axis=0)[:2], desk.model.bounds[1, 2])))
        steps += 1
    return steps


def _wall(vessel: Part) -> float:
    """Return the thickness of an upright vessel's wall at its rim, as a share of its height."""
    heights, radii = vessel.form.mesh.vertices[:, 2], norms(vessel.form.mesh.vertices[:, :2])
    return float(np.ptp(radii[np.isclose(heights, heights.max())]) / np.ptp(heights))


def _is_open(part: Part) -> bool:
    """Tell whether a part is round, with an end that lies well within it."""
    if not isinstance(part.form, Revolution):
        return False
    ends = part.form.profile[0].ends[0, 1], part.form.profile[-1].ends[1, 1]
    _, low, _, high = part.form.region.bounds
    return bool(abs(ends[1] - ends[0]) < 0.9 * (high - low))


def _lasso(designer: Designer) -> FloatArray:
    points = designer.on_screen(np.concatenate([stroke.points for stroke in designer.document.sketch.strokes]))
    (left, top), (right, bottom) = points.min(axis=0) - 25, points.max(axis=0) + 25
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])


def _is_meant(make: Make, part: Part) -> bool:
    """Tell whether a make gives the part's form and, for a round one, has its axis."""
    if isinstance(part.form, Revolution):
        return make == f"revolution_{'xyz'[int(np.abs(part.form.frame[:, 2]).argmax())]}"
    return make.replace("block", "prism").startswith(part.kind)


def main() -> None:
    """Print how often each product comes out well, and write a sheet of the results, turned."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", default=list(EVERYDAY_PRODUCTS))
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first", type=int, default=200)
    parser.add_argument("--sheet", type=Path, default=Path("out/building.png"))
    options = parser.parse_args()
    use_one_thread()
    use_virtual_screen()
    designer = Designer()
    sheet = Image.new("RGB", (_PICTURE[0] * options.seeds, _PICTURE[1] * len(options.names)), "white")
    for row, name in enumerate(options.names):
        results, start = [], time.process_time()
        for column in range(options.seeds):
            results.append(build(designer, name, options.first + column))
            designer.desk.pick(None)
            designer.desk.fit(replace(designer.desk.navigator.pose, turn=-0.6), glide=False)
            picture = designer.screenshot(whole=False).resize(_PICTURE, Image.Resampling.LANCZOS)
            sheet.paste(picture, (column * _PICTURE[0], row * _PICTURE[1]))
        scores, choices = np.array(results).T
        poor = {
            options.first + index: round(float(scores[index]), 2) for index in np.flatnonzero(scores < GOOD).tolist()
        }
        print(
            f"{name:11} {np.sum(scores >= GOOD)} of {len(scores)} reach {GOOD}; median F {np.median(scores):.2f}; "
            f"{choices.mean():.1f} choices and {(time.process_time() - start) / len(scores):.0f} s each",
            poor or "",
            flush=True,
        )
    designer.close()
    options.sheet.parent.mkdir(exist_ok=True)
    sheet.save(options.sheet)


if __name__ == "__main__":
    main()
