"""Any measurement model, typed as equations."""

import itertools
import statistics
from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.formula import syntax
from gaugebook.methods.formula.blind_spots import BLIND, check_blind_spots
from gaugebook.methods.formula.equations import Equations, Given, from_si, unit_at
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError, as_invalid_input
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.correlated import correlate
from gaugebook.metrology.uncertain import Uncertain

MOST_INPUTS = 100

ABSOLUTE = Check(
    "celsius-absolute",
    "warn",
    "A temperature in °C is multiplied as an absolute one, t + 273.15 K",
    "For its value in °C, write (t - 0[°C]).",
)
UNUSED = Check("unused-input", "warn", "An input appears in no equation", "Look for a misspelt name.")

_MODEL, _QUANTITIES = Section(10, "Model"), Section(20, "Inputs")
_CORRELATIONS = Section(30, "Correlations", folded=True)
_UNITS = Section(40, "Units of the results", folded=True)

AnyQuantity = Annotated[Quantity, About("Quantity", any_unit=True)]


class StatedCorrelation(Form):
    a: Annotated[str, About("One input")]
    b: Annotated[str, About("The other")]
    r: Annotated[float, About("Coefficient", symbol="r", at_least=-1, at_most=1)]


class FormulaInputs(MethodInputs):
    model: Annotated[
        str,
        About(
            "Equations",
            control="equations",
            longest=syntax.LONGEST,
            section=_MODEL,
            help="One on each line. Powers are ^ or **, and a number takes its unit in brackets: 20[°C].",
        ),
    ]
    quantities: Annotated[
        dict[str, AnyQuantity], Field(max_length=MOST_INPUTS), About("Inputs", section=_QUANTITIES)
    ] = {}
    correlations: Annotated[
        list[StatedCorrelation], Field(max_length=500), About("Stated correlations", section=_CORRELATIONS)
    ] = []
    joint_observations: Annotated[
        list[str],
        Field(max_length=MOST_INPUTS),
        About(
            "Inputs that were read together",
            section=_CORRELATIONS,
            help="Their readings give their correlation.",
        ),
    ] = []
    units: Annotated[
        dict[str, str], Field(max_length=syntax.MOST_EQUATIONS), About("Units", section=_UNITS)
    ] = {}


def model(inputs: FormulaInputs, sources: Sources, report: Report) -> None:
    given = {}
    for name, quantity in inputs.quantities.items():
        if not syntax.NAME.fullmatch(name):
            raise InvalidInputError.at(
                "quantities", f"“{name[:40]}” is not a name: use letters, digits and _"
            )
        given[name] = Given(quantity.unit or "", unit_at(f"quantities.{name}.unit", quantity.unit or ""))
    equations = Equations("model", inputs.model, given)
    if unknown := inputs.units.keys() - set(equations.results):
        raise InvalidInputError.at("units", f"“{min(unknown)[:40]}” is not a result")

    numbers = equations.solve(_correlated(inputs, sources))
    for name in equations.results:
        output = equations.output(name, inputs.units.get(name), f"units.{name}")
        report.result(
            name, Measurand(label=name, symbol=name, unit=output.text), from_si(numbers[name], output.unit)
        )
    report.correlate_all(equations.results)
    for name in equations.unused:
        report.flag(UNUSED, name)
    for name in equations.using_absolute_temperature:
        report.flag(ABSOLUTE, name)
    check_blind_spots(inputs, [numbers[name] for name in equations.results], report)


def _correlated(inputs: FormulaInputs, sources: Sources) -> dict[str, Uncertain]:
    numbers = {name: sources.take(quantity) for name, quantity in inputs.quantities.items()}
    if not inputs.correlations and not inputs.joint_observations:
        return numbers
    from scipy.sparse.csgraph import connected_components  # Takes 12 MB, and few formulas get here.

    names = list(numbers)
    matrix, linked = np.eye(len(names)), np.zeros((len(names), len(names)), dtype=bool)
    for field, a, b, r in (*_stated(inputs), *_observed(inputs)):
        first, second = names.index(a), names.index(b)
        if a == b or linked[first, second]:
            raise InvalidInputError.at(field, f"the correlation of {a} and {b} is already known")
        # Means of one sample stay one group for Welch-Satterthwaite, even if their r happens to be 0.
        if numbers[a].u and numbers[b].u and (r or field == "joint_observations"):
            matrix[first, second] = matrix[second, first] = r
            linked[first, second] = linked[second, first] = True
    _, groups = connected_components(linked, directed=False)
    for group in set(groups):
        members = np.flatnonzero(groups == group)
        if len(members) > 1:
            chosen = [names[index] for index in members]
            with as_invalid_input("correlations"):
                joined = correlate([numbers[name] for name in chosen], matrix[np.ix_(members, members)])
            numbers.update(zip(chosen, joined, strict=True))
    return numbers


def _stated(inputs: FormulaInputs) -> Iterator[tuple[str, str, str, float]]:
    for index, stated in enumerate(inputs.correlations):
        for side, name in (("a", stated.a), ("b", stated.b)):
            if name not in inputs.quantities:
                raise InvalidInputError.at(f"correlations.{index}.{side}", f"“{name}” is not an input")
        yield f"correlations.{index}", stated.a, stated.b, stated.r


def _observed(inputs: FormulaInputs) -> Iterator[tuple[str, str, str, float]]:
    series = {}
    for name in inputs.joint_observations:
        observations = inputs.quantities[name].observations if name in inputs.quantities else None
        if not observations:
            raise InvalidInputError.at(
                "joint_observations", f"“{name[:40]}” is not an input with observations"
            )
        series[name] = [index for index, each in enumerate(observations) if each and not each.excluded]
    for a, b in itertools.combinations(series, 2):
        if series[a] != series[b]:
            raise InvalidInputError.at(
                "joint_observations", f"{a} and {b} need a reading each from the same moments"
            )
        first, second = inputs.quantities[a], inputs.quantities[b]
        if first.standard_uncertainty and second.standard_uncertainty:
            yield "joint_observations", a, b, statistics.correlation(first.readings, second.readings)


def example() -> dict[str, Any]:
    """JCGM 100 H.2: resistance and reactance from one set of readings."""
    return {
        "model": "R = V/I*cos(phi)\nX = V/I*sin(phi)\nZ = V/I",
        "quantities": {
            "V": {"observations": [5.007, 4.994, 5.005, 4.990, 4.999], "unit": "V"},
            "I": {"observations": [19.663, 19.639, 19.640, 19.685, 19.678], "unit": "mA"},
            "phi": {"observations": [1.0456, 1.0438, 1.0468, 1.0428, 1.0433], "unit": "rad"},
        },
        "joint_observations": ["V", "I", "phi"],
    }


METHOD = Method(
    id="formula",
    version=1,
    title="Your own formula",
    summary="Results, budgets and correlations of any equations, to first order and by Monte Carlo.",
    standard="JCGM 100, 101 and 102",
    kind="calculator",
    inputs=FormulaInputs,
    model=model,
    checks=(UNUSED, BLIND, ABSOLUTE),
    example=example,
)
