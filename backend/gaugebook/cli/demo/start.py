"""Fills the demo on its first start, and finds it again on later ones."""

import multiprocessing
import os
import secrets
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click

from gaugebook.cli.demo.story import fill
from gaugebook.lab.accounts.setup import is_empty
from gaugebook.lab.database import Database
from gaugebook.lab.jobs.leases import unattended_jobs
from gaugebook.lab.jobs.runner import run_job
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.settings.operations import get_settings


def prepare_demo(laboratory: Laboratory, data: Path) -> str:
    """The password of the demo's users."""
    password_file = data / "demo-password"
    if is_empty(laboratory):
        click.echo("Filling the demo laboratory. This takes about a minute, once.")
        password = secrets.token_hex(6)
        data.mkdir(mode=0o700, parents=True, exist_ok=True)
        password_file.touch(mode=0o600)
        password_file.write_text(password)
        with laboratory.all_or_nothing() as unfinished:
            fill(unfinished, password)
        _render_documents(laboratory)
    if not get_settings(laboratory.actor()).is_demo:
        raise click.ClickException(
            "This database holds a real laboratory. Give the demo its own, with --data."
        )
    return password_file.read_text() if password_file.exists() else "as printed on the first start"


def _render_documents(laboratory: Laboratory) -> None:
    jobs, count = unattended_jobs(laboratory), min(4, os.cpu_count() or 1)
    url = laboratory.database.engine.url.render_as_string(hide_password=False)
    click.echo(f"Rendering {len(jobs)} documents.")
    with ProcessPoolExecutor(count, multiprocessing.get_context("spawn")) as pool:
        # Each takes whichever job is still unclaimed.
        for rendering in [pool.submit(_run_jobs, url, jobs) for _ in range(count)]:
            rendering.result()


def _run_jobs(url: str, jobs: list[int]) -> None:
    laboratory = Laboratory(Database(url))
    for job_id in jobs:
        run_job(laboratory, job_id)
