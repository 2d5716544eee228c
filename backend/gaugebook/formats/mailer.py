"""Hands one message to an SMTP server."""

import smtplib
import ssl
from dataclasses import dataclass
from email import policy
from email.header import Header
from email.message import EmailMessage
from email.utils import formataddr, formatdate
from urllib.parse import unquote, urlsplit

_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}
_AS_GIVEN = policy.default.clone(refold_source="none")


@dataclass(frozen=True)
class Mailer:
    url: str
    sender: str

    def __post_init__(self) -> None:
        """Raises ValueError."""
        server = urlsplit(self.url)
        if server.scheme not in _PORTS or not server.hostname or server.port == 0:
            raise ValueError("GAUGEBOOK_SMTP_URL must look like smtp+starttls://user:password@host:587")
        if "@" not in self.sender or not self.sender.isascii():
            raise ValueError("GAUGEBOOK_MAIL_FROM must be the address that e-mail is sent from")

    def send(self, name: str, recipient: str, subject: str, body: str, identifier: str) -> str:
        """Why it failed, or else nothing."""
        server = urlsplit(self.url)
        place = (server.hostname or "", server.port or _PORTS[server.scheme])
        try:
            message = EmailMessage(_AS_GIVEN)
            message.set_raw("From", formataddr((_encoded(name), self.sender)))
            message.set_raw("To", recipient)
            message.set_raw("Subject", _encoded(subject))
            message["Date"] = formatdate(usegmt=True)
            message["Message-ID"] = f"<{identifier}@{self.sender.rpartition('@')[2]}>"
            message.set_content(body, cte="quoted-printable")
            with (
                smtplib.SMTP_SSL(*place, timeout=20, context=ssl.create_default_context())
                if server.scheme == "smtps"
                else smtplib.SMTP(*place, timeout=20)
            ) as connection:
                if server.scheme == "smtp+starttls":
                    connection.starttls(context=ssl.create_default_context())
                if server.username:
                    connection.login(unquote(server.username), unquote(server.password or ""))
                connection.send_message(message, self.sender, [recipient])
        except (OSError, ValueError) as error:
            return str(error) or type(error).__name__
        return ""


def _encoded(text: str) -> str:
    """Left to itself, Python would decode a typed `=?utf-8?q?=0A?=` into a line break of the header."""
    is_plain = text.isascii() and text.isprintable() and "=?" not in text
    return text if is_plain else Header(text, "utf-8", header_name="Subject").encode()
