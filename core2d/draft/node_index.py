"""Nodes by key, with the boxes around them kept as an array, so that finding a stroke's neighbours is quick."""

from collections.abc import Collection, Mapping
from functools import cached_property
from typing import Protocol, TypeVar

import numpy as np

from core2d.arrays import FloatArray


class _Boxed(Protocol):
    @property
    def box(self) -> tuple[float, ...]: ...


_T = TypeVar("_T", bound=_Boxed)


class Boxes(dict[int, _T]):
    """It is never changed in place."""

    @cached_property
    def _table(self) -> FloatArray:
        """Rows: key, left, top, right, bottom."""
        return np.array([(key, *each.box) for key, each in self.items()]).reshape(-1, 5).T.copy()

    def near(self, low: FloatArray, high: FloatArray) -> list[int]:
        """The keys whose boxes meet a box, in order."""
        keys, left, top, right, bottom = self._table
        return sorted(map(int, keys[(left <= high[0]) & (right >= low[0]) & (top <= high[1]) & (bottom >= low[1])]))

    def changed(self, added: Mapping[int, _T], gone: Collection[int] = ()) -> "Boxes[_T]":
        """With some added or replaced, and some taken out."""
        if not added and not gone:
            return self
        result = Boxes(self)
        result.update(added)
        for key in gone:
            del result[key]
        stale = [*gone, *(key for key in added if key in self)]
        kept = self._table[:, ~np.isin(self._table[0], stale)] if stale else self._table
        result._table = np.concatenate([kept, Boxes(added)._table], axis=1)
        return result
