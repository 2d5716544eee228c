"""A weight as a method sees it: what the register knows, and for a reference its certified mass."""

import itertools
import math
from collections.abc import Sequence
from typing import Annotated, Any

from gaugebook.methods.about import About, FromRegister
from gaugebook.methods.form import Form
from gaugebook.methods.history import History, PastEvent
from gaugebook.methods.mass import checks
from gaugebook.methods.mass.densities import expanded, true_mass
from gaugebook.methods.mass.drift import Drift, drift_of
from gaugebook.methods.mass.equipment import WEIGHT, WeightProperties
from gaugebook.methods.mass.limits import MassLimits
from gaugebook.methods.mass.statements import REFERENCE, WeightMass, WeightVolume
from gaugebook.methods.mass.vocabulary import BASES, CONVENTIONAL_AIR_DENSITY, MATERIALS, nominal_text
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain

AS_ITEM = FromRegister(role="item", kinds=(WEIGHT.id,), supplements=(WeightVolume.kind_name(),))
AS_REFERENCE = FromRegister(
    role="reference",
    kinds=(WEIGHT.id,),
    matching=("basis", "medium"),
    supplements=(WeightVolume.kind_name(),),
)


class Weight(WeightProperties):
    register_id: int | None = None
    asset_number: str = ""
    measured_volume: Annotated[Quantity | None, About("Volume from its certificate", unit="cm³", above=0)] = (
        None
    )
    events: list[PastEvent] = []

    @property
    def name(self) -> str:
        return nominal_text(self.nominal_value, self.mark)

    @property
    def full_name(self) -> str:
        return f"{self.name} ({self.asset_number})" if self.asset_number else self.name

    @property
    def is_measured(self) -> bool:
        return self.measured_volume is not None or (
            self.density_measured and bool(self.volume or self.density)
        )


class ReferenceWeight(Weight, WeightMass):
    history: History | None = None


class ItemRow(Form):
    weight: Annotated[Weight, About("Weight"), AS_ITEM]


class ReferenceRow(Form):
    weight: Annotated[ReferenceWeight, About("Reference weight"), AS_REFERENCE]


class Load:
    """One weight in one run."""

    def __init__(self, path: str, weight: Weight, sources: Sources) -> None:
        self.path, self.weight, self._sources = path, weight, sources
        self.nominal = 1000 * weight.nominal_value
        self._label = (
            "Volume of the reference" if isinstance(weight, ReferenceWeight) else "Volume of the weight"
        )
        self._volume: Uncertain | None = None
        self.mass: tuple[float, str] = (self.nominal, "true")
        """In mg, with its basis. That of an item is nominal until it has been weighed."""
        if isinstance(weight, ReferenceWeight):
            self.mass = (self.nominal + weight.as_deviation.estimate, weight.basis)

    @property
    def has_volume(self) -> bool:
        weight = self.weight
        return bool(weight.measured_volume or weight.volume or weight.density or weight.material in MATERIALS)

    @property
    def volume(self) -> Uncertain:
        """At 20 °C."""
        if self._volume is None:
            self._volume = self._find_volume().as_input(self._label, "cm³")
        return self._volume

    @property
    def volume_is_given(self) -> bool:
        """Otherwise it follows from a density, and so from the mass."""
        return bool(self.weight.measured_volume or self.weight.volume)

    @property
    def volume_and_density(self) -> tuple[Uncertain, Uncertain]:
        """At 20 °C, for the mass that it is now known to have."""
        mass, basis = self.mass
        if not self.volume_is_given:
            return self._find_volume(), self._density
        return self.volume, (
            mass if basis == "true" else true_mass(Uncertain(mass), self.volume)
        ) / self.volume

    def volume_at(self, temperature: Uncertain) -> Uncertain:
        return expanded(self.volume, self.weight.expansion_coefficient, temperature)

    def stated(self, name: str, label: str) -> Uncertain:
        quantity: Quantity | None = getattr(self.weight, name)
        if quantity is None:
            raise InvalidInputError.at(self.path, f"needs its {label.lower()} in the register")
        return self._sources.take(quantity).as_input(label, quantity.unit or "")

    def _find_volume(self) -> Uncertain:
        weight = self.weight
        if given := weight.measured_volume or weight.volume:
            return self._sources.take(given)
        mass, basis = self.mass
        if basis == "true":
            return mass / self._density
        return true_mass(Uncertain(mass), Uncertain(0.0)) / (self._density - CONVENTIONAL_AIR_DENSITY)

    @property
    def _density(self) -> Uncertain:
        weight = self.weight
        if weight.density:
            return self._sources.take(weight.density)
        if weight.material not in MATERIALS:
            raise InvalidInputError.at(self.path, "needs its volume, density or material in the register")
        _, density, expanded_uncertainty = MATERIALS[weight.material]
        return density + self.own_term(
            f"density/{weight.material}", "Assumed density", expanded_uncertainty / 2
        )

    def own_term(self, name: str, label: str, u: float, unit: str = "", **shape: Any) -> Uncertain:
        """An error of this weight, which every calibration that uses the weight shares."""
        if self.weight.register_id is None:
            return self._sources.term(f"{self.path}/{name}", label, u, unit, **shape)
        return self._sources.lasting(f"equipment/{self.weight.register_id}/{name}", label, u, unit, **shape)


