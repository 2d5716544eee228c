"""What the verifications of MI 111-76 share: conditions, inspection, and the error bound of a comparison."""

import math
import statistics
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Annotated, Any

from pydantic import Field

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.evaluation import Fact, Measurand, Plot, Series
from gaugebook.methods.form import Form
from gaugebook.methods.instruments import INSTRUMENTS, OtherInstruments
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.readings import included
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.vacuum import checks
from gaugebook.methods.vacuum.measurands import MEASURANDS
from gaugebook.methods.vacuum.reference_inputs import ReferenceInputs, ReferenceReadings
from gaugebook.methods.vacuum.reference_pressure import Reading, ReferencePressure
from gaugebook.methods.vacuum.sections import EQUIPMENT, MOST_POINTS, in_celsius
from gaugebook.methods.verification import UNANSWERED, Answer, Operations, question
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain
from gaugebook.metrology.units import ZERO_CELSIUS

STANDARD, DOCUMENT = "MI 111-76", "Verification certificate"
FEWEST_READINGS = 20
_NOISE = 1e-9

CONDITIONS = Check(
    "verification-conditions",
    "block",
    "The conditions were outside those of MI 111-76",
    "Repeat the verification.",
)
MAINS = Check(
    "verification-mains",
    "warn",
    "The mains supply was outside its limits",
    "Use a stabiliser.",
    departure=True,
)
AUXILIARY = Check(
    "verification-auxiliary",
    "block",
    "The built-in voltmeter or gauge is not named",
    "Choose it, so that its own verification is checked.",
)
INSPECTION = Check("verification-inspection", "reject", "The item failed the inspection")
LEAK = Check("verification-leak", "reject", "The item failed the leak test")
ERROR_LIMIT = Check("verification-error-limit", "reject", "The error bound exceeds its limit")
BIAS = Check(
    "verification-bias",
    "warn",
    "The mean deviation and the reference's limit together exceed the limit",
    "The error bound shrinks with more readings even under a constant bias, so do not rely on it here.",
    departure=True,
)
CHECKS = (
    CONDITIONS,
    AUXILIARY,
    UNANSWERED,
    INSPECTION,
    LEAK,
    ERROR_LIMIT,
    MAINS,
    BIAS,
    *checks.REFERENCE_CHECKS,
)

_ROOM = Section(15, "Conditions", observed=True)
_room = partial(About, section=_ROOM, printed="Room", expected=True)
_mains = partial(About, section=_ROOM, printed="Mains", at_least=0)


ROWS = Field(max_length=MOST_POINTS)


def operation(order: int, title: str, how: str) -> About:
    """The table of an operation's readings."""
    return About(title, section=Section(order, title), help=how, lone_readings=True)


class Inspection(Form):
    housing: Annotated[Answer, question("The housing is undamaged")] = None
    live_parts: Annotated[Answer, question("No live part is exposed", optional=True)] = None
    serial_number: Annotated[Answer, question("The read-out bears the serial number", optional=True)] = None
    cables: Annotated[Answer, question("The cables are intact", optional=True)] = None
    plate: Annotated[Answer, question("The plate gives maker, type, number and year")] = None
    moving_parts: Annotated[Answer, question("Moving parts run smoothly", optional=True)] = None
    zero_marks: Annotated[Answer, question("The zero marks meet their indices", optional=True)] = None
    lamps: Annotated[Answer, question("The scale lamps are fitted", optional=True)] = None


class LeakTest(Form):
    tight: Annotated[Answer, question("The leak detector finds no leak")] = None


class VerificationInputs(MethodInputs, ReferenceInputs):
    reference_error_limit: Annotated[
        float | None,
        About(
            "Error limit of the reference",
            unit="%",
            above=0,
            at_most=20,
            section=Section(12, EQUIPMENT.title),
            help="That of its own verification, if empty.",
        ),
    ] = None
    room_temperature: Annotated[float, in_celsius("Room temperature", section=_ROOM, printed="Room")]
    temperature_rate: Annotated[
        float | None, _room("Its change in an hour", unit="K", difference=True, at_least=0)
    ] = None
    air_pressure: Annotated[float | None, _room("Air pressure", unit="mmHg", above=0)] = None
    humidity: Annotated[
        float | None, _room("Relative humidity", unit="%", at_least=0, at_most=100, convertible=False)
    ] = None
    time_in_place: Annotated[float | None, _room("Time in place", unit="h", at_least=0)] = None
    mains_voltage: Annotated[float | None, _mains("Mains voltage", unit="V")] = None
    mains_frequency: Annotated[float | None, _mains("Mains frequency", unit="Hz")] = None
    harmonics: Annotated[float | None, _mains("Harmonics", unit="%", convertible=False)] = None
    inspection: Annotated[
        Inspection, About("Inspection", section=Section(16, "Inspection and leak test"))
    ] = Inspection()
    leak_test: Annotated[LeakTest, About("Leak test", section=Section(16, "Inspection and leak test"))] = (
        LeakTest()
    )
    built_in: Annotated[
        dict[str, Any] | None,
        About("Built-in voltmeter or gauge", section=INSTRUMENTS),
        FromRegister(role="reference"),
    ] = None
    other_instruments: OtherInstruments = []


