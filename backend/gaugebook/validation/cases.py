"""Runs the cases in the JSON files beside this module. Adding a file adds its cases."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files
from typing import Any, Literal

from gaugebook.methods.catalogue import method_named
from gaugebook.methods.evaluation import Evaluation, Frozen
from gaugebook.methods.problems import InvalidInputError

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
    figures: dict[str, Expectation]
    """By the names that `figures_of` gives. `refusal` is a part of the message that refuses the inputs."""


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

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.comparisons)


def all_cases() -> list[Case]:
    paths = sorted((each for each in files(__package__).iterdir() if each.name.endswith(".json")), key=str)
    return [Case.model_validate(case) for path in paths for case in json.loads(path.read_text("utf-8"))]


def run(case: Case) -> Outcome:
    try:
        obtained, missing = (
            dict(figures_of(method_named(case.method).evaluate(case.inputs))),
            "no such figure",
        )
    except InvalidInputError as error:
        obtained, missing = {"refusal": " ".join(str(error).split())}, f"refused: {error}"
    return Outcome(
        case, [Comparison(name, each, obtained.get(name, missing)) for name, each in case.figures.items()]
    )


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
