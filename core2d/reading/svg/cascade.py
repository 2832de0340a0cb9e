"""The CSS cascade: which declarations hold for each element. Style sheets are read by tinycss2 and cssselect2."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element

from core2d.errors import InkformError

Declarations = tuple[tuple[str, str], ...]
"""Names and values. Of two for one property, the later holds if it can be read."""

_EMBEDDED = re.compile(r"""url\(\s*+["']?data:[^)]*+\)""")  # a font or a picture, which may be megabytes long
_NEEDS_TOKENS = re.compile(r"/\*|\\|[{}]")
_IMPORTANT = re.compile(r"!\s*important\s*$", re.IGNORECASE)
_SEARCHING = re.compile(r"~(?!=)|:has\(|-of-type|\sof\s|:lang\(", re.IGNORECASE)  # these take quadratic time
_ON_SCREEN = re.compile(r"(only\s+)?(all|screen)?\s*(and)?\s*(\(\s*prefers-color-scheme\s*:\s*light\s*\))?")
_MAX_SHEET = 2_000_000  # letters, which is a rule of its own for each of the most strokes allowed
_MAX_TESTS = 3_000_000  # of an element against a selector
_TOO_INTRICATE = InkformError("the SVG's style sheets are too large to apply", "save it with presentation attributes")


class Cascade:
    """The style sheets of one file. Nothing is imported from another."""

    def __init__(self, root: Element, skipped: Callable[[str], None]) -> None:
        self._skipped, self._tests = skipped, 0
        self._matched: dict[Element, list[tuple[Declarations, Declarations]]] = {}
        sheets = [
            _EMBEDDED.sub("none", "".join(sheet.itertext()))
            for sheet in root.iter("style")
            if sheet.get("type", "") in ("", "text/css") and _is_for_screen(sheet.get("media", ""))
        ]
        if sum(map(len, sheets)) > _MAX_SHEET:
            raise _TOO_INTRICATE
        if sheets:
            try:
                self._match(root, sheets)
            except RecursionError as error:
                raise _TOO_INTRICATE from error

    def declared(self, element: Element) -> Declarations:
        """Return what the sheets and an element's own `style` declare, weakest first. All outrank its attributes."""
        blocks = [*self._matched.get(element, ()), _inline(element.get("style", ""))]
        if len(blocks) == 1:
            return blocks[0][0] + blocks[0][1]
        return tuple(each for important in (False, True) for block in blocks for each in block[important])

    def _match(self, root: Element, sheets: list[str]) -> None:
        import cssselect2
        import tinycss2

        matcher, charge = cssselect2.Matcher(), self._charge
        for sheet in sheets:
            for rule in _rules(tinycss2.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True)):
                block = _block(_declarations(rule.content))
                for selector in self._selectors(rule.prelude):
                    selector.test = self._counted(selector.test, 1 + sum(map(len, block)) // 8)
                    matcher.add_selector(selector, block)

        class Counting(cssselect2.ElementWrapper):  # type: ignore[misc]
            @property
            def ancestors(self) -> Any:
                """Each descendant combinator goes through these, so that a few together can take years."""
                found = super().ancestors
                charge(len(found))
                return found

        for each in Counting.from_xml_root(root).iter_subtree():
            if blocks := [block for _, _, pseudo, block in matcher.match(each) if not pseudo]:
                self._matched[each.etree_element] = blocks

    def _selectors(self, prelude: list[Any]) -> list[Any]:
        import cssselect2
        import tinycss2

        try:
            if not _SEARCHING.search(tinycss2.serialize(prelude)):
                return list(cssselect2.compile_selector_list(prelude))
        except (
            cssselect2.SelectorError,
            ArithmeticError,
            LookupError,
            MemoryError,
            SyntaxError,
            TypeError,
            ValueError,
        ):
            pass  # selectors are compiled to Python, whose parser has limits of its own
        self._skipped("style rule")
        return []

    def _counted(self, test: Callable[[Any], bool], cost: int) -> Callable[[Any], bool]:
        def counted(element: Any) -> bool:
            self._charge(cost)
            return test(element)

        return counted

    def _charge(self, tests: int) -> None:
        self._tests += tests
        if self._tests > _MAX_TESTS:
            raise _TOO_INTRICATE


def _is_for_screen(media: str) -> bool:
    return any(_ON_SCREEN.fullmatch(" ".join(query.split())) for query in media.lower().split(","))


def _rules(nodes: list[Any]) -> Iterator[Any]:
    import tinycss2

    for node in nodes:
        if node.type == "qualified-rule":
            yield node
        elif node.type == "at-rule" and node.content:
            shown = node.lower_at_keyword == "media" and _is_for_screen(tinycss2.serialize(node.prelude))
            if shown or node.lower_at_keyword in ("supports", "layer"):
                yield from _rules(tinycss2.parse_rule_list(node.content, skip_comments=True, skip_whitespace=True))


def _declarations(content: Any) -> Iterator[tuple[str, str, bool]]:
    import tinycss2

    for each in tinycss2.parse_blocks_contents(content, skip_comments=True, skip_whitespace=True):
        if each.type == "declaration":
            yield each.name, tinycss2.serialize(each.value), each.important


def _block(declarations: Iterable[tuple[str, str, bool]]) -> tuple[Declarations, Declarations]:
    """Return the normal declarations and the important ones. Only the names of variables have case."""
    parts: tuple[list[tuple[str, str]], ...] = ([], [])
    for name, value, important in declarations:
        parts[important].append((name if name.startswith("--") else name.lower(), value.strip()))
    return tuple(parts[0]), tuple(parts[1])


@lru_cache(maxsize=256)
def _inline(style: str) -> tuple[Declarations, Declarations]:
    """Read a `style` attribute. Most are plain enough to split, which is fifty times quicker than tokenising."""
    style = _EMBEDDED.sub("none", style)
    if len(style) > _MAX_SHEET // 100:
        raise _TOO_INTRICATE
    if _NEEDS_TOKENS.search(style):
        try:
            return _block(_declarations(style))
        except RecursionError as error:
            raise _TOO_INTRICATE from error
    pairs = (each.partition(":")[::2] for each in style.split(";") if ":" in each)
    return _block((name.strip(), _IMPORTANT.sub("", value), "!" in value) for name, value in pairs)
