"""One run of weighings: what turns an indicated difference into one of mass, and the checks."""

import math
from collections.abc import Iterable, Sequence
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.evaluation import Fact
from gaugebook.methods.form import Form
from gaugebook.methods.mass import checks, handling
from gaugebook.methods.mass.air import Air, Atmosphere, indication_factor
from gaugebook.methods.mass.comparing import AtLoad, check_logs
from gaugebook.methods.mass.equipment import ARTEFACTS, COMPARATOR, ComparatorProperties
from gaugebook.methods.mass.inputs import (
    COMPARING,
    PRINTED,
    TERMS,
    AddedWeight,
    ChamberPressure,
    WeighingInputs,
)
from gaugebook.methods.mass.statements import SorptionCoefficient
from gaugebook.methods.mass.vocabulary import BASES, CLASSES, CONVENTIONAL_AIR_DENSITY, MEDIA
from gaugebook.methods.mass.weights import Load, ReferenceWeight, Weight, certified_deviation
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Term
from gaugebook.methods.report import Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain, total

_PROCEDURE = Section(22, COMPARING.title)
_TRUE = {"basis": ("true",)}

Signed = Sequence[tuple[int, Load]]
"""The loads of a comparison: +1 on side B, −1 on side A."""


class ComparatorRow(Form):
    comparator: Annotated[
        ComparatorProperties, About("Comparator"), FromRegister(role="reference", kinds=(COMPARATOR.id,))
    ]


class MassInputs(WeighingInputs):
    """Of a weighing whose results are masses."""

    basis: Annotated[str, About("Result", choices=BASES, section=_PROCEDURE, initial="conventional")] = (
        "conventional"
    )
    weighed_in: Annotated[
        str, About("Weighed in", choices=MEDIA, section=_PROCEDURE, shown_for=_TRUE, printed=PRINTED)
    ] = "air"
    medium: Annotated[
        str, About("The masses hold in", choices=MEDIA, section=_PROCEDURE, shown_for=_TRUE)
    ] = "air"
    state_conformity: Annotated[
        bool,
        About(
            "State conformity with the weights' classes under OIML R 111",
            section=Section(26, COMPARING.title),
        ),
    ] = False
    further_comparators: Annotated[
        list[ComparatorRow],
        Field(max_length=10),
        About(
            "Further comparators",
            section=Section(27, "Further comparators", folded=True),
            help="Each load goes to the comparator of the smallest maximum load that takes it.",
        ),
    ] = []
    added_weights: Annotated[
        list[AddedWeight],
        Field(max_length=200),
        About("Added weights", section=Section(45, "Added weights", folded=True)),
    ] = []
    chamber_pressure: ChamberPressure = None
    gravity_gradient: Annotated[
        float,
        About(
            "Relative gradient of gravity",
            unit="1/m",
            at_least=0,
            at_most=1e-6,
            section=TERMS,
            help="3.14e-7 if empty.",
        ),
    ] = 3.14e-7
    sorption: Annotated[
        SorptionCoefficient | None,
        About(
            "Sorption from",
            section=TERMS,
            shown_for={"medium": ("vacuum",)},
            help="For masses in vacuum, from a weighing in air.",
        ),
        FromRegister(role="reference", kinds=(ARTEFACTS.id,)),
    ] = None
    sorption_mismatch: Annotated[
        Term | None,
        About(
            "Sorption of another material or finish",
            unit="µg/cm²",
            section=TERMS,
            shown_for={"medium": ("vacuum",)},
        ),
    ] = None


