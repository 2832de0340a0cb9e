"""Stored types as JSON, with their arrays as one run of little-endian doubles beside it.

Tags and field names come from a table of `StoredType`. A class's annotations only say what a field may hold.
"""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from functools import cache
from math import isfinite, prod
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np
from cattrs import Converter
from cattrs.errors import CattrsError
from cattrs.strategies import configure_union_passthrough

from app.document.stored_types import STORED_TYPES, StoredType
from core2d.arrays import FloatArray
from core2d.progress import advance

_T = TypeVar("_T")
_DOUBLE = np.dtype("<f8")
_BATCH = 100  # objects
TAG = "type"
"""The key of a stored object's tag."""


def pack(value: object, types: Sequence[StoredType] = STORED_TYPES) -> tuple[Any, bytes]:
    """Return a stored value as data for `json.dumps`, and the numbers that this data refers to."""
    converter, by_class, numbers = Converter(), {each.dataclass: each for each in types}, bytearray()
    written = itertools.count(1)

    def write_array(array: FloatArray) -> dict[str, Any]:
        start = len(numbers) // _DOUBLE.itemsize
        numbers.extend(np.asarray(array, _DOUBLE).tobytes())
        return {"at": start, "shape": array.shape}

    def write_object(instance: object) -> dict[str, Any] | None:
        if instance is None:
            return None
        if next(written) % _BATCH == 0:  # a large document in the background can then wait for the pen
            advance(0.0)
        stored = by_class[type(instance)]
        annotations = _annotations(stored.dataclass)
        return {TAG: stored.tag} | {
            name: converter.unstructure(getattr(instance, attribute), annotations[attribute])
            for name, attribute in stored.fields.items()
        }

    converter.register_unstructure_hook_func(lambda kind: kind is np.ndarray or kind == FloatArray, write_array)
    converter.register_unstructure_hook_func(_holds_objects, write_object)
    for plain in (float, int, bool):  # numpy's scalars become Python's
        converter.register_unstructure_hook(plain, plain)
    return write_object(value), bytes(numbers)


def unpack(data: Any, numbers: bytes, kind: type[_T], types: Sequence[StoredType] = STORED_TYPES) -> _T:
    """Return the value that `pack` wrote. Data that does not fit the table raises one of Python's usual errors."""
    converter, by_tag = Converter(detailed_validation=False), {each.tag: each for each in types}
    unread = len(numbers) // _DOUBLE.itemsize

    def read_array(reference: dict[str, Any], _: object) -> FloatArray:
        nonlocal unread
        count = prod(int(side) for side in reference["shape"])
        unread -= count
        # Arrays never share numbers, so a small file cannot stand for a huge document.
        if count < 0 or unread < 0:
            raise ValueError("more numbers are used than are stored")
        array = np.frombuffer(numbers, _DOUBLE, count, int(reference["at"]) * _DOUBLE.itemsize)
        if not np.isfinite(array).all():
            raise ValueError("a number is not finite")
        return array.reshape(reference["shape"]).astype(float)

    def read_object(fields: Any, expected: Any) -> Any:
        if fields is None and NoneType in _alternatives(expected):
            return None
        stored = by_tag[fields[TAG]]
        if not issubclass(stored.dataclass, _alternatives(expected)):
            raise ValueError(f"a {stored.tag} cannot stand there")
        # An unknown field would be lost at the next save, so it is refused rather than passed over.
        if unknown := fields.keys() - {TAG, *stored.fields}:
            raise ValueError(f"a {stored.tag} has no field {min(unknown)}")
        values, annotations = {**stored.optional, **fields}, _annotations(stored.dataclass)
        return stored.dataclass(
            **{
                attribute: converter.structure(values[name], annotations[attribute])
                for name, attribute in stored.fields.items()
            }
        )

    converter.register_structure_hook_func(lambda kind: kind == FloatArray, read_array)
    converter.register_structure_hook_func(_holds_objects, read_object)
    converter.register_structure_hook(float, _read_float)
    for plain in (str, bool):
        converter.register_structure_hook(plain, _exactly(plain))
    configure_union_passthrough(Union[str, float, None], converter)  # noqa: UP007
    try:
        return converter.structure(data, kind)
    except CattrsError as error:
        raise ValueError(str(error)) from error


def _read_float(value: Any, _: object) -> float:
    if not isfinite(value):
        raise ValueError("a number is not finite")
    return float(value)


def _exactly(plain: type) -> Callable[[Any, object], Any]:
    """Make a hook that refuses other values, since `str` and `bool` themselves would convert anything."""

    def read(value: Any, _: object) -> Any:
        if not isinstance(value, plain):
            raise TypeError(f"a {plain.__name__} was expected")
        return value

    return read


@cache
def _annotations(dataclass: type) -> dict[str, Any]:
    return get_type_hints(dataclass)


def _alternatives(kind: Any) -> tuple[Any, ...]:
    """Return the members of a union, or else the one annotation itself."""
    return get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)


def _holds_objects(kind: Any) -> bool:
    """Tell whether an annotation stands for one or several dataclasses, with or without None."""
    classes = [each for each in _alternatives(kind) if each is not NoneType]
    return bool(classes) and all(map(is_dataclass, classes))
