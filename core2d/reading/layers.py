"""From the names of the layers and groups around a stroke to the one layer that it is said to be on."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from core2d.export.text import one_line

Groups = tuple[str, ...]
"""The names of the layers and groups that hold a stroke, outermost first."""

MAX_NAME = 120
"""Letters of a name that are kept. Every stroke stores its layer's name, and a part is listed under it."""

# In lower case and without accents. Every word of a name must be among these two sets, so that a "blade guide"
# or a "guide rail" stays a part of the product.
_CONSTRUCTION_WORDS = {
    *("construction", "constructions", "construct", "constr", "constructionlines", "scaffold", "scaffolding"),
    *("guide", "guides", "guideline", "guidelines"),
    *("hilfslinie", "hilfslinien", "konstruktion", "konstruktionslinien", "hulplijnen", "constructie"),
    *("construccion", "construcao", "costruzione", "guia", "guias", "reperes", "補助線", "辅助线", "輔助線"),
}
_FILLER_WORDS = {"line", "lines", "layer", "copy", "perspective", "and", "lignes", "lineas", "linee", "de", "di"}
_WORD = re.compile(r"[^\W\d_]+")
_CAPITAL_WITHIN_WORD = re.compile(r"(?<=[a-z])(?=[A-Z])")
_AUTOMATIC = re.compile(
    r"(g|tg|layer|group|tracegroup|svg|surface|page|artboard|frame|ebene|gruppe|calque|capa|livello)?[\s\d_-]*"
    r"|\{?[0-9a-f]{8}-[0-9a-f-]{27}\}?",
    re.IGNORECASE,
)


def named(groups: Groups, name: str | None) -> Groups:
    """Return the groups with a further one inside them, as one line of text. A blank name adds nothing."""
    text = one_line((name or "").strip()[:MAX_NAME])
    return (*groups, text) if text else groups


def means_construction(name: str) -> bool:
    """Tell whether a layer's name says that its strokes are construction lines or guides."""
    spaced = unicodedata.normalize("NFKD", _CAPITAL_WITHIN_WORD.sub(" ", name)).casefold()
    words = set(_WORD.findall("".join(letter for letter in spaced if not unicodedata.combining(letter))))
    return bool(words & _CONSTRUCTION_WORDS) and words <= _CONSTRUCTION_WORDS | _FILLER_WORDS


def is_automatic(name: str) -> bool:
    """Tell whether a program made a name up, as with "Layer 1" or "g4512", rather than a person."""
    return _AUTOMATIC.fullmatch(name) is not None


def layers_of(strokes: Sequence[Groups]) -> list[str | None]:
    """Choose each stroke's layer from the groups that hold it.

    A name that means construction comes first, and then the innermost name that a person gave. Among automatic
    names the choice is the outermost that divides the drawing, since programs also wrap the whole of it, or each
    single stroke, in a group.
    """
    sizes = Counter(name for groups in strokes for name in set(groups))
    construction, given = set(filter(means_construction, sizes)), {name for name in sizes if not is_automatic(name)}

    def choose(groups: Groups) -> str | None:
        choices = (
            *(name for name in groups if name in construction),
            *(name for name in reversed(groups) if name in given),
            *(name for name in groups if 1 < sizes[name] < len(strokes)),
            *groups,
        )
        return choices[0] if choices else None

    chosen = {groups: choose(groups) for groups in set(strokes)}
    return [chosen[groups] for groups in strokes]
