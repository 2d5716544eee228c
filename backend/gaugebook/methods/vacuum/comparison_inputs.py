"""The inputs of every comparison of a gauge with a reference on a vacuum chamber."""

from functools import partial
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, FromRegister, FromSettings, Section
from gaugebook.methods.instruments import INSTRUMENTS, OtherInstruments
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.quantity import Quantity, Readings, Term
from gaugebook.methods.readings import Point
from gaugebook.methods.thermometer import Thermometer
from gaugebook.methods.vacuum import properties as shared
from gaugebook.methods.vacuum.equipment import DIAPHRAGM, GAUGE_KINDS, IONISATION, PRIMARY, ROTOR
from gaugebook.methods.vacuum.gases import GAS_NAMES
from gaugebook.methods.vacuum.limits import VacuumLimits
from gaugebook.methods.vacuum.rotor import CalibratedRotor, DragAtFrequency
from gaugebook.methods.vacuum.statements import PressureErrors, PressureRealisation

EQUIPMENT = Section(10, "Item and reference")
CONTROLLER = Section(20, "Settings of the item")
ZEROS = Section(30, "Readings at base pressure")
POINTS = Section(40, "Points")
ENVIRONMENT = Section(50, "Conditions")
SET_UP = Section(60, "Set-up")
TERMS = Section(70, "Further uncertainty terms", folded=True)

WITH_TABLE = {"reference": (PressureErrors.kind_name(),)}
WITH_ROTOR = {"reference": (CalibratedRotor.kind_name(),)}
WITH_PRIMARY = {"reference": (PressureRealisation.kind_name(),)}
WITH_GAUGE = {"reference": (*WITH_TABLE["reference"], *WITH_ROTOR["reference"])}

MOST_POINTS = 500

# Wide enough for any laboratory, and narrow enough to catch kelvins typed as degrees Celsius.
room_temperature = partial(About, unit="°C", at_least=-50, at_most=150)
relative_term = partial(About, above=-0.5, at_most=0.5, section=TERMS)
gas_thermometer = partial(
    About, "Gas thermometer", section=INSTRUMENTS, help="Its certificate corrects the gas temperatures."
)
THERMOMETERS = FromRegister(role="reference", kinds=("thermometer",))
_condition = partial(About, section=ENVIRONMENT, printed=shared.CONDITIONS)
_set_up = partial(About, section=SET_UP, printed=shared.ITEM_SETTINGS)


def item_slot(*kinds: str) -> FromRegister:
    return FromRegister(role="item", kinds=kinds)


class ReferenceGauge(PressureErrors):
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


class ComparisonPoint(Point):
    reference_reading: Annotated[
        Readings | None,
        About(
            "Reference reading",
            symbol="p_ref",
            unit="Pa",
            shown_for=WITH_TABLE,
            budget_label="Reference pressure: reading",
        ),
    ] = None
    reference_deceleration: Annotated[
        Readings | None,
        About(
            "Reference deceleration rate",
            symbol="DCR_ref",
            unit="1/s",
            above=0,
            shown_for=WITH_ROTOR,
            budget_label="Reference pressure: deceleration rate",
        ),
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
            shown_for=WITH_PRIMARY,
        ),
    ] = None
    gas_temperature: Annotated[
        float | None,
        room_temperature(
            "Gas temperature",
            symbol="t",
            on_request=True,
            section=Section(1, ""),
            help="If not that of the run.",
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
            shown_for=WITH_ROTOR,
            section=Section(1, ""),
        ),
    ] = None


