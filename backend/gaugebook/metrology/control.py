"""Control charts: limits from a baseline, and the signals that a series gives against them."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from gaugebook.metrology.rounding import to_decimal

SIGNALS = {
    "action": "Beyond an action limit",
    "two-of-three": "Two of three beyond one warning limit",
    "run": "Eight in a row on one side",
}


@dataclass(frozen=True)
class Baseline:
    centre: float
    standard_deviation: float

    def limit(self, multiple: int) -> float:
        return float(to_decimal(self.centre) + multiple * to_decimal(self.standard_deviation))

    def signals(self, values: Sequence[float]) -> list[str | None]:
        """For each value. A value on a limit is inside it, and the rules start afresh after a signal."""
        found: list[str | None] = []
        recent: list[Decimal] = []
        for value in values:
            recent.append((to_decimal(value) - to_decimal(self.centre)) / to_decimal(self.standard_deviation))
            found.append(_signal(recent))
            recent = [] if found[-1] else recent[-7:]
        return found


def _signal(distances: list[Decimal]) -> str | None:
    side = 1 if distances[-1] > 0 else -1
    outward = [side * each for each in distances]
    if outward[-1] > 3:
        return "action"
    if outward[-1] > 2 and any(each > 2 for each in outward[-3:-1]):
        return "two-of-three"
    return "run" if len(outward) == 8 and min(outward) > 0 else None
