"""Runs the cases in the JSON files beside this module, and in the `validation` folder of each plug-in."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Annotated, Any, Literal

from pydantic import Field, RootModel

from gaugebook.methods.catalogue import method_named, plugins
from gaugebook.methods.evaluation import Evaluation, Frozen
from gaugebook.methods.plugins import Plugin
from gaugebook.methods.problems import InvalidInputError, validate

BASES = {
    "published": "published",
    "recalled": "published, not looked up",
    "computed": "computed independently",
}


class Expectation(Frozen):
    expected: float | str
    tolerance: float = 0.0
    basis: Literal["published", "recalled", "computed"]


class Case(Frozen):
    id: str
    source: str
    method: str
    inputs: dict[str, Any]
    figures: Annotated[dict[str, Expectation], Field(min_length=1)]
    """By the names that `figures_of` gives. `refusal` is a part of the message that refuses the inputs."""


_CaseFile = RootModel[list[Case]]


class Obstacle(Case):
    """Stands for the cases of a plug-in that cannot be run, and fails in their place."""

    cause: str


@dataclass(frozen=True)
class Comparison:
    name: str
    expectation: Expectation
    obtained: float | str

    @property
    def passed(self) -> bool:
        expected = self.expectation.expected
        if self.name == "refusal":
            return str(expected) in str(self.obtained)
        if isinstance(expected, str) or isinstance(self.obtained, str):
            return self.obtained == expected
        return abs(self.obtained - expected) <= self.expectation.tolerance


@dataclass(frozen=True)
class Outcome:
    case: Case
    comparisons: list[Comparison]
    evaluation: Evaluation | None = None

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.comparisons)


def all_cases() -> list[Case]:
    return [*_cases_in(files(__package__)), *(case for each in plugins() for case in _cases_of(each))]


def _cases_in(folder: Traversable) -> Iterator[Case]:
    for path in sorted((each for each in folder.iterdir() if each.name.endswith(".json")), key=str):
        try:
            yield from validate(_CaseFile, json.loads(path.read_text("utf-8"))).root
        except ValueError as error:
            raise ValueError(f"{path.name} is wrong: {error}") from None


def _cases_of(plugin: Plugin) -> list[Case]:
    def obstacle(cause: str) -> Obstacle:
        figures = {"its cases": Expectation(expected="can be run", basis="computed")}
        return Obstacle(
            id=plugin.name, source=plugin.release, method="plug-in", inputs={}, figures=figures, cause=cause
        )

    if plugin.fault:
        return [obstacle(f"it is left out: {plugin.fault}")]
    folder = plugin.folder / "validation"
    try:
        cases = list(_cases_in(folder)) if folder.is_dir() else []
    except ValueError as error:
        return [obstacle(str(error))]
    bare = {method.id for method in plugin.declarations.methods} - {case.method for case in cases}
    return [*cases, *(obstacle(f"there is none for “{method}”") for method in sorted(bare))]


def run(case: Case) -> Outcome:
    if isinstance(case, Obstacle):
        return Outcome(case, [Comparison(name, each, case.cause) for name, each in case.figures.items()])
    evaluation = None
    try:
        evaluation = method_named(case.method).evaluate(case.inputs)
        obtained, missing = dict(figures_of(evaluation)), "no such figure"
    except InvalidInputError as error:
        obtained, missing = {"refusal": " ".join(str(error).split())}, f"refused: {error}"
    comparisons = [Comparison(name, each, obtained.get(name, missing)) for name, each in case.figures.items()]
    return Outcome(case, comparisons, evaluation)


def figures_of(evaluation: Evaluation) -> Iterator[tuple[str, float | str]]:
    for name, result in evaluation.results.items():
        yield from ((f"{name}.{part}", getattr(result, part)) for part in ("value", "u", "k", "U"))
        yield f"{name}.dof", "infinite" if result.dof is None else result.dof
        yield from ((f"{name}.share({row.label})", row.share) for row in result.budget)
        yield from ((f"{name}.contribution({row.label})", row.contribution) for row in result.budget)
        if drawn := result.monte_carlo:
            yield from (
                (f"{name}.monte_carlo.{part}", getattr(drawn, part)) for part in ("value", "u", "low", "high")
            )
            yield f"{name}.monte_carlo.half_width", (drawn.high - drawn.low) / 2
            yield f"{name}.monte_carlo.k", (drawn.high - drawn.low) / 2 / drawn.u if drawn.u else 0.0
            yield f"{name}.first_order", "confirmed" if drawn.confirms_first_order else "not confirmed"
        if result.conformity:
            yield from (
                (f"{name}.verdict", result.conformity.verdict),
                (f"{name}.risk", result.conformity.risk),
            )
    yield from ((f"r({each.a}, {each.b})", each.r) for each in evaluation.correlations)
    texts = {
        f"{table.name}.{row.number - 1}.{heading}": fact
        for table in evaluation.tables
        for row in table.rows
        for heading, fact in row.texts.items()
    }
    for name, fact in (evaluation.figures | texts).items():
        yield name, " ".join((fact.code or fact.text).split()) if fact.value is None else fact.value
    for severity in ("block", "reject", "warn"):
        yield (
            f"checks.{severity}",
            ", ".join(sorted(each.id for each in evaluation.checks if each.severity == severity)) or "none",
        )
