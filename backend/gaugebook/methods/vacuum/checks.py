"""The checks that several vacuum methods share."""

from gaugebook.methods.report import Check
from gaugebook.methods.thermometer import THERMOMETER_RANGE
from gaugebook.metrology.notation import write_plain

_DEPARTURE = "Repeat the run, or have the departure printed."

REFERENCE_GAS = Check(
    "reference-gas",
    "block",
    "The reference was calibrated for another gas",
    "Choose a reference calibrated for this gas.",
)
REFERENCE_RANGE = Check(
    "reference-range",
    "block",
    "A reading lies outside the reference's certificate",
    "Exclude the point, or use a reference that covers it.",
)
BASE_PRESSURE = Check(
    "base-pressure",
    "block",
    "The base pressure is too high for the lowest point",
    "Pump down further, or exclude the lowest points.",
)
ROTOR_RANGE = Check(
    "srg-range",
    "block",
    "A spinning rotor gauge is used above its range",
    "It serves up to 2 Pa, and only up to 30 mPa without a pressure coefficient. Exclude the point.",
)
RESIDUAL_DRAG_MISSING = Check(
    "residual-drag-missing",
    "block",
    "A residual drag or offset is missing",
    "Measure it at base pressure and enter it.",
)
AMBIENT = Check(
    "room-temperature", "warn", "The room temperature was outside its limits", _DEPARTURE, departure=True
)
AMBIENT_DRIFT = Check(
    "room-temperature-change", "warn", "The room temperature changed too much", _DEPARTURE, departure=True
)
GAS_PURITY = Check("gas-purity", "warn", "The gas was not pure enough", _DEPARTURE, departure=True)
GAS_TEMPERATURE = Check(
    "gas-temperature",
    "warn",
    "The gas temperature was not recorded",
    "Enter it under Conditions.",
    departure=True,
)
CHAMBER = Check(
    "apparatus-quality", "warn", "The apparatus falls short of ISO 3567", _DEPARTURE, departure=True
)
REFERENCE_QUALITY = Check(
    "reference-quality",
    "warn",
    "The reference is not better than the item",
    "Use a better reference.",
    departure=True,
)
ZERO_MISSING = Check(
    "zero-missing",
    "warn",
    "No zero was read at base pressure",
    "Without it, the zero counts as exactly 0.",
    departure=True,
)
GROSS_ERROR = Check(
    "gross-error",
    "warn",
    "The indication is off by more than a factor of three",
    "Check the units and the columns.",
)
REPEATS = Check("few-readings", "warn", "A series has fewer than three readings", "Take more readings.")
ORDER = Check(
    "pressure-order", "warn", "The pressure did not rise from point to point", "Look for a typing slip."
)
TRANSPIRATION = Check(
    "transpiration-temperature",
    "warn",
    "A heated reference was used below 100 Pa, more than 1 K from the gas temperature of its certificate",
    (
        "Thermal transpiration has changed its errors. Work at that temperature, or"
        " move the errors under Further uncertainty terms."
    ),
    departure=True,
)
DRAG_FREQUENCY = Check(
    "residual-drag-frequency",
    "warn",
    "Below 10 mPa the residual drag was not known at the rotor's frequency",
    "Log the frequency, and measure the drag over its whole range.",
)

REFERENCE_GRADE = Check(
    "strain-frequency-grade",
    "warn",
    "U of the strain-frequency gauge is above 2 %",
    "It is no reference gauge at this pressure.",
)

REFERENCE_CHECKS = (
    TRANSPIRATION,
    REFERENCE_GAS,
    REFERENCE_RANGE,
    ROTOR_RANGE,
    RESIDUAL_DRAG_MISSING,
    ZERO_MISSING,
    DRAG_FREQUENCY,
    REFERENCE_GRADE,
)
COMPARISON_CHECKS = (
    *REFERENCE_CHECKS,
    THERMOMETER_RANGE,
    BASE_PRESSURE,
    AMBIENT,
    AMBIENT_DRIFT,
    GAS_PURITY,
    GAS_TEMPERATURE,
    CHAMBER,
    REFERENCE_QUALITY,
    REPEATS,
    ORDER,
)


def pascal(pressure: float) -> str:
    return write_plain(pressure, "Pa", 4)


def point_at(index: int, pressure: float) -> str:
    return f"point {index + 1} at {pascal(pressure)}"
