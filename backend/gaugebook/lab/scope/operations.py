import contextlib
import datetime
from collections.abc import Mapping
from typing import Any

from sqlalchemy import or_, select

from gaugebook.formats.typography import shown_unit
from gaugebook.lab.accounts.tables import User
from gaugebook.lab.errors import ForbiddenError
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.lookup import family_of, newest_of
from gaugebook.lab.scope.schemas import (
    NewScopeEntry,
    ResultChoice,
    ScopeEntryData,
    ScopeEntryView,
    ScopeQuery,
)
from gaugebook.lab.scope.tables import ScopeEntry
from gaugebook.lab.views import as_views, revised
from gaugebook.methods.fields import fields_of
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Report
from gaugebook.methods.scope import Capability, Condition, check_conditions, smallest_of, variables_of
from gaugebook.metrology.notation import write_plain

_CHOOSING = ("measurand", "basis")


def list_scope(actor: Actor, query: ScopeQuery) -> Page[ScopeEntryView]:
    with actor.reading() as work:
        return page_of_rows(work, ScopeEntry, query, as_views(ScopeEntryView))


def get_scope_entry(actor: Actor, entry_id: int) -> ScopeEntryView:
    with actor.reading() as work:
        return ScopeEntryView.model_validate(work.get(ScopeEntry, entry_id))


def create_scope_entry(actor: Actor, data: NewScopeEntry) -> ScopeEntryView:
    with actor.changing(Permission.ADMINISTER, "scope.create") as work:
        return _saved(work, ScopeEntry(method=family_of(data.method)), data)


def update_scope_entry(actor: Actor, entry_id: int, changes: Mapping[str, Any]) -> ScopeEntryView:
    with actor.changing(Permission.ADMINISTER, "scope.update") as work:
        entry = work.revise(ScopeEntry, entry_id)
        return _saved(work, entry, revised(ScopeEntryData, entry, changes))


def list_results(actor: Actor, method_id: str) -> list[ResultChoice]:
    with actor.reading() as work:
        choices = {}
        for report in _reports(newest_of(work, method_id)):
            for name, each in report.measured.items():
                if each.certified and each.key not in choices:
                    variables = {
                        key: (of.label, shown_unit(of)) for key, (of, _) in variables_of(report, name).items()
                    }
                    choices[each.key] = ResultChoice(
                        name=each.key,
                        label=each.measurand.label,
                        unit=shown_unit(each.measurand),
                        variables=variables,
                        categories={
                            key: (of.label, dict(of.choices)) for key, of in report.categories.items()
                        },
                    )
        return list(choices.values())


def scope_on(work: Work, method_id: str, first: datetime.date, last: datetime.date) -> list[Capability]:
    entries = select(ScopeEntry).where(
        ScopeEntry.method == family_of(method_id),
        or_(ScopeEntry.valid_from.is_(None), ScopeEntry.valid_from <= first),
        or_(ScopeEntry.valid_until.is_(None), ScopeEntry.valid_until >= last),
    )
    return [
        Capability.model_validate(each.capability)
        for each in work.session.scalars(entries.order_by(ScopeEntry.id))
    ]


def is_authorised(work: Work, user: User, method_id: str, *, to_approve: bool = False) -> bool:
    allowed = user.approves if to_approve else user.performs
    return not work.settings.requires_authorisation or family_of(method_id) in allowed


def require_authorised(work: Work, method_id: str, *, to_approve: bool = False) -> None:
    if work.user.id and not is_authorised(
        work, work.get(User, work.user.id), method_id, to_approve=to_approve
    ):
        raise ForbiddenError(
            f"You are not authorised to {'approve' if to_approve else 'perform'} this method."
        )


def _reports(method: Method[Any]) -> list[Report]:
    """Of its example, and of that with each choice changed, since a choice can certify another result."""
    example, reports = method.example(), []
    choices = [
        {spec.name: each}
        for spec in fields_of(method.inputs)
        if spec.name in _CHOOSING
        for each in spec.about.choices
    ]
    for choice in ({}, *choices):
        with contextlib.suppress(InvalidInputError):
            reports.append(method.compute(example | choice).report)
    return reports


def _saved(work: Work, entry: ScopeEntry, data: ScopeEntryData) -> ScopeEntryView:
    method, capability = newest_of(work, entry.method), data.capability
    found = (
        (report, name)
        for report in _reports(method)
        for name, each in report.measured.items()
        if each.certified and each.key == capability.result
    )
    if not (example := next(found, None)):
        raise InvalidInputError.at("capability.result", "is not a result that this method certifies")
    report, name = example
    if capability.variable not in (variables := variables_of(report, name)):
        raise InvalidInputError.at("capability.variable", f"must be one of {', '.join(variables)}")
    try:
        check_conditions(capability, report, name)
        smallest_of(capability, report, name)
    except InvalidInputError as error:
        raise error.under("capability") from None
    only_for = ", ".join(_described(each, report, name) for each in capability.conditions)
    entry.title = f"{method.title}: {report.measured[name].measurand.label}" + (only_for and f" ({only_for})")
    entry.capability = capability.model_dump(mode="json")
    entry.valid_from, entry.valid_until = data.valid_from, data.valid_until
    return ScopeEntryView.model_validate(work.add(entry))


def _described(condition: Condition, report: Report, name: str) -> str:
    if category := report.categories.get(condition.variable):
        return category.choices[condition.value].lower()
    ends = (("from", condition.lower), ("up to", condition.upper))
    limits = (f"{word} {write_plain(end, condition.unit)}" for word, end in ends if end is not None)
    return " ".join([variables_of(report, name)[condition.variable][0].label.lower(), *limits])
