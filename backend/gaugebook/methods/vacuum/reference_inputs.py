"""What a worksheet asks about a reference for pressure. Its certificate decides which fields show."""

from functools import partial
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.form import Form
from gaugebook.methods.quantity import Quantity, Readings, Term
from gaugebook.methods.readings import Point
from gaugebook.methods.statements import Statement
from gaugebook.methods.vacuum import properties as shared
from gaugebook.methods.vacuum.equipment import DIAPHRAGM, GAUGE_KINDS, IONISATION, PRIMARY, ROTOR
from gaugebook.methods.vacuum.expansion import RIG, RigInUse, VerifiedRigInUse
from gaugebook.methods.vacuum.mcleod import MCLEOD, McLeodInUse
from gaugebook.methods.vacuum.membrane import MEMBRANE, MembraneInUse
from gaugebook.methods.vacuum.rotor import CalibratedRotor, DragAtFrequency
from gaugebook.methods.vacuum.sections import (
    EQUIPMENT,
    MOST_POINTS,
    TERMS,
    ZEROS,
    in_celsius,
    relative_term,
)
from gaugebook.methods.vacuum.statements import IonSensitivity, PressureErrors, PressureRealisation
from gaugebook.methods.vacuum.strain_frequency import PLATE, PlateInUse


class ReferenceGauge(PressureErrors, shared.Registered):
    equipment_kind: str = DIAPHRAGM.id
    full_scale: shared.FullScale = None
    resolution: shared.Resolution = None
    repeatability: shared.Repeatability = None
    gas_dependent: shared.GasDependent = False
    head_temperature: shared.HeadTemperature = None
    long_term_instability: shared.LongTermInstability = None
    temperature_effect: shared.TemperatureEffect = None

    @property
    def depends_on_gas(self) -> bool:
        return self.gas_dependent or self.equipment_kind in (IONISATION.id, ROTOR.id)


class PrimaryStandard(PressureRealisation, shared.Registered):
    pass


class IonGaugeInUse(IonSensitivity, shared.Ranged):
    pass


Rig = RigInUse | VerifiedRigInUse
Reference = (
    ReferenceGauge
    | CalibratedRotor
    | PrimaryStandard
    | McLeodInUse
    | MembraneInUse
    | Rig
    | PlateInUse
    | IonGaugeInUse
)


def _with(*statements: type[Statement]) -> dict[str, tuple[str, ...]]:
    return {"reference": tuple(each.kind_name() for each in statements)}


def _with_any(*statements: type[Statement]) -> dict[str, tuple[str, ...]]:
    return {"reference|further_references.*.reference": _with(*statements)["reference"]}


WITH_ROTOR = _with(CalibratedRotor)
WITH_GAUGE = _with_any(ReferenceGauge, CalibratedRotor, McLeodInUse, MembraneInUse, PlateInUse, IonGaugeInUse)
_WITH_TABLE, _RIGS = _with(ReferenceGauge), (RigInUse, VerifiedRigInUse)
_LAST = Section(1, "")


def _reading(label: str, symbol: str, unit: str, *statements: type[Statement], lone: bool = False) -> About:
    budget_label = f"Reference pressure: {label.lower().removeprefix('reference ')}"
    return About(
        label,
        symbol=symbol,
        unit=unit,
        shown_for=_with_any(*statements),
        lone_readings=lone,
        budget_label=budget_label,
    )


class ReferenceReadings(Point):
    set_point: Annotated[
        float | None,
        About(
            "Set point",
            unit="Pa",
            above=0,
            on_request=True,
            set_point_of="calibration_pressure",
            section=Section(-2, ""),
        ),
    ] = None
    reference_reading: Annotated[
        Readings | None, _reading("Reference reading", "p_ref", "Pa", ReferenceGauge)
    ] = None
    reference_deceleration: Annotated[
        Readings | None, _reading("Reference deceleration rate", "DCR_ref", "1/s", CalibratedRotor)
    ] = None
    calibration_pressure: Annotated[
        Readings | None,
        About(
            "Calibration pressure",
            symbol="p_cal",
            unit="Pa",
            above=0,
            common=True,
            series_length=1,
            shown_for=_with_any(PrimaryStandard),
        ),
    ] = None
    reference_comparison_level: Annotated[
        Readings | None, _reading("Reference comparison level", "h_c,ref", "mm", McLeodInUse, lone=True)
    ] = None
    reference_measuring_level: Annotated[
        Readings | None, _reading("Reference measuring level", "h_m,ref", "mm", McLeodInUse, lone=True)
    ] = None
    reference_voltage: Annotated[
        Readings | None, _reading("Reference voltage", "U_ref", "V", MembraneInUse)
    ] = None
    reference_plate_frequency: Annotated[
        Readings | None, _reading("Reference plate frequency", "f_ref", "Hz", PlateInUse)
    ] = None
    reference_current: Annotated[
        Readings | None, _reading("Reference collector current", "I_ref", "A", IonGaugeInUse)
    ] = None
    reference_initial_pressure: Annotated[
        Readings | None, _reading("Reference initial pressure", "p_1,ref", "Pa", *_RIGS, lone=True)
    ] = None
    reference_initial_temperature: Annotated[
        float | None,
        in_celsius(
            "Gas temperature before expansion",
            symbol="t_1",
            on_request=True,
            shown_for=_with_any(*_RIGS),
            section=_LAST,
        ),
    ] = None
    reference_frequency: Annotated[
        float | None,
        About(
            "Reference frequency",
            symbol="f_ref",
            on_request=True,
            unit="Hz",
            above=0,
            shown_for=_with_any(CalibratedRotor),
            section=_LAST,
        ),
    ] = None


