"""The McLeod gauge: mercury compresses a trapped volume into a capillary. Levels are in mm, upward."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Literal

from gaugebook.methods.about import About
from gaugebook.methods.equipment import EquipmentKind
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Readings
from gaugebook.methods.readings import Point
from gaugebook.methods.sources import Sources
from gaugebook.methods.statements import Headline, Statement
from gaugebook.methods.vacuum import properties as shared
from gaugebook.methods.vacuum.statements import CERTIFICATE
from gaugebook.metrology.uncertain import Number, Uncertain

CONSTANT = Measurand(label="Constant", symbol="k_M", unit="1/m")
DEPRESSION = Measurand(label="Capillary depression", symbol="Δ_1", unit="mm")
END_CORRECTION = Measurand(label="Correction for the shape of the end", symbol="Δ_2", unit="mm")

LEVELS_OUT_OF_ORDER = "must be below both the closed end and the comparison level"
level = partial(About, unit="mm", lone_readings=True)
Gravity = Annotated[float, About("Local gravity", unit="m/s²", at_least=9.7, at_most=9.9)]
ClosedEnd = Annotated[float, About("Level of the closed end", symbol="h_0", unit="mm")]


class McLeodProperties(Form):
    grade: Annotated[str, About("Grade", choices={"1": "1", "2": "2"})]
    closed_end: ClosedEnd
    trapped_volume: Annotated[float | None, About("Trapped volume", unit="cm³", above=0)] = None
    lower_limit: shared.LowerLimit = None
    full_scale: shared.FullScale = None
    gravity: Annotated[
        float | None,
        About("Local gravity", unit="m/s²", at_least=9.7, at_most=9.9, section=shared.AS_REFERENCE),
    ] = None
    long_term_instability: shared.LongTermInstability = None


MCLEOD = EquipmentKind("mcleod-gauge", "McLeod gauge", "gauge", McLeodProperties)


class McLeodConstants(Statement):
    title = "Constants of a McLeod gauge"
    equipment_kinds = (MCLEOD.id,)

    kind: Literal["mcleod-constants"] = "mcleod-constants"
    constant: Annotated[Quantity, About(CONSTANT.label, unit="1/m", above=0, budget_label=CERTIFICATE)]
    depression: Annotated[Quantity, About(DEPRESSION.label, unit="mm", budget_label=CERTIFICATE)]
    end_correction: Annotated[Quantity, About(END_CORRECTION.label, unit="mm", budget_label=CERTIFICATE)]
    closed_end: ClosedEnd
    scale_error: Annotated[float, About("Largest error of the scale", unit="mm", at_least=0)]
    error_bound: shared.ErrorBound = None

    def headline(self) -> Headline:
        return Headline(CONSTANT, [self.constant])


class Levels(Point):
    comparison_level: Annotated[Readings, level("Comparison level", symbol="h_c")]
    measuring_level: Annotated[Readings, level("Measuring level", symbol="h_m")]

    @property
    def levels(self) -> tuple[float, float]:
        return self.comparison_level.estimate, self.measuring_level.estimate


@dataclass(frozen=True)
class Capillaries:
    """What turns two levels into the height of the gas column and the head of mercury."""

    top: Uncertain
    head_offset: Uncertain
    weight: Uncertain
    """Of mercury, in Pa/m."""

    @classmethod
    def of(
        cls,
        closed_end: float,
        corrections: tuple[Uncertain, Uncertain],
        scale_error: float,
        celsius: Uncertain,
        gravity: float,
        sources: Sources,
        name: str = "scale",
    ) -> "Capillaries":
        depression, end_correction = corrections
        height, head = (
            sources.rectangular(f"{name}/{each}", "Error of the scale", scale_error, "mm")
            for each in ("height", "head")
        )
        density = 13545.85 / (1 + 1.812e-4 * (celsius - 20))
        return cls(closed_end - end_correction + height, head - depression, density * gravity)

    def heights(self, comparison: Number, measuring: Number, path: str) -> tuple[Uncertain, Uncertain]:
        """In m."""
        height, head = (self.top - measuring) / 1000, (self.head_offset + comparison - measuring) / 1000
        if min(height.value, head.value) <= 0:
            raise InvalidInputError.at(path, LEVELS_OUT_OF_ORDER)
        return height, head

    def pressure(self, constant: Uncertain, comparison: Number, measuring: Number, path: str) -> Uncertain:
        height, head = self.heights(comparison, measuring, path)
        if constant.value * height.value >= 1:
            raise InvalidInputError.at(
                path, "gives a gas column larger than the trapped volume: check the constant"
            )
        return self.weight * constant * height * head / (1 - constant * height)


class McLeodInUse(McLeodConstants, shared.Ranged):
    gravity: Gravity

    def capillaries(self, celsius: Uncertain, sources: Sources) -> Capillaries:
        corrections = (sources.take(self.depression), sources.take(self.end_correction))
        name = f"{sources.path_of(self.constant)}/scale"
        return Capillaries.of(
            self.closed_end, corrections, self.scale_error, celsius, self.gravity, sources, name
        )


EQUIPMENT_KINDS = (MCLEOD,)
STATEMENTS = (McLeodConstants,)
