"""A model's recorded operations as a graph, simplified so that it needs fewer draws and fewer passes.

Every rewrite is exact: repeated work is done once, sums are flattened, and normal variables that only
ever appear in one sum are drawn as the single normal variable that they add up to.
"""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from gaugebook.metrology.distributions import DRAWS
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.uncertain import Affine, Number, Operation, Uncertain, value_of

Key = int | Influence
"""A node's number, or the raw draw of an influence."""


@dataclass
class Linear:
    constant: float
    terms: dict[Key, float]

    @property
    def operands(self) -> tuple[Key, ...]:
        return tuple(self.terms)


@dataclass(frozen=True)
class Applied:
    operation: Operation
    operands: tuple[Key | tuple[float], ...]
    """A constant is wrapped in a tuple, since 2.0 would otherwise equal node 2."""


class Graph:
    def __init__(self, outputs: Sequence[Uncertain]) -> None:
        self.nodes: dict[int, Linear | Applied] = {}
        """Each after its operands."""
        self._keys: dict[Uncertain, int] = {}
        self._known: dict[Hashable, int] = {}
        # Without recursion: a sum of a thousand terms is a thousand operations deep.
        waiting = [(output, False) for output in reversed(outputs) if output.sensitivities]
        while waiting:
            number, operands_are_done = waiting.pop()
            if operands_are_done:
                self._add(number)
            elif number not in self._keys:
                uncertain = [
                    each for each in number.operands if isinstance(each, Uncertain) and each.sensitivities
                ]
                waiting += [(number, True), *((each, False) for each in reversed(uncertain))]
        self.outputs = [self._operand(output) for output in outputs]
        self._flatten_sums()
        self._merge_normals()

    def _operand(self, number: Number) -> int | tuple[float]:
        return (
            self._keys[number]
            if isinstance(number, Uncertain) and number.sensitivities
            else (value_of(number),)
        )

    def _add(self, number: Uncertain) -> None:
        operands = tuple(map(self._operand, number.operands))
        node: Linear | Applied
        if number.operation is None:
            node = _input(number)
        elif form := _as_affine(number.operation, operands):
            node = Linear(form.constant, {})
            for operand, weight in zip(operands, form.weights, strict=True):
                if isinstance(operand, tuple):
                    node.constant += weight * operand[0]
                else:
                    node.terms[operand] = node.terms.get(operand, 0.0) + weight
        else:
            node = Applied(number.operation, operands)
        identity = (node.constant, *node.terms.items()) if isinstance(node, Linear) else node
        self._keys[number] = self._known.setdefault(identity, len(self._known))
        self.nodes.setdefault(self._keys[number], node)

    def _uses(self) -> Counter[Hashable]:
        return Counter(
            [*self.outputs, *(operand for node in self.nodes.values() for operand in node.operands)]
        )

    def _flatten_sums(self) -> None:
        uses = self._uses()
        for node in list(self.nodes.values()):
            if not isinstance(node, Linear):
                continue
            for key in node.operands:
                if isinstance(key, int) and uses[key] == 1 and isinstance(inner := self.nodes[key], Linear):
                    weight = node.terms.pop(key)
                    node.constant += weight * inner.constant
                    for each, inner_weight in inner.terms.items():
                        node.terms[each] = node.terms.get(each, 0.0) + weight * inner_weight
                    del self.nodes[key]

    def _merge_normals(self) -> None:
        uses = self._uses()
        for node in self.nodes.values():
            if isinstance(node, Linear):
                normal = [
                    key for key in node.terms if isinstance(key, Influence) and key.distribution == "normal"
                ]
                if private := [key for key in normal if uses[key] == 1]:
                    node.terms[private[0]] = math.hypot(*(node.terms.pop(key) for key in private))


def _input(number: Uncertain) -> Linear:
    shapes = {influence: DRAWS[influence.distribution] for influence in number.components}
    offsets = (size * shapes[influence][2] for influence, size in number.components.items())
    terms: dict[Key, float] = {
        influence: size * shapes[influence][1] for influence, size in number.components.items()
    }
    return Linear(number.value + math.fsum(offsets), terms)


def _as_affine(operation: Operation, operands: Sequence[int | tuple[float]]) -> Affine | None:
    if isinstance(operation, Affine):
        return operation
    signs: dict[Operation, list[float]] = {
        np.add: [1, 1],
        np.subtract: [1, -1],
        np.negative: [-1],
        np.positive: [1],
    }
    if operation in signs:
        return Affine(0.0, signs[operation])
    first, last = operands[0], operands[-1]
    if operation is np.multiply and isinstance(first, tuple):
        return Affine(0.0, [0, first[0]])
    if operation in (np.multiply, np.divide) and isinstance(last, tuple):
        return Affine(0.0, [last[0] if operation is np.multiply else 1 / last[0], 0])
    return None
