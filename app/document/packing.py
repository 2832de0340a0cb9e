"""Dataclasses as JSON, with their arrays as one run of little-endian doubles beside it."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field, is_dataclass
from functools import cache
from math import isfinite, prod
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin

import numpy as np
from cattrs import Converter
from cattrs.errors import CattrsError
from cattrs.gen import make_dict_structure_fn, make_dict_unstructure_fn, override
from cattrs.strategies import configure_union_passthrough

from core2d.arrays import FloatArray
from recon3d.solids.edge import Edge

_T = TypeVar("_T")
_DOUBLE = np.dtype("<f8")


@dataclass
class _Numbers:
    written: list[bytes] = field(default_factory=list)
    source: bytes = b""
    count: int = 0
    """How many have been written or read."""


_NUMBERS: ContextVar[_Numbers] = ContextVar("numbers")


def pack(value: object) -> tuple[Any, bytes]:
    """What `json.dumps` takes, and the numbers that it refers to."""
    numbers = _Numbers()
    return _with(numbers, lambda: _converter().unstructure(value)), b"".join(numbers.written)


def unpack(data: Any, numbers: bytes, kind: type[_T]) -> _T:
    """The other way. Raises one of Python's usual errors where the data does not fit the class."""
    try:
        return _with(_Numbers(source=numbers), lambda: _converter().structure(data, kind))
    except CattrsError as error:
        raise ValueError(str(error)) from error


def _with(numbers: _Numbers, work: Callable[[], _T]) -> _T:
    token = _NUMBERS.set(numbers)
    try:
        return work()
    finally:
        _NUMBERS.reset(token)


def _write_array(array: FloatArray) -> dict[str, Any]:
    numbers = _NUMBERS.get()
    numbers.written.append(np.asarray(array, _DOUBLE).tobytes())
    numbers.count += array.size
    return {"at": numbers.count - array.size, "shape": array.shape}


def _read_array(data: dict[str, Any], _: object) -> FloatArray:
    numbers, count = _NUMBERS.get(), prod(int(side) for side in data["shape"])
    numbers.count += count
    # Arrays never share numbers, so a small file cannot stand for a huge document.
    if count < 0 or numbers.count * _DOUBLE.itemsize > len(numbers.source):
        raise ValueError("more numbers are used than are stored")
    array = np.frombuffer(numbers.source, _DOUBLE, count, int(data["at"]) * _DOUBLE.itemsize).reshape(data["shape"])
    if not np.isfinite(array).all():
        raise ValueError("a number is not finite")
    return array.astype(float)


def _read_float(value: Any, _: object) -> float:
    if not isfinite(value):
        raise ValueError("a number is not finite")
    return float(value)


def _classes(kind: Any) -> list[type]:
    """The members of a union of several dataclasses; otherwise none."""
    members = (
        [each for each in get_args(kind) if each is not NoneType] if get_origin(kind) in (Union, UnionType) else []
    )
    return members if len(members) > 1 and all(map(is_dataclass, members)) else []


@cache
def _converter() -> Converter:
    converter = Converter(detailed_validation=False)
    converter.register_unstructure_hook_func(lambda kind: kind is np.ndarray or kind == FloatArray, _write_array)
    converter.register_structure_hook_func(lambda kind: kind == FloatArray, _read_array)
    converter.register_unstructure_hook(float, float)
    converter.register_unstructure_hook(int, int)
    converter.register_structure_hook(float, _read_float)
    configure_union_passthrough(Union[str, float, None], converter)  # noqa: UP007

    def write_tagged(value: object) -> Any:
        return None if value is None else {"type": type(value).__name__, **converter.unstructure(value)}

    def read_tagged(data: Any, kind: Any) -> Any:
        if data is None and NoneType in get_args(kind):
            return None
        return converter.structure(data, {each.__name__: each for each in _classes(kind)}[data["type"]])

    converter.register_unstructure_hook_func(lambda kind: bool(_classes(kind)), write_tagged)
    converter.register_structure_hook_func(lambda kind: bool(_classes(kind)), read_tagged)
    # Feature lines are not saved, so an edge's references to them would mean nothing.
    converter.register_unstructure_hook(Edge, make_dict_unstructure_fn(Edge, converter, lines=override(omit=True)))
    converter.register_structure_hook(Edge, make_dict_structure_fn(Edge, converter, lines=override(omit=True)))
    return converter
