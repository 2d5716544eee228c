"""What is done from time to time. Any of it may be done twice, or by two workers at once."""

from gaugebook.lab.due_dates.reminders import give_reminders
from gaugebook.lab.jobs.operations import drop_old_previews
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.mail.operations import send_waiting
from gaugebook.lab.retries.operations import forget_old_keys


def do_periodic_work(laboratory: Laboratory) -> None:
    for step in (give_reminders, send_waiting, drop_old_previews, forget_old_keys):
        step(laboratory)
