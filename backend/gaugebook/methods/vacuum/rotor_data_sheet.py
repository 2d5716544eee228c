"""The specification of a spinning rotor gauge. ISO 24477 requires the expected fields (clause 6)."""

from functools import partial
from typing import Annotated

from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form
from gaugebook.methods.vacuum import properties as shared

_rotor = partial(About, section=Section(0, ""), expected=True)
_operation = partial(About, section=Section(50, "Data sheet: operation", folded=True), expected=True)
_build = partial(
    About, section=Section(51, "Data sheet: construction and supply", folded=True), expected=True
)
_extra = partial(About, section=Section(52, "Data sheet: optional", folded=True))
_BASIS = {"nominal": "Nominal", "measured": "Measured"}


class RotorDataSheet(Form):
    rotor_diameter: shared.RotorDiameter
    rotor_density: shared.RotorDensity
    diameter_basis: Annotated[str | None, _rotor("The diameter is", choices=_BASIS)] = None
    density_basis: Annotated[str | None, _rotor("The density is", choices=_BASIS)] = None
    resolution: shared.Resolution = None
    deceleration_resolution: shared.DecelerationResolution = None
    long_term_instability: shared.LongTermInstability = None

    lower_limit: Annotated[float | None, _operation("Lower limit in nitrogen", unit="Pa", above=0)] = None
    full_scale: Annotated[float | None, _operation("Upper limit in nitrogen", unit="Pa", above=0)] = None
    range_uncertainty: Annotated[str, _operation("Uncertainty for which that range holds")] = ""
    lowest_frequency: Annotated[float | None, _operation("Lowest rotor frequency", unit="Hz", above=0)] = None
    highest_frequency: Annotated[float | None, _operation("Highest rotor frequency", unit="Hz", above=0)] = (
        None
    )
    frequency_range: Annotated[str, _operation("Range of frequencies, if adjustable", expected=False)] = ""
    sampling_time: Annotated[float | None, _operation("Sampling time", unit="s", above=0)] = None
    sampling_range: Annotated[str, _operation("Range of sampling times, if adjustable", expected=False)] = ""
    warm_up_time: Annotated[float | None, _operation("Warm-up time", unit="h", at_least=0)] = None
    bake_out_with_head: Annotated[float | None, _operation("Highest bake-out with the head", unit="°C")] = (
        None
    )
    bake_out_without_head: Annotated[float | None, _operation("Highest bake-out without it", unit="°C")] = (
        None
    )
    head_positioning: Annotated[str, _operation("Positioning of the head", control="paragraphs")] = ""
    output: Annotated[str, _operation("Display and output", help="Pressure in Pa; deceleration in 1/s.")] = ""
    head_environment: Annotated[str, _operation("Head: temperature and humidity")] = ""
    controller_environment: Annotated[str, _operation("Controller: temperature and humidity")] = ""
    storage: Annotated[
        str, _operation("Storage and transport", help="Securing the rotor, temperature and humidity.")
    ] = ""

    rotor_material: Annotated[str, _build("Rotor material")] = ""
    thimble_material: Annotated[str, _build("Thimble material")] = ""
    flange: Annotated[str, _build("Flange size and seal")] = ""
    internal_volume: Annotated[float | None, _build("Volume up to the sealing face", unit="cm³", above=0)] = (
        None
    )
    protocol: Annotated[str, _build("Computer protocol")] = ""
    interface: Annotated[str, _build("Interface and pin functions")] = ""
    outline_drawing: Annotated[
        str, _build("Outline drawing", help="Its number, or an attachment's name.")
    ] = ""
    head_size: Annotated[str, _build("Head: W × D × H and mass")] = ""
    controller_size: Annotated[str, _build("Controller: W × D × H and mass")] = ""
    power_supply: Annotated[
        str, _build("Supply", help="Voltage, AC or DC, current, frequency and power.")
    ] = ""

    leak_rate: Annotated[float | None, _extra("Leak rate of thimble and flange", unit="Pa m³/s", above=0)] = (
        None
    )
    specified_instability: Annotated[
        str, _extra("Specified instability", help="% of σ, with the period.")
    ] = ""
    expected_uncertainty: Annotated[str, _extra("Expected uncertainty, with its conditions")] = ""
    compatible_heads: Annotated[str, _extra("Compatible heads")] = ""
    maker_records: Annotated[str, _extra("Inspection record, certificate and traceability")] = ""
    permissible_vibration: Annotated[str, _extra("Permissible vibration")] = ""
    cable_length: Annotated[float | None, _extra("Standard cable length", unit="m", above=0)] = None
    longest_cable: Annotated[float | None, _extra("Longest cable", unit="m", above=0)] = None
    pictures: Annotated[str, _extra("Pictures of head and panels", help="The attachments' names.")] = ""
