"""The checks that several mass methods share."""

from gaugebook.methods.mass.densities import OUTSIDE_CIPM
from gaugebook.methods.report import Check
from gaugebook.methods.thermometer import THERMOMETER_RANGE

_REPEAT = "Repeat the run, or have the departure printed."

DRIFT_UNKNOWN = Check(
    "drift-unknown",
    "block",
    "A reference has only one value, so its drift is unknown",
    "Enter its instability in the register.",
)
LEAVES_CLASS = Check(
    "drift-class",
    "warn",
    "A reference will drift out of its class before it is due",
    "Recalibrate it earlier.",
)
SENSOR_MISSING = Check(
    "sensor-missing",
    "block",
    "A climate reading has no calibrated sensor",
    "Choose one whose certificate states that error.",
)
SENSOR_OUTSIDE = Check(
    "sensor-outside",
    "warn",
    "A sensor is outside the sealed chamber",
    "It does not read the air that the weights are in.",
    departure=True,
)
AIR_NOT_MEASURED = Check(
    "air-not-measured", "block", "Class E1 needs a measured air density", "Enter climate readings."
)
AIR_FAR = Check(
    "air-far",
    "block",
    "The air density is more than 10 % from 1.2 kg/m³",
    "Work in true mass, and convert the result.",
)
AIR_DISAGREES = Check(
    "air-disagrees",
    "warn",
    "The artefacts and the CIPM formula give different air densities",
    "Check the sensors and the added weight.",
)
TEMPERATURE_CHANGE = Check(
    "temperature-change", "warn", "The temperature changed too much for the class", _REPEAT, departure=True
)
HUMIDITY = Check(
    "humidity", "warn", "The relative humidity was outside 40 % to 60 %", _REPEAT, departure=True
)
VACUUM = Check(
    "vacuum-pressure",
    "block",
    "The chamber's pressure is missing, or above the laboratory's limit",
    "Pump down further.",
)
OVERLOAD = Check(
    "comparator-load", "block", "A load is above the comparator's maximum", "Use another comparator."
)
SCATTER = Check(
    "comparator-scatter",
    "warn",
    "The cycles scatter more than the comparator's repeatability allows",
    "Look for draughts or a slip.",
)
NO_RESOLUTION = Check(
    "comparator-resolution",
    "warn",
    "The comparator has no scale interval, so the budget has no term for its resolution",
    "Enter it in the register.",
)
FEW_CYCLES = Check(
    "few-cycles", "warn", "There are fewer cycles than the class needs", "Weigh more.", departure=True
)
CYCLE_KIND = Check(
    "cycle-kind",
    "warn",
    "AB1…BnA leaves some of the drift in, which matters in classes E and F",
    "Use ABBA.",
    departure=True,
)
TOO_SOON = Check(
    "cleaning-wait",
    "block",
    "A weight was weighed too soon after cleaning",
    "Wait, or give the reason under Conditions.",
)
WEIGHED_SOON = Check(
    "cleaning-override",
    "warn",
    "A weight was weighed within its waiting time after cleaning",
    "",
    departure=True,
)
CLEANED_SINCE = Check(
    "reference-cleaned",
    "warn",
    "A reference was cleaned after its calibration",
    "Its mass may have changed.",
    departure=True,
)
STORAGE = Check(
    "storage-pressure",
    "warn",
    "A weight was kept in a container that failed, since its calibration",
    "Its mass may have changed.",
)
MEDIUM = Check(
    "medium-record", "warn", "The register has a weight in the other medium", "Record its transfer."
)
LOG = Check(
    "log-footer",
    "warn",
    "The comparator's log disagrees with its own readings",
    "The readings count. Look at those lines.",
)
REFERENCE_CLASS = Check(
    "reference-class",
    "warn",
    "A reference is not of a better class than the weight",
    "Use a better one.",
    departure=True,
)
DENSITY_ASSUMED = Check(
    "density-assumed", "block", "Class E1 needs a measured volume or density", "Enter it in the register."
)

CLOSURE = Check(
    "closure",
    "warn",
    "Three differences do not add up, by more than twice their u",
    "Look for drift between them.",
)

EXPANSION = Check(
    "expansion-unknown",
    "warn",
    "Only some of the weights have an expansion coefficient, so none was used",
    "Enter the others.",
)

WEIGHING_CHECKS = (
    EXPANSION,
    DRIFT_UNKNOWN,
    SENSOR_MISSING,
    THERMOMETER_RANGE,
    AIR_NOT_MEASURED,
    AIR_FAR,
    VACUUM,
    OVERLOAD,
    TOO_SOON,
    DENSITY_ASSUMED,
    LEAVES_CLASS,
    SENSOR_OUTSIDE,
    OUTSIDE_CIPM,
    AIR_DISAGREES,
    TEMPERATURE_CHANGE,
    HUMIDITY,
    SCATTER,
    NO_RESOLUTION,
    FEW_CYCLES,
    CYCLE_KIND,
    WEIGHED_SOON,
    CLEANED_SINCE,
    STORAGE,
    MEDIUM,
    LOG,
    REFERENCE_CLASS,
)
