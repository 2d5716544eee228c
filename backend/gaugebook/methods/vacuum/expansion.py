"""The static expansion rig: gas expands from a small vessel into a large one, twice. Volumes are in cm³."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Literal, Self

from pydantic import model_validator

from gaugebook.methods.about import About
from gaugebook.methods.equipment import EquipmentKind
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.methods.sources import Sources
from gaugebook.methods.statements import Headline, Statement
from gaugebook.methods.vacuum import properties as shared
from gaugebook.methods.vacuum.gases import GAS_CONSTANT, Gas
from gaugebook.metrology.uncertain import Number, Uncertain

VESSELS = {
    "first_small_volume": Measurand(label="First small volume", symbol="V_s1", unit="cm³"),
    "first_large_volume": Measurand(label="First large volume", symbol="V_l1", unit="cm³"),
    "second_small_volume": Measurand(label="Second small volume", symbol="V_s2", unit="cm³"),
    "second_large_volume": Measurand(label="Second large volume", symbol="V_l2", unit="cm³"),
}
RATIO = Measurand(label="Expansion ratio", symbol="F")
VOLUME = Measurand(label="Volume", symbol="V_0", unit="cm³")

InitialPressureError = Annotated[
    Term | None,
    About(
        "Error of the gauge for the initial pressure",
        unit="Pa",
        help="Class 0.16 of 760 mmHg is ±162 Pa.",
        budget_label="Initial pressure",
    ),
]
GaugeVolume = Annotated[
    Quantity | None, About("Volume of the attached gauges", symbol="V_g", unit="cm³", at_least=0)
]


class RigProperties(Form):
    initial_pressure_error: InitialPressureError = None
    built_in_instrument: shared.BuiltIn = False
    lower_limit: shared.LowerLimit = None
    full_scale: shared.FullScale = None
    long_term_instability: shared.LongTermInstability = None


class VolumeStandardProperties(Form):
    nominal_volume: Annotated[float | None, About("Nominal volume", unit="L", above=0)] = None


RIG = EquipmentKind("expansion-rig", "Static expansion rig", "gauge", RigProperties)
VOLUME_STANDARD = EquipmentKind("volume-standard", "Volume standard", "artefact", VolumeStandardProperties)
_CERTIFICATE = "Volumes of the rig: certificate"
_volume = partial(About, unit="cm³", above=0, budget_label=_CERTIFICATE)


class KnownVolume(Statement):
    title = "Volume of a vessel"
    equipment_kinds = (VOLUME_STANDARD.id,)

    kind: Literal["volume"] = "volume"
    volume: Annotated[Quantity, About(VOLUME.label, unit="cm³", above=0, budget_label="Volume standard")]

    def headline(self) -> Headline:
        return Headline(VOLUME, [self.volume])


class RigVolumes(Statement):
    title = "Volumes of an expansion rig, or its ratio"
    equipment_kinds = (RIG.id,)

    kind: Literal["expansion-volumes"] = "expansion-volumes"
    first_small_volume: Annotated[Quantity | None, _volume("First small volume")] = None
    first_large_volume: Annotated[Quantity | None, _volume("First large volume")] = None
    second_small_volume: Annotated[Quantity | None, _volume("Second small volume")] = None
    second_large_volume: Annotated[Quantity | None, _volume("Second large volume")] = None
    ratio: Annotated[
        Quantity | None, About("Or the expansion ratio", above=0, at_most=1, budget_label=_CERTIFICATE)
    ] = None

    @model_validator(mode="after")
    def _is_stated_one_way(self) -> Self:
        if bool(self.volumes) == (self.ratio is not None):
            raise InvalidInputError.at("ratio", "is required, or else volumes, but not both")
        return self

    @property
    def volumes(self) -> dict[str, Quantity]:
        return {name: volume for name in VESSELS if (volume := getattr(self, name))}

    def headline(self) -> Headline:
        name = next(iter(self.volumes), "ratio")
        return Headline(VESSELS.get(name, RATIO), [getattr(self, name)])


class VerifiedRig(RigVolumes):
    title = "The same, with the error bound of a verification"

    kind: Literal["verified-expansion-rig"] = "verified-expansion-rig"  # type: ignore[assignment]
    error_bound: shared.ErrorBound = None


class RigInUse(RigVolumes, shared.Ranged):
    initial_pressure_error: InitialPressureError = None


class VerifiedRigInUse(VerifiedRig, shared.Ranged):
    initial_pressure_error: InitialPressureError = None


@dataclass(frozen=True)
class Expansion:
    ratio: Uncertain
    alpha: Uncertain
    beta: Uncertain
    gamma: Uncertain

    @classmethod
    def of(cls, rig: RigVolumes, gauges: Uncertain, path: str, sources: Sources) -> "Expansion":
        if rig.ratio:
            return cls(sources.take(rig.ratio), Uncertain(0.0), Uncertain(0.0), Uncertain(0.0))
        if missing := [each.label.lower() for name, each in VESSELS.items() if name not in rig.volumes]:
            raise InvalidInputError.at(
                path, f"needs its {' and '.join(missing)} in the same certificate as the others"
            )
        first_small, first_large, second_small, second_large = map(sources.take, rig.volumes.values())
        alpha = first_small / first_large
        beta = second_small / first_large
        gamma = second_small / (second_large + gauges)
        return cls(alpha / (1 + alpha + beta) * gamma / (1 + gamma), alpha, beta, gamma)

    def pressure(
        self, initial: Uncertain, residual: Number, before: Uncertain, after: Uncertain, gas: Gas
    ) -> Uncertain:
        """With the temperatures of the gas in K."""
        real_gas = 1 + (gas.virial_coefficient or 0.0) * initial / (GAS_CONSTANT * before)
        return initial * self.ratio * (after / before) / real_gas + residual / (1 + self.gamma)


EQUIPMENT_KINDS = (RIG, VOLUME_STANDARD)
STATEMENTS = (KnownVolume, RigVolumes, VerifiedRig)
