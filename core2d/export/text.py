"""Names and colours, as they can stand in any file."""

import unicodedata

from core2d.strokes.stroke import Colour


def one_line(name: str) -> str:
    """Without line breaks, control characters and the stray halves of characters, which XML forbids."""
    barred = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return " ".join("".join(" " if unicodedata.category(letter) in barred else letter for letter in name).split())


def hex_colour(colour: Colour) -> str:
    """Such as #FF8000."""
    return "#" + "".join(f"{round(255 * min(max(value, 0.0), 1.0)):02X}" for value in colour)
