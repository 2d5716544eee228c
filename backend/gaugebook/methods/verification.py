"""What verifications share: checklists, and operations that are done in order until one fails."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeVar

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Fact
from gaugebook.methods.fields import fields_of
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError, Problem
from gaugebook.methods.report import Check, Report, Text

Found = TypeVar("Found")
Answer = Literal["yes", "no", "not-applicable"] | None

UNANSWERED = Check("checklist-open", "block", "A line of a checklist has no answer", "Answer it.")
_ANSWERS = {"yes": "Yes", "no": "No", "not-applicable": "Does not apply"}
_OUTCOMES = {"pass": "Passed", "fail": "Failed", "not-performed": "Not performed"}


def question(label: str, *, optional: bool = False) -> About:
    """A line of a checklist, worded so that “yes” passes. An optional one need not apply to every item."""
    choices = {answer: text for answer, text in _ANSWERS.items() if optional or answer != "not-applicable"}
    return About(label, control="outcome", choices=choices)


class Operations:
    """Once the item has failed, an operation whose readings are missing counts as not performed."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._rows: dict[int, dict[str, Text]] = {}
        self._answers: dict[int, dict[str, Text]] = {}
        self._unanswered: list[str] = []

    def go_through(self, title: str, checklist: Form, failed: Check) -> None:
        def check() -> None:
            for spec in fields_of(type(checklist)):
                answer = getattr(checklist, spec.name)
                if answer == "no":
                    self._report.flag(failed, f"“{spec.about.label}”")
                if answer is None:
                    self._unanswered.append(f"“{spec.about.label}”")
                else:
                    self._answers[len(self._answers)] = {
                        "Requirement": spec.about.label,
                        "Met": _ANSWERS[answer],
                    }

        answered = any(getattr(checklist, spec.name) for spec in fields_of(type(checklist)))
        if answered or not self._report.rejections:
            self.perform(title, check)
        else:
            self._note(title, "not-performed")

    def perform(
        self, title: str, operation: Callable[[], Found], needs: Mapping[str, Any] | None = None
    ) -> Found | None:
        """`needs` has what the operation cannot do without, by the field that it comes from."""
        before = self._report.rejections
        if missing := [field for field, value in (needs or {}).items() if value is None or value in ([], {})]:
            if not before:
                raise InvalidInputError(Problem(field, "is required") for field in missing)
            self._note(title, "not-performed")
            return None
        found = operation()
        self._note(title, "fail" if self._report.rejections > before else "pass")
        return found

    def finish(self, conclusion: str) -> None:
        if not self._report.rejections:
            for line in self._unanswered:
                self._report.flag(UNANSWERED, line)
        self._report.conclusion = conclusion
        self._report.listing("operations", "Operations", self._rows)
        self._report.listing("checklist", "Checklist", self._answers, annex=True)

    def _note(self, title: str, outcome: str) -> None:
        self._rows[len(self._rows)] = {
            "Operation": title,
            "Outcome": Fact(text=_OUTCOMES[outcome], code=outcome),
        }
