"""The inputs of every comparison of a gauge with a reference on a vacuum chamber."""

from functools import partial
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, FromSettings, Section
from gaugebook.methods.instruments import INSTRUMENTS, OtherInstruments
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.methods.thermometer import AS_THERMOMETER, Thermometer
from gaugebook.methods.vacuum import properties as shared
from gaugebook.methods.vacuum.controller_import import KeptReplies
from gaugebook.methods.vacuum.gases import GAS_NAMES
from gaugebook.methods.vacuum.limits import VacuumLimits
from gaugebook.methods.vacuum.reference_inputs import (
    WITH_GAUGE,
    WITH_ROTOR,
    ReferenceInputs,
    ReferenceReadings,
)
from gaugebook.methods.vacuum.sections import (
    ENVIRONMENT,
    EQUIPMENT,
    SET_UP,
    TERMS,
    in_celsius,
    relative_term,
)

gas_thermometer = partial(
    About, "Gas thermometer", section=INSTRUMENTS, help="Its certificate corrects the gas temperatures."
)
_condition = partial(About, section=ENVIRONMENT, printed=shared.CONDITIONS)
_set_up = partial(About, section=SET_UP, printed=shared.ITEM_SETTINGS)


class FurtherReference(ReferenceInputs):
    gas: Annotated[
        str | None,
        About("Gas", choices=GAS_NAMES, section=Section(12, ""), help="That of the run, if empty."),
    ] = None


class ComparisonPoint(ReferenceReadings):
    reference_number: Annotated[
        float,
        About(
            "Reference no.",
            planned=True,
            at_least=1,
            convertible=False,
            shown_for={"further_references": ("*",)},
            section=Section(-1, ""),
            help="1 if empty.",
        ),
    ] = 1
    gas_temperature: Annotated[
        float | None,
        in_celsius(
            "Gas temperature",
            symbol="t",
            on_request=True,
            section=Section(1, ""),
            help="If not that of the run.",
        ),
    ] = None


class ComparisonInputs(MethodInputs, ReferenceInputs):
    gas: Annotated[str, About("Gas", choices=GAS_NAMES, section=Section(12, EQUIPMENT.title))] = "N2"
    limits: Annotated[VacuumLimits, About("Limits for vacuum work"), FromSettings("vacuum")] = VacuumLimits()

    customer_unit: Annotated[
        str | None,
        About(
            "Print the pressures also in",
            choices={unit: unit for unit in ("mbar", "hPa", "Torr", "mmHg")},
            section=Section(14, EQUIPMENT.title),
        ),
    ] = None
    further_references: Annotated[
        list[FurtherReference],
        Field(max_length=10),
        About(
            "Further references and gases",
            control="cards",
            section=Section(35, "Further references and gases", folded=True),
            help=(
                "They are numbered from 2, and each point names its own. For"
                " another gas, add the reference again."
            ),
        ),
    ] = []
    controller_replies: Annotated[
        list[KeptReplies],
        Field(max_length=1000),
        About(
            "Replies of a rotor's controller", control="replies", section=Section(45, "Replies", folded=True)
        ),
    ] = []
    flow: Annotated[
        str, _condition("Gas admission", choices={"static": "Static", "stationary": "Stationary flow"})
    ] = "static"
    gas_purity: Annotated[
        float | None, _condition("Gas purity", unit="%", above=1, at_most=100, expected=True)
    ] = None
    gas_temperature: Annotated[float | None, in_celsius("Gas temperature", section=ENVIRONMENT)] = None
    lowest_room_temperature: Annotated[
        float | None, in_celsius("Lowest room temperature", section=ENVIRONMENT, expected=True)
    ] = None
    highest_room_temperature: Annotated[
        float | None, in_celsius("Highest room temperature", section=ENVIRONMENT, expected=True)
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
    thermometer: Annotated[Thermometer | None, gas_thermometer(expected=WITH_ROTOR), AS_THERMOMETER] = None
    other_instruments: OtherInstruments = []
