"""The declaration of a method, and its evaluation."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from pydantic import BaseModel

from gaugebook.methods import conformity, simulation
from gaugebook.methods.about import About
from gaugebook.methods.assembly import FEW_DEGREES, Computation
from gaugebook.methods.evaluation import Evaluation, Fact
from gaugebook.methods.fields import fields_of
from gaugebook.methods.form import Form
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import as_invalid_input, validate
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.readings import exclusions
from gaugebook.methods.report import Check, Report
from gaugebook.methods.scope import Capability
from gaugebook.methods.sources import Sources
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.monte_carlo import Progress

Inputs = TypeVar("Inputs", bound=Form)
MethodKind = Literal["calibration", "calculator"]


@dataclass(frozen=True, kw_only=True)
class Method(Generic[Inputs]):
    id: str
    version: int
    """Raise it with every change that can alter a result."""
    title: str
    summary: str
    standard: str = ""
    kind: MethodKind = "calibration"
    document: str = "Calibration certificate"
    """The title of what it issues."""
    is_verification: bool = False
    """It ends in a verdict, which its document puts first."""
    inputs: type[Inputs]
    model: Callable[[Inputs, Sources, Report], None]
    checks: tuple[Check, ...] = ()
    example: Callable[[], dict[str, Any]]
    procedure: dict[str, Any] | None = None
    """The definition of a laboratory's own procedure, which its certificates keep."""

    @property
    def item_kinds(self) -> tuple[str, ...]:
        """The kinds of equipment that it calibrates. A calibration method that names none takes any."""
        specs = [each for spec in fields_of(self.inputs) for each in (spec, *spec.children)]
        slots = [spec.register for spec in specs if spec.register and spec.register.role == "item"]
        return tuple(dict.fromkeys(kind for slot in slots for kind in slot.kinds))

    def calibrates(self, equipment_kind: str) -> bool:
        return self.kind == "calibration" and equipment_kind in (self.item_kinds or [equipment_kind])

    @property
    def all_checks(self) -> tuple[Check, ...]:
        return (*self.checks, *simulation.CHECKS, *conformity.CHECKS, FEW_DEGREES)

    def compute(
        self,
        document: dict[str, Any],
        *,
        namespace: str = "evaluation",
        influences: Iterable[Influence] = (),
        scope: Sequence[Capability] = (),
        progress: Progress = lambda done: None,
    ) -> Computation:
        """Raises InvalidInputError. Ids of new influences start with `namespace`."""
        inputs, report = validate(self.inputs, document), Report()
        # A method with no uncertain result has no use for these.
        options = inputs if isinstance(inputs, MethodInputs) else MethodInputs()
        with as_invalid_input():
            self.model(inputs, Sources(inputs, namespace, {each.id: each for each in influences}), report)
            simulated = None
            if options.monte_carlo and any(each.certified for each in report.measured.values()):
                simulated = simulation.run_monte_carlo(
                    report, options.monte_carlo, options.probability, progress
                )
        return Computation(
            method=self.id,
            method_version=self.version,
            checks=self.checks,
            namespace=namespace,
            options=options,
            scope=scope,
            report=report,
            facts=[*printed_facts(inputs), *report.facts],
            exclusions=list(exclusions(self.inputs, document)),
            simulated=simulated,
        )

    def evaluate(
        self,
        document: dict[str, Any],
        *,
        influences: Iterable[Influence] = (),
        scope: Sequence[Capability] = (),
    ) -> Evaluation:
        return self.compute(document, influences=influences, scope=scope).evaluation()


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
