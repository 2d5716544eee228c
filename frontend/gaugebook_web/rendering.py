"""What every page has: its visitor, the laboratory's settings and the templates."""

import datetime
import json
from dataclasses import dataclass
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from fastapi import Depends, Request
from fastapi.responses import HTMLResponse
from jinja2 import PackageLoader

from gaugebook.formats.presentation import fact_text
from gaugebook.formats.templating import environment
from gaugebook.lab.accounts import access
from gaugebook.lab.calibrations.schemas import Reason
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.permissions import ROLE_NAMES, Permission
from gaugebook.lab.settings.operations import get_settings
from gaugebook.lab.settings.schemas import SettingsView
from gaugebook.methods.catalogue import equipment_kinds
from gaugebook.metrology.notation import write_plain
from gaugebook_web.forms import describe

TEMPLATES = environment(PackageLoader("gaugebook_web"))
TEMPLATES.globals.update(ROLE_NAMES=ROLE_NAMES, equipment_kinds=equipment_kinds, REASON=describe(Reason))
TEMPLATES.filters.update(fact=fact_text, plain=write_plain)
TEMPLATES.filters["as_text"] = lambda value: (
    value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
)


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

    def page(self, template: str, **context: Any) -> HTMLResponse:
        return plain_page(
            template,
            request=self.request,
            user=self.actor.identity,
            csrf_token=self.csrf_token,
            settings=self.settings,
            may=lambda permission: self.actor.identity.may(Permission[permission]),
            time_of=lambda moment: f"{self.local(moment):%Y-%m-%d %H:%M:%S}",
            **context,
        )


def _visitor(request: Request) -> _Visitor:
    visit = access.by_session(request.app.state.laboratory, request.cookies.get(access.SESSION_COOKIE, ""))
    return _Visitor(request, visit.actor, visit.csrf_token, get_settings(visit.actor))


Visitor = Annotated[_Visitor, Depends(_visitor)]
