"""What every page has: its visitor, the laboratory's settings and the templates."""

import datetime
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from fastapi import BackgroundTasks, Depends, Request
from fastapi import Query as FromQuery
from fastapi.responses import HTMLResponse
from jinja2 import PackageLoader
from pydantic import BaseModel

from gaugebook.formats.facts import fact_text
from gaugebook.formats.templating import environment
from gaugebook.lab.accounts import access
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.lists import Query
from gaugebook.lab.permissions import ROLE_NAMES, Permission
from gaugebook.lab.procedures.lookup import family_of
from gaugebook.lab.procedures.operations import list_methods
from gaugebook.lab.settings.operations import get_settings
from gaugebook.lab.settings.schemas import SettingsView
from gaugebook.lab.views import Reason
from gaugebook.methods.catalogue import equipment_kinds
from gaugebook.metrology.notation import write_plain
from gaugebook_web import wording
from gaugebook_web.forms import Described, describe, editing

TEMPLATES = environment(PackageLoader("gaugebook_web"))
TEMPLATES.globals.update(
    NOUNS=wording.NOUNS, ROLE_NAMES=ROLE_NAMES, equipment_kinds=equipment_kinds, REASON=describe(Reason)
)
TEMPLATES.filters.update(fact=fact_text, plain=write_plain)
TEMPLATES.filters.update(
    action_in_words=wording.action_in_words,
    path_in_words=wording.path_in_words,
    subject_in_words=wording.subject_in_words,
    value_in_words=wording.value_in_words,
)


def _with_values(query: Query, **values: Any) -> str:
    """A list's address after the question mark, with these changed."""
    wanted = query.model_dump(mode="json", exclude_defaults=True) | values
    return urlencode({name: value for name, value in wanted.items() if value is not None}, safe=",")


TEMPLATES.filters.update(
    with_values=_with_values, counted=lambda count, noun: f"{count} {noun}{'s' * (count != 1)}"
)

_Query = TypeVar("_Query")
Filters = Annotated[_Query, FromQuery()]


def plain_page(template: str, status: int = 200, **context: Any) -> HTMLResponse:
    return HTMLResponse(TEMPLATES.get_template(template).render(**context), status)


@dataclass(frozen=True)
class _Visitor:
    request: Request
    actor: Actor
    csrf_token: str
    settings: SettingsView

    @property
    def today(self) -> datetime.date:
        return self.local(self.actor.laboratory.clock()).date()

    def local(self, moment: datetime.datetime) -> datetime.datetime:
        return moment.astimezone(ZoneInfo(self.settings.time_zone))

    def may(self, permission: Permission) -> bool:
        return self.actor.identity.may(permission)

    def add_form(
        self, heading: str, back: tuple[str, str], fields: list[Described], **setup: Any
    ) -> HTMLResponse:
        """It sends to the list that `back` leads to, and then opens the new record."""
        form = {"fields": fields, "url": back[0], "then": f"{back[0]}/{{id}}", "submit": "Add"} | setup
        return self.page("form.html", heading=heading, back=back, form=form)

    def edit_form(
        self, heading: str, back: tuple[str, str], fields: list[Described], record: BaseModel, url: str = ""
    ) -> HTMLResponse:
        form = editing(fields, record, url or back[0]) | {"then": back[0]}
        return self.page("form.html", heading=heading, back=back, form=form)

    def page(self, template: str, **context: Any) -> HTMLResponse:
        return plain_page(
            template,
            request=self.request,
            user=self.actor.identity,
            csrf_token=self.csrf_token,
            settings=self.settings,
            may=lambda permission: self.may(Permission[permission]),
            today=self.today,
            base_url=self.actor.laboratory.base_url,
            sends_mail=self.actor.laboratory.mailer is not None,
            time_of=lambda moment: f"{self.local(moment):%Y-%m-%d %H:%M:%S}",
            **context,
        )


def _visitor(request: Request, background: BackgroundTasks) -> _Visitor:
    visit = access.by_cookies(request.app.state.laboratory, request.cookies, background.add_task)
    return _Visitor(request, visit.actor, visit.csrf_token, get_settings(visit.actor))


Visitor = Annotated[_Visitor, Depends(_visitor)]


def method_choices(visitor: _Visitor) -> dict[str, str]:
    calibrating = (each for each in list_methods(visitor.actor) if each.kind == "calibration")
    return {family_of(each.id): each.title for each in sorted(calibrating, key=lambda each: each.title)}
