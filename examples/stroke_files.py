"""The example products. Run `python -m examples.stroke_files` to write their stroke files again."""

from pathlib import Path

import numpy as np

from core2d import Sketch
from core2d.export.stroke_json import sketch_json
from core2d.file_access import write_files
from harness.hand import Hand
from harness.shaped_products import SHAPED_PRODUCTS
from harness.studio import Studio, body, oval, viewpoint


def speaker(hand: Hand) -> Studio:
    """A bookshelf speaker with a leaning baffle and an arched top."""
    arch = (0.0, 0.0, 11.0)
    part = body(150, 165, 240, taper=22, lean=26, bulges={"front_top": arch, "back_top": arch})
    studio = Studio(part, viewpoint(part, "three-point", 36, 21), hand)
    studio.scaffold()
    studio.edges()
    studio.line("front", (0.5, 0.02), (0.5, 0.98), 0.16)

    def ring(v: float, radius: float, pressure: float, passes: int = 1) -> None:
        studio.on("front", oval(0.5, v, radius / (150 - 22 * v), radius / 252), pressure, passes)

    for radius, pressure, passes in ((56, 0.85, 2), (50, 0.5, 1), (43, 0.7, 2), (16, 0.8, 2)):
        ring(0.36, radius, pressure, passes)
    for angle in np.linspace(1.2, 3.9, 17):  # the cone's shaded side
        way = np.array([np.cos(angle) / 142, np.sin(angle) / 252])
        studio.on("front", np.array([0.5, 0.36]) + np.outer([20, 40], way), 0.34)
    for radius, pressure, passes in ((29, 0.8, 2), (22, 0.45, 1), (11, 0.85, 2)):
        ring(0.765, radius, pressure, passes)
    studio.on("front", oval(0.5, 0.07, 0.24, 0.017, 5), 0.75, 2)
    for u in (0.34, 0.5, 0.66):
        studio.on("top", oval(u, 0.27, 0.05, 0.048), 0.7)
    studio.on("top", oval(0.5, 0.27, 0.29, 0.1, 5), 0.5)
    studio.line(studio.side, (0.1, 0.01), (0.1, 0.99), 0.5)
    studio.hatch(studio.side, (0.94, 0.42), (0.04, 0.8), 20, -0.2)
    return studio


def toaster(hand: Hand) -> Studio:
    """A two-slot toaster with a domed top."""
    dome = (0.0, 0.0, 11.0)
    part = body(165, 265, 170, taper=24, bulges={"front_top": dome, "back_top": dome, "top": (0, 0, 9)})
    studio = Studio(part, viewpoint(part, "two-point", -52, 33), hand)
    studio.scaffold()
    studio.edges()
    for u in (0.31, 0.69):
        studio.on("top", oval(u, 0.5, 0.105, 0.37, 9), 0.85, 2)
        for v in np.linspace(0.18, 0.8, 15):
            studio.line("top", (u - 0.08, v), (u + 0.07, v + 0.03), 0.42)
    studio.on("front", oval(0.5, 0.64, 0.03, 0.22, 7), 0.75)
    studio.on("front", oval(0.5, 0.73, 0.17, 0.042, 5), 0.9, 3)
    for radius, passes in ((0.125, 2), (0.085, 1)):
        studio.on("front", oval(0.5, 0.26, radius, radius * 0.88), 0.75, passes)
    studio.line("front", (0.5, 0.26), (0.545, 0.325), 0.9)
    for u in (0.2, 0.8):
        studio.on("front", oval(u, 0.26, 0.04, 0.036), 0.7)
    for face in ("front", studio.side):
        studio.on(face, np.linspace((0.01, 0.09), (0.99, 0.09), 20), 0.55, 2)
    studio.on(studio.side, oval(0.2, 0.76, 0.085, 0.04, 4), 0.55)
    studio.hatch(studio.side, (0.96, 0.4), (0.13, 0.85), 24, -0.14)
    return studio


def terminal(hand: Hand) -> Studio:
    """A desk terminal with a sloping screen."""
    part = body(300, 290, 255, lean=78, bulges={"top": (0, 0, 14)})
    studio = Studio(part, viewpoint(part, "three-point", 34, 22), hand)
    studio.scaffold()
    studio.edges()
    studio.on("front", oval(0.5, 0.61, 0.42, 0.315, 9), 0.8, 2)
    studio.on("front", oval(0.5, 0.61, 0.375, 0.27, 6), 0.6, 2)
    for row, words in enumerate(((0.2, 0.34, 0.38, 0.62), (0.2, 0.46, 0.5, 0.58, 0.62, 0.74), (0.2, 0.3, 0.34, 0.5))):
        for start, end in zip(words[::2], words[1::2], strict=True):
            studio.line("front", (start, 0.77 - 0.075 * row), (end, 0.77 - 0.075 * row), 0.55)
    studio.on("front", oval(0.22, 0.52, 0.016, 0.024, 5), 0.85, 2)
    studio.line("front", (0.01, 0.23), (0.99, 0.23), 0.5)
    studio.on("front", oval(0.29, 0.12, 0.2, 0.02, 8), 0.75, 2)
    for u in (0.66, 0.76, 0.86):
        studio.on("front", oval(u, 0.12, 0.03, 0.034), 0.75, 2)
    for u in np.linspace(0.2, 0.8, 12):
        studio.line("top", (u, 0.5), (u, 0.85), 0.62)
    studio.line(studio.side, (0.01, 0.23), (0.99, 0.23), 0.5)
    studio.line(studio.side, (0.16, 0.23), (0.16, 0.99), 0.45)
    studio.hatch(studio.side, (0.95, 0.45), (0.27, 0.9), 18, -0.17)
    return studio


PRODUCTS = {product.__name__: product for product in (speaker, toaster, terminal)}


def drawn(name: str, seed: int = 0) -> Studio:
    """The studio in which a product has just been drawn."""
    return PRODUCTS[name](Hand(np.random.default_rng(seed), looseness=1.35))


def example_sketches() -> dict[str, Sketch]:
    """What each example's stroke file holds, by name."""
    boxes = {name: drawn(name).hand.sketch() for name in PRODUCTS}
    return boxes | {name: product().drawn().sketch for name, product in SHAPED_PRODUCTS.items()}


if __name__ == "__main__":
    folder = Path(__file__).parent
    write_files({folder / f"{name}.json": sketch_json(each).encode() for name, each in example_sketches().items()})
