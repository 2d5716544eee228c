"""The services of docker-compose.yml as local processes. Only hosts, ports and folders differ."""

import re
import secrets
import socket
import subprocess
import sys
from pathlib import Path

import httpx
import yaml
from sqlalchemy import make_url

from gaugebook.lab.database import Database
from gaugebook.lab.laboratory import Laboratory
from tests.support.laboratory import Lab
from tests.support.processes import GAUGEBOOK, eventually

CHECKOUT = Path(__file__).parents[2]
COMPOSE_FILE = CHECKOUT / "docker-compose.yml"
VARIABLE = r"\$\{(\w+):([?-])([^}]*)\}"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return taken.getsockname()[1]


class Deployment:
    """The tests' PostgreSQL server stands in for that service, with a scratch database."""

    def __init__(self, processes, database_url, **settings):
        self.processes, self.database_url = processes, make_url(database_url)
        self.redis_port, self.redis_password = free_port(), secrets.token_hex(8)
        self.ports = {"web": free_port(), "web-2": free_port()}
        self.settings = settings | {
            "DATABASE_PASSWORD": "",
            "REDIS_PASSWORD": self.redis_password,
            "GAUGEBOOK_BASE_URL": self.url("web"),
        }
        self.running = {}

    def url(self, name):
        return f"http://127.0.0.1:{self.ports[name]}"

    @property
    def broker_url(self):
        return self._service("web")["environment"]["GAUGEBOOK_BROKER_URL"]

    def start(self, *names):
        for name in names:
            service, folder = self._service(name), self.processes.folder / name
            folder.mkdir(exist_ok=True)
            (folder / "heartbeat").unlink(missing_ok=True)
            command = (
                [GAUGEBOOK, *service["command"]]
                if "build" in service
                else [*service["command"], "--bind", "127.0.0.1"]
            )
            self.running[name] = self.processes.start(
                *command[1:], command=command[0], cwd=folder, environment=service["environment"]
            )
        for name in names:
            if name == "migrate":
                assert self.running[name].process.wait() == 0, self.running[name].log.read_text()
            else:
                self.running[name].expect("Gaugebook is at|is ready|Ready to accept")
                eventually(lambda name=name: self.is_healthy(name))

    def is_healthy(self, name):
        service = self._service(name)
        kind, *command = service["healthcheck"]["test"]
        return not subprocess.run(
            [sys.executable if each == "python" else each for each in command],
            shell=kind == "CMD-SHELL",
            cwd=self.processes.folder / name if name in self.running else None,
            env=self.processes.environment | service["environment"],
            capture_output=True,
        ).returncode

    def lab(self):
        laboratory = Laboratory(Database(self.database_url.render_as_string(hide_password=False)))
        return Lab(laboratory, httpx.Client(base_url=self.url("web"), timeout=90), has_worker=True)

    def _service(self, name):
        def value_of(variable):
            name, kind, default = variable.groups()
            return self.settings[name] if kind == "?" else self.settings.get(name, default)

        database = self.database_url.render_as_string(hide_password=False)
        local = {
            "postgresql://gaugebook:@postgresql:5432/gaugebook": database,
            "postgresql://gaugebook@postgresql:5432/gaugebook": database,
            "@redis:": "@127.0.0.1:",
            "0.0.0.0": "127.0.0.1",
            "6379": str(self.redis_port),
            "8000": str(self.ports.get(name, self.ports["web"])),
        }
        # In one pass, since a password or another port may hold those digits.
        text = re.sub(r"\$\{DATABASE_PASSWORD:[^}]*\}(?=@)", "", COMPOSE_FILE.read_text())
        text = re.sub(
            "|".join([VARIABLE, *map(re.escape, local)]),
            lambda found: value_of(found) if found[1] else local[found[0]],
            text,
        )
        service = yaml.safe_load(text)["services"][name.partition("-")[0]]
        environment = {key: str(value or "") for key, value in service["environment"].items()}
        return service | {"environment": environment}
