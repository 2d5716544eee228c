"""The settings that commands share. Heavy imports wait until a command needs them."""

import datetime
import functools
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from platformdirs import user_data_path

from gaugebook.cli.logs import start_logging
from gaugebook.formats.mailer import Mailer
from gaugebook.lab.errors import RefusalError, UnavailableError

if TYPE_CHECKING:
    from gaugebook.app import Configuration
    from gaugebook.lab.database import Database
    from gaugebook.lab.laboratory import Laboratory

Command = Callable[..., None]

data_option = click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    help="The data folder. Also GAUGEBOOK_DATA; by default it is in your user data folder.",
)


def configured(default_folder: str = "gaugebook") -> Callable[[Command], Command]:
    """Give a command `--data`, and pass it the configuration."""

    def decorate(command: Command) -> Command:
        @data_option
        @functools.wraps(command)
        def with_configuration(data: Path | None, **options: Any) -> None:
            from gaugebook.app import Configuration

            before_the_command = click.get_current_context().find_root().params["data"]
            folder = (
                data
                or before_the_command
                or os.environ.get("GAUGEBOOK_DATA")
                or user_data_path(default_folder)
            )
            start_logging(
                _setting("LOG_LEVEL", "(?i)info|warning|error", "info, warning or error", "warning").upper()
            )
            lease = _setting("LEASE_SECONDS", "[1-9][0-9]{0,2}", "a whole number from 1 to 999")
            address = "an address with no path, such as https://lims.example.org"
            configuration = Configuration(
                data=Path(folder).expanduser().absolute(),
                database_url=os.environ.get("GAUGEBOOK_DATABASE_URL") or None,
                broker_url=os.environ.get("GAUGEBOOK_BROKER_URL") or None,
                base_url=_setting("BASE_URL", r"https?://[^/?#\s]+/?", address) or None,
                mailer=_mailer(),
                lease=datetime.timedelta(seconds=int(lease)) if lease else Configuration.lease,
                trusted_proxies=os.environ.get("GAUGEBOOK_TRUSTED_PROXIES") or Configuration.trusted_proxies,
            )
            try:
                command(configuration, **options)
            except (RefusalError, UnavailableError) as error:
                raise click.ClickException(str(error)) from None
            except UnicodeEncodeError:
                raise click.ClickException("An argument is not valid UTF-8.") from None

        return with_configuration

    return decorate


def _setting(name: str, pattern: str, expected: str, default: str = "") -> str:
    value = os.environ.get(f"GAUGEBOOK_{name}", "").strip()
    if value and not re.fullmatch(pattern, value):
        raise click.ClickException(f"GAUGEBOOK_{name} must be {expected}.")
    return value or default


def _mailer() -> Mailer | None:
    url = os.environ.get("GAUGEBOOK_SMTP_URL")
    try:
        return Mailer(url, os.environ.get("GAUGEBOOK_MAIL_FROM", "")) if url else None
    except ValueError as error:
        raise click.ClickException(str(error)) from None


def opened(configuration: "Configuration", *, create: bool = False) -> "Laboratory":
    from gaugebook.app import open_laboratory
    from gaugebook.lab.upgrading import known_revisions, revision_of

    with reaching(configuration, create=create) as database:
        if not create and revision_of(database) is None:
            raise click.ClickException("This database holds no laboratory. `gaugebook serve` starts one.")
        if not create and revision_of(database) in known_revisions()[1:]:
            raise click.ClickException("This database is of an earlier version. Run `gaugebook migrate`.")
        return open_laboratory(configuration, database)


@contextmanager
def reaching(configuration: "Configuration", *, create: bool = False) -> Iterator["Database"]:
    """The database as it is, with no migration."""
    from sqlalchemy.exc import ArgumentError, DBAPIError

    from gaugebook.app import open_database

    if not create and configuration.database_url is None and not configuration.database_file.exists():
        raise click.ClickException(
            f"There is no laboratory in {configuration.data}. Name its folder with --data."
        )
    try:
        try:
            database = open_database(configuration)
        except (ArgumentError, ImportError, ValueError):
            raise click.ClickException(
                "GAUGEBOOK_DATABASE_URL must look like postgresql://user:password@host/name"
            ) from None
        database.engine.connect().close()
        yield database
    except DBAPIError as error:
        raise click.ClickException(f"The database cannot be opened: {error.orig}") from None
    except OSError as error:
        raise click.ClickException(
            f"The data folder {configuration.data} cannot be used: {error.strerror}"
        ) from None
