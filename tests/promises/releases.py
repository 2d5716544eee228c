"""What each release promised, in a folder named by its version. Run as a script, it adds this version's."""

import dataclasses
import json
import lzma
import sys
import tempfile
from pathlib import Path

import click
from fastapi.testclient import TestClient

from gaugebook import __version__
from gaugebook.app import Configuration, open_laboratory
from gaugebook.cli.demo.story import fill
from gaugebook.cli.main import main
from gaugebook.lab.accounts.operations import acting_as, create_token
from gaugebook.lab.accounts.schemas import TokenData
from gaugebook.lab.backups.saving import save_backup
from gaugebook.lab.jobs.runner import run_job
from tests.support.laboratory import PASSWORD, Caller, upload, web_for

FOLDER = Path(__file__).with_name("releases")
RELEASES = sorted(FOLDER.glob("*"))

_WHOLE = ("/settings", "/users", "/customers", "/equipment", "/scope", "/schemes", "/worksheet-templates")
_ONE_BY_ONE = {
    "/certificates": ("", "/record"),
    "/external-certificates": ("",),
    "/orders": ("",),
    "/procedures": ("",),
    "/cases": ("",),
    "/charts": ("",),
    "/comparisons": ("",),
    "/plans": ("",),
}


def read(release, name):
    path = release / name
    return json.loads(lzma.decompress(path.read_bytes()) if name.endswith(".xz") else path.read_text())


def commands():
    """Each command's parameters, in the form of the body that a route takes."""
    return {
        name: {
            "properties": {
                spelling: _described(each)
                for each in command.params
                for spelling in _spellings(command, each)
            },
            "required": [_spellings(command, each)[0] for each in command.params if each.required],
        }
        for name, command in {"": main, **main.commands}.items()
    }


def _spellings(command, parameter):
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    return [f"argument {arguments.index(parameter) + 1}"] if parameter in arguments else parameter.opts


def _described(parameter):
    about = parameter.to_info_dict()
    kind, default = about["type"], about["default"]
    described = {
        "type": "flag" if about.get("is_flag") else "value",
        "default": default if isinstance(default, str | int | float) else None,
        "enum": list(kind["choices"]) if "choices" in kind else None,
        "minimum": kind.get("min"),
        "maximum": kind.get("max"),
    }
    return {key: value for key, value in described.items() if value is not None}


def method_schemas(caller):
    return {
        each["id"]: caller.get(f"/methods/{each['id']}")["schema"]
        for each in caller.get("/methods?limit=500")["items"]
        if not each["id"].startswith("procedure-")  # Those are a laboratory's own.
    }


def _answers(admin):
    addresses = [each if each == "/settings" else f"{each}?limit=500" for each in _WHOLE]
    for listed, parts in _ONE_BY_ONE.items():
        for each in admin.get(f"{listed}?limit=500")["items"]:
            addresses += [f"{listed}/{each['id']}{part}" for part in parts]
    answers = {address: admin.get(address) for address in addresses}
    # Whether a draft's result is current may change with a method's version.
    for each in admin.get("/calibrations?limit=500")["items"]:
        shown = admin.get(address := f"/calibrations/{each['id']}")
        answers[address] = {name: shown[name] for name in ("status", "method", "inputs")}
    return answers


def _freeze(release, data):
    """The demo has every method. Few of its documents are rendered, to keep the backup small."""
    configuration = Configuration(data, base_url="http://testserver")
    laboratory = open_laboratory(configuration)
    with laboratory.all_or_nothing() as unfinished:
        fill(unfinished, PASSWORD)
    now = laboratory.clock()
    laboratory = dataclasses.replace(laboratory, clock=lambda: now)
    token = create_token(acting_as(laboratory.actor(), "admin"), TokenData(name="Tests")).token
    admin = Caller(TestClient(web_for(laboratory)), token)
    admin.post("/equipment/1/attachments", {"file": upload(b"A manual", "manual.txt")})
    run_job(laboratory, admin.get("/jobs?kind=certificate&status=queued")["items"][0]["id"])
    files = {
        "openapi.json.xz": admin.get("/openapi.json"),
        "methods.json.xz": method_schemas(admin),
        "commands.json": commands(),
        "answers.json.xz": {"at": now.isoformat(), "token": token, "answers": _answers(admin)},
    }
    release.mkdir(parents=True)
    save_backup(laboratory.database, configuration.templates, release / "laboratory.zip")
    for name, content in files.items():
        text = (json.dumps(content, indent=1) + "\n").encode()
        (release / name).write_bytes(lzma.compress(text) if name.endswith(".xz") else text)


if __name__ == "__main__":
    if (FOLDER / __version__).exists():
        sys.exit(f"Version {__version__} is frozen already. Raise the version first.")
    with tempfile.TemporaryDirectory() as scratch:
        _freeze(FOLDER / __version__, Path(scratch))
