"""The settings that commands share. Heavy imports wait until a command needs them."""

import functools
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from platformdirs import user_data_path

from gaugebook.formats.mailer import Mailer

if TYPE_CHECKING:
    from gaugebook.app import Configuration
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
            configuration = Configuration(
                data=Path(folder).expanduser().absolute(),
                database_url=os.environ.get("GAUGEBOOK_DATABASE_URL") or None,
                broker_url=os.environ.get("GAUGEBOOK_BROKER_URL") or None,
                base_url=os.environ.get("GAUGEBOOK_BASE_URL") or None,
                mailer=_mailer(),
            )
            command(configuration, **options)

        return with_configuration

    return decorate


def _mailer() -> Mailer | None:
    url = os.environ.get("GAUGEBOOK_SMTP_URL")
    try:
        return Mailer(url, os.environ.get("GAUGEBOOK_MAIL_FROM", "")) if url else None
    except ValueError as error:
        raise click.ClickException(str(error)) from None


def opened(configuration: "Configuration", *, create: bool = False) -> "Laboratory":
    from alembic.util import CommandError
    from sqlalchemy.exc import ArgumentError, DBAPIError

    from gaugebook.app import open_laboratory

    if not create and configuration.database_url is None and not configuration.database_file.exists():
        raise click.ClickException(
            f"There is no laboratory in {configuration.data}. Name its folder with --data."
        )
    try:
        return open_laboratory(configuration)
    except (ArgumentError, ImportError):
        raise click.ClickException(
            "GAUGEBOOK_DATABASE_URL must look like postgresql://user:password@host/name"
        ) from None
    except DBAPIError as error:
        raise click.ClickException(f"The database cannot be opened: {error.orig}") from None
    except CommandError:
        raise click.ClickException(
            "A newer version of Gaugebook wrote this database. Upgrade to open it."
        ) from None
    except OSError as error:
        raise click.ClickException(
            f"The data folder {configuration.data} cannot be used: {error.strerror}"
        ) from None
