"""A hierarchy scheme: levels of standards, and which may pass the unit to which."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Evaluation, Finding
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError, require_distinct_names
from gaugebook.methods.report import Check
from gaugebook.methods.scope import NOMINAL
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.units import convert, parse_unit

TRANSFER = Check(
    "scheme-transfer",
    "block",
    "The hierarchy scheme does not permit this transfer",
    "Use a standard of a higher level.",
)
RANGE = Check(
    "scheme-range", "block", "A point lies outside the range of a level", "Exclude it, or correct the level."
)
ACCURACY = Check(
    "scheme-accuracy",
    "block",
    "The item falls short of the accuracy of its level",
    "Improve it, or give it a lower level.",
)
NO_LEVEL = Check(
    "scheme-level",
    "block",
    "The item's level is in no scheme that was in force",
    "Correct it in the register.",
)

_NAMES = "Names of results, figures or the item's properties."


class Level(Form):
    name: Annotated[str, About("Level", longest=80)]
    receives_by: Annotated[str, About("Receives the unit by")] = ""


class _OfLevel(Form):
    level: Annotated[str, About("Level")]
    label: Annotated[str, About("Quantity")]
    names: Annotated[list[str], Field(min_length=1, max_length=20), About("Applies to", help=_NAMES)]
    unit: Annotated[str, About("Unit", longest=40)] = ""

    @model_validator(mode="after")
    def _has_a_unit(self) -> Self:
        try:
            parse_unit(self.unit)
        except ValueError as error:
            raise InvalidInputError.at("unit", str(error)) from None
        return self


class Range(_OfLevel):
    lower: Annotated[float, About("From", convertible=False)]
    upper: Annotated[float, About("To", convertible=False)]

    def __str__(self) -> str:
        return f"{write_plain(self.lower, self.unit)} to {write_plain(self.upper, self.unit)}"


class Limit(_OfLevel):
    """Of a result it limits U; of a figure or a property, the value."""

    largest: Annotated[float, About("At most", above=0, convertible=False)]

    def __str__(self) -> str:
        return f"{self.label} ≤ {write_plain(self.largest, self.unit)}"


class Transfer(Form):
    source: Annotated[str, About("From the level")]
    target: Annotated[str, About("To the level")]
    methods: Annotated[list[str], Field(max_length=50), About("Only by these methods")] = []


class Scheme(Form):
    title: Annotated[str, About("Title")]
    source: Annotated[str, About("Where it comes from")] = ""
    unranked: Annotated[
        list[str],
        Field(max_length=20),
        About("Exempt", help="Methods, and worksheet fields, whose standards may be of any level."),
    ] = []
    levels: Annotated[
        list[Level],
        Field(min_length=1, max_length=30),
        About("Levels, from the top", section=Section(10, "Levels")),
    ]
    transfers: Annotated[
        list[Transfer], Field(max_length=300), About("Permitted transfers", section=Section(20, "Transfers"))
    ] = []
    ranges: Annotated[list[Range], Field(max_length=100), About("Ranges", section=Section(30, "Ranges"))] = []
    limits: Annotated[
        list[Limit], Field(max_length=100), About("Accuracy limits", section=Section(40, "Limits"))
    ] = []

    @model_validator(mode="after")
    def _names_its_own_levels(self) -> Self:
        require_distinct_names("levels", self.names)
        for table in ("transfers", "ranges", "limits"):
            for index, row in enumerate(getattr(self, table)):
                for field in ("source", "target") if table == "transfers" else ("level",):
                    if getattr(row, field) not in self.names:
                        raise InvalidInputError.at(f"{table}.{index}.{field}", "is not one of the levels")
        for index, transfer in enumerate(self.transfers):
            if self.names.index(transfer.source) >= self.names.index(transfer.target):
                raise InvalidInputError.at(f"transfers.{index}.target", "must be a lower level")
        return self

    @property
    def names(self) -> list[str]:
        return [each.name for each in self.levels]

    def check_transfer(self, level: str, method: str, standards: Mapping[str, str]) -> Iterator[Finding]:
        """`standards` has the level of each reference that is in this scheme, by its label."""
        permitted = {
            each.source
            for each in self.transfers
            if each.target == level and method in (each.methods or [method])
        }
        if not standards and any(each.target == level for each in self.transfers):
            yield TRANSFER.found(f"no reference has a level in “{self.title}”")
        if wrong := [
            f"from {label} ({own}) to {level}" for label, own in standards.items() if own not in permitted
        ]:
            yield TRANSFER.found(*wrong)

    def check_results(
        self,
        level: str,
        sources: Sequence[str],
        evaluation: Evaluation,
        row: str,
        properties: Mapping[str, Any],
    ) -> Iterator[Finding]:
        """Of the item whose results' names start with `row`."""
        for span in (each for each in self.ranges if each.level in (level, *sources)):
            places = _in_unit(span.unit, _values(evaluation, row, span.names))
            if outside := [
                each for each in places if not span.lower * (1 - 1e-9) <= each <= span.upper * (1 + 1e-9)
            ]:
                yield RANGE.found(f"{write_plain(outside[0], span.unit, 4)}, where {span.level} has {span}")
        for limit in (each for each in self.limits if each.level == level):
            sizes = _in_unit(limit.unit, _sizes(evaluation, row, limit, properties))
            if (largest := max(sizes, default=0)) > limit.largest * (1 + 1e-9):
                yield ACCURACY.found(f"{write_plain(largest, limit.unit, 3)}, where {level} has {limit}")


def _values(evaluation: Evaluation, row: str, names: Sequence[str]) -> Iterator[tuple[float, str]]:
    for name, result in evaluation.results.items():
        if name.startswith(row) and name.rpartition(".")[2] in names:
            yield result.value, result.unit
    for table in evaluation.tables if NOMINAL in names else ():
        for each in table.rows:
            if each.nominal and f"{table.name}.{each.number - 1}.".startswith(row):
                yield float(each.nominal.value), each.nominal.unit


def _sizes(
    evaluation: Evaluation, row: str, limit: Limit, properties: Mapping[str, Any]
) -> Iterator[tuple[float, str]]:
    for name, result in evaluation.results.items():
        if name.startswith(row) and name.rpartition(".")[2] in limit.names:
            is_relative = limit.unit == "%" and not result.percent and result.value
            yield (abs(result.U / result.value), "") if is_relative else (result.U, result.unit)
    for name in limit.names:
        if (figure := evaluation.figures.get(name)) and figure.value is not None:
            yield figure.value, figure.unit
        elif isinstance(properties.get(name), int | float):
            yield properties[name], limit.unit


def _in_unit(unit: str, quantities: Iterator[tuple[float, str]]) -> list[float]:
    """A name can stand for another kind of quantity in another method, which is then left aside."""
    converted = []
    for value, own in quantities:
        with contextlib.suppress(ValueError):
            converted.append(convert(value, own, unit))
    return converted
