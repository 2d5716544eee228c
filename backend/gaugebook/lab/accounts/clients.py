"""Where a sign-in comes from, and the browsers in which a user has signed in before."""

import datetime
import ipaddress
from dataclasses import dataclass

from sqlalchemy import delete, select

from gaugebook.lab.accounts import secrets
from gaugebook.lab.accounts.tables import KnownBrowser
from gaugebook.lab.laboratory import Work

REMEMBERED = datetime.timedelta(days=180)
_MOST_REMEMBERED = 10

# Each names those after it too, so the order matters.
_BROWSERS = {"Edg": "Edge", "Firefox": "Firefox", "Chrom": "Chrome", "Safari": "Safari"}
_SYSTEMS = {
    "Android": "Android",
    "like Mac": "iOS",
    "Macintosh": "macOS",
    "Windows": "Windows",
    "Linux": "Linux",
}


@dataclass(frozen=True)
class Client:
    host: str = ""
    user_agent: str = ""
    browser_token: str = ""
    """From the cookie that an earlier sign-in left."""

    @property
    def address(self) -> str:
        """One IPv6 connection has a whole network of addresses."""
        try:
            address = ipaddress.ip_address(self.host)
        except ValueError:
            return "unknown"
        if isinstance(address, ipaddress.IPv4Address):
            return str(address)
        return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))

    @property
    def browser(self) -> str:
        name, system = (
            next((name for sign, name in names.items() if sign in self.user_agent), "")
            for names in (_BROWSERS, _SYSTEMS)
        )
        return (name or "Another program") + (system and f" on {system}")


def known_browser_id(work: Work, client: Client, user_id: int | None) -> int | None:
    return work.session.scalar(
        select(KnownBrowser.id)
        .filter_by(token_hash=secrets.hash_token(client.browser_token), user_id=user_id)
        .where(KnownBrowser.signed_in_at > work.now - REMEMBERED)
    )


def remember_browser(work: Work, client: Client, user_id: int) -> str:
    """The token for its cookie. The users of a bench computer share one."""
    token = client.browser_token
    if not work.session.scalar(select(KnownBrowser.id).filter_by(token_hash=secrets.hash_token(token))):
        token = secrets.new_token()
    own = {"user_id": user_id, "token_hash": secrets.hash_token(token)}
    work.session.execute(delete(KnownBrowser).filter_by(**own))
    work.add(KnownBrowser(**own, signed_in_at=work.now))
    newest_first = select(KnownBrowser.id).filter_by(user_id=user_id).order_by(KnownBrowser.id.desc())
    work.session.execute(
        delete(KnownBrowser).where(KnownBrowser.id.in_(newest_first.offset(_MOST_REMEMBERED)))
    )
    return token