_LIMITS = {
    "room_temperature": ("room temperature", 15, 25),
    "temperature_rate": ("change of temperature", 0, 0.3),
    "air_pressure": ("air pressure", 720, 780),
    "humidity": ("humidity", 50, 80),
    "time_in_place": ("time in place", 6, math.inf),
}
_MAINS_LIMITS = {
    "mains_voltage": ("voltage", 215.6, 224.4),
    "mains_frequency": ("frequency", 49.5, 50.5),
    "harmonics": ("harmonics", 0, 5),
}


class Verification:
    """It starts with the operations that every instrument goes through. `limit` is in %."""

    def __init__(
        self, inputs: VerificationInputs, limit: float, has_built_in: bool, sources: Sources, report: Report
    ) -> None:
        self._inputs, self._limit, self._sources, self._report = inputs, limit, sources, report
        self._reference = ReferencePressure(inputs, "N2", "", sources, report)
        self.bound: float | None = None
        for check, limits in ((CONDITIONS, _LIMITS), (MAINS, _MAINS_LIMITS)):
            for name, (label, lowest, highest) in limits.items():
                if (
                    value := getattr(inputs, name)
                ) is not None and not lowest - _NOISE <= value <= highest + _NOISE:
                    report.flag(check, f"the {label}")
        report.facts.append(Fact(heading="Room", label="Gas", text="Nitrogen, static"))
        self.operations = Operations(report)
        self.operations.go_through("Inspection", inputs.inspection, INSPECTION)
        self.operations.go_through("Leak test", inputs.leak_test, LEAK)
        if has_built_in and inputs.built_in is None and not report.rejections:
            report.flag(AUXILIARY)

    @property
    def reference_limit(self) -> float:
        """As a fraction."""
        limits = (self._inputs.reference_error_limit, getattr(self._inputs.reference, "error_bound", None))
        percent: float | None = max(filter(None, limits), default=None)
        if percent is None:
            raise InvalidInputError.at(
                "reference_error_limit", "is required, since the reference's certificate states none"
            )
        return percent / 100

    @property
    def reference_error(self) -> Uncertain:
        """The factor that stands for everything wrong with the reference."""
        return 1 + self._sources.rectangular(
            "reference-limit", "Error limit of the reference", self.reference_limit
        )

    def pressures(self, field: str, rows: Sequence[ReferenceReadings]) -> dict[int, float]:
        """The reference's, by the index of each row that it covers."""
        kelvin = Uncertain(self._inputs.room_temperature + ZERO_CELSIUS)
        found = {
            index: self._reference.at(Reading(f"{field}.{index}", row, kelvin))
            for index, row in included(rows).items()
        }
        pressures = {index: pressure.value for index, pressure in found.items() if pressure}
        if len(pressures) < 2 or min(pressures.values()) <= 0:
            raise InvalidInputError.at(
                field, "needs at least two pressures above zero, within the reference's range"
            )
        return pressures

    def hold_to_limit(self, name: str, label: str, relative_deviation: float) -> float:
        """The error bound in %, from the relative standard deviation of a mean."""
        bound = 100 * (self.reference_limit + 2.5 * relative_deviation)
        self._report.figure(name, label, bound, "%")
        if bound > self._limit + _NOISE:
            self._report.flag(
                ERROR_LIMIT,
                (
                    f"{label.lower()} is {write_plain(bound, '%', 4)}, where"
                    f" {write_plain(self._limit, '%')} is allowed"
                ),
            )
        return bound

    def compare(self, found: Mapping[int, float], pressures: Mapping[int, float]) -> None:
        report = self._report
        deviations = [found[index] / pressure - 1 for index, pressure in pressures.items()]
        count, bias = len(deviations), statistics.mean(deviations)
        scatter = math.hypot(*deviations) / math.sqrt(count * (count - 1))
        report.figure(
            "mean_deviation",
            f"Mean deviation from the reference, of {count} readings",
            100 * bias,
            "%",
            digits=2,
        )
        report.figure("relative_scatter", "Relative standard deviation S", 100 * scatter, "%", digits=2)
        self.bound = self.hold_to_limit("error_bound", "Error bound δ", scatter)
        report.figure("error_limit", "Limit of δ", self._limit, "%")
        if self.bound <= self._limit + _NOISE < 100 * (abs(bias) + self.reference_limit):
            report.flag(BIAS)
        points = Series(x=list(pressures.values()), y=deviations, U=[self.reference_limit] * count)
        deviation = Measurand(label="Deviation from the reference", symbol="d", percent=True)
        report.plots.append(
            Plot(
                x=MEASURANDS["pressure"],
                y=deviation,
                series=[points],
                error_bars="the error limit of the reference",
                annex=True,
            )
        )

    def finish(self, fit_as: str) -> None:
        bound = "" if self.bound is None else write_plain(self.bound, "%", 3)
        self.operations.finish(
            f"The item is found fit for use as {fit_as}. Its error bound δ is {bound},"
            f" where {write_plain(self._limit, '%')} is allowed."
        )
