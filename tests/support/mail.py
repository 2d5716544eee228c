"""An SMTP server on this machine, which keeps what it is sent."""

import email
import email.policy
import socket

from aiosmtpd.controller import Controller

from gaugebook.formats.mailer import Mailer


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Inbox:
    def __init__(self):
        self.messages, self.is_refusing = [], False
        self._server = Controller(self, hostname="127.0.0.1", port=free_port())
        self.mailer = Mailer(f"smtp://127.0.0.1:{self._server.port}", "laboratory@test.example")

    async def handle_DATA(self, server, session, envelope):
        if self.is_refusing:
            return "451 Try again later"
        self.messages.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"

    def __enter__(self):
        self._server.start()
        return self

    def __exit__(self, *_):
        self._server.stop()
