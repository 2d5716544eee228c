"""A model's graph as steps on arrays small enough to stay in the processor's cache."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from gaugebook.metrology.distributions import DRAWS
from gaugebook.metrology.graph import Graph, Linear
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.uncertain import Affine, Array, Operation, Uncertain

CHUNK = 16_384
_COST_OF_A_DRAW = 8


@dataclass(frozen=True)
class _Ensemble:
    """The one estimate of scatter that the t influences of a sample share."""

    name: str
    dof: float


@dataclass(frozen=True)
class _Step:
    operation: Operation
    operands: tuple[Hashable, ...]
    """The keys of earlier steps, or constants as the graph wraps them."""
    stream: int | None = None
    """Of a step that draws: the number of its random stream, which it is passed first."""


class Program:
    """Each influence has its own random stream, so any subset of the outputs sees the same trials."""

    def __init__(self, outputs: Sequence[Uncertain]) -> None:
        graph = Graph(outputs)
        self._outputs = graph.outputs
        self._steps: dict[Hashable, _Step] = {}
        self._streams = 0
        for key, node in graph.nodes.items():
            for operand in node.operands:
                if isinstance(operand, Influence) and operand not in self._steps:
                    self._add_influence(operand)
            operation = (
                Affine(node.constant, list(node.terms.values()))
                if isinstance(node, Linear)
                else node.operation
            )
            self._steps[key] = _Step(operation, node.operands)

    @property
    def cost(self) -> int:
        """Of one trial, in arithmetic operations."""
        return sum(
            _COST_OF_A_DRAW * (step.stream is not None) + len(step.operands) for step in self._steps.values()
        )

    def chunks(self, outputs: Sequence[int], seed: int, size: int = CHUNK) -> Iterator[list[Array | float]]:
        """Endless draws of these outputs. Each chunk overwrites the one before."""
        wanted = [self._outputs[index] for index in outputs]
        uses: Counter[Hashable] = Counter(wanted)
        for key, step in reversed(self._steps.items()):
            if uses[key]:
                uses.update(step.operands)

        arrays: dict[Hashable, Array] = {}
        spare: list[Array] = []
        calls: list[Callable[[], object]] = []

        def argument(key: Hashable) -> Array | float:
            return float(key[0]) if isinstance(key, tuple) else arrays[key]

        for key, step in self._steps.items():
            if uses[key]:
                arrays[key] = spare.pop() if spare else np.empty(size)
                random = (
                    [] if step.stream is None else [np.random.Generator(np.random.SFC64([seed, step.stream]))]
                )
                calls.append(partial(step.operation, *random, *map(argument, step.operands), out=arrays[key]))
                uses.subtract(step.operands)
                spare += [
                    arrays[each] for each in dict.fromkeys(step.operands) if not uses[each] and each in arrays
                ]
        while True:
            with np.errstate(all="ignore"):
                for call in calls:
                    call()
            yield list(map(argument, wanted))

    def _add_influence(self, influence: Influence) -> None:
        if influence.distribution == "t" and influence.ensemble and influence.dof:
            ensemble = _Ensemble(influence.ensemble, influence.dof)
            if ensemble not in self._steps:
                self._add_draw(ensemble, partial(_shared_scale, ensemble.dof))
            self._add_draw(influence, _scaled_normal, ensemble)
        else:
            draw = DRAWS[influence.distribution][0]
            self._add_draw(influence, lambda random, out: draw(random, influence, out))

    def _add_draw(self, key: Hashable, operation: Operation, *operands: Hashable) -> None:
        self._steps[key] = _Step(operation, operands, self._streams)
        self._streams += 1


def _shared_scale(dof: float, random: np.random.Generator, *, out: Array) -> None:
    np.sqrt(dof / random.chisquare(dof, len(out)), out=out)


def _scaled_normal(random: np.random.Generator, scale: Array, *, out: Array) -> None:
    random.standard_normal(out=out)
    out *= scale
