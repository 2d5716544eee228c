"""A run on the force balance: the power at each frequency and drive level, with its checks."""

import math
import statistics
from collections import defaultdict
from dataclasses import dataclass
from functools import partial

from gaugebook.methods.evaluation import Fact
from gaugebook.methods.problems import InvalidInputError, Problem, as_invalid_input
from gaugebook.methods.readings import included
from gaugebook.methods.report import Check, Report, Text
from gaugebook.methods.sources import Sources
from gaugebook.methods.thermometer import THERMOMETER_RANGE
from gaugebook.methods.ultrasound import acoustics, conditions, error_form, power, water
from gaugebook.methods.ultrasound.equipment import TARGETS, RigProperties, TransducerProperties
from gaugebook.methods.ultrasound.error_form import ErrorForm
from gaugebook.methods.ultrasound.power import FACTORS, PowerModel, SetUp
from gaugebook.methods.ultrasound.run_inputs import PRINTED, Drive, RunInputs
from gaugebook.methods.ultrasound.statements import megahertz
from gaugebook.methods.ultrasound.traces import reduce_trace
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain, exp

TOO_FEW = Check("level-observations", "block", "A level has fewer than three observations", "Make ten.")
FEW = Check(
    "few-observations",
    "warn",
    "A level or a resonance has fewer than ten observations",
    "Make ten.",
    departure=True,
)
MIXED_LEVEL = Check(
    "level-voltage",
    "warn",
    "The voltages of one level differ by more than 10 %",
    "Give each drive level its own number.",
)
TARGET = Check(
    "target-quality",
    "warn",
    "The target falls short of IEC 61161",
    "Use another, or move it.",
    departure=True,
)
LONG_DRIVE = Check(
    "long-drive", "warn", "Above 1 W, a fit reaches beyond the first 25 s of drive", "Shorten its window."
)
NO_RESONANCE = Check(
    "resonance-missing",
    "warn",
    "No resonance was measured near the drive frequency",
    "Enter it, so that detuning is corrected.",
)
UNFOCUSED = Check(
    "field-not-focused", "warn", "The transducer has a focal length, but its field is not taken as focused"
)
UNSTEADY = Check(
    "trace-noise",
    "warn",
    "A trace gives its mass less surely than the balance's limit",
    "It may be cut short or disturbed: look at its plot.",
)
CHECKS = (
    NO_RESONANCE,
    UNFOCUSED,
    UNSTEADY,
    TOO_FEW,
    THERMOMETER_RANGE,
    FEW,
    MIXED_LEVEL,
    TARGET,
    LONG_DRIVE,
    *power.CHECKS,
    *conditions.CHECKS,
)


@dataclass(frozen=True)
class _Observed:
    path: str
    drive: Drive
    mass: float
    noise: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Level:
    frequency: float
    """At which the power holds: the resonance, if it was corrected for detuning."""
    voltage: float
    count: int
    systematic: Uncertain
    """The power with its type B terms alone."""
    repeatability: Uncertain
    """These three are relative."""
    noise: float
    voltage_scatter: float
    factors: dict[str, Uncertain]
    fitted_attenuation: float | None

    @property
    def power(self) -> Uncertain:
        return self.systematic * (1 + self.repeatability)

    @property
    def errors(self) -> ErrorForm:
        return ErrorForm.of(self.systematic, 100 * self.repeatability.u, self.count)


