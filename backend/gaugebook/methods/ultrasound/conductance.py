"""The radiation conductance G = P/V² of a reference transducer, at each resonance."""

import itertools
import math
import statistics
from functools import partial
from typing import Annotated, Any

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.history import PastValue
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Check, Report, Text
from gaugebook.methods.sources import Sources
from gaugebook.methods.ultrasound import error_form, examples, run
from gaugebook.methods.ultrasound.conditions import EQUIPMENT
from gaugebook.methods.ultrasound.equipment import TRANSDUCER, TransducerProperties
from gaugebook.methods.ultrasound.run import Level, Run, in_percent
from gaugebook.methods.ultrasound.run_inputs import AS_RIG, PRINTED, SET_UP, CheckedRig, RunInputs
from gaugebook.methods.ultrasound.statements import (
    CONDUCTANCE,
    FREQUENCY,
    POWER,
    VOLTAGE,
    Conductances,
    megahertz,
    series_of,
)
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain

ELECTRICAL = Check("transducer-electrical", "reject", "The transducer is outside its electrical limits")
NONLINEAR = Check(
    "conductance-nonlinear",
    "warn",
    "The conductance differs between the levels by more than 5 %",
    "It is certified for each level alone.",
)
UNSTABLE = Check(
    "conductance-unstable",
    "warn",
    "The conductance has changed by more than U within a year",
    "Look at its history.",
)

_MODES = {
    "realising": "Realises the watt itself",
    "keeping": "Keeps the unit of a primary standard",
    "passing": "Passes the unit on",
}
_electrical = partial(
    About,
    section=Section(15, "Electrical checks", observed=True),
    printed="Transducer",
    above=0,
    expected=True,
)
_COLUMNS = {"frequency": FREQUENCY, "voltage": VOLTAGE, "power": POWER, "conductance": CONDUCTANCE}


class Transducer(TransducerProperties):
    trends: list[PastValue] = []


class ConductanceInputs(RunInputs):
    item: Annotated[
        Transducer, About("Transducer", section=EQUIPMENT), FromRegister(role="item", kinds=(TRANSDUCER.id,))
    ]
    force_balance: Annotated[
        CheckedRig,
        About(
            "Force balance",
            section=EQUIPMENT,
            help="It needs a “Check of a force balance” against weights, or an outside certificate.",
        ),
        AS_RIG,
    ]
    mode: Annotated[str, About("The rig", choices=_MODES, section=SET_UP, printed=PRINTED)] = "realising"
    capacitance: Annotated[float | None, _electrical("Capacitance", unit="nF")] = None
    loss_tangent: Annotated[float | None, _electrical("Loss tangent", convertible=False)] = None
    insulation: Annotated[float | None, _electrical("Insulation resistance", unit="MΩ")] = None


def model(inputs: ConductanceInputs, sources: Sources, report: Report) -> None:
    _check_electrical(inputs, report)
    if report.rejections and not (inputs.traces or inputs.observations):
        return
    measured = Run(inputs, inputs.item, inputs.force_balance, sources, report)
    levels = dict(enumerate(measured.levels))
    rows = {
        index: {
            "frequency": Uncertain(level.frequency),
            "voltage": level.voltage * measured.voltmeter,
            "power": level.power,
            "conductance": 1000 * level.power / (level.voltage * measured.voltmeter) ** 2,
        }
        for index, level in levels.items()
    }
    means: dict[int, dict[str, Uncertain]] = {}
    texts: dict[int, dict[str, Text]] = {}
    offered: list[dict[str, Any]] = []
    for frequency, group in itertools.groupby(levels, key=lambda index: levels[index].frequency):
        indices = list(group)
        own = [levels[index] for index in indices]
        conductance, between = _over_the_levels(own, measured.voltmeter, sources)
        powers = [level.systematic.value for level in own]
        if between > 0.05:
            report.flag(NONLINEAR, f"{write_plain(100 * between, '%', 2)} at {megahertz(frequency)}")
            offered += [
                {
                    "frequency": frequency,
                    "voltage": levels[index].voltage,
                    "conductance": rows[index]["conductance"],
                }
                for index in indices
            ]
        else:
            offered.append(
                {
                    "frequency": frequency,
                    "conductance": conductance,
                    "lowest_power": min(powers),
                    "highest_power": max(powers),
                }
            )
        texts[len(means)] = {
            "Levels": str(len(own)),
            "Scatter between them": in_percent(100 * between) if len(own) > 1 else "–",
            "Holds": "At each level alone" if between > 0.05 else "Over these levels",
        }
        means[len(means)] = {"frequency": Uncertain(frequency), "conductance": conductance}
    report.table(
        "frequencies",
        "Conductance at each frequency",
        means,
        _COLUMNS,
        printed=["frequency", "conductance", *texts[0]],
        certified=["conductance"],
        texts=texts,
    )
    counts: dict[int, dict[str, Text]] = {
        index: {"n": str(level.count), "Frequency": megahertz(level.frequency)}
        for index, level in levels.items()
    }
    at_level = _COLUMNS | {
        "conductance": CONDUCTANCE.model_copy(update={"label": "Conductance at this level"})
    }
    report.table(
        "levels",
        "Each level",
        rows,
        at_level,
        printed=["Frequency", "n", "voltage", "power", "conductance"],
        certified=["power", "conductance"],
        texts=counts,
    )
    if len(levels) > 1:
        report.plot("power", "conductance", logarithmic_x=True, series_by="Frequency")
    measured.report()
    _check_stability(inputs.item, offered, report)
    report.offer(
        "item",
        Conductances,
        points=offered,
        levels=list(map(_accuracy, measured.levels)),
        force_balance_id=inputs.force_balance.register_id,
    )


