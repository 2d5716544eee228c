"""A laboratory's scope: the smallest U that it may state for a result, and over which range."""

import itertools
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Cell, Measurand, ScopeCoverage
from gaugebook.methods.form import Form
from gaugebook.methods.formula.equations import calculate, located, names_in
from gaugebook.methods.formula.syntax import CONSTANTS, parse_expression
from gaugebook.methods.problems import InvalidInputError, all_problems
from gaugebook.methods.report import Report
from gaugebook.metrology.coverage import TWO_SIGMA, coverage_factor
from gaugebook.metrology.rounding import round_uncertainty, to_decimal
from gaugebook.metrology.uncertain import Uncertain
from gaugebook.metrology.units import convert

NOMINAL = "nominal_value"
_FORMS = {
    "value": "One value",
    "linear": "A table, interpolated",
    "steps": "A table, each value holding up to its point",
    "formula": "A formula in x",
}
_range = partial(About, section=Section(20, "Range"), convertible=False)
_ONLY_FOR = Section(25, "Only for, such as one gas or a band of frequencies", folded=True)
_cmc = partial(About, section=Section(30, "Smallest expanded uncertainty (CMC)"), convertible=False)


class CapabilityPoint(Form):
    at: Annotated[float, About("Point", symbol="x", convertible=False)]
    uncertainty: Annotated[float, About("CMC", above=0, convertible=False)]


class Condition(Form):
    """It has a `value` for a category such as the gas, and limits for a quantity such as the frequency."""

    variable: Annotated[str, About("Of")]
    value: Annotated[str, About("Is")] = ""
    lower: Annotated[float | None, About("Or from", convertible=False)] = None
    upper: Annotated[float | None, About("Up to and including", convertible=False)] = None
    unit: Annotated[str, About("Unit", longest=40)] = ""

    @model_validator(mode="after")
    def _is_a_value_or_a_range(self) -> Self:
        if bool(self.value) == ((self.lower, self.upper) != (None, None)):
            raise InvalidInputError.at("value", "needs either this or limits, and not both")
        if self.lower is not None and self.upper is not None and self.upper < self.lower:
            raise InvalidInputError.at("upper", "must not be below the start of the range")
        return self

    def holds_for(self, variable: tuple[Measurand, float]) -> bool:
        x = _in_unit("unit", variable, self.unit)
        return (self.lower is None or self.lower <= x) and (self.upper is None or x <= self.upper)


class Capability(Form):
    result: Annotated[str, About("Result", help="Its name, or that of its column.")]
    variable: Annotated[str, _range("Range of x", help="A column of the result's row, or a result.")]
    lower: Annotated[float, _range("From")]
    upper: Annotated[float, _range("Up to and including")]
    range_unit: Annotated[str, _range("Unit of x", longest=40)] = ""
    conditions: Annotated[
        list[Condition],
        Field(max_length=20),
        About("Conditions", section=_ONLY_FOR, help="Of several on one thing, any one is enough."),
    ] = []
    form: Annotated[str, _cmc("Given as", choices=_FORMS)] = "value"
    unit: Annotated[
        str,
        _cmc("Unit", longest=40, help="% is of x, if x is the same kind of quantity, or else of the result."),
    ] = ""
    value: Annotated[float | None, _cmc("Value", above=0, shown_for={"form": ("value",)})] = None
    formula: Annotated[
        str, _cmc("Formula", shown_for={"form": ("formula",)}, help="In plain numbers: 0.002 + 1e-4*x")
    ] = ""
    points: Annotated[
        list[CapabilityPoint], Field(max_length=200), _cmc("Table", shown_for={"form": ("linear", "steps")})
    ] = []

    @model_validator(mode="after")
    def _covers_its_range(self) -> Self:
        if self.upper < self.lower:
            raise InvalidInputError.at("upper", "must not be below the start of the range")
        needed = self.form if self.form in ("value", "formula") else "points"
        if not getattr(self, needed):
            raise InvalidInputError.at(needed, "is required")
        if needed == "points":
            if any(later.at <= earlier.at for earlier, later in itertools.pairwise(self.points)):
                raise InvalidInputError.at("points", "must be in rising order")
            if self.points[-1].at < self.upper or (self.form == "linear" and self.points[0].at > self.lower):
                raise InvalidInputError.at("points", "must cover the whole range")
        for end in (self.lower, self.upper):
            self.at(end)
        return self

    def at(self, x: float) -> float:
        if self.form == "linear":
            return float(
                np.interp(x, [each.at for each in self.points], [each.uncertainty for each in self.points])
            )
        if self.form == "steps":
            return next(each.uncertainty for each in self.points if x <= each.at)
        return self._by_formula(x) if self.form == "formula" else self.value or 0.0

    def _by_formula(self, x: float) -> float:
        with located("formula", self.formula):
            expression = parse_expression(self.formula)
            if unknown := set(names_in(expression)) - {"x", *CONSTANTS}:
                raise InvalidInputError.at("formula", f"may use only x, and not “{min(unknown)}”")
            if "[" in self.formula:
                raise InvalidInputError.at("formula", "takes plain numbers, in the units that are named here")
            size = calculate(expression, {"x": Uncertain(x)}).value
        if not 0 < size < 1e60:
            raise InvalidInputError.at("formula", "must be above 0 over the whole range")
        return size


