"""The commands."""

import atexit
import datetime
import gc
import json
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import click

from gaugebook import __version__
from gaugebook.cli.background import scheduler, worker
from gaugebook.cli.importing import import_command
from gaugebook.cli.keeping import backup, check, migrate, restore
from gaugebook.cli.options import configured, data_option, opened
from gaugebook.cli.recovering import recover_command

if TYPE_CHECKING:
    from gaugebook.app import Configuration

_host = click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
_port = click.option(
    "--port", default=8000, show_default=True, type=click.IntRange(0, 65535), help="0 takes a free one."
)


@click.group()
@click.version_option(__version__)
@data_option
def main(data: object) -> None:
    """Gaugebook: a calibration laboratory's records, from readings to certificates."""
    # Starting makes a million lasting objects. Searching them for garbage takes seconds, then and at exit.
    gc.set_threshold(50_000, 20, 20)
    atexit.register(gc.freeze)


for command in (import_command, worker, scheduler, migrate, check, backup, restore, recover_command):
    main.add_command(command)


@main.command()
@_host
@_port
@click.option("--no-scheduler", is_flag=True, help="Leave that work to `gaugebook scheduler`.")
@configured()
def serve(configuration: "Configuration", host: str, port: int, no_scheduler: bool) -> None:
    """Serve the pages and the API, with an embedded worker unless a broker is set."""
    from gaugebook.cli.server import Server
    from gaugebook.lab.accounts.setup import open_setup

    if no_scheduler and configuration.broker_url is None:
        raise click.ClickException("--no-scheduler needs a broker. Set GAUGEBOOK_BROKER_URL.")
    server = Server(configuration, host, port)
    laboratory = opened(server.configuration, create=True)
    token = open_setup(laboratory)
    notes = [f"Create the administrator at {server.url}/setup/{token}"] if token else []
    server.run(laboratory, notes, schedules=not no_scheduler)


@main.command()
@_host
@_port
@configured("gaugebook-demo")
def demo(configuration: "Configuration", host: str, port: int) -> None:
    """Serve a demo laboratory, which is filled on the first start."""
    from gaugebook.cli.demo.start import prepare_demo
    from gaugebook.cli.server import Server

    server = Server(configuration, host, port)
    laboratory = opened(server.configuration, create=True)
    password = prepare_demo(laboratory, configuration.data)
    server.run(laboratory, ["Users: admin, approver, technician, customer", f"Password: {password}"])


@main.command()
@click.argument("user")
@configured()
def token(configuration: "Configuration", user: str) -> None:
    """Print a new API token for USER."""
    from gaugebook.lab.accounts.operations import acting_as, create_token
    from gaugebook.lab.accounts.schemas import TokenData

    actor = acting_as(opened(configuration).actor(), user)
    click.echo(create_token(actor, TokenData(name="Command line")).token)


@main.command()
@click.argument("file", type=click.File("rb"))
def evaluate(file: BinaryIO) -> None:
    """Evaluate {"method", "inputs"} in FILE, with no database. "-" reads standard input."""
    from gaugebook.methods import problems
    from gaugebook.methods.requests import EvaluationRequest

    try:
        document = json.loads(file.read())
    except (ValueError, RecursionError) as error:
        raise click.ClickException(f"{file.name} is not valid JSON in UTF-8 or UTF-16: {error}") from None
    try:
        click.echo(problems.validate(EvaluationRequest, document).evaluate().model_dump_json(indent=2))
    except problems.InvalidInputError as error:
        raise click.ClickException("\n".join(map(str, error.problems))) from None


@main.command()
@click.option(
    "--pdf", type=click.Path(dir_okay=False, path_type=Path), help="Also write the report to this file."
)
def validate(pdf: Path | None) -> None:
    """Run the built-in reference cases. Exits 1 if one fails."""
    from gaugebook.formats.pdf import RenderingError
    from gaugebook.validation import cases, reports

    outcomes = []
    for case in cases.all_cases():
        outcomes.append(cases.run(case))
        click.echo("\n".join(reports.lines_of(outcomes[-1])))
    click.echo(reports.conclusion(outcomes))
    try:
        if pdf:
            pdf.write_bytes(reports.report_pdf(outcomes, datetime.datetime.now(datetime.UTC)))
    except (OSError, RenderingError) as error:
        raise click.ClickException(f"The report cannot be written: {error}") from None
    if not all(outcome.passed for outcome in outcomes):
        raise SystemExit(1)


@main.command()
@click.argument("file", type=click.File("rb"))
@click.option("--require-valid", is_flag=True, help="Also exit 1 if it is withdrawn or superseded.")
@configured()
def verify(configuration: "Configuration", file: BinaryIO, require_valid: bool) -> None:
    """Exit 0 only if FILE is an unchanged document, sealed by this laboratory. It needs no network."""
    from gaugebook.formats.seal import BrokenSealError
    from gaugebook.lab.certificates.verifying import verify_file

    try:
        found = verify_file(opened(configuration), file.read())
    except BrokenSealError as error:
        raise click.ClickException(str(error)) from None
    click.echo(f"{found.document} {found.number} is unchanged, and was sealed by {found.laboratory}.")
    since = {
        "withdrawn": "It has been withdrawn.",
        "superseded": f"It is superseded by {found.replaced_by_number}.",
    }
    click.echo(since.get(found.status, "It is valid."))
    if require_valid and found.status in since:
        raise SystemExit(1)
