"""Reminders. Marking one as given and queueing its e-mail are one transaction, so each is given once."""

import datetime
from collections import defaultdict

from sqlalchemy import and_, or_, select

from gaugebook.lab.accounts.tables import User
from gaugebook.lab.customers.tables import Contact
from gaugebook.lab.due_dates.tables import DueDate
from gaugebook.lab.laboratory import Laboratory, Work
from gaugebook.lab.mail.operations import post
from gaugebook.lab.permissions import Permission
from gaugebook.lab.settings.schemas import lead_times

OVERDUE = -1
_AT_ONCE = 500


def give_reminders(laboratory: Laboratory) -> None:
    while True:
        with laboratory.actor().changing(Permission.ADMINISTER, "reminder") as work:
            if not (rows := _owed(work)):
                return
            by_owner = defaultdict(list)
            for row in rows:
                by_owner[row.customer_id].append(row)
            for owner, due in by_owner.items():
                recipients = _recipients(work, owner) if laboratory.mailer else []
                for row in due:
                    row.reminded_days = min(each for each in _stages(work) if _days_left(work, row) <= each)
                    row.reminder_shown = not recipients
                for recipient in recipients:
                    post(work, recipient, *_letter(work, due, laboratory.base_url))


def _stages(work: Work) -> list[int]:
    return [OVERDUE, *lead_times(work.settings.reminder_days)]


def _days_left(work: Work, row: DueDate) -> int:
    return ((row.due_on or work.today) - work.today).days


def _owed(work: Work) -> list[DueDate]:
    reached = (
        and_(
            DueDate.due_on <= work.today + datetime.timedelta(days=stage),
            or_(DueDate.reminded_days.is_(None), DueDate.reminded_days > stage),
        )
        for stage in _stages(work)
    )
    owed = select(DueDate).where(or_(*reached)).order_by(DueDate.customer_id, DueDate.due_on, DueDate.id)
    return list(work.session.scalars(owed.limit(_AT_ONCE)))


def _recipients(work: Work, customer_id: int | None) -> list[str]:
    staff = select(User.email).where(User.gets_reminders, User.active, User.role != "customer")
    contacts = select(Contact.email).where(
        Contact.gets_reminders, Contact.active, Contact.customer_id == customer_id
    )
    return sorted(set(filter(None, work.session.scalars(contacts if customer_id else staff))))


def _letter(work: Work, rows: list[DueDate], base_url: str) -> tuple[str, str]:
    def when(days: int) -> str:
        return "overdue" if days < 0 else {0: "today", 1: "tomorrow"}.get(days, f"in {days} days")

    lines = [f"{row.due_on} ({when(_days_left(work, row))}): {row.title}, {row.label}" for row in rows]
    subject = f"{rows[0].title} due: {rows[0].label}" if len(rows) == 1 else f"{len(rows)} due dates"
    link = [f"\nThe whole list: {base_url}/due-dates"] if base_url else []
    return subject, "\n".join(["These fall due:\n", *lines, *link])
