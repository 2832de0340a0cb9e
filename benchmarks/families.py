"""Eight families of mirror-symmetric products with random proportions, to check the reader on what it was not tuned on.

    python -m benchmarks.families FOLDER [--style plain|sections|studio] [--count 24] [--seed 0] [--layers]

For each generated sketch NAME.json, it writes the solid as NAME.truth.obj (millimetres, z up) and the 3 by 4
projection from that solid to the paper as NAME.camera.txt.
"""

import argparse
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from core2d.export.stroke_json import sketch_json
from core2d.file_access import write_files
from harness.generator import MANNERS, Generated, Manner, camera_for, generate
from harness.workshop import circle, curved, cylinder, extruded, lofted, polygon, rectangle, straight, swept, turned
from recon3d.solids.part import Part

Between = Callable[[float, float], float]
"""Gives a random number between two."""

_TURNS, _RISES, _DISTANCES = (28.0, 62.0), (14.0, 34.0), (2.5, 5.0)  # in degrees, degrees and diagonals


def stool(between: Between) -> list[Part]:
    """A round seat on four splayed legs, with a ring for the feet."""
    radius, height, thick, leg = between(150, 190), between(430, 680), between(30, 55), between(14, 21)
    top, foot, share = 0.52 * radius, between(0.8, 1.05) * radius, between(0.3, 0.42)
    edge = curved((radius - 6, height - thick), (radius, height - thick / 2), (radius - 6, height))
    seat = (
        straight((0, height - thick), (radius - 6, height - thick)) + edge + straight((radius - 6, height), (0, height))
    )
    parts = [Part(turned(seat), name="Seat")]
    for name, way in (("Front legs", -1), ("Back legs", 1)):
        form = swept((foot, way * foot, 3, 0.85 * leg), (top, way * top, height - thick / 2, leg))
        parts.append(Part(form, name=name, paired=True))
    ring = circle(2**0.5 * (foot + share * (top - foot)), share * (height - thick / 2), 0.6 * leg)
    return [*parts, Part(turned(ring), name="Ring")]


def saucepan(between: Between) -> list[Part]:
    """An open pan with a long flat handle."""
    top, height, wall, reach = between(80, 105), between(65, 115), between(4, 6), between(150, 200)
    foot, lift = between(0.82, 0.97) * top, between(10, 45)
    pan = straight((0, 0), (foot, 0), (top, height), (top - wall, height), (foot - wall, wall), (0, wall))
    level = 0.8 * height
    root, wide = foot + 0.8 * (top - foot) - wall / 2, between(13, 18)
    rows = [(0, 0, 9, 5), (0.2, 0, 9, 5), (0.55, 0.8, wide, 8), (1, 1, wide, 7)]
    handle = swept(*[(0, root + s * reach, level + t * lift, w, h) for s, t, w, h in rows], squareness=between(2, 3.5))
    return [Part(turned(pan), name="Pan"), Part(handle, name="Handle")]


def drill(between: Between) -> list[Part]:
    """A motor housing with a chuck, on a grip that stands on its battery."""
    half, length, level, pack = between(27, 34), between(140, 185), between(175, 210), between(38, 55)
    sizes = [(-0.5, 0.72), (-0.3, 0.9), (0.0, 1.08), (0.35, 1.05), (0.5, 0.8)]
    housing = lofted(
        *[(y * length, s * half, level, s * half, 1.1 * s * half) for y, s in sizes], squareness=(2.3, 2.8)
    )
    nose, jaw = -length / 2 - between(40, 58), between(0.55, 0.66) * half
    chuck = straight((0, nose), (0.6 * jaw, nose), (jaw, nose + 16), (jaw, 4 - length / 2), (0, 4 - length / 2))
    lean, grip = between(18, 36), between(15, 19)
    rows = [(10, level - 10, 1.0), (10 + 0.4 * lean, (level + pack) / 2, 1.12), (10 + lean, pack - 10, 0.95)]
    battery = extruded(rectangle(-half - 6, lean - between(55, 80), half + 6, lean + 48, 12), "z", 0, pack)
    return [
        Part(housing, name="Housing"),
        Part(turned(chuck, "y", (0, 0, level)), name="Chuck"),
        Part(swept(*[(0, y, z, s * grip, 1.35 * s * grip) for y, z, s in rows], squareness=2.5), name="Grip"),
        Part(battery, name="Battery"),
    ]


def table(between: Between) -> list[Part]:
    """A top on two pierced trestles with a beam between them."""
    half, deep, height, thick = between(480, 750), between(300, 420), between(450, 740), between(30, 55)
    under, side, board = height - thick, between(0.62, 0.8) * half, between(36, 56)
    foot, head = 0.9 * deep, between(0.5, 0.8) * deep
    outline = polygon((-foot, 0), (foot, 0), (head, under), (-head, under))
    window = polygon((100 - foot, 90), (foot - 100, 90), (head - 80, 0.62 * under), (80 - head, 0.62 * under))
    return [
        Part(extruded(rectangle(-half, -deep, half, deep, between(15, 110)), "z", under, height), name="Top"),
        Part(extruded(outline, "x", side, side + board, window), name="Trestles", paired=True),
        Part(extruded(rectangle(-22, 0.7 * under, 22, 0.86 * under), "x", -side, side), name="Beam"),
    ]


