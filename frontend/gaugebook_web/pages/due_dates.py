import datetime

from fastapi import APIRouter, Request, Response

from gaugebook.lab.accounts import access
from gaugebook.lab.due_dates import operations
from gaugebook.lab.due_dates.schemas import DueDateQuery, ScheduleData
from gaugebook.lab.errors import NotFoundError, NotSignedInError
from gaugebook.lab.permissions import Permission
from gaugebook_web.forms import describe
from gaugebook_web.rendering import Filters, Visitor

router = APIRouter()


@router.get("/due-dates")
def index(visitor: Visitor, query: Filters[DueDateQuery]) -> Response:
    horizons = {
        str(visitor.today + datetime.timedelta(days=days)): label
        for days, label in (
            (-1, "Overdue"),
            (7, "Within a week"),
            (30, "Within 30 days"),
            (90, "Within 90 days"),
        )
    }
    page = operations.list_due_dates(visitor.actor, query)
    return visitor.page("due_dates.html", page=page, query=query, horizons=horizons)


@router.get("/calendar/{token}.ics")
def calendar(request: Request, token: str, query: Filters[DueDateQuery]) -> Response:
    """A calendar program cannot sign in, so its token is in the address."""
    try:
        actor = access.by_token(request.app.state.laboratory, token, for_calendar=True)
    except NotSignedInError as error:
        raise NotFoundError(str(error)) from None
    feed = operations.get_calendar(actor, query)
    return Response(feed.content, media_type=feed.media_type)


@router.get("/schedules/{schedule_id}/edit")
def edit_schedule(visitor: Visitor, schedule_id: int) -> Response:
    visitor.actor.require(Permission.RECORD)
    schedule = operations.get_schedule(visitor.actor, schedule_id)
    back = (f"/equipment/{schedule.equipment_id}", "Item")
    return visitor.edit_form(
        "Edit the schedule", back, describe(ScheduleData), schedule, f"/schedules/{schedule.id}"
    )
