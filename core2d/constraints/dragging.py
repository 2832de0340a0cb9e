"""What a drag of an under-constrained figure may have been meant to do (Ohmasa et al., sections 2 and 3).

The shapes that must turn together form a set. Each intention is a family of maps of that set; within it the
solver brings the dragged part as near to the pointer as the relations allow, and moves the rest as little as it can.
"""

from typing import TYPE_CHECKING

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.constraints.equations import NEVER_TURN, TURN_TOGETHER
from core2d.constraints.relation import Relation
from core2d.constraints.solving import solve
from core2d.constraints.system import System, letter, linked
from core2d.draft.draft import Draft
from core2d.graphs import neighbours, reached
from core2d.polyline import norms

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_STIFF = 1e-3  # how readily the dragged part gives way, beside the rest
_FOLLOWS = 0.3  # of the drag: an intention that leaves the part further from the pointer does not explain it
_STRETCH_FOLLOWS = 0.9
_SAME = 0.02  # of the drag
_WORLD = -1


class Drag:
    """Of one joint or one node. Every step starts from the draft as it was, so a drag can be taken back."""

    def __init__(self, draft: Draft, key: int) -> None:
        nodes, relations = linked(draft, [key])
        self.system = system = System(draft, relations, nodes)
        self._is_side = key in draft.nodes
        held = [*draft.joints_of([key]), *[key] * (letter(draft.nodes[key].shape) == "c")] if self._is_side else [key]
        self._held = np.array([system.places[each][:2] for each in held])
        self._set, self._rigid = _set_of(draft, key, relations)
        joints = draft.joints_of(self._set)
        centres = [each for each in self._set if letter(draft.nodes[each].shape) == "c"]
        self._points = np.array([system.places[each][:2] for each in (*joints, *centres)])
        self._radii = np.array([system.places[each][2] for each in centres], dtype=int)
        places, grip = system.start[self._points] @ [1, 1j], system.start[self._held] @ [1, 1j]
        pinned = {joint for each in relations if each.kind == "fixed" for joint in each.joints}
        pinned |= set(draft.joints_of(each for each in nodes if each not in self._set))
        anchors = [index for index, joint in enumerate(joints) if joint in pinned and joint not in held]
        self._anchor = complex(max(places[anchors] if anchors else places, key=lambda place: abs(place - grip.mean())))
        self._places, self._grip = places, grip
        self._freedoms: dict[str, tuple[csr_array, csr_array] | None] = {}

    def intentions(self, step: FloatArray) -> dict[str, Draft]:
        """The results of those that explain a drag: single ones before pairs, and then the least disturbing first."""
        length = float(norms(step))
        found: dict[str, FloatArray] = {}

        def offer(*names: str, follows: float = _FOLLOWS) -> None:
            for name in names:
                x = self._solved(name, step)
                if self._miss(x, step) <= follows * length and all(
                    np.abs(x - other).max() > _SAME * length for other in found.values()
                ):
                    found[name] = x

        offer("move")
        if self._is_side:
            offer("stretch", follows=_STRETCH_FOLLOWS * self._rigid)
        else:
            offer(
                "scale",
                "rotate",
                *["stretch"] * (self._rigid and "move" in found),
                "scale and rotate",
                "scale and move",
            )
        if not self._rigid or not found:
            offer("reshape", follows=np.inf)
        ranked = sorted(found, key=lambda name: (" and " in name, self._disturbance(found[name], step)))
        return {name: self.system.draft_at(found[name]) for name in ranked}

    def follow(self, name: str, step: FloatArray) -> Draft:
        """One intention's result, however well it explains the drag."""
        return self.system.draft_at(self._solved(name, step))

    def _disturbance(self, x: FloatArray, step: FloatArray) -> float:
        return float(np.abs(x - self.system.start).sum() + 4 * len(self._points) * self._miss(x, step))

    def _miss(self, x: FloatArray, step: FloatArray) -> float:
        return float(norms(x[self._held] - self.system.start[self._held] - step).mean())

    def _solved(self, name: str, step: FloatArray) -> FloatArray:
        system = self.system
        if name not in self._freedoms:
            self._freedoms[name] = self._freedom(name)
        if (freedoms := self._freedoms[name]) is None:
            return system.start
        stiff, soft = freedoms
        x, target = system.start, (system.start[self._held] + step).ravel()
        if name == "rotate":
            x, turn = (
                x.copy(),
                np.exp(1j * np.angle((self._grip[0] + complex(*step) - self._anchor) / (self._grip[0] - self._anchor))),
            )
            turned = self._anchor + turn * (self._places - self._anchor)
            x[self._points] = np.column_stack([turned.real, turned.imag])
            return system.start if (solved := solve(system, x, soft)) is None else solved
        grip = soft[self._held.ravel()]
        moving = np.unique(grip.indices)
        lever = np.linalg.pinv(grip[:, moving].toarray(), rtol=1e-9)
        for _ in range(3):
            pull = soft[:, moving] @ (lever @ (target - x[self._held.ravel()]))
            miss = self._miss(x, step)
            # Where the part cannot get there, the rest must not be flung about in trying.
            trials = (
                solve(system, x + share * pull, freedom) for share, freedom in ((1, stiff), (1, soft), (0.25, soft))
            )
            better = next((each for each in trials if each is not None and self._miss(each, step) <= miss), None)
            if better is None:
                break
            x = better
            if self._miss(x, step) < 1e-4 * norms(step) or self._miss(x, step) > 0.98 * miss:
                break
        return x

    def _freedom(self, name: str) -> "tuple[csr_array, csr_array] | None":
        """How the variables may move, with the dragged part stiff and not; None if it is no intention here."""
        count, fields = len(self.system.start), self._fields(name)
        if fields is None:
            return None
        block = np.zeros((count, len(fields)))
        for column, (field, growth) in zip(block.T, fields, strict=True):
            column[self._points] = np.column_stack([field.real, field.imag])
            column[self._radii] = growth * self.system.start[self._radii]
        free = np.ones(count, dtype=bool)
        if name != "reshape":
            free[self._points] = free[self._radii] = False
        matrices = []
        for ease in (_STIFF, 1.0):
            eases = np.ones(count)
            eases[self._held] = ease
            _, values, axes = np.linalg.svd(block / eases[:, None], full_matrices=False)
            useful = values > 1e-9 * values.max(initial=0.0)
            own = scipy.sparse.csr_array(block @ axes[useful].T / values[useful])
            others = scipy.sparse.csc_array(scipy.sparse.diags_array(eases))[:, np.flatnonzero(free)]
            matrices.append(scipy.sparse.csr_array(scipy.sparse.hstack([own, others])))
        return matrices[0], matrices[1]

    def _fields(self, name: str) -> list[tuple[np.typing.NDArray[np.complex128], float]] | None:
        """For each parameter of an intention, how the set's points move and how its radii grow."""
        spokes, along = self._places - self._anchor, np.ones(len(self._places), dtype=complex)
        if name not in ("move", "reshape") and abs(self._grip.mean() - self._anchor) < 1e-9 * self.system.size:
            return None
        moves, scale = [(along, 0.0), (1j * along, 0.0)], [(spokes, 1.0)]
        if name == "stretch":
            side = self.system.draft.nodes[self._set[0]].shape.ends @ [1, 1j] if not self._is_side else self._grip
            way = (side[1] - side[0]) / abs(side[1] - side[0]) if len(side) > 1 and side[0] != side[1] else 1.0
            if self._is_side:  # from the far side
                depths = ((self._places - side[0]) / way).imag
                return [((depths - depths[np.abs(depths).argmax()]) * 1j * way, 0.0)]
            return [((spokes / way).real * way, 0.0), ((spokes / way).imag * 1j * way, 0.0)]
        return {
            "move": moves,
            "scale": scale,
            "scale and move": scale + moves,
            "scale and rotate": [*scale, (1j * spokes, 0.0)],
        }.get(name, [])


def _set_of(draft: Draft, key: int, relations: list[Relation]) -> tuple[list[int], bool]:
    """The joined nodes that must turn with the dragged one, if they are a figure; or else all that are joined to it."""
    ties = [(*each.nodes, _WORLD) for each in relations if each.kind in NEVER_TURN]
    tied, joined = (
        neighbours([*ties, *(each.nodes for each in relations if each.kind in TURN_TOGETHER)]),
        draft.connections,
    )
    firsts = [key] if key in draft.nodes else draft.ending_in([key])

    def joined_to(first: int, within: set[int] | None) -> list[int]:
        return sorted(each for each in reached([first], joined, within) if each in draft.nodes)

    figure = max((joined_to(first, {*reached([first], tied), *draft.joints}) for first in firsts), key=len)
    return (figure, True) if len(figure) >= 3 else (joined_to(firsts[0], None), False)
