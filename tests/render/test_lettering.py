import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

from render.export import lettering
from render.export.page import Page, Words, page_pdf

FONTS = {"west": "ab12 ()אבג", "east": "设计", "india": "कि", "thai": "กี"}


def write_font(path, letters):
    """Each glyph is a triangle as tall as its letter's code, so that an outline tells which letter it is."""
    names = {ord(letter): f"u{ord(letter):04X}" for letter in letters}
    glyphs = {}
    for code, name in {1: ".notdef", **names}.items():
        pen = TTGlyphPen(None)
        pen.moveTo((0, 0))
        pen.lineTo((0, code // 4))
        pen.lineTo((1 + code % 4, 0))
        pen.closePath()
        glyphs[name] = pen.glyph()
    builder = FontBuilder(1000)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap(names)
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (500, 0)))
    builder.setupHorizontalHeader()
    builder.setupPost()
    builder.save(path)


@pytest.fixture(autouse=True)
def fonts(tmp_path, monkeypatch):
    for name, letters in FONTS.items():
        write_font(tmp_path / f"{name}.ttf", letters)
    (tmp_path / "a.ttf").write_text("not a font")
    monkeypatch.setattr(lettering, "font_folders", lambda: [tmp_path, tmp_path / "missing"])


def seen(text):
    """The letters that are drawn, from left to right."""
    letters = ""
    for run in lettering.set_line(text):
        for contour in run.contours:
            xs, ys = zip(*(step[-1] for step in contour), strict=True)
            letters += chr(4 * round(1000 * max(ys)) + round(1000 * (max(xs) - min(xs))) - 1)
    return letters


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ab 设计 กี", "ab 设计 กี"),
        ("אבג", "גבא"),
        ("a אבג 12", "a 12 גבא"),
        ("אב (ג) \u2066ab\u2069", "ab (ג) בא"),
        ("कि", "\u093f\u0915"),  # the vowel is typed after its consonant and written before it
    ],
)
def test_every_script_gets_a_font_and_its_own_order(text, expected):
    assert seen(text) == expected


def test_letters_that_no_font_has_are_left_to_the_reader_or_named():
    remarks = []
    content = page_pdf(Page("", (100, 100), "mm", {}, (Words("a 设 水壶 한 ሰላ", (50, 50), 5),)), remarks.append)
    assert (b"STSong-Light" in content, b"HYGothic-Medium" in content) == (True, True)
    assert len(remarks) == 1
    assert "“ሰላ”" in remarks[0]
