"""Eight everyday products, as a designer means them before drawing. The first part of each is drawn on the sheet."""

from collections.abc import Callable

from harness.generator import numbered
from harness.shaped_products import SHAPED_PRODUCTS, Product
from harness.workshop import curved, cylinder, extruded, rectangle, straight, swept, turned
from recon3d.solids.part import Part


def mug() -> Product:
    """An open cup that widens a little, with a handle like a C."""
    cup = turned(straight((0, 0), (37, 0), (42, 96), (37, 96), (32.5, 7), (0, 7)))
    rows = [(39, 76), (62, 84), (80, 68), (78, 38), (58, 20), (36, 22)]
    handle = swept(*[(0, y, z, 6.5, 5.5) for y, z in rows])
    return Product(numbered([Part(cup, name="Cup"), Part(handle, name="Handle")]), 62, 24)


def bottle() -> Product:
    """A bottle with a shoulder and a long neck, under a screw cap."""
    shoulder = curved((36, 125), (30, 152), (18, 174), (14, 200))
    body = turned(straight((0, 0), (36, 0), (36, 125)) + shoulder + straight((14, 200), (14, 222), (0, 222)))
    return Product(numbered([Part(body, name="Bottle"), Part(cylinder(18, 220, 246), name="Cap")]), 45, 18)


def phone() -> Product:
    """A thin slab with round corners, lying on its face, and the block of its cameras."""
    slab = extruded(rectangle(-36, -75, 36, 75, 11), "z", 0, 9)
    cameras = extruded(rectangle(-27, 36, 27, 64), "z", 8, 14)
    return Product(numbered([Part(slab, name="Body"), Part(cameras, name="Cameras")]), 40, 32)


def drill() -> Product:
    """A motor housing with a chuck, on a grip that stands on its battery."""
    shell = (
        straight((0, -70), (25, -70)) + curved((25, -70), (32, -20), (33, 50), (27, 85)) + straight((27, 85), (0, 85))
    )
    parts = [
        Part(turned(shell, "y", (0, 0, 190)), name="Housing"),
        Part(turned(straight((0, -125), (13, -125), (20, -104), (20, -68), (0, -68)), "y", (0, 0, 190)), name="Chuck"),
        Part(swept((0, 22, 175, 17, 22), (0, 30, 110, 16, 20), (0, 48, 40, 17, 22)), name="Grip"),
        Part(extruded(rectangle(-25, 0, 90, 48), "x", -37, 37), name="Battery"),
    ]
    return Product(numbered(parts), 58, 20)


EVERYDAY_PRODUCTS: dict[str, Callable[[], Product]] = SHAPED_PRODUCTS | {
    each.__name__: each for each in (mug, bottle, phone, drill)
}
