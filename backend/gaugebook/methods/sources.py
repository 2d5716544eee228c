"""Turns a method's inputs into uncertain numbers with stable influence ids."""

import math
import re
import statistics
from collections.abc import Mapping, Sequence

from pydantic import BaseModel

from gaugebook.methods.fields import quantities_in
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity
from gaugebook.metrology.fits import Line, LinearFit, Polynomial, fit_line, fit_linear, fit_polynomial
from gaugebook.metrology.influence import HALF_WIDTH_DIVISORS, Components, Distribution, Influence
from gaugebook.metrology.uncertain import Array, Number, Uncertain, mean, value_of


class Sources:
    """Each input is one variable for the whole run, however often the model takes it."""

    def __init__(self, inputs: BaseModel, namespace: str, inherited: Mapping[str, Influence]) -> None:
        self._namespace = namespace
        self._inherited = inherited
        self._places = {id(quantity): (path, about) for path, about, quantity in quantities_in(inputs)}
        self._taken: dict[str, Uncertain] = {}

    def path_of(self, quantity: Quantity) -> str:
        return self._places[id(quantity)][0]

    def take(self, quantity: Quantity | None) -> Uncertain:
        """The quantity as it was given. One that was left out is exactly zero."""
        return self.read(quantity)

    def read(
        self, quantity: Quantity | None, resolution: float | None = None, repeatability: float | None = None
    ) -> Uncertain:
        """A series as its mean, its scatter and the display's resolution; a stated value as it is.

        `repeatability` is the instrument's known standard deviation, and stands in for a lone reading.
        """
        if quantity is None:
            return Uncertain(0.0)
        path, about = self._places[id(quantity)]
        if path not in self._taken:
            label, unit = about.budget_label or about.label, quantity.unit or about.unit
            if quantity.observations is None:
                components = self._components(quantity, path, label, common=about.common)
                number = Uncertain.input(quantity.estimate, components, label=label, unit=unit)
            else:
                number = self._series(quantity, path, label, unit, repeatability or 0.0)
                if resolution:
                    number += self.rectangular(
                        f"{path}/resolution", f"{label}: resolution", resolution / 2, unit
                    )
            self._taken[path] = number
        return self._taken[path]

    def term(
        self,
        name: str,
        label: str,
        u: float,
        unit: str = "",
        *,
        distribution: Distribution = "normal",
        dof: float | None = None,
        ensemble: str | None = None,
    ) -> Uncertain:
        """A zero-valued term that the model adds. Terms of one name are fully correlated."""
        sample = ensemble and f"{self._namespace}/{ensemble}"
        influence = Influence(f"{self._namespace}/{name}", label, distribution, dof, sample)
        return Uncertain.input(0.0, {influence: u}, label=label, unit=unit)

    def lasting(
        self,
        name: str,
        label: str,
        u: float,
        unit: str = "",
        *,
        distribution: Distribution = "normal",
        dof: float | None = None,
    ) -> Uncertain:
        """A term that is one and the same variable in every calibration that names it."""
        return Uncertain.input(0.0, {Influence(name, label, distribution, dof): u}, label=label, unit=unit)

    def anew(self, quantity: Quantity | None, name: str) -> Uncertain:
        """A term of that size which is another variable under each name, such as a counter's last digit."""
        if quantity is None:
            return Uncertain(0.0)
        path, about = self._places[id(quantity)]
        label, unit = about.budget_label or about.label, quantity.unit or about.unit
        return self.declared(f"{path}/{name}", label, quantity, unit)

    def declared(self, name: str, label: str, quantity: Quantity, unit: str) -> Uncertain:
        """A quantity that comes with the method, and not from the worksheet."""
        components = self._components(quantity, name, label, common=False)
        return Uncertain.input(quantity.estimate, components, label=label, unit=unit)

    def rectangular(self, name: str, label: str, half_width: float, unit: str = "") -> Uncertain:
        u = abs(half_width) / HALF_WIDTH_DIVISORS["rectangular"]
        return self.term(name, label, u, unit, distribution="rectangular")

    def mean_of(self, name: str, label: str, values: Sequence[Number], unit: str = "") -> Uncertain:
        """Their mean, with one more term for their scatter."""
        plain = list(map(value_of, values))
        u = statistics.stdev(plain) / math.sqrt(len(plain)) if len(plain) > 1 else 0.0
        return mean(values) + self.term(name, label, u, unit, distribution="t", dof=max(1, len(plain) - 1))

    def at_least(self, number: Uncertain, u: float, name: str, label: str) -> Uncertain:
        """`number` with one more influence, if that is needed to bring its uncertainty up to `u`."""
        if u <= number.u * (1 + 1e-9):
            return number
        return number + self.term(name, label, math.sqrt(u**2 - number.u**2))

    def line(self, name: str, label: str, x: Sequence[Number], y: Sequence[Number]) -> Line:
        return fit_line(x, y, influence_id=f"{self._namespace}/{name}", label=label)

    def fit(self, name: str, label: str, terms: Array, y: Sequence[Uncertain]) -> LinearFit:
        return fit_linear(terms, y, weighted=False, influence_id=f"{self._namespace}/{name}", label=label)

    def polynomial(
        self, name: str, x: Sequence[float], y: Sequence[Uncertain], degree: int, *, weighted: bool
    ) -> Polynomial:
        influence_id = f"{self._namespace}/{name}"
        return fit_polynomial(
            x, y, degree, weighted=weighted, influence_id=influence_id, label="Scatter about the fit"
        )

    def _series(self, series: Quantity, path: str, label: str, unit: str, repeatability: float) -> Uncertain:
        label = f"{label}: scatter"
        if len(series.readings) == 1:
            components: Components = {Influence(f"{self._namespace}/{path}", label): repeatability}
        else:
            components = self._components(series, path, label, common=False)
        return Uncertain.input(series.estimate, components, label=label, unit=unit)

    def _components(self, quantity: Quantity, path: str, label: str, *, common: bool) -> Components:
        if quantity.components is None:
            influence = influence_of(quantity, f"{self._namespace}/{path}", label, common=common)
            return {influence: quantity.standard_uncertainty}
        if unknown := quantity.components.keys() - self._inherited.keys():
            raise InvalidInputError.at(f"{path}.components", f"“{min(unknown)}” is not among the influences")
        return {self._inherited[name]: size for name, size in quantity.components.items()}


def influence_of(quantity: Quantity, name: str, label: str, *, common: bool, origin: str = "") -> Influence:
    """The influence behind a quantity's own uncertainty. A common one is shared down a table's column."""
    dof = quantity.degrees_of_freedom
    if common:
        name = re.sub(r"\.\d+(?=\.)", "", name)
        # One variable has one distribution, so rows that state another cannot share it.
        if quantity.shape != "normal" or dof is not None:
            name += f"/{quantity.shape}/{dof}"
    limit = quantity.half_width_limit
    relative_half_width_limit = (
        limit / quantity.half_width if limit is not None and quantity.half_width else None
    )
    return Influence(
        name, label, quantity.shape, dof, relative_half_width_limit=relative_half_width_limit, origin=origin
    )