def _over_the_levels(levels: list[Level], voltmeter: Uncertain, sources: Sources) -> tuple[Uncertain, float]:
    """The mean, with the type B terms of the level where they are largest; and the levels' scatter."""
    if len(levels) > error_form.MOST_BY_RANGE:
        raise InvalidInputError.at(
            "observations", f"takes at most {error_form.MOST_BY_RANGE} levels at one frequency"
        )
    each = [1000 * level.systematic / (level.voltage * voltmeter) ** 2 for level in levels]
    average, worst = statistics.mean(one.value for one in each), max(each, key=lambda one: one.u / one.value)
    between = error_form.deviation_of_mean_by_range([one.value for one in each]) / average
    name = f"{levels[0].frequency:g}"

    def over_levels(values: list[float]) -> float:
        return math.hypot(*values) / math.sqrt(len(values))

    dof = max(1, sum(level.count - 1 for level in levels))
    random = (
        sources.term(f"{name}/noise", "Noise of the traces", over_levels([level.noise for level in levels]))
        + sources.term(
            f"{name}/repeatability",
            "Repeatability",
            over_levels([level.repeatability.u for level in levels]),
            distribution="t",
            dof=dof,
        )
        + sources.term(f"{name}/levels", "Scatter between the levels", between)
    )
    return worst * (average / worst.value) * (1 + random), between


def _accuracy(level: Level) -> dict[str, float]:
    errors, power = level.errors, level.power
    figures = {
        "scatter": errors.scatter,
        "systematic_bound": errors.systematic_bound,
        "expanded_uncertainty": 200 * power.u / power.value,
    }
    return {"frequency": level.frequency, "power": power.value, "count": level.count, **figures}


def _check_electrical(inputs: ConductanceInputs, report: Report) -> None:
    item = inputs.item
    limits = (
        ("capacitance", inputs.capacitance, "nF", item.lowest_capacitance, item.highest_capacitance),
        ("loss tangent", inputs.loss_tangent, "", None, item.highest_loss_tangent),
        ("insulation resistance", inputs.insulation, "MΩ", item.lowest_insulation, None),
    )
    for name, value, unit, lowest, highest in limits:
        if value is not None and not (lowest or 0) <= value <= (highest or math.inf):
            report.flag(ELECTRICAL, f"its {name} is {write_plain(value, unit)}")


def _check_stability(item: Transducer, offered: list[dict[str, Any]], report: Report) -> None:
    rows: dict[int, dict[str, Text]] = {}
    for row in offered:
        series, conductance = series_of(row["frequency"], row.get("voltage")), row["conductance"]
        alike = {series_of(row["frequency"] * shift, row.get("voltage")) for shift in (0.99, 1, 1.01)}
        if earlier := [each.value for each in item.trends if each.series in alike and each.year >= -1.1]:
            change = max(abs(conductance.value - each) for each in earlier)
            rows[len(rows)] = {
                "At": series,
                "Earlier values": str(len(earlier)),
                "Largest change": in_percent(100 * change / conductance.value),
            }
            if change > 2 * conductance.u:
                report.flag(UNSTABLE, f"at {series}")
    report.listing("stability", "Stability over the last year", rows)


METHOD = Method(
    id="radiation-conductance",
    version=1,
    title="Radiation conductance of a transducer",
    summary="Power and G = P/V² at each resonance and drive level, from the balance's traces.",
    standard="IEC 61161",
    inputs=ConductanceInputs,
    model=model,
    checks=(*run.CHECKS, ELECTRICAL, NONLINEAR, UNSTABLE),
    example=examples.radiation_conductance,
)