class ComparisonInputs(MethodInputs):
    reference: Annotated[
        ReferenceGauge | CalibratedRotor | PressureRealisation,
        Field(discriminator="kind"),
        About("Reference", section=Section(11, EQUIPMENT.title)),
        FromRegister(role="reference", kinds=(*GAUGE_KINDS, PRIMARY.id), matching=("gas",)),
    ]
    gas: Annotated[
        str, About("Gas", choices=GAS_NAMES, section=Section(12, EQUIPMENT.title), printed=shared.CONDITIONS)
    ] = "N2"
    limits: Annotated[VacuumLimits, About("Limits for vacuum work"), FromSettings("vacuum")] = VacuumLimits()

    reference_zero: Annotated[
        Readings | None,
        About(
            "Zero of the reference",
            unit="Pa",
            shown_for=WITH_TABLE,
            section=ZEROS,
            budget_label="Reference pressure: zero",
        ),
    ] = None
    reference_residual_drag: Annotated[
        Readings | None,
        About(
            "Residual drag of the reference",
            unit="1/s",
            shown_for=WITH_ROTOR,
            section=ZEROS,
            budget_label="Reference pressure: residual drag",
        ),
    ] = None

    flow: Annotated[
        str, _condition("Gas admission", choices={"static": "Static", "stationary": "Stationary flow"})
    ] = "static"
    gas_purity: Annotated[
        float | None, _condition("Gas purity", unit="%", above=1, at_most=100, expected=True)
    ] = None
    gas_temperature: Annotated[float | None, room_temperature("Gas temperature", section=ENVIRONMENT)] = None
    lowest_room_temperature: Annotated[
        float | None, room_temperature("Lowest room temperature", section=ENVIRONMENT, expected=True)
    ] = None
    highest_room_temperature: Annotated[
        float | None, room_temperature("Highest room temperature", section=ENVIRONMENT, expected=True)
    ] = None
    warm_up_time: Annotated[float | None, _condition("Warm-up time", unit="h", at_least=0, expected=True)] = (
        None
    )
    base_pressure: Annotated[
        Quantity | None, _condition("Base pressure", unit="Pa", above=0, expected=True)
    ] = None

    item_settings: Annotated[
        str, _set_up("Operating settings", help="Range, gas factor, heater, output.")
    ] = ""
    orientation: Annotated[str, _set_up("Orientation", expected=True)] = ""
    flange: Annotated[str, _set_up("Flange", expected=True)] = ""
    bake_out: Annotated[str, _set_up("Bake-out", expected=True)] = ""
    offset_procedure: Annotated[str, _set_up("Offset taken", expected=True, help="How and when.")] = ""
    chamber_volume: Annotated[float | None, About("Chamber volume", unit="L", above=0, section=SET_UP)] = None
    attached_volume: Annotated[
        float | None, About("Volume of gauges and plumbing", unit="L", above=0, section=SET_UP)
    ] = None

    temperature_error: Annotated[
        Term | None,
        About(
            "Error of the gas temperature",
            unit="K",
            at_least=-20,
            at_most=20,
            section=TERMS,
            initial={"u": "0.15"},
            budget_label="Temperature of the gas",
        ),
    ] = None
    nonuniformity: Annotated[
        Term | None,
        relative_term(
            "Unequal density at the flanges",
            help="Relative. If empty, u is 0.3 % below 100 Pa and 0.1 % from there up.",
            shown_for=WITH_GAUGE,
        ),
    ] = None
    base_drift: Annotated[
        Term | None, About("Drift of the base pressure", unit="Pa", shown_for=WITH_GAUGE, section=TERMS)
    ] = None
    reference_zero_drift: Annotated[
        Term | None,
        About(
            "Zero drift of the reference",
            unit="Pa",
            shown_for=WITH_TABLE,
            section=TERMS,
            budget_label="Reference pressure: zero drift",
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
    reference_drag_by_frequency: Annotated[
        list[DragAtFrequency],
        Field(max_length=MOST_POINTS),
        About("Residual drag of the reference against frequency", shown_for=WITH_ROTOR, section=TERMS),
    ] = []

    thermometer: Annotated[Thermometer | None, gas_thermometer(expected=WITH_ROTOR), THERMOMETERS] = None
    other_instruments: OtherInstruments = []
