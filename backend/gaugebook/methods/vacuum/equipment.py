"""Vacuum equipment in the register."""

from typing import Annotated

from gaugebook.methods.about import About
from gaugebook.methods.equipment import EquipmentKind
from gaugebook.methods.form import Form
from gaugebook.methods.vacuum import properties as shared
from gaugebook.methods.vacuum.rotor_data_sheet import RotorDataSheet


class AnyGauge(Form):
    lower_limit: shared.LowerLimit = None
    full_scale: shared.FullScale = None
    resolution: shared.Resolution = None
    repeatability: shared.Repeatability = None
    relative_accuracy: shared.RelativeAccuracy = None
    output: Annotated[str, About("Output and its conversion", help="Such as 0 to 10 V, linear.")] = ""
    flange: Annotated[str, About("Flange")] = ""
    internal_volume: Annotated[float | None, About("Internal volume", unit="cm³", above=0)] = None
    warm_up_time: Annotated[float | None, About("Warm-up time", unit="h", at_least=0)] = None
    long_term_instability: shared.LongTermInstability = None
    temperature_effect: shared.TemperatureEffect = None


class DiaphragmGauge(AnyGauge):
    head_temperature: shared.HeadTemperature = None
    inlet_bore: Annotated[float | None, About("Inlet bore", unit="mm", above=0)] = None


class IonisationGauge(AnyGauge):
    emission_current: Annotated[float | None, About("Emission current", unit="mA", above=0)] = None
    potentials: Annotated[str, About("Electrode potentials")] = ""
    filament: Annotated[str, About("Filament")] = ""


class OtherGauge(AnyGauge):
    principle: Annotated[str, About("Principle", help="Such as Pirani or piezoresistive.")] = ""
    gas_dependent: shared.GasDependent = True


class PrimaryStandard(Form):
    principle: Annotated[str, About("Principle", help="Such as static expansion or pressure balance.")] = ""


DIAPHRAGM = EquipmentKind("diaphragm-gauge", "Capacitance diaphragm gauge", "gauge", DiaphragmGauge)
IONISATION = EquipmentKind("ionisation-gauge", "Ionisation gauge", "gauge", IonisationGauge)
ROTOR = EquipmentKind("spinning-rotor-gauge", "Spinning rotor gauge", "gauge", RotorDataSheet)
OTHER = EquipmentKind("vacuum-gauge", "Vacuum gauge of another kind", "gauge", OtherGauge, "Vacuum gauge")
PRIMARY = EquipmentKind("primary-pressure-standard", "Primary pressure standard", "gauge", PrimaryStandard)

EQUIPMENT_KINDS = (DIAPHRAGM, IONISATION, ROTOR, OTHER, PRIMARY)
GAUGE_KINDS = (DIAPHRAGM.id, IONISATION.id, ROTOR.id, OTHER.id)