_zero = partial(About, section=ZEROS)


class ReferenceInputs(Form):
    reference: Annotated[
        Reference,
        Field(discriminator="kind"),
        About("Reference", section=Section(11, EQUIPMENT.title)),
        FromRegister(
            role="reference",
            kinds=(*GAUGE_KINDS, PRIMARY.id, MCLEOD.id, MEMBRANE.id, RIG.id, PLATE.id),
            matching=("gas",),
        ),
    ]
    reference_zero: Annotated[
        Readings | None,
        _zero(
            "Zero of the reference", unit="Pa", shown_for=_WITH_TABLE, budget_label="Reference pressure: zero"
        ),
    ] = None
    reference_residual_drag: Annotated[
        Readings | None,
        _zero(
            "Residual drag of the reference",
            unit="1/s",
            shown_for=WITH_ROTOR,
            budget_label="Reference pressure: residual drag",
        ),
    ] = None
    reference_residual_current: Annotated[
        Readings | None,
        _zero(
            "Collector current of the reference",
            unit="A",
            shown_for=_with(IonGaugeInUse),
            budget_label="Reference pressure: zero",
        ),
    ] = None
    residual_pressure: Annotated[
        Quantity | None,
        _zero(
            "Residual pressure in the last vessel",
            unit="Pa",
            at_least=0,
            shown_for=_with(*_RIGS),
            expected=_with(*_RIGS),
        ),
    ] = None
    gauge_volume: Annotated[
        Quantity | None,
        _zero(
            "Volume of the attached gauges",
            unit="cm³",
            at_least=0,
            shown_for=_with(*_RIGS),
            expected=_with(*_RIGS),
        ),
    ] = None
    reference_zero_drift: Annotated[
        Term | None,
        About(
            "Zero drift of the reference",
            unit="Pa",
            shown_for=_WITH_TABLE,
            section=TERMS,
            budget_label="Reference pressure: zero drift",
        ),
    ] = None
    move_to_gas_temperature: Annotated[
        bool,
        About(
            "Move the heated reference's errors to today's gas temperature",
            shown_for=_WITH_TABLE,
            section=TERMS,
        ),
    ] = False
    viscous_error: Annotated[
        Quantity | None,
        relative_term(
            "Its relative error from 100 Pa up",
            help="If its certificate ends below that.",
            shown_for={"move_to_gas_temperature": ("*",)},
            budget_label="Reference pressure: error from 100 Pa up",
        ),
    ] = None
    reference_drag_drift: Annotated[
        Term | None,
        About(
            "Drift of the reference's residual drag",
            unit="1/s",
            shown_for=WITH_ROTOR,
            section=TERMS,
            budget_label="Reference pressure: drift of residual drag",
        ),
    ] = None
    reference_gas_composition: Annotated[
        Term | None,
        relative_term(
            "Gas purity at the reference", shown_for=WITH_ROTOR, budget_label="Reference pressure: gas purity"
        ),
    ] = None
    temperature_ratio_error: Annotated[
        Term | None,
        relative_term("Ratio of the temperatures in the rig", help="Relative.", shown_for=_with(*_RIGS)),
    ] = None
    reference_drag_by_frequency: Annotated[
        list[DragAtFrequency],
        Field(max_length=MOST_POINTS),
        About("Residual drag of the reference against frequency", shown_for=WITH_ROTOR, section=TERMS),
    ] = []
