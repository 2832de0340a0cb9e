"""`*` and `?` in the names of inputs, which the shells of Windows pass on as they were typed."""

import glob
import os
from collections.abc import Iterable


def expanded(words: Iterable[str]) -> list[str]:
    """Each pattern is replaced by the files that match it, in order of name.

    A word that names a file is no pattern, and one that matches nothing stays, to be reported as missing. Brackets
    stand for themselves, as they do on Windows.
    """
    names = []
    for word in words:
        is_pattern = bool(set(word) & set("*?")) and not os.path.lexists(word)
        matches = glob.glob(word.replace("[", "[[]")) if is_pattern else []  # noqa: PTH207 (Path.glob needs a root)
        names += sorted(filter(os.path.isfile, matches)) or [word]
    return names