def variables_of(report: Report, name: str) -> dict[str, tuple[Measurand, float]]:
    """What the range of this result's CMC can be stated in, by name: the likeliest first."""
    measured, prefix = report.measured[name], name.removesuffix(report.measured[name].key)
    found = {}
    for table in report.tables:
        index = (measured.row or 0) - 1
        if prefix == f"{table.name}.{index}." and (nominal := table.nominals.get(index)):
            found[NOMINAL] = (
                Measurand(label="Nominal value", symbol="", unit=nominal.unit),
                float(nominal.value),
            )
    first = measured.place or measured
    for each in (first, *(each for other, each in report.measured.items() if other == prefix + each.key)):
        found[each.key] = (each.measurand, each.number.value)
    return found


def scoping_of(
    report: Report, scope: Sequence[Capability], cells: Mapping[str, Cell], probability: float
) -> dict[str, ScopeCoverage]:
    """Of each certified result. Where two ranges meet, the larger CMC holds."""
    # A CMC is stated for about 95 %.
    scale = 1.0 if 0.95 <= probability <= TWO_SIGMA + 1e-6 else coverage_factor(None, probability) / 2
    found = {}
    for name, measured in report.measured.items():
        if measured.certified:
            fitting = (smallest_of(each, report, name) for each in scope if each.result == measured.key)
            cmc = max((scale * each for each in fitting if each), default=None)
            floor = float(round_uncertainty(cmc, "up")) if cmc else None
            computed = cells[name].U
            found[name] = ScopeCoverage(cmc=floor, computed_U=computed, floor_applied=computed < (floor or 0))
    return found


def smallest_of(capability: Capability, report: Report, name: str) -> float | None:
    """The CMC in the result's own unit, or None outside the range.

    Raises InvalidInputError if units clash.
    """
    if not (variable := variables_of(report, name).get(capability.variable)):
        return None
    result, x = report.measured[name], _in_unit("range_unit", variable, capability.range_unit)
    one = _unit_of(capability, result.measurand, result.number.value, variable)
    is_covered = capability.lower <= x <= capability.upper and all(
        _meets(capability.conditions, each.variable, report, name) for each in capability.conditions
    )
    return one * capability.at(x) if is_covered else None


def check_conditions(capability: Capability, report: Report, name: str) -> None:
    """Raises InvalidInputError for a condition that this result could never be judged by."""
    variables = variables_of(report, name)
    with all_problems() as under:
        for index, each in enumerate(capability.conditions):
            with under(f"conditions.{index}"):
                if category := report.categories.get(each.variable):
                    if each.value not in category.choices:
                        raise InvalidInputError.at("value", f"must be one of {', '.join(category.choices)}")
                elif each.variable not in variables:
                    known = ", ".join([*report.categories, *variables])
                    raise InvalidInputError.at("variable", f"must be one of {known}")
                elif each.value:
                    raise InvalidInputError.at("value", "must be empty: a quantity takes limits")
                else:
                    each.holds_for(variables[each.variable])


def _meets(conditions: Sequence[Condition], on: str, report: Report, name: str) -> bool:
    alternatives = [each for each in conditions if each.variable == on]
    if category := report.categories.get(on):
        row = report.measured[name].row
        # A result of the whole run rests on all of its rows.
        found = {value for number, value in category.by_row.items() if row in (None, number)}
        return bool(found) and found <= {each.value for each in alternatives}
    variable = variables_of(report, name).get(on)
    return variable is not None and any(each.holds_for(variable) for each in alternatives)


def _in_unit(field: str, variable: tuple[Measurand, float], unit: str) -> float:
    of, value = variable
    return float(to_decimal(_converted(field, value, of.unit, unit, difference=False), 12))


def _unit_of(capability: Capability, of: Measurand, value: float, variable: tuple[Measurand, float]) -> float:
    if capability.unit != "%" or of.percent or of.unit == "%":
        return _converted("unit", 1.0, capability.unit, of.unit, difference=True)
    try:
        return abs(convert(variable[1], variable[0].unit, of.unit, difference=True)) / 100
    except ValueError:
        return abs(value) / 100


def _converted(field: str, value: float, source: str, target: str, *, difference: bool) -> float:
    try:
        return convert(value, source, target, difference=difference)
    except ValueError as error:
        raise InvalidInputError.at(field, f"does not fit, in the laboratory's scope: {error}") from None
