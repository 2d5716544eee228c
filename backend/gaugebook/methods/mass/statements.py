"""What certificates state about mass equipment."""

from functools import partial
from typing import Annotated, Literal, Self

from pydantic import model_validator

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.mass.equipment import ARTEFACTS, COMPARATOR, SENSOR, WEIGHT, NominalValue
from gaugebook.methods.mass.vocabulary import BASES, MEDIA, nominal_of
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.methods.statements import Headline, Statement
from gaugebook.metrology.rounding import to_decimal

REFERENCE = "Reference: certificate"

VOLUME = Measurand(label="Volume at 20 °C", symbol="V_20", unit="cm³")
BUOYANCY_CONSTANT = Measurand(label="Dumbbell less hollow cylinder, in vacuum", symbol="Δm_DH", unit="mg")
SORPTION_CONSTANT = Measurand(label="Dumbbell less solid cylinder, in vacuum", symbol="Δm_DS", unit="mg")
SORPTION = Measurand(label="Sorption from vacuum to air", symbol="η", unit="µg/cm²")
REPEATABILITY = Measurand(label="Standard deviation of one cycle", symbol="s", unit="mg")


class WeightMass(Statement):
    title = "Mass of a weight"
    equipment_kinds = (WEIGHT.id,)
    kind: Literal["weight-mass"] = "weight-mass"
    nominal_value: NominalValue
    basis: Annotated[str, About("Kind of mass", choices=BASES)]
    medium: Annotated[str, About("It holds in", choices=MEDIA)] = "air"
    deviation: Annotated[
        Quantity | None, About("Deviation from nominal", unit="mg", budget_label=REFERENCE)
    ] = None
    mass: Annotated[
        Quantity | None, About("Or the whole mass", unit="g", above=0, budget_label=REFERENCE)
    ] = None
    air_density: Annotated[
        float | None,
        About("Air density at that calibration", unit="kg/m³", at_least=0, at_most=2, help="1.2 if empty."),
    ] = None
    scale_basis: Annotated[str, About("Scale basis", help="Such as a consensus value of the kilogram.")] = ""

    @model_validator(mode="after")
    def _has_one_value(self) -> Self:
        if (self.deviation is None) == (self.mass is None):
            raise InvalidInputError.at("deviation", "is required, or else the whole mass, but not both")
        if abs(self.as_deviation.estimate) > 200 * self.nominal_value:
            field = "mass" if self.mass else "deviation"
            raise InvalidInputError.at(field, "is more than 20 % from the nominal value: check its unit")
        if self.basis == "conventional" and self.medium == "vacuum":
            raise InvalidInputError.at("medium", "must be air: conventional mass is defined in air")
        return self

    @property
    def as_deviation(self) -> Quantity:
        if self.mass is None:
            assert self.deviation is not None
            return self.deviation
        # In decimal, so that 1.000 078 41 kg leaves exactly 78.41 mg.
        deviation = (to_decimal(self.mass.estimate) - to_decimal(self.nominal_value)).scaleb(3)
        return self.mass.converted("g", "mg", difference=True).model_copy(update={"value": float(deviation)})

    def headline(self) -> Headline:
        name = BASES[self.basis] + (" in vacuum" if self.medium == "vacuum" else "")
        return Headline(
            Measurand(label=f"{name} less nominal", symbol="Δm", unit="mg"),
            [self.as_deviation],
            series=self.scale_basis,
            nominal=nominal_of(name, self.nominal_value),
        )


class WeightVolume(Statement):
    title = "Volume of a weight"
    equipment_kinds = (WEIGHT.id,)
    renews = False
    kind: Literal["weight-volume"] = "weight-volume"
    measured_volume: Annotated[Quantity, About(VOLUME.label, unit="cm³", above=0)]

    def headline(self) -> Headline:
        return Headline(VOLUME, [self.measured_volume])


_error = partial(About, with_value=True, help="Indication less true value.")


class ClimateErrors(Statement):
    title = "Errors of a climate sensor"
    equipment_kinds = (SENSOR.id,)
    kind: Literal["climate-errors"] = "climate-errors"
    temperature_error: Annotated[
        Term | None, _error("Error of temperature", unit="K", at_least=-9, at_most=9)
    ] = None
    pressure_error: Annotated[
        Term | None, _error("Error of pressure", unit="Pa", at_least=-9e3, at_most=9e3)
    ] = None
    humidity_error: Annotated[
        Term | None,
        _error("Error of relative humidity", unit="%", at_least=-20, at_most=20, convertible=False),
    ] = None
    dew_point_error: Annotated[
        Term | None, _error("Error of dew point", unit="K", at_least=-9, at_most=9)
    ] = None

    @model_validator(mode="after")
    def _states_something(self) -> Self:
        if not self._stated:
            raise InvalidInputError.at("temperature_error", "is required, or one of the other errors")
        return self

    @property
    def _stated(self) -> list[tuple[str, str, Term]]:
        errors = (
            ("temperature", "K", self.temperature_error),
            ("pressure", "Pa", self.pressure_error),
            ("relative humidity", "%", self.humidity_error),
            ("dew point", "K", self.dew_point_error),
        )
        return [(name, unit, error) for name, unit, error in errors if error]

    def headline(self) -> Headline:
        name, unit, error = self._stated[0]
        return Headline(Measurand(label=f"Error of {name}", symbol="E", unit=unit), [error])


class ArtefactConstants(Statement):
    title = "Differences of the artefacts in vacuum"
    equipment_kinds = (ARTEFACTS.id,)
    kind: Literal["artefact-constants"] = "artefact-constants"
    buoyancy_constant: Annotated[Quantity, About(BUOYANCY_CONSTANT.label, unit="mg")]
    sorption_constant: Annotated[Quantity | None, About(SORPTION_CONSTANT.label, unit="mg")] = None

    def headline(self) -> Headline:
        return Headline(BUOYANCY_CONSTANT, [self.buoyancy_constant])


class SorptionCoefficient(Statement):
    title = "Sorption coefficient"
    equipment_kinds = (ARTEFACTS.id,)
    renews = False
    kind: Literal["sorption-coefficient"] = "sorption-coefficient"
    sorption: Annotated[Quantity, About(SORPTION.label, unit="µg/cm²", budget_label="Sorption")]

    def headline(self) -> Headline:
        return Headline(SORPTION, [self.sorption])


class ComparatorRepeatability(Statement):
    title = "Repeatability of a comparator"
    equipment_kinds = (COMPARATOR.id,)
    kind: Literal["comparator-repeatability"] = "comparator-repeatability"
    tested_load: Annotated[float, About("Load", unit="g", above=0)]
    tested_standard_deviation: Annotated[
        Quantity,
        About(
            REPEATABILITY.label,
            unit="mg",
            at_least=0,
            help="If the report states no U, that of n cycles is s·√(2/(n − 1)), with k = 2.",
        ),
    ]

    def headline(self) -> Headline:
        return Headline(REPEATABILITY, [self.tested_standard_deviation], series=f"{self.tested_load:g} g")


STATEMENTS = (
    WeightMass,
    WeightVolume,
    ClimateErrors,
    ArtefactConstants,
    SorptionCoefficient,
    ComparatorRepeatability,
)
