"""The differences between three artefacts in vacuum, by which they later measure air density and sorption."""

from collections import defaultdict
from functools import partial
from typing import Annotated

from pydantic import Field

from gaugebook.methods.about import About, FromRegister
from gaugebook.methods.evaluation import Fact
from gaugebook.methods.mass import checks, examples, handling
from gaugebook.methods.mass.comparing import AtLoad, check_logs
from gaugebook.methods.mass.cycles import MOST_CYCLES, Cycle, Difference, Rows, by_comparison, differences
from gaugebook.methods.mass.equipment import ARTEFACTS, ArtefactProperties
from gaugebook.methods.mass.inputs import COMPARING, READINGS, WEIGHTS, ChamberPressure, ComparatorInputs
from gaugebook.methods.mass.statements import BUOYANCY_CONSTANT, SORPTION_CONSTANT, ArtefactConstants
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Check, Report, Text
from gaugebook.methods.sources import Sources
from gaugebook.metrology.uncertain import Uncertain

FEWEST_CYCLES = 6

SHORT_SERIES = Check(
    "short-series",
    "warn",
    "A series has fewer than six cycles, and is left out",
    "That is usual for a warm-up.",
    departure=True,
)
_DH, _DS, _HS = ("dumbbell", "hollow"), ("dumbbell", "solid"), ("hollow", "solid")
_position = partial(About, at_least=1, at_most=9999, convertible=False)


class PlacedCycle(Cycle):
    position_a: Annotated[float, _position("Position A")]
    position_b: Annotated[float, _position("Position B")]


class ConstantsInputs(ComparatorInputs):
    item: Annotated[
        ArtefactProperties,
        About("Artefacts", section=WEIGHTS),
        FromRegister(role="item", kinds=(ARTEFACTS.id,)),
    ]
    solid_position: Annotated[int, _position("Position of the solid cylinder", section=COMPARING)]
    hollow_position: Annotated[int, _position("Position of the hollow cylinder", section=COMPARING)]
    dumbbell_position: Annotated[int, _position("Position of the dumbbell", section=COMPARING)]
    chamber_pressure: ChamberPressure = None
    cycles: Annotated[
        list[PlacedCycle],
        Field(min_length=1, max_length=MOST_CYCLES),
        About(
            "ABBA cycles", section=READINGS, help="Number each series of cycles as a comparison of its own."
        ),
    ]


def model(inputs: ConstantsInputs, sources: Sources, report: Report) -> None:
    comparator = AtLoad(inputs.comparator, inputs.item.nominal_value, sources, report)
    means, listed = defaultdict(list), {}
    for number, rows in sorted(by_comparison(inputs.cycles, "cycles").items()):
        (b, a), [difference] = _pair(inputs, rows), differences(rows, "ABBA")
        listed[number - 1] = _listed(f"{b.capitalize()} − {a}", difference)
        if difference.count < FEWEST_CYCLES:
            report.flag(SHORT_SERIES, f"no. {number}")
            continue
        comparator.admit(difference)
        pair, sign = ((b, a), 1) if (b, a) in (_DH, _DS, _HS) else ((a, b), -1)
        means[pair].append(sign * difference.mean)

    found = {pair: _constant(pair, series, sources) for pair, series in means.items() if len(series) > 1}
    if _DH not in found:
        raise InvalidInputError.at(
            "cycles", "needs at least two series of six cycles, of the dumbbell against the hollow cylinder"
        )
    if len(found) == 3:
        closure = found[_HS] + found[_DH] - found[_DS]
        report.figures["closure"] = Fact(
            label="Closure of the three differences",
            value=closure.value,
            U=2 * closure.u,
            unit="mg",
            digits=2,
        )
        if abs(closure.value) > 2 * closure.u + 1e-12:
            report.flag(checks.CLOSURE)
    constants = {pair: constant + comparator.resolution("-".join(pair)) for pair, constant in found.items()}
    report.result("buoyancy_constant", BUOYANCY_CONSTANT, constants[_DH])
    if _DS in constants:
        report.result("sorption_constant", SORPTION_CONSTANT, constants[_DS])
    report.offer(
        "item", ArtefactConstants, buoyancy_constant=constants[_DH], sorption_constant=constants.get(_DS)
    )
    report.listing("series", "Series", listed)
    handling.check_vacuum(inputs.chamber_pressure, inputs.limits, report)
    check_logs(inputs, report)


def _pair(inputs: ConstantsInputs, rows: Rows) -> tuple[str, str]:
    """B and A."""
    names = {
        inputs.solid_position: "solid",
        inputs.hollow_position: "hollow",
        inputs.dumbbell_position: "dumbbell",
    }
    if len(names) < 3:
        raise InvalidInputError.at(
            "dumbbell_position", "must differ from the other two, and they from each other"
        )
    pairs = []
    for path, cycle in rows:
        assert isinstance(cycle, PlacedCycle)
        for field, position in (("position_a", cycle.position_a), ("position_b", cycle.position_b)):
            if position not in names:
                raise InvalidInputError.at(f"{path}.{field}", "holds none of the artefacts")
        pairs.append((names[int(cycle.position_b)], names[int(cycle.position_a)]))
        if pairs[-1] != pairs[0] or cycle.position_a == cycle.position_b:
            raise InvalidInputError.at(
                f"{path}.position_b", "must differ from A, and stay the same throughout a series"
            )
    return pairs[0]


def _constant(pair: tuple[str, str], series: list[float], sources: Sources) -> Uncertain:
    label = "Scatter between the series"
    return sources.mean_of("-".join(pair), label, series).as_input(label, "mg")


def _listed(name: str, difference: Difference) -> dict[str, Text]:
    deviation = difference.standard_deviation
    return {
        "B less A": name,
        "Cycles": str(difference.count),
        "Mean": Fact(value=difference.mean, unit="mg", decimals=5),
        "s of a cycle": "–" if deviation is None else Fact(value=1000 * deviation, unit="µg", decimals=2),
        "Used": "Yes" if difference.count >= FEWEST_CYCLES else "No",
    }


METHOD = Method(
    id="mass-artefact-vacuum-constants",
    version=1,
    title="Vacuum constants of the artefacts",
    summary="The differences of dumbbell, hollow and solid cylinder in vacuum, from a comparator's log.",
    document="Measurement protocol",
    inputs=ConstantsInputs,
    model=model,
    checks=(*checks.WEIGHING_CHECKS, SHORT_SERIES, checks.CLOSURE),
    example=examples.vacuum_constants,
)