class Run:
    def __init__(
        self,
        inputs: RunInputs,
        transducer: TransducerProperties,
        rig: RigProperties,
        sources: Sources,
        report: Report,
    ) -> None:
        self._inputs = inputs
        self._transducer = transducer
        self._rig = rig
        self._sources = sources
        self._report = report
        self._temperature = Uncertain(inputs.water_temperature)
        if inputs.thermometer:
            error = inputs.thermometer.error_at(inputs.water_temperature, "thermometer", sources, report)
            self._temperature -= error
        set_up = SetUp(
            transducer=transducer,
            target=inputs.target,
            field=inputs.field,
            terms=inputs,
            gravity=rig.gravity,
            balance_error_limit=rig.balance_error_limit,
            temperature=self._temperature,
            temperature_is_measured=inputs.thermometer is not None,
        )
        self._model = PowerModel(set_up, sources, report)
        self._resonances = {
            index: sources.read(row.frequencies) for index, row in included(inputs.resonances).items()
        }
        if transducer.focal_length and inputs.field != "focused":
            report.flag(UNFOCUSED)
        groups: dict[tuple[float, float], list[_Observed]] = defaultdict(list)
        for observed in self._observations():
            # A counter never shows quite the same frequency twice.
            near = (
                each
                for each, _ in groups
                if acoustics.same_frequency(transducer, each, observed.drive.frequency)
            )
            groups[next(near, observed.drive.frequency), observed.drive.level].append(observed)
        levels = (self._level(frequency, group) for (frequency, _), group in sorted(groups.items()))
        self.levels = sorted(levels, key=lambda level: level.frequency)
        self.voltmeter = 1 + sources.rectangular("voltmeter", "Voltmeter", inputs.voltmeter.error_limit / 100)

    def _observations(self) -> list[_Observed]:
        inputs = self._inputs
        found = [
            _Observed(f"observations.{index}", row, mass)
            for index, row in included(inputs.observations).items()
            for mass in row.mass.readings or [row.mass.estimate]
        ]
        problems = [
            Problem(f"observations.{index}.mass", "takes readings, and no uncertainty of its own")
            for index, row in included(inputs.observations).items()
            if row.mass.is_stated
        ]
        for index, trace in included(inputs.traces).items():
            try:
                reduced = reduce_trace(trace, upward=inputs.upward, scale_interval=self._rig.scale_interval)
            except InvalidInputError as error:
                problems += error.under(f"traces.{index}").problems
                continue
            found.append(_Observed(f"traces.{index}", trace, abs(reduced.mass), reduced.noise))
            if reduced.u > max(self._rig.balance_error_limit, 0.002 * abs(reduced.mass)):
                self._report.flag(UNSTEADY, trace.name or f"trace {index + 1}")
            driven = float(reduced.settings.get("fit_to", 0)) - float(reduced.settings.get("switch_on", 0))
            if abs(reduced.mass) > 70 and driven > 25 + 1e-9:
                self._report.flag(LONG_DRIVE, trace.name or f"trace {index + 1}")
        if problems or not found:
            raise InvalidInputError(
                problems
                or [Problem("traces", "needs a file, unless you type observations that are already reduced")]
            )
        return found

    def _level(self, frequency: float, group: list[_Observed]) -> Level:
        inputs, path, count = self._inputs, group[0].path, len(group)
        voltages = [each.drive.voltage for each in group]
        voltage, name = statistics.mean(voltages), f"{megahertz(frequency)}, level {group[0].drive.level:g}"
        distances = [
            inputs.distance if each.drive.distance is None else each.drive.distance for each in group
        ]
        masses = [each.mass * (voltage / each.drive.voltage) ** 2 for each in group]
        if inputs.attenuation != "none" and None in distances:
            raise InvalidInputError.at("distance", "is required to correct the attenuation")
        fitted = None
        if inputs.attenuation == "extrapolated":
            mass, fitted = extrapolate_distance(
                [each or 0.0 for each in distances], masses, path, self._sources
            )
        elif len(set(distances)) > 1:
            raise InvalidInputError.at(
                f"{group[-1].path}.distance",
                "must be the same throughout a level, unless the attenuation is extrapolated",
            )
        else:
            mass = self._sources.mean_of(path, "Repeatability", masses, "mg")
        resonance = self._resonance_near(frequency)
        found = self._model.power(
            Uncertain(mass.value),
            frequency,
            f"{path}.frequency",
            distance=None if fitted is not None else distances[0],
            attenuate=inputs.attenuation == "tabulated",
            resonance=resonance,
        )
        if count < 10:
            self._report.flag(TOO_FEW if count < 3 else FEW, name)
        if max(voltages) > 1.1 * min(voltages):
            self._report.flag(MIXED_LEVEL, name)
        self._check_target(frequency, [each for each in distances if each is not None], found.watts.value)
        is_detuned = resonance and not acoustics.same_frequency(self._transducer, frequency, resonance)
        return Level(
            frequency=round(resonance, 5) if resonance and is_detuned else frequency,
            voltage=voltage,
            count=count,
            systematic=found.watts,
            repeatability=(mass / mass.value - 1).as_input("Repeatability"),
            noise=math.hypot(*(each.noise for each in group)) / count / mass.value,
            voltage_scatter=statistics.stdev(voltages) / math.sqrt(count) / voltage if count > 1 else 0.0,
            factors=found.factors,
            fitted_attenuation=fitted,
        )

    def _resonance_near(self, frequency: float) -> float | None:
        near = [each.value for each in self._resonances.values() if abs(each.value / frequency - 1) < 0.15]
        if not near and (self._resonances or self._transducer.resonances):
            self._report.flag(NO_RESONANCE, megahertz(frequency))
        return min(near, key=lambda each: abs(each - frequency), default=None)

    def _check_target(self, frequency: float, distances: list[float], watts: float) -> None:
        target, radius = self._inputs.target, self._transducer.radius
        flag = partial(self._report.flag, TARGET)
        if target.principle == "reflecting":
            if target.reflection is not None and target.reflection <= 99:
                flag("it reflects 99 % or less")
            if not self._rig.lined_tank:
                flag("a reflector needs a lined tank")
        else:
            if target.absorption is not None and target.absorption < 99:
                flag("it absorbs less than 99 %")
            if target.reflection is not None and target.reflection >= 3.5:
                flag(f"it reflects {write_plain(3.5, '%')} or more")
            if watts > 1 and min(distances, default=8) < 8:
                flag("above 1 W it must be 8 mm away")
        if target.radius and radius and distances:
            with as_invalid_input("target"):
                needed = acoustics.smallest_target(radius, max(distances), frequency, self._model.speed.value)
            if target.radius < needed:
                flag(f"at {megahertz(frequency)} its radius must be {write_plain(needed, 'mm', 3)}")

    def report(self) -> None:
        """After the method's own tables."""
        inputs, report = self._inputs, self._report
        conditions.check_conditions(inputs, report)
        applied = dict.fromkeys(FACTORS[name].lower() for level in self.levels for name in level.factors)
        names = [*applied, *(["attenuation"] if inputs.attenuation == "extrapolated" else []), "voltage"]
        report.facts += [
            Fact(heading=PRINTED, label="Target", text=TARGETS[inputs.target.principle]),
            Fact(heading=PRINTED, label="Corrected for", text="; ".join(names).capitalize()),
            Fact(
                heading=PRINTED, label="Speed of sound", value=self._model.speed.value, unit="m/s", decimals=1
            ),
        ]
        resonances: dict[int, dict[str, Text]] = {}
        for index, resonance in self._resonances.items():
            count = len(inputs.resonances[index].frequencies.readings)
            resonances[index] = {
                "Resonance, with the standard deviation of the mean": Fact(
                    value=resonance.value, U=resonance.u, k=1, unit="MHz"
                ),
                "Observations": str(count or "–"),
            }
            if 0 < count < 10:
                report.flag(FEW, f"resonance {index + 1}")
        report.listing("resonances", "Resonances", resonances)
        levels = dict(enumerate(self.levels))
        report.listing(
            "errors",
            "Error characteristics of each power",
            {index: _errors(level) for index, level in levels.items()},
            note=error_form.NOTE,
        )
        report.listing(
            "factors",
            "Factors and uncertainty of each power",
            {index: self._factors(level) for index, level in levels.items()},
            annex=True,
        )

    def _factors(self, level: Level) -> dict[str, Text]:
        row: dict[str, Text] = {
            FACTORS[name]: Fact(value=factor.value, decimals=4) for name, factor in level.factors.items()
        }
        if level.fitted_attenuation is not None:
            row["Fitted α"] = Fact(value=level.fitted_attenuation, unit="Np/m", digits=3)
            row["Tabulated α"] = Fact(
                value=water.attenuation(self._temperature.value, level.frequency), unit="Np/m", digits=3
            )
        parts = {
            "Type A": level.repeatability.u,
            "Type B": level.systematic.u / level.systematic.value,
            "Combined": level.power.u / level.power.value,
        }
        return row | {name: Fact(value=100 * part, unit="%", digits=2) for name, part in parts.items()}


def in_percent(value: float) -> Fact:
    return Fact(value=value, unit="%", decimals=2)


def _errors(level: Level) -> dict[str, Text]:
    errors = level.errors
    figures = {
        "S": errors.scatter,
        "Θ": errors.systematic_bound,
        "Sum of the bounds": sum(errors.bounds),
        "Δ": errors.total_bound,
    }
    return {"Frequency": megahertz(level.frequency), "Power": write_plain(level.systematic.value, "W", 3)} | {
        name: in_percent(value) for name, value in figures.items()
    }


def extrapolate_distance(
    distances: list[float], values: list[float], path: str, sources: Sources
) -> tuple[Uncertain, float]:
    """The value at zero distance, and the attenuation of the amplitude in Np/m that the fit found."""
    if len(set(distances)) < 3:
        raise InvalidInputError.at(
            f"{path}.distance", "needs at least three different distances, to be extrapolated"
        )
    line = sources.line(path, "Extrapolation to zero distance", distances, list(map(math.log, values)))
    return exp(line.intercept), -500 * line.slope.value
