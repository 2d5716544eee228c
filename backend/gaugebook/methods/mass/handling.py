"""Checks on what was done to a weight before it was weighed."""

from collections.abc import Sequence

from gaugebook.methods.evaluation import Fact
from gaugebook.methods.history import CONTAINER_FAULT
from gaugebook.methods.mass import checks
from gaugebook.methods.mass.events import Cleaning, Transfer
from gaugebook.methods.mass.inputs import PRINTED
from gaugebook.methods.mass.limits import MassLimits
from gaugebook.methods.mass.weights import ReferenceWeight, Weight
from gaugebook.methods.report import Report

_DAYS_BELOW_ONE_MILLIGRAM = 4


def check(weight: Weight, medium: str, reason: str, limits: MassLimits, report: Report) -> None:
    rules = limits.of_class(weight.accuracy_class or "E1")
    for cleaning in (event for event in weight.events if event.kind == Cleaning.kind):
        days = {"alcohol": rules.days_after_alcohol, "water": rules.days_after_water}.get(
            cleaning.details["solvent"]
        ) or 0
        days = max(days, _DAYS_BELOW_ONE_MILLIGRAM if weight.nominal_value < 0.001 else 0)
        if cleaning.days_before < days:
            what = f"{weight.full_name} had {max(0, cleaning.days_before)} of {days:g} days"
            report.flag(
                checks.WEIGHED_SOON if reason else checks.TOO_SOON, f"{what} ({reason})" if reason else what
            )
    transfers = [event for event in weight.events if event.kind == Transfer.kind]
    if transfers and transfers[-1].details["medium"] != medium:
        report.flag(checks.MEDIUM, weight.full_name)
    for event in weight.events:
        if event.since_calibration and event.kind == CONTAINER_FAULT:
            report.flag(checks.STORAGE, f"{weight.full_name}, from {event.date}")
        if event.since_calibration and event.kind == Cleaning.kind and isinstance(weight, ReferenceWeight):
            report.flag(checks.CLEANED_SINCE, weight.full_name)


def report_cleanings(weights: Sequence[Weight], report: Report) -> None:
    cleaned = [
        f"{weight.name} on {event.date}"
        for weight in weights
        for event in weight.events
        if event.kind == Cleaning.kind and event.since_calibration
    ]
    report.facts.append(Fact(heading=PRINTED, label="Cleaning", text="; ".join(cleaned) or "Not cleaned"))


def check_vacuum(pressure: float | None, limits: MassLimits, report: Report) -> None:
    if pressure is None or pressure > limits.vacuum_pressure:
        report.flag(checks.VACUUM)
