"""Running the web server."""

import contextlib
import dataclasses
import socket

import click
import uvicorn

from gaugebook.app import Configuration, create_server
from gaugebook.lab.laboratory import Laboratory


class Server:
    """It takes its port first, so that a busy one is reported before anything else is done."""

    def __init__(self, configuration: Configuration, host: str, port: int) -> None:
        try:
            self._socket = socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
            )
        except OSError as error:
            raise click.ClickException(
                f"Cannot listen on {host}:{port} ({error.strerror}). Try --port."
            ) from None
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        local = f"http://{f'[{host}]' if ':' in host else host}:{self._socket.getsockname()[1]}"
        self.url = (configuration.base_url or local).rstrip("/")
        self.configuration = dataclasses.replace(configuration, base_url=self.url)

    def run(self, laboratory: Laboratory, notes: list[str], *, schedules: bool = True) -> None:
        config = uvicorn.Config(
            create_server(self.configuration, laboratory, schedules=schedules),
            log_config=None,
            access_log=False,
            server_header=False,
            forwarded_allow_ips=self.configuration.trusted_proxies,
            timeout_keep_alive=75,  # Longer than a proxy's, so that no connection is cut in use.
            timeout_graceful_shutdown=5,
        )
        if self.configuration.database_url is None:
            click.echo(f"Data folder: {self.configuration.data}")
        click.echo("\n".join([*notes, f"Gaugebook is at {self.url} (Ctrl-C stops it)"]))
        with contextlib.suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([self._socket])