def certified_deviation(
    load: Load, tags: tuple[str, str], limits: MassLimits, sources: Sources, report: Report
) -> Uncertain:
    """A reference's deviation on the day: its certificate's, with its drift since."""
    weight = load.weight
    assert isinstance(weight, ReferenceWeight)
    if (weight.basis, weight.medium) != tags:
        has, wanted = (
            f"{BASES[basis].lower()} in {medium}" for basis, medium in ((weight.basis, weight.medium), tags)
        )
        raise InvalidInputError.at(
            load.path, f"has a {has}, but this work needs a {wanted}: the two are never mixed"
        )
    certified = sources.take(weight.deviation)
    if weight.mass:
        certified = 1000 * (sources.take(weight.mass) - weight.nominal_value)
    drift = _drift(load, weight, certified, limits, sources, report)
    return _with_its_buoyancy(load, weight, certified).as_input(REFERENCE, "mg") + drift


def unknown_covariance(stack: Sequence[Load], sources: Sources) -> Uncertain:
    """R 111-1 C.6.2 adds the u of stacked references linearly. Here, only those that share no certificate."""
    certified = []
    for load in stack:
        assert isinstance(load.weight, ReferenceWeight)
        number = 1000 * sources.take(load.weight.mass) + sources.take(load.weight.deviation)
        certified.append((number.u, {influence.origin for influence in number.components} - {""}))
    variance = sum(
        2 * first * second
        for (first, roots), (second, others) in itertools.combinations(certified, 2)
        if not roots & others
    )
    return sources.term(
        "+".join(load.path for load in stack), "References: unknown covariance", math.sqrt(variance), "mg"
    )


def _with_its_buoyancy(load: Load, weight: ReferenceWeight, certified: Uncertain) -> Uncertain:
    """R 111-1 C.6.3: the certified value already holds an error of the volume, from that day's buoyancy.

    A result of our own has that part among its components. An external one is split to show it.
    """
    if weight.basis != "conventional" or weight.air_density is None or not load.has_volume or not certified.u:
        return certified
    if any(influence in certified.components for influence in load.volume.components):
        return certified
    part = (weight.air_density - CONVENTIONAL_AIR_DENSITY) * (load.volume - load.volume.value)
    if part.u >= certified.u:
        return certified
    return certified.value + (certified - certified.value) * math.sqrt(1 - (part.u / certified.u) ** 2) + part


def _drift(
    load: Load,
    weight: ReferenceWeight,
    certified: Uncertain,
    limits: MassLimits,
    sources: Sources,
    report: Report,
) -> Uncertain:
    label, history = "Reference: drift", weight.history
    entered = sources.take(weight.long_term_instability).as_input(label, "mg")
    drift = drift_of([(each.year, each.value) for each in history.values], 0.0) if history else None
    if history is None or drift is None:
        if weight.long_term_instability is None:
            report.flag(checks.DRIFT_UNKNOWN, weight.full_name)
        return entered
    _check_trend(weight, certified.value, drift, history, limits, report)
    if weight.drift_mode == "predicted" and drift.predicted is not None and drift.predicted_u is not None:
        shift, dof = drift.predicted - certified.value, len(history.values) - 2
        found = load.own_term(f"drift/line/{dof}", label, drift.predicted_u, "mg", distribution="t", dof=dof)
    else:
        shift = 0.0
        found = load.own_term("drift", label, drift.uncorrected_u, "mg", distribution="rectangular")
    return shift + (found if found.u > entered.u else entered)


def _check_trend(
    weight: ReferenceWeight,
    deviation: float,
    drift: Drift,
    history: History,
    limits: MassLimits,
    report: Report,
) -> None:
    if not weight.accuracy_class or history.due_year is None or weight.basis != "conventional":
        return
    limit = limits.maximum_error(weight.accuracy_class, weight.nominal_value)
    when_due = deviation + drift.rate * (history.due_year - max(each.year for each in history.values))
    if limit is not None and abs(when_due) > limit:
        report.flag(checks.LEAVES_CLASS, f"{weight.full_name} will be at {write_plain(when_due, 'mg', 3)}")
