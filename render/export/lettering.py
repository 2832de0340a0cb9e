"""A line of text in any script, as the outlines of letters from this computer's fonts.

PDF places glyphs and knows nothing of scripts. So the text is put into reading order (Unicode's bidirectional
algorithm), each run is given a font that has its letters, and HarfBuzz joins, reorders and stacks them.
"""

import os
import sys
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path

import uharfbuzz as harfbuzz
from bidi import algorithm as bidi
from fontTools.pens.basePen import BasePen
from fontTools.pens.transformPen import TransformPen
from fontTools.unicodedata import script

Point = tuple[float, float]

_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc")
_PLAIN_FAMILIES = ("arial", "helvetica", "dejavusans", "notosans", "segoeui", "msyh", "nirmala", "leelaw")
_VARIANTS = ("bold", "italic", "oblique", "light", "thin", "black", "condensed", "mono")
_PLACEHOLDERS = "lastresort"  # macOS has a font by this name that claims every letter and draws a box
_ISOLATES = ("LRI", "RLI", "FSI", "PDI")  # invisible, and unknown to python-bidi
_SHARED_SCRIPTS = ("Zyyy", "Zinh")  # digits, punctuation and accents, which go with the letters around them


@dataclass(frozen=True)
class Run:
    """Letters of one script and direction. Lengths are in ems, with y up from the baseline."""

    text: str
    width: float
    contours: list[list[tuple[Point, ...]]] | None
    """Each is a start, and then steps of one point for a line or three for a cubic. None if no font has the letters."""


def set_line(text: str) -> list[Run]:
    """Return the runs of a line of text, from left to right."""
    runs = []
    for letters, backwards in _directed_runs(text):
        pieces = [_shaped(piece, font, backwards) for piece, font in _by_font(letters)]
        runs += pieces[::-1] if backwards else pieces
    return runs


def font_folders() -> list[Path]:
    """List where this system keeps its fonts."""
    home = Path.home()
    if sys.platform == "win32":
        return [Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts", home / "AppData/Local/Microsoft/Windows/Fonts"]
    if sys.platform == "darwin":
        return [Path("/System/Library/Fonts"), Path("/Library/Fonts"), home / "Library/Fonts"]
    return [Path("/usr/share/fonts"), Path("/usr/local/share/fonts"), home / ".local/share/fonts", home / ".fonts"]


def _directed_runs(text: str) -> Iterator[tuple[str, bool]]:
    """Yield from left to right each stretch of one direction as it is typed, and whether it reads from the right."""
    text = "".join(letter for letter in text if unicodedata.bidirectional(letter) not in _ISOLATES)
    storage = bidi.get_empty_storage()
    storage["base_level"] = bidi.get_base_level(text)
    storage["base_dir"] = "R" if storage["base_level"] else "L"
    bidi.get_embedding_levels(text, storage)
    bidi.explicit_embed_and_overrides(storage)
    bidi.resolve_weak_types(storage)
    for step in (bidi.resolve_neutral_types, bidi.resolve_implicit_levels, bidi.reorder_resolved_levels):
        step(storage, False)
    for level, entries in groupby(storage["chars"], key=lambda entry: entry["level"]):
        shown, backwards = "".join(entry["ch"] for entry in entries), level % 2 == 1
        yield shown[::-1] if backwards else shown, backwards


def _by_font(text: str) -> Iterator[tuple[str, harfbuzz.Font | None]]:
    """Yield stretches of one script with the font that has all of their letters, or else letter by letter."""
    scripts, current = [], ""
    for letter in text:
        current = current if script(letter) in _SHARED_SCRIPTS else script(letter)
        scripts.append(current)
    for _, pairs in groupby(zip(text, scripts, strict=True), key=lambda pair: pair[1]):
        stretch = "".join(letter for letter, _ in pairs)
        if font := _font_with(stretch):
            yield stretch, font
        else:
            yield from (("".join(letters), font) for font, letters in groupby(stretch, key=_font_with))


def _font_with(letters: str) -> harfbuzz.Font | None:
    codes = [ord(letter) for letter in letters if unicodedata.category(letter) != "Cf"]
    for path in _font_files(tuple(font_folders())):
        if (font := _font(path)) and all(font.get_nominal_glyph(code) for code in codes):
            return font
    return None


@cache
def _font_files(folders: tuple[Path, ...]) -> list[Path]:
    """List the font files in some folders. Upright faces of plain families come first."""

    def preference(path: Path) -> tuple[bool, bool, int, Path]:
        name = path.stem.lower()
        return any(word in name for word in _VARIANTS), not name.startswith(_PLAIN_FAMILIES), len(name), path

    found = [path for folder in folders for path in folder.rglob("*") if path.suffix.lower() in _SUFFIXES]
    return sorted((path for path in found if _PLACEHOLDERS not in path.stem.lower()), key=preference)


@cache
def _font(path: Path) -> harfbuzz.Font | None:
    """Load a font, or return None for a file that cannot be read, or whose glyphs are pictures."""
    try:
        face = harfbuzz.Face(harfbuzz.Blob.from_file_path(str(path)))
    except harfbuzz.HarfBuzzError:
        return None
    tables = set(face.table_tags)
    return harfbuzz.Font(face) if tables & {"glyf", "CFF ", "CFF2"} and not tables & {"sbix", "COLR"} else None


def _shaped(text: str, font: harfbuzz.Font | None, backwards: bool) -> Run:
    if font is None:
        return Run(text, float(len(text)), None)
    buffer = harfbuzz.Buffer()
    buffer.add_str(text)
    buffer.direction = "rtl" if backwards else "ltr"
    buffer.guess_segment_properties()
    harfbuzz.shape(font, buffer)
    pen, em, advance = _Contours(), 1 / font.face.upem, 0
    for glyph, place in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        placement = (em, 0, 0, em, em * (advance + place.x_offset), em * place.y_offset)
        font.draw_glyph_with_pen(glyph.codepoint, TransformPen(pen, placement))
        advance += place.x_advance
    return Run(text, em * advance, pen.contours)


class _Contours(BasePen):  # type: ignore[misc]
    """Collects what is drawn with it. Its base class turns quadratic curves into cubics."""

    def __init__(self) -> None:
        super().__init__()
        self.contours: list[list[tuple[Point, ...]]] = []

    def _moveTo(self, point: Point) -> None:
        self.contours.append([(point,)])

    def _lineTo(self, point: Point) -> None:
        self.contours[-1].append((point,))

    def _curveToOne(self, *points: Point) -> None:
        self.contours[-1].append(points)
