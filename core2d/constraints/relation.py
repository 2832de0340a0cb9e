"""A relation that shapes are to keep."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Relation:
    """`equations.RULES` says what each kind means and takes."""

    kind: str
    nodes: tuple[int, ...] = ()
    joints: tuple[int, ...] = ()
    values: tuple[float, ...] = ()
