"""`gaugebook recover`."""

import dataclasses
from typing import TYPE_CHECKING

import click

from gaugebook.cli.options import configured, opened

if TYPE_CHECKING:
    from gaugebook.app import Configuration

_USUAL_ADDRESS = "http://127.0.0.1:8000"


@click.command("recover")
@click.argument("user")
@click.option("--reset-second-factor", is_flag=True, help="Also turn the user's second factor off.")
@configured()
def recover_command(configuration: "Configuration", user: str, reset_second_factor: bool) -> None:
    """Unlock USER, and print a one-time link with which to choose a new password."""
    from gaugebook.lab.accounts import links, operations, second_factor, throttle

    laboratory = opened(configuration)
    system = dataclasses.replace(
        laboratory, base_url=laboratory.base_url or _USUAL_ADDRESS, mailer=None
    ).actor()
    account = operations.get_user(system, operations.acting_as(system, user).identity.id or 0)
    throttle.unlock(system, account.id)
    if account.has_second_factor and reset_second_factor:
        second_factor.reset(system, account.id)
    elif account.has_second_factor:
        click.echo(
            "A code is still needed to sign in. If the app is lost, add --reset-second-factor.", err=True
        )
    if not laboratory.base_url:
        click.echo(
            "GAUGEBOOK_BASE_URL is not set. Change the link's address if the server has another.", err=True
        )
    click.echo(links.create_password_link(system, account.id).url)
