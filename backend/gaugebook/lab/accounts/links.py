"""One-time links that set a password: for an invitation, or when it is forgotten."""

import datetime

from sqlalchemy import func, or_, select

from gaugebook.lab.accounts import secrets
from gaugebook.lab.accounts.clients import Client
from gaugebook.lab.accounts.operations import set_password
from gaugebook.lab.accounts.schemas import ChosenPassword, PasswordLinkView
from gaugebook.lab.accounts.signing_in import Admission, admit
from gaugebook.lab.accounts.tables import PasswordLink, User
from gaugebook.lab.customers.tables import Contact
from gaugebook.lab.errors import ConflictError, NotFoundError
from gaugebook.lab.laboratory import Actor, Laboratory, Work
from gaugebook.lab.mail.operations import post
from gaugebook.lab.permissions import Permission

HANDED_OUT = datetime.timedelta(days=7)
ASKED_FOR = datetime.timedelta(hours=1)
_PAUSE = datetime.timedelta(minutes=5)


def invite(actor: Actor, contact_id: int) -> PasswordLinkView:
    """Gives a customer's contact an account for the portal, or a new link to the one that they have."""
    with actor.changing(Permission.APPROVE, "contact.invite") as work:
        contact = work.get(Contact, contact_id)
        if not contact.email or not contact.active:
            raise ConflictError(
                "Only a contact who has an e-mail address, and still works there, can be invited."
            )
        if contact.user_id is None:
            if work.session.scalar(select(User.id).filter_by(username=contact.email.lower())):
                raise ConflictError(f"Another account already signs in as {contact.email}.")
            account = User(
                username=contact.email.lower(),
                name=contact.name,
                email=contact.email,
                role="customer",
                customer_id=contact.customer_id,
            )
            contact.user_id = work.add(account).id
        user = work.get(User, contact.user_id)
        if (user.role, user.customer_id) != ("customer", contact.customer_id):
            actor.require(Permission.ADMINISTER)
        return _hand_out(work, actor.laboratory, user, HANDED_OUT)


def create_password_link(actor: Actor, user_id: int) -> PasswordLinkView:
    with actor.changing(Permission.ADMINISTER, "user.password-link") as work:
        return _hand_out(work, actor.laboratory, work.get(User, user_id), HANDED_OUT)


def ask_for_password_link(laboratory: Laboratory, name: str) -> None:
    """It answers alike whether or not there is such a user."""
    typed = name.strip().lower()
    if not (laboratory.mailer and typed and typed.isprintable()):
        return
    with laboratory.actor().changing(Permission.OWN_ACCOUNT, "user.password-link") as work:
        named = or_(User.username == typed, func.lower(User.email) == typed)
        for user in work.session.scalars(select(User).where(named, User.active, User.email != "")).all():
            earlier = work.session.get(PasswordLink, user.id)
            if earlier is None or work.now > earlier.created_at + _PAUSE:
                _hand_out(work, laboratory, user, ASKED_FOR)


def user_of_link(laboratory: Laboratory, token: str) -> str:
    with laboratory.actor().reading() as work:
        return _user_of(work, token).username


def choose_password(laboratory: Laboratory, token: str, data: ChosenPassword, client: Client) -> Admission:
    """The link stands in for the password, even while strangers keep that locked. A code is still asked."""
    with laboratory.actor().changing(Permission.OWN_ACCOUNT, "user.password") as work:
        user = _user_of(work, token)
        set_password(work, user, data.password)
    return admit(laboratory, user, client)


def _user_of(work: Work, token: str) -> User:
    link = work.session.scalar(select(PasswordLink).filter_by(token_hash=secrets.hash_token(token)))
    if link is None or link.expires_at < work.now or not (user := work.get(User, link.user_id)).active:
        raise NotFoundError(
            "This link has been used, replaced or has expired. Ask the laboratory for a new one."
        )
    return user


def _hand_out(
    work: Work, laboratory: Laboratory, user: User, lifetime: datetime.timedelta
) -> PasswordLinkView:
    if not user.active:
        raise ConflictError("This account is disabled.")
    token, expires_at = secrets.new_token(), work.now + lifetime
    work.session.merge(
        PasswordLink(
            user_id=user.id, token_hash=secrets.hash_token(token), created_at=work.now, expires_at=expires_at
        )
    )
    work.trail.note(User.__tablename__, user.id)
    url = f"{laboratory.base_url}/password/{token}"
    if is_sent := bool(laboratory.mailer and user.email):
        text = (
            f"Choose the password for your account “{user.username}” here:\n\n{url}\n\n"
            f"The link works once, until {expires_at:%Y-%m-%d %H:%M} UTC."
            " If you did not expect it, ignore it."
        )
        post(work, user.email, f"Your account at {work.settings.name}", text)
    return PasswordLinkView(url=url, expires_at=expires_at, is_sent=is_sent)
