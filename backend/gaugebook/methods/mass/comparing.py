"""What a comparator adds to a difference: its scatter, its resolution and its limits."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import fdtri

from gaugebook.methods.mass import checks
from gaugebook.methods.mass.cycles import Difference
from gaugebook.methods.mass.equipment import ComparatorProperties, LoadRange
from gaugebook.methods.mass.inputs import CycleInputs
from gaugebook.methods.mass.log import read_log
from gaugebook.methods.mass.vocabulary import nominal_text
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.correlated import correlate
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain


class AtLoad:
    """A comparator at one load."""

    def __init__(
        self, comparator: ComparatorProperties, grams: float, sources: Sources, report: Report
    ) -> None:
        self._comparator, self._sources, self._report = comparator, sources, report
        covering = [row for row in comparator.loads if grams <= row.up_to * (1 + 1e-9)]
        self.range = min(covering, key=lambda row: row.up_to, default=LoadRange(up_to=grams))
        self.scale_interval = self.range.scale_interval or comparator.scale_interval or 0.0
        self._name = nominal_text(grams)
        if comparator.maximum_load and grams > comparator.maximum_load * (1 + 1e-9):
            report.flag(checks.OVERLOAD, self._name)

    def admit(self, difference: Difference) -> None:
        reach = self._comparator.electrical_range
        if reach and max(map(abs, difference.each or [difference.mean])) > reach:
            message = (
                f"the difference is beyond the comparator's electrical range of {write_plain(reach, 'mg')}"
            )
            raise InvalidInputError.at(difference.path, message)
        if difference.standard_deviation is not None and difference.count > 1:
            self.check_scatter(difference.standard_deviation, difference.count - 1)

    def check_scatter(self, deviation: float, dof: int) -> None:
        permitted, pooled = self.range.permitted_standard_deviation, self.range.pooled_standard_deviation
        too_large = permitted is not None and deviation > permitted * (1 + 1e-9)
        if too_large or (
            pooled and (deviation / pooled) ** 2 > fdtri(dof, self.range.pooled_dof or 1e6, 0.95)
        ):
            self._report.flag(checks.SCATTER, f"s = {write_plain(deviation, 'mg', 2)} at {self._name}")

    def scatter_of(self, difference: Difference) -> tuple[float, float | None]:
        """The standard uncertainty of its mean, and the degrees of freedom. A pooled s comes first."""
        if self.range.pooled_standard_deviation and difference.each:
            return self.range.pooled_standard_deviation / math.sqrt(difference.count), self.range.pooled_dof
        if difference.standard_deviation is None:
            raise InvalidInputError.at(
                difference.path,
                "one cycle shows no scatter: weigh another, or enter the comparator's pooled s",
            )
        return difference.standard_deviation / math.sqrt(difference.count), difference.count - 1 or None

    def resolution(self, name: str) -> Uncertain:
        """Of a difference of two readings."""
        if not self.scale_interval:
            self._report.flag(checks.NO_RESOLUTION)
        u = self.scale_interval / math.sqrt(6)
        return self._sources.term(
            f"{name}/resolution", "Resolution of the comparator", u, "mg", distribution="triangular"
        )

    def mean_of(self, difference: Difference, name: str = "", label: str = "Weighing") -> Uncertain:
        return self.means_of([difference], [name or difference.path], label)[0]

    def means_of(
        self, differences: Sequence[Difference], names: Sequence[str], label: str = "Weighing"
    ) -> list[Uncertain]:
        """Several come from the same cycles, and share the readings of A."""
        terms = []
        for difference, name in zip(differences, names, strict=True):
            self.admit(difference)
            u, dof = self.scatter_of(difference)
            terms.append(self._sources.term(name, label, u, distribution="t" if dof else "normal", dof=dof))
        if len(moving := [index for index, term in enumerate(terms) if term.u]) > 1:
            # Of the variance of B − (A + A)/2, a third is that of A.
            matrix = (
                (1 + 2 * np.eye(len(moving))) / 3
                if self.range.pooled_standard_deviation
                else np.corrcoef([differences[index].each for index in moving])
            )
            for index, term in zip(
                moving, correlate([terms[index] for index in moving], matrix), strict=True
            ):
                terms[index] = term
        return [
            (difference.mean + term).as_input(label, "mg") + self.resolution(name)
            for difference, term, name in zip(differences, terms, names, strict=True)
        ]


def check_logs(inputs: CycleInputs, report: Report) -> None:
    for index, log in enumerate(inputs.logs):
        try:
            blocks = read_log(log.text)
        except InvalidInputError as error:
            raise error.under(f"logs.{index}") from None
        for disagreement in (each for block in blocks for each in block.disagreements):
            report.flag(checks.LOG, f"{log.name}, {disagreement}")
