"""The commands that keep the records: migrate, check, backup and restore."""

import re
import shutil
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import IO, TYPE_CHECKING

import click

from gaugebook.cli.options import configured, opened, reaching

if TYPE_CHECKING:
    from gaugebook.app import Configuration
    from gaugebook.lab.audit.schemas import Integrity


@click.command()
@configured()
def migrate(configuration: "Configuration") -> None:
    """Create the database's tables or bring them up to date, and put back its guards."""
    from gaugebook.lab.guards import install_guards

    with opened(configuration, create=True).database.transaction(writing=True) as connection:
        install_guards(connection)
    click.echo("The database is up to date.")


@click.command()
@click.option("--head", help="A head that you noted earlier. It must still be part of the trail.")
@configured()
def check(configuration: "Configuration", head: str | None) -> None:
    """Verify the audit trail, the records against it, and every stored document against its hash."""
    from gaugebook.lab.audit.integrity import check_integrity

    if head is not None and not re.fullmatch("[0-9a-f]{64}", head := head.strip().lower()):
        raise click.ClickException("--head must be the 64 characters that an earlier check printed.")
    integrity = check_integrity(opened(configuration).actor(), head)
    if integrity.unguarded_tables:
        tables = ", ".join(integrity.unguarded_tables)
        click.echo(
            f"Warning: the guards of {tables} were removed. `gaugebook migrate` puts them back.", err=True
        )
    if integrity.faults:
        raise click.ClickException(_faults_of(integrity))
    click.echo(f"{integrity.entries} audit entries and {integrity.files} files are intact.")
    click.echo(f"Head of the trail: {integrity.head}")


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, allow_dash=True, path_type=Path))
@configured()
def backup(configuration: "Configuration", file: Path) -> None:
    """Write the whole laboratory to FILE, also while the server runs. "-" is standard output."""
    from gaugebook.lab.backups.saving import save_backup, write_backup

    is_piped = file == Path("-")
    with reaching(configuration) as database:
        try:
            if is_piped:
                manifest = write_backup(database, configuration.templates, sys.stdout.buffer)
            else:
                manifest = save_backup(database, configuration.templates, file)
        except OSError as error:
            raise click.ClickException(f"The backup cannot be written to {file}: {error.strerror}.") from None
    click.echo(f"The backup is written. Head of the trail: {manifest.audit_head}", err=is_piped)
    click.echo(
        "Guard it: it holds the seal's private key, with which anyone could seal a certificate in your name.",
        err=is_piped,
    )


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option(
    "--despite-faults",
    is_flag=True,
    help="Restore even if records were altered before the backup.",
)
@configured()
def restore(configuration: "Configuration", file: IO[bytes], despite_faults: bool) -> None:
    """Fill an empty database from the backup in FILE, and verify it. "-" is standard input."""
    from gaugebook.lab.backups.restoring import restore_backup

    with ExitStack() as stack:
        if not file.seekable():
            piped, file = file, stack.enter_context(tempfile.TemporaryFile())
            shutil.copyfileobj(piped, file)
        database = stack.enter_context(reaching(configuration, create=True))
        integrity = restore_backup(database, configuration.templates, file, despite_faults=despite_faults)
    if integrity.faults:
        click.echo(f"Restored with these faults:\n{_faults_of(integrity)}")
    else:
        click.echo(f"Restored. {integrity.entries} audit entries and {integrity.files} files are intact.")
    click.echo(f"Head of the trail: {integrity.head}")
    click.echo(
        "If certificates were issued after this backup, enter the last one under Settings,"
        " “Go on after number”. Otherwise their numbers will be used again."
    )


def _faults_of(integrity: "Integrity") -> str:
    more = integrity.fault_count - len(integrity.faults)
    return "\n".join(integrity.faults + [f"And {more} more."] * (more > 0))