def watering_can(between: Between) -> list[Part]:
    """An open can with a long spout, a rose and a handle at the back."""
    foot, height, wall = between(80, 105), between(170, 250), 5.0
    top, reach, rise = between(0.78, 1.0) * foot, between(150, 230), between(0.85, 1.1) * height
    outside = straight((0, 0), (foot, 0), (top, height), (0, height))
    inside = straight((0, wall), (foot - wall, wall), (top - wall, height + 1), (0, height + 1))
    root, tip = np.array([0, 25 - foot, 0.18 * height]), np.array([0, -foot - reach, rise])
    way, rose = (tip - root) / np.linalg.norm(tip - root), between(26, 38)
    loop = between(75, 110)
    rows = [(top - 14, 0.86), (top + 0.7 * loop, 0.95), (foot + loop, 0.6), (foot + 0.5 * loop, 0.24), (foot - 14, 0.2)]
    return [
        Part(turned(outside), name="Can"),
        Part(swept((*root, between(17, 23)), (*tip, 10)), name="Spout"),
        Part(swept((*(tip - 6 * way), 11), (*(tip + 36 * way), rose)), name="Rose"),
        Part(swept(*[(0, y, z * height, 13, 6) for y, z in rows]), name="Handle"),
        Part(turned(inside), name="Can", operation="subtract"),
    ]


def toy_truck(between: Between) -> list[Part]:
    """A cab and an open bed, cut from one board, on four wheels."""
    half, length, wheel = between(42, 56), between(210, 280), between(24, 32)
    floor, bed, roof, cab = 0.8 * wheel, between(72, 90), between(115, 145), between(0.4, 0.48) * length
    bonnet, hood = between(0.13, 0.2) * length, between(0.85, 1.0) * bed
    front = [(0, floor), (0, hood - 6), (bonnet, hood), (bonnet + between(10, 25), roof), (cab, roof)]
    outline = polygon(*front, (cab, bed), (length, bed), (length, floor))
    hollow = extruded(rectangle(8 - half, cab + 8, half - 8, length - 8), "z", bed - between(18, 28), bed + 5)
    parts = [Part(extruded(outline, "x", -half, half), name="Body"), Part(hollow, name="Body", operation="subtract")]
    tread = between(14, 22)
    for name, share in (("Front wheels", 0.19), ("Back wheels", 0.78)):
        parts.append(Part(cylinder(wheel, half, half + tread, "x", (0, share * length, wheel)), name=name, paired=True))
    return parts


def dumbbell(between: Between) -> list[Part]:
    """A swelling bar with a stack of two plates at each end."""
    radius, grip, bar = between(55, 85), between(60, 80), between(13, 17)
    first, smaller = grip + between(25, 42), between(0.62, 0.82) * radius
    second = first + between(18, 32)
    swell = curved((bar, -grip), (between(1.05, 1.3) * bar, 0), (bar, grip))
    handle = straight((0, -grip), (bar, -grip)) + swell + straight((bar, grip), (0, grip))
    plates = straight((0, grip), (radius, grip), (radius, first), (smaller, first), (smaller, second), (0, second))
    axis = (0, 0, radius)
    return [Part(turned(handle, "x", axis), name="Bar"), Part(turned(plates, "x", axis), name="Plates", paired=True)]


def padlock(between: Between) -> list[Part]:
    """A body with rounded corners, a shackle across the mirror plane and a dial in front."""
    half, deep, height = between(22, 30), between(9, 13), between(36, 50)
    span, top, wire = between(0.55, 0.66) * half, height + between(28, 48), between(3.4, 4.8)
    right = [(span, height - 6), (span, top - 1.6 * span), (span, top - 0.75 * span), (0.42 * span, top)]
    shackle = swept(*[(x, 0, z, wire) for x, z in [*right, *((-x, z) for x, z in right[::-1])]])
    dial = cylinder(between(0.26, 0.36) * height, -deep - between(3, 7), 0, "y", (0, 0, height / 2))
    body = extruded(rectangle(-half, -deep, half, deep, between(0.3, 0.8) * deep), "z", 0, height)
    return [Part(body, name="Body"), Part(shackle, name="Shackle"), Part(dial, name="Dial")]


FAMILIES = (stool, saucepan, drill, table, watering_can, toy_truck, dumbbell, padlock)


def member(number: int, seed: int, manner: Manner) -> tuple[str, Generated]:
    """The name and the sketch of one product. The families take turns, and the manner changes only the drawing."""
    family, random = FAMILIES[number % len(FAMILIES)], np.random.default_rng([seed, number])
    parts = family(random.uniform)
    turn = random.choice([-1, 1]) * random.uniform(*_TURNS)
    camera = camera_for(parts, turn, random.uniform(*_RISES), distance=random.uniform(*_DISTANCES))
    return f"{number:02}_{family.__name__}", generate(parts, camera, manner, int(random.integers(2**32)))


def files_of(stem: Path, generated: Generated) -> dict[Path, bytes]:
    """The contents of a sketch's three files."""
    mesh = generated.mesh
    rows = [f"v {x:.9g} {y:.9g} {z:.9g}\n" for x, y, z in mesh.vertices.tolist()]
    rows += [f"f {a} {b} {c}\n" for a, b, c in (mesh.triangles + 1).tolist()]
    camera = "".join(" ".join(map(repr, row)) + "\n" for row in generated.camera.projection.tolist())
    texts = {"json": sketch_json(generated.sketch), "truth.obj": "".join(rows), "camera.txt": camera}
    return {Path(f"{stem}.{suffix}"): text.encode() for suffix, text in texts.items()}


def main(arguments: list[str] | None = None) -> None:
    """Write the files that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--style", choices=MANNERS, default="sections")
    parser.add_argument("--count", type=int, default=3 * len(FAMILIES))
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--layers", action="store_true", help="put each stroke on a layer named after its part")
    options = parser.parse_args(arguments)
    options.folder.mkdir(parents=True, exist_ok=True)
    for number in range(options.count):
        name, generated = member(number, options.seed, replace(MANNERS[options.style], layers=options.layers))
        write_files(files_of(options.folder / name, generated))


if __name__ == "__main__":
    main()