class Weighing:
    def __init__(self, inputs: MassInputs, sources: Sources, report: Report) -> None:
        self.inputs, self.sources, self.report = inputs, sources, report
        self.tags = (inputs.basis, inputs.medium)
        if inputs.basis == "conventional" and "vacuum" in (inputs.medium, inputs.weighed_in):
            raise InvalidInputError.at("basis", "must be true mass for work in vacuum")
        if inputs.weighed_in == "vacuum" and inputs.medium == "air":
            raise InvalidInputError.at(
                "medium", "must be vacuum too: carry the result to air with a sorption transfer"
            )
        if inputs.basis == "true" and inputs.weighed_in == "air" and inputs.air_source == "uncorrected":
            raise InvalidInputError.at("air_source", "must give an air density, for true mass")
        self.atmosphere = Atmosphere(inputs, sources, report)
        self.factor = indication_factor(
            inputs, sources, true_mass_in_air=(inputs.basis, inputs.weighed_in) == ("true", "air")
        )
        self.loads: list[Load] = []
        self._added = [
            (
                int(row.comparison),
                1 if row.side == "B" else -1,
                self.load(f"added_weights.{index}.weight", row.weight),
            )
            for index, row in enumerate(inputs.added_weights)
        ]
        self._corrected: set[int] = set()

    def load(self, path: str, weight: Weight) -> Load:
        self.loads.append(Load(path, weight, self.sources))
        return self.loads[-1]

    def loads_of(self, field: str, weights: Iterable[Weight]) -> list[Load]:
        loads = [self.load(f"{field}.{index}.weight", weight) for index, weight in enumerate(weights)]
        numbers = [load.weight.asset_number for load in loads]
        for index, load in enumerate(loads):
            if load.weight.asset_number and load.weight.asset_number in numbers[:index]:
                raise InvalidInputError.at(load.path, "is listed twice")
        return loads

    def certified(self, load: Load) -> Uncertain:
        return certified_deviation(load, self.tags, self.inputs.limits, self.sources, self.report)

    def comparator_for(self, loads: Signed) -> AtLoad:
        grams = sum(load.weight.nominal_value for sign, load in loads if sign > 0)
        every = [self.inputs.comparator, *(row.comparator for row in self.inputs.further_comparators)]
        fitting = [each for each in every if grams <= (each.maximum_load or math.inf) * (1 + 1e-9)]
        smallest = min(fitting, key=lambda each: each.maximum_load or math.inf, default=every[0])
        return AtLoad(smallest, grams, self.sources, self.report)

    def air(self, comparison: int) -> Air:
        return (
            Air(Uncertain(20.0), Uncertain(0.0))
            if self.inputs.weighed_in == "vacuum"
            else self.atmosphere.during(comparison)
        )

    def corrections(self, comparison: int, loads: Signed) -> dict[str, Uncertain]:
        """What is added to K·ΔI to give side B less side A, without any added weights."""
        self._corrected.add(comparison)
        added = [(sign, load) for number, sign, load in self._added if number == comparison]
        known = (
            total([-sign * (load.nominal + self.certified(load)) for sign, load in added])
            if added
            else Uncertain(0.0)
        )
        return {
            "buoyancy": self._buoyancy(self.air(comparison), [*loads, *added]),
            "gravity": self._gravity(loads),
            "others": known.as_input("Added weights", "mg")
            + self._sorption(loads)
            + self.sources.take(self.inputs.eccentricity),
        }

    def _buoyancy(self, air: Air, loads: Signed) -> Uncertain:
        if air.density is None:
            return self.sources.take(self.inputs.buoyancy_bound)
        if self.inputs.weighed_in == "vacuum":
            return Uncertain(0.0)
        at_20 = total([sign * load.volume for sign, load in loads])
        known = [load.weight.expansion_coefficient is not None for _, load in loads]
        if any(known) and not all(known) and abs(air.temperature.value - 20) > 0.5:
            self.report.flag(checks.EXPANSION)
        # With only one side expanded, like weights would seem to differ.
        buoyancy = air.density * (
            total([sign * load.volume_at(air.temperature) for sign, load in loads]) if all(known) else at_20
        )
        if self.inputs.basis == "true":
            return buoyancy
        if abs(air.density.value / CONVENTIONAL_AIR_DENSITY - 1) > 0.1:
            self.report.flag(checks.AIR_FAR)
        return buoyancy - CONVENTIONAL_AIR_DENSITY * at_20

    def settled(self, item: Load, deviation: Uncertain) -> Uncertain:
        """A volume that follows from a density was that of the nominal mass. This corrects for the rest."""
        item.mass = (item.nominal + deviation.value, self.inputs.basis)
        air = self.atmosphere.mean_density
        if air is None or item.volume_is_given:
            return deviation
        density = air.value - (CONVENTIONAL_AIR_DENSITY if self.inputs.basis == "conventional" else 0)
        return deviation + density * (item.volume_and_density[0].value - item.volume.value)

    def _gravity(self, loads: Signed) -> Uncertain:
        """A weight whose centre is higher is pulled less. It is applied where every height is known."""
        if not all(load.weight.centre_height for _, load in loads):
            return Uncertain(0.0)
        moments = [
            sign * load.nominal * load.stated("centre_height", "Height of the centre of mass")
            for sign, load in loads
        ]
        return self.inputs.gravity_gradient * total(moments) / 1000

    def _sorption(self, loads: Signed) -> Uncertain:
        inputs = self.inputs
        if (inputs.weighed_in, inputs.medium) != ("air", "vacuum"):
            return Uncertain(0.0)
        if inputs.sorption is None:
            raise InvalidInputError.at("sorption", "is required for masses in vacuum from a weighing in air")
        coefficient = self.sources.take(inputs.sorption.sorption) + self.sources.take(
            inputs.sorption_mismatch
        )
        return (
            -coefficient
            * total([sign * load.stated("surface_area", "Surface area") for sign, load in loads])
            / 1000
        )

    def check_cycles(self, name: str, count: int, cycle: str, weights: Iterable[Load]) -> None:
        best = best_class(weights)
        rules = self.inputs.limits.of_class(best)
        fewest = (rules.abba_cycles if cycle in ("ABBA", "circular") else rules.aba_cycles) or 1
        if count < fewest:
            self.report.flag(checks.FEW_CYCLES, f"{name} has {count} of {fewest:g}")
        if cycle == "AB1..BnA" and best and best[0] in "EF":
            self.report.flag(checks.CYCLE_KIND)

    def finish(self, items: Sequence[Load]) -> None:
        inputs, report, best = self.inputs, self.report, best_class(items)
        for number, _, load in self._added:
            if number not in self._corrected:
                raise InvalidInputError.at(
                    load.path.removesuffix("weight") + "comparison", "names no comparison"
                )
        check_logs(inputs, report)
        for load in self.loads:
            handling.check(load.weight, inputs.weighed_in, inputs.waiting_reason, inputs.limits, report)
        handling.report_cleanings([load.weight for load in items], report)
        for load in items:
            if (
                load.weight.accuracy_class == "E1"
                and not load.weight.is_measured
                and load.weight.nominal_value >= 1
            ):
                report.flag(checks.DENSITY_ASSUMED, load.weight.full_name)
        if scale_basis := self.scale_basis:
            report.facts.append(Fact(heading=PRINTED, label="Scale basis", text=scale_basis))
        if inputs.weighed_in == "vacuum":
            handling.check_vacuum(inputs.chamber_pressure, inputs.limits, report)
        else:
            self.atmosphere.report()
            self._check_air(best)

    @property
    def scale_basis(self) -> str:
        named = (load.weight.scale_basis for load in self.loads if isinstance(load.weight, ReferenceWeight))
        return "; ".join(dict.fromkeys(filter(None, named)))[:200]

    def _check_air(self, best: str | None) -> None:
        readings = self.atmosphere.readings
        if best == "E1" and self.inputs.air_source in ("altitude", "uncorrected"):
            self.report.flag(checks.AIR_NOT_MEASURED)
        temperatures = [reading.temperature for reading in readings]
        allowed = self.inputs.limits.of_class(best).temperature_change
        if temperatures and allowed and max(temperatures) - min(temperatures) > allowed + 1e-9:
            self.report.flag(checks.TEMPERATURE_CHANGE, f"by more than {write_plain(allowed, 'K')}")
        if (
            best
            and best[0] in "EF"
            and any(each.humidity is not None and not 40 <= each.humidity <= 60 for each in readings)
        ):
            self.report.flag(checks.HUMIDITY)


def best_class(loads: Iterable[Load]) -> str | None:
    return min(filter(None, (load.weight.accuracy_class for load in loads)), key=CLASSES.index, default=None)
