"""Reading a certificate's table between its rows."""

import bisect
from collections.abc import Callable, Iterable

from gaugebook.methods.quantity import Quantity
from gaugebook.methods.sources import Sources
from gaugebook.metrology.uncertain import Uncertain, weighted_sum


class CertificateTable:
    """Value and uncertainty are interpolated linearly in `scale(place)`, and never extrapolated."""

    def __init__(
        self,
        rows: Iterable[tuple[float, Quantity]],
        sources: Sources,
        scale: Callable[[float], float] = float,
    ) -> None:
        self._rows = sorted(rows, key=lambda row: row[0])
        self._sources, self._scale = sources, scale
        self.lowest, self.highest = self._rows[0][0], self._rows[-1][0]

    def covers(self, place: float) -> bool:
        # A reading of 1.01 less a zero of 0.01 is at the table's end, whatever the last bit says.
        margin = 1e-12 * abs(place)
        return self.lowest - margin <= place <= self.highest + margin

    def at(self, place: float, name: str) -> Uncertain:
        place = min(max(place, self.lowest), self.highest)
        index = bisect.bisect_left(self._rows, place, key=lambda row: row[0])
        (low, below), (high, above) = self._rows[max(index - 1, 0)], self._rows[index]
        span = self._scale(high) - self._scale(low)
        weight = (self._scale(place) - self._scale(low)) / span if span else 1.0
        ends = [self._sources.take(below), self._sources.take(above)]
        value = weighted_sum([1 - weight, weight], ends)
        # Partly independent rows would average down, below what the certificate printed.
        u = (1 - weight) * ends[0].u + weight * ends[1].u
        return self._sources.at_least(value, u, f"{name}/interpolation", "Interpolation between the rows")
