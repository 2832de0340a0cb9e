"""From ink to clean lines."""

from core2d.drawing import Drawing, find_lines
from core2d.errors import InkformError
from core2d.reading.sketches import read_sketch
from core2d.strokes.stroke import Sketch, Stroke

__all__ = ["Drawing", "InkformError", "Sketch", "Stroke", "find_lines", "read_sketch"]
