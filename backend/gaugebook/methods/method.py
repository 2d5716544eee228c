"""The declaration of a method, and its evaluation."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Generic, Literal, Self, TypeVar

from pydantic import BaseModel, model_validator

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Evaluation, Fact
from gaugebook.methods.fields import fields_of
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError, validate
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.readings import exclusions
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.coverage import TWO_SIGMA
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.uncertain import UndefinedError

COVERAGE = Section(90, "Coverage", folded=True)


class MethodInputs(Form):
    coverage_probability: Annotated[
        float | None,
        About(
            "Coverage probability", at_least=0.5, at_most=0.9999, help="95.45 % if empty.", section=COVERAGE
        ),
    ] = None
    coverage_factor: Annotated[
        float | None,
        About(
            "Fixed coverage factor",
            at_least=1,
            at_most=10,
            help="In place of a probability.",
            section=COVERAGE,
        ),
    ] = None

    @model_validator(mode="after")
    def _has_one_coverage(self) -> Self:
        if self.coverage_probability and self.coverage_factor:
            raise InvalidInputError.at("coverage_factor", "give a coverage probability or a factor, not both")
        return self


Inputs = TypeVar("Inputs", bound=MethodInputs)


@dataclass(frozen=True, kw_only=True)
class Method(Generic[Inputs]):
    id: str
    version: int
    """Raise it with every change that can alter a result."""
    title: str
    summary: str
    standard: str
    kind: Literal["calibration", "calculator"] = "calibration"
    inputs: type[Inputs]
    model: Callable[[Inputs, Sources, Report], None]
    checks: tuple[Check, ...]
    example: Callable[[], dict[str, Any]]

    @property
    def item_kinds(self) -> tuple[str, ...]:
        """The kinds of equipment that it calibrates."""
        specs = [each for spec in fields_of(self.inputs) for each in (spec, *spec.children)]
        slots = [spec.register for spec in specs if spec.register and spec.register.role == "item"]
        return tuple(dict.fromkeys(kind for slot in slots for kind in slot.kinds))

    def evaluate(
        self, document: dict[str, Any], *, namespace: str = "evaluation", influences: Iterable[Influence] = ()
    ) -> Evaluation:
        """Raises InvalidInputError. Ids of new influences start with `namespace`."""
        inputs = validate(self.inputs, document)
        probability = inputs.coverage_probability or TWO_SIGMA
        report = Report(probability, inputs.coverage_factor)
        try:
            self.model(inputs, Sources(inputs, namespace, {each.id: each for each in influences}), report)
        except UndefinedError as error:
            raise InvalidInputError.at("", str(error)) from None
        except (OverflowError, ZeroDivisionError):
            raise InvalidInputError.at("", "a value is too large or too small to calculate with") from None
        flagged = sorted(report.flagged, key=lambda check: (check.severity, self.checks.index(check)))
        return Evaluation(
            method=self.id,
            method_version=self.version,
            coverage_probability=None if inputs.coverage_factor else probability,
            results=report.results,
            correlations=report.correlations,
            checks=[check.found(*report.flagged[check]) for check in flagged],
            tables=report.tables,
            plots=report.plots,
            facts=[*printed_facts(inputs), *report.facts],
            exclusions=list(exclusions(self.inputs, document)),
            offers=report.offers,
        )


def printed_facts(form: BaseModel) -> Iterator[Fact]:
    for spec in fields_of(type(form)):
        value = getattr(form, spec.name)
        if isinstance(value, BaseModel) and not isinstance(value, Quantity):
            yield from printed_facts(value)
        elif spec.about.printed and value not in (None, ""):
            yield fact_of(spec.about, value, spec.about.printed)


def fact_of(about: About, value: Any, heading: str) -> Fact:
    fact = Fact(heading=heading, label=about.label, unit=about.unit)
    if isinstance(value, Quantity):
        expanded = 2 * value.standard_uncertainty or None
        return fact.model_copy(
            update={"value": value.estimate, "U": expanded, "unit": value.unit or about.unit}
        )
    if isinstance(value, bool):
        return fact.model_copy(update={"text": "Yes" if value else "No"})
    if isinstance(value, int | float):
        return fact.model_copy(update={"value": value})
    return fact.model_copy(update={"text": about.choices.get(value, str(value))})
