import datetime
import uuid

from sqlalchemy import Select, select

from gaugebook.lab.laboratory import Actor, Laboratory, Work
from gaugebook.lab.lists import Page, Query, page_of_rows
from gaugebook.lab.mail.schemas import MessageView
from gaugebook.lab.mail.tables import Message
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import as_views

RETRY = datetime.timedelta(minutes=10)
GIVE_UP = datetime.timedelta(days=3)


def list_messages(actor: Actor, query: Query) -> Page[MessageView]:
    with actor.reading(Permission.ADMINISTER) as work:
        return page_of_rows(work, Message, query, as_views(MessageView))


def post(work: Work, recipient: str, subject: str, body: str) -> None:
    message = Message(
        uuid=uuid.uuid4().hex,
        recipient=recipient,
        subject=" ".join(subject.split()),
        body=f"{body}\n\n-- \n{work.settings.name}\n{work.settings.contact}".strip(),
        created_at=work.now,
        next_attempt_at=work.now,
        failure="",
    )
    work.add(message)


def is_mail_waiting(laboratory: Laboratory) -> bool:
    with laboratory.actor().reading() as work:
        return work.session.scalar(_waiting(work)) is not None


def send_waiting(laboratory: Laboratory) -> None:
    """Each is claimed before it is sent, so that two workers never send the same one."""
    actor = laboratory.actor()
    while laboratory.mailer:
        with actor.changing(Permission.ADMINISTER, "mail") as work:
            if (message := work.session.scalar(_waiting(work))) is None:
                return
            message.next_attempt_at, sender = work.now + RETRY, work.settings.name
        failure = laboratory.mailer.send(
            sender, message.recipient, message.subject, message.body, message.uuid
        )
        with actor.changing(Permission.ADMINISTER, "mail") as work:
            message = work.get(Message, message.id)
            message.failure, message.sent_at = failure, None if failure else work.now
            if not failure or work.now > message.created_at + GIVE_UP:
                message.next_attempt_at, message.body = None, ""


def _waiting(work: Work) -> Select[Message]:
    return (
        select(Message).where(Message.next_attempt_at <= work.now).order_by(Message.next_attempt_at).limit(1)
    )
