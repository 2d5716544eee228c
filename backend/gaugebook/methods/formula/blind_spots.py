"""Inputs that first-order propagation cannot see."""

from collections.abc import Iterable

from gaugebook.methods.options import MethodInputs
from gaugebook.methods.report import Check, Report
from gaugebook.metrology.uncertain import Uncertain

BLIND = Check(
    "first-order-blind",
    "warn",
    "An uncertain input has a sensitivity of zero, so first order leaves it out",
    "If it is squared, or multiplies another input that is zero, run Monte Carlo.",
)


def check_blind_spots(inputs: MethodInputs, results: Iterable[Uncertain], report: Report) -> None:
    if inputs.monte_carlo:
        return
    seen: dict[str, bool] = {}
    for result in results:
        for source, sensitivity in result.sensitivities.items():
            seen[source.label] = seen.get(source.label, False) or sensitivity != 0
    for label, is_seen in seen.items():
        if not is_seen:
            report.flag(BLIND, label)
