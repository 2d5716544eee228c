"""Limits that were not checked against the text of a standard, so a laboratory can set its own."""

from typing import Annotated

from gaugebook.methods.about import About
from gaugebook.methods.form import Form


class VacuumLimits(Form):
    base_pressure_ratio: Annotated[
        float,
        About("Base pressure ratio", above=0, help="Base pressure over the lowest calibration pressure."),
    ] = 0.1
    lowest_room_temperature: Annotated[float, About("Lowest room temperature", unit="°C")] = 20
    highest_room_temperature: Annotated[float, About("Highest room temperature", unit="°C")] = 26
    room_temperature_change: Annotated[
        float, About("Largest change of room temperature", unit="K", difference=True, above=0)
    ] = 1
    gas_purity: Annotated[float, About("Lowest gas purity", unit="%", above=0, at_most=100)] = 99.9
    chamber_volume_ratio: Annotated[
        float, About("Chamber volume ratio", above=0, help="Chamber over gauges and plumbing.")
    ] = 20
    thermometer_uncertainty: Annotated[
        float, About("Largest U of the gas temperature", unit="K", difference=True, above=0)
    ] = 0.5
