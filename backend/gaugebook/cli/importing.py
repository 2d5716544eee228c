"""`gaugebook import`."""

import dataclasses
import json
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from gaugebook.cli.options import configured, opened

if TYPE_CHECKING:
    from gaugebook.app import Configuration
    from gaugebook.lab.imports.schemas import ImportOutcome, ImportRequest, KindName
    from gaugebook.lab.laboratory import Actor


def _pairs(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    if wrong := [each for each in given if "=" not in each]:
        raise click.BadParameter(f"“{wrong[0]}” must look like {option.metavar}")
    # A heading can have an equals sign in it, as in "U (k=2)". A field's id cannot.
    split = str.rpartition if option.name == "columns" else str.partition
    return {name.strip(): value.strip() for name, _, value in (split(each, "=") for each in given)}


@click.command("import")
@click.argument("kind", type=click.Choice(["equipment", "customers", "calibrations"]))
@click.argument("file", type=click.File("rb"), required=False)
@click.option("--dry-run", is_flag=True, help="Print the rows as understood, as JSON, and change nothing.")
@click.option("--template", is_flag=True, help="Print a CSV with the columns and two examples.")
@click.option("--user", help="Whom the audit trail names. By default, the program itself.")
@click.option("--sheet", help="Of a workbook.")
@click.option("--encoding", help="Such as utf-8, cp1250 or cp1251.")
@click.option("--separator", help="tab, semicolon, comma, bar or space.")
@click.option("--decimal-mark", help="point or comma.")
@click.option("--date-order", help="dmy, mdy or ymd.")
@click.option("--heading-row", type=int, help="Counted from 1.")
@click.option(
    "--column",
    "columns",
    metavar="HEADING=FIELD",
    multiple=True,
    callback=_pairs,
    help="With no FIELD, leave it out.",
)
@click.option(
    "--default", "defaults", metavar="FIELD=VALUE", multiple=True, callback=_pairs, help="For blank cells."
)
@configured()
def import_command(
    configuration: "Configuration",
    kind: "KindName",
    file: BinaryIO | None,
    dry_run: bool,
    template: bool,
    user: str | None,
    **options: Any,
) -> None:
    """Import a CSV, TSV, xlsx, xls or ods FILE, all of it or nothing. "-" reads standard input."""
    from gaugebook.lab.errors import RefusalError
    from gaugebook.lab.imports import operations
    from gaugebook.methods.problems import InvalidInputError

    if template:
        return click.echo(
            operations.import_template(kind, "csv").content.decode("utf-8-sig").replace("\r\n", "\n"),
            nl=False,
        )
    if file is None:
        raise click.UsageError("Give a FILE, or ask for the --template.")
    try:
        request = _request(kind, file, options)
        with _actor(configuration, user, may_be_empty=dry_run) as actor:
            if dry_run:
                preview = operations.preview_import(actor, request, most_rows=None)
                _report(preview)
                rows = [row["values"] for row in preview.model_dump(mode="json")["rows"]]
                click.echo(json.dumps(rows, indent=2, ensure_ascii=False).encode())
            else:
                _report(operations.import_now(actor, request, _show_progress), err=False)
    except InvalidInputError as error:
        raise click.ClickException("\n".join(map(str, error.problems))) from None
    except RefusalError as error:
        raise click.ClickException(str(error)) from None


def _request(kind: str, file: BinaryIO, options: dict[str, Any]) -> "ImportRequest":
    from gaugebook.formats.tables import limits
    from gaugebook.lab.imports.schemas import ImportRequest, as_upload
    from gaugebook.methods.problems import InvalidInputError, validate

    content = file.read(limits.LARGEST_FILE + 1)
    limits.require_size(len(content))
    if not content:
        raise InvalidInputError.at("file", "is empty")
    name = click.format_filename(Path(str(getattr(file, "name", "<stdin>"))).name)
    return validate(
        ImportRequest, {"kind": kind, "file": as_upload(name[-200:], content), "options": options}
    )


@contextmanager
def _actor(configuration: "Configuration", user: str | None, *, may_be_empty: bool) -> Iterator["Actor"]:
    from gaugebook.lab.accounts.operations import acting_as

    with tempfile.TemporaryDirectory() as scratch:
        is_missing = configuration.database_url is None and not configuration.database_file.exists()
        if is_empty := may_be_empty and is_missing:
            click.echo(
                f"There is no laboratory in {configuration.data}, so an empty one stands in.", err=True
            )
            configuration = dataclasses.replace(configuration, data=Path(scratch))
        laboratory = opened(configuration, create=is_empty)
        try:
            yield acting_as(laboratory.actor(), user) if user else laboratory.actor()
        finally:
            laboratory.database.engine.dispose()


def _show_progress(done: float, step: str) -> None:
    if sys.stderr.isatty():
        click.echo(f"\r{done:4.0%} {step:50}\r", err=True, nl=False)


def _report(outcome: "ImportOutcome", *, err: bool = True) -> None:
    for note in outcome.notes:
        click.echo(note, err=True)
    if outcome.problems:
        more = outcome.problem_count - len(outcome.problems)
        lines = ["Nothing was imported.", *map(str, outcome.problems), *[f"And {more} more."] * bool(more)]
        raise click.ClickException("\n".join(lines))
    click.echo(
        f"Rows: {outcome.created} new, {outcome.updated} changed, {outcome.unchanged} unchanged.", err=err
    )
