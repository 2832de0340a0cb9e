"""SVG's lengths, transforms, viewports and colours. Each function raises `ValueError` for what is malformed."""

import re
from functools import lru_cache
from math import cos, isfinite, radians, sin, tan

import numpy as np

from core2d.arrays import FloatArray
from core2d.reading.limits import MAX_COORDINATE
from core2d.reading.painting.shapes import Tint
from core2d.shapes import affine

NUMBER = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")
IDENTITY = np.eye(2, 3)

_MEASURE = re.compile(rf"({NUMBER.pattern})([a-zA-Z%]*)")
_FUNCTION = re.compile(r"[\s,]*+([a-zA-Z]++)\s*+\(([^()]*+)\)[\s,]*+")
_LIGHT_DARK = re.compile(r"light-dark\(\s*+((?:[^,()]|\([^()]*+\))++),.*\)", re.DOTALL)
_PIXELS = {"": 1.0, "px": 1.0, "in": 96.0, "cm": 96 / 2.54, "mm": 96 / 25.4, "q": 96 / 101.6, "pt": 96 / 72, "pc": 16.0}
_PIXELS |= {"em": 16.0, "rem": 16.0, "ex": 8.0, "ch": 8.0}  # of a browser's usual font
_DEGREES = {"": 1.0, "deg": 1.0, "grad": 0.9, "rad": 180 / np.pi, "turn": 360.0}
_PLACES = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}
_ALIGNMENT = re.compile(r"x(Min|Mid|Max)Y(Min|Mid|Max)")
_XYZ_TO_LINEAR_SRGB = np.array([(3.2406, -1.5372, -0.4986), (-0.9689, 1.8758, 0.0415), (0.0557, -0.2040, 1.0570)])
_D50_TO_D65 = np.array([0.9857, 1.0, 1.3199])


def _measure(text: str, units: dict[str, float]) -> float:
    match = _MEASURE.fullmatch(text.strip())
    value = float(match[1]) * units.get(match[2].lower(), np.nan) if match else np.nan
    if not isfinite(value):
        raise ValueError(text)
    return value


def length(text: str, whole: float = 1.0) -> float:
    """Return a length in user units. A percentage is of `whole`."""
    return _measure(text, {"%": whole / 100} if "%" in text else _PIXELS)


def fraction(text: str) -> float:
    """Return an opacity, from 0 to 1."""
    return min(max(_measure(text, {"": 1.0, "%": 0.01}), 0.0), 1.0)


@lru_cache(maxsize=256)
def transform(text: str) -> FloatArray:
    """Return the matrix (2, 3) of a list of transforms, as an attribute or as CSS writes it."""
    matrix, at = IDENTITY, 0
    while at < len(text) and text.strip() not in ("", "none"):
        if not (match := _FUNCTION.match(text, at)):
            raise ValueError(text)
        words = [each[0] for each in _MEASURE.finditer(match[2])]
        matrix, at = affine.compose(matrix, _one_transform(match[1].lower(), words)), match.end()
    return matrix


def _one_transform(name: str, words: list[str]) -> FloatArray:
    angles = name.startswith(("rotate", "skew"))
    values = [
        radians(_measure(word, _DEGREES)) if angles and not index else length(word) for index, word in enumerate(words)
    ]
    match name, values:
        case "matrix", [a, b, c, d, e, f]:
            return np.array([(a, c, e), (b, d, f)])
        case ("translate" | "translatex", [x]) | ("translate", [x, _]):
            return affine.shift(np.array([x, values[1] if len(values) > 1 else 0.0]))
        case "translatey", [y]:
            return affine.shift(np.array([0.0, y]))
        case "scale", [x] | [x, _]:
            return np.array([(x, 0.0, 0.0), (0.0, values[-1], 0.0)])
        case "scalex" | "scaley", [factor]:
            return IDENTITY * ([[factor], [1.0]] if name == "scalex" else [[1.0], [factor]])
        case "rotate", [angle] | [angle, _, _]:
            return affine.spiral(np.array(values[1:] or [0.0, 0.0]), complex(cos(angle), sin(angle)))
        case "skewx", [angle]:
            return np.array([(1.0, tan(angle), 0.0), (0.0, 1.0, 0.0)])
        case "skewy", [angle]:
            return np.array([(1.0, 0.0, 0.0), (tan(angle), 1.0, 0.0)])
    raise ValueError(name)


def origin(text: str, size: tuple[float, float]) -> FloatArray:
    """Return the point that a `transform-origin` names within a box of some size."""
    words = [*text.lower().split()[:2], "center"][:2]
    if len(words) < 2:
        raise ValueError(text)
    if words[0] in ("top", "bottom") or words[1] in ("left", "right"):
        words.reverse()
    return np.array([length(_PLACES.get(word, word), side) for word, side in zip(words, size, strict=True)])


def view_box(text: str) -> tuple[float, float, float, float]:
    """Return the left, the top, the width and the height."""
    left, top, width, height = map(length, NUMBER.findall(text))
    if min(width, height) < 1 / MAX_COORDINATE or max(abs(left), abs(top)) > MAX_COORDINATE:
        raise ValueError(text)
    return left, top, width, height


def fitting(inner: tuple[float, ...], outer: tuple[float, ...], aspect: str) -> FloatArray:
    """Return the matrix that lays one box into another as `preserveAspectRatio` says. Boxes are as in `view_box`."""
    scales = np.divide(outer[2:], inner[2:])
    if "none" not in aspect:
        scales[:] = scales.max() if "slice" in aspect else scales.min()
    match = _ALIGNMENT.search(aspect)
    shares = [("Min", "Mid", "Max").index(word) / 2 for word in match.groups()] if match else [0.5, 0.5]
    shift = outer[:2] + (outer[2:] - scales * inner[2:]) * shares - scales * inner[:2]
    return np.column_stack([np.diag(scales), shift])


@lru_cache(maxsize=1024)
def colour(text: str) -> Tint:
    """Return any CSS colour in sRGB. Other RGB spaces are taken as sRGB, which is near enough for a pen."""
    from tinycss2.color4 import parse_color

    pair = _LIGHT_DARK.fullmatch(text)
    try:
        parsed = parse_color(pair[1] if pair else text.partition(" icc-color")[0])
        if parsed is None or isinstance(parsed, str):
            raise ValueError(text)
        if parsed.space in ("hsl", "hwb"):
            parsed = parsed.to("srgb")
        elif parsed.space in ("lab", "lch", "oklab", "oklch"):
            parsed = parsed.to("xyz-d65" if parsed.space.startswith("ok") else "xyz-d50")
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError) as error:
        raise ValueError(text) from error
    values = np.array([each or 0.0 for each in parsed.coordinates])
    if parsed.space.startswith("xyz"):
        values = _XYZ_TO_LINEAR_SRGB @ (values * _D50_TO_D65 if parsed.space == "xyz-d50" else values)
    values = np.nan_to_num(values).clip(0.0, 1.0)
    if parsed.space.startswith("xyz") or parsed.space == "srgb-linear":
        values = np.where(values < 0.0031308, 12.92 * values, 1.055 * values ** (1 / 2.4) - 0.055)
    red, green, blue = (255 * values).round(6).tolist()
    return Tint((red, green, blue), parsed.alpha)
