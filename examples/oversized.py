"""Files just beyond each stated limit, for the tests and the benchmark of how they are refused."""

import gzip
import struct
import zlib
from collections.abc import Callable

_LINE = b'<path d="M0 0L1 1" stroke="red"/>'


def _svg(body: bytes) -> bytes:
    return b'<svg xmlns="http://www.w3.org/2000/svg">' + body + b"</svg>"


def _entities() -> bytes:
    rows = b"".join(b'<!ENTITY e%d "%s">' % (level + 1, b"&e%d;" % level * 10) for level in range(12))
    return b'<!DOCTYPE svg [<!ENTITY e0 "ink">' + rows + b"]>" + _svg(b"&e12;")


def _uses() -> bytes:
    rows = b"".join(b'<g id="g%d">%s</g>' % (level + 1, b'<use href="#g%d"/>' % level * 10) for level in range(12))
    return _svg(b'<g id="g0">' + _LINE + b"</g>" + rows)


def _png(side: int) -> bytes:
    def chunk(kind: bytes, content: bytes) -> bytes:
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    header = struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0)
    return (
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(bytes(1000))) + chunk(b"IEND", b"")
    )


OVERSIZED: dict[str, tuple[Callable[[], bytes], str]] = {
    "large.json": (lambda: b" " * 100_000_001, "over 100 MB"),
    "strokes.json": (lambda: b'{"strokes":[' + b'{"points":[{"x":1,"y":1}]},' * 20_001 + b"{}]}", "20,000 strokes"),
    "points.json": (lambda: b'{"strokes":[{"points":[' + b'{"x":1,"y":1},' * 2_000_001 + b"{}]}]}", "2,000,000 points"),
    "deep.json": (lambda: b"[" * 100_000, "200 levels"),
    "values.json": (lambda: b"[" + b"1," * 49_000_000 + b"1]", "more than a sketch"),
    "bomb.xopp": (lambda: gzip.compress(bytes(1_000_000)) * 3000, "once unpacked"),
    "strokes.xopp": (
        lambda: b"<xournal><page>" + b"<stroke>1 1</stroke>" * 20_001 + b"</page></xournal>",
        "20,000 strokes",
    ),
    "points.xopp": (
        lambda: b"<xournal><page><stroke>" + b"1 1 " * 20_000_000 + b"</stroke></page></xournal>",
        "points",
    ),
    "entities.svg": (_entities, "entities"),
    "wide.svg": (lambda: b'<!DOCTYPE svg [<!ENTITY a "' + b"a" * 50_000 + b'">]>' + _svg(b"&a;" * 50_000), "entities"),
    "uses.svg": (_uses, "20,000 strokes"),
    "loop.svg": (lambda: _svg(b'<g id="a"><use href="#a"/></g>'), "200 levels"),
    "deep.svg": (lambda: _svg(b"<g>" * 200 + _LINE + b"</g>" * 200), "200 levels"),
    "strokes.svg": (lambda: _svg(_LINE * 20_001), "20,000 strokes"),
    "elements.svg": (lambda: _svg(b"<g/>" * 20_000_000), "more than a sketch"),
    "points.svg": (lambda: _svg(b'<path d="M' + b"1 1 " * 20_000_000 + b'"/>'), "2,000,000 points"),
    "steps.svg": (lambda: _svg(b'<path d="M0 0h' + b"1 " * 2_000_001 + b'"/>'), "2,000,000 points"),
    "strokes.inkml": (lambda: b"<ink>" + b"<trace>1 1</trace>" * 20_001 + b"</ink>", "20,000 strokes"),
    "points.inkml": (lambda: b"<ink><trace>" + b"1 1," * 2_000_001 + b"</trace></ink>", "2,000,000 points"),
    "large.png": (lambda: _png(7100), "50 megapixels"),
    "huge.png": (lambda: _png(100_000), "50 megapixels"),
}
"""By file name: what makes the content, and words of the refusal."""
