"""Verdicts under OIML R 111. Limits are inclusive, and compared in decimal."""

from decimal import Decimal

from gaugebook.methods.evaluation import Fact
from gaugebook.methods.mass.limits import MassLimits, limit_from
from gaugebook.metrology.rounding import to_decimal

VERDICTS = {
    "pass": "Pass",
    "fail": "Fail",
    "fail-guard-band": "Fail: too near the limit",
    "uncertainty-too-large": "None: U too large",
    "no-mpe-defined": "None: no such class",
    "not-tested": "Not tested",
    "no-limit": "No limit",
}


def stated(verdict: str, label: str = "") -> Fact:
    return Fact(label=label, text=VERDICTS[verdict], code=verdict)


def _exact(number: float) -> Decimal:
    return to_decimal(number, 11)


def mass_verdict(maximum_error: float | None, deviation: float, expanded: float) -> str:
    if maximum_error is None:
        return "no-mpe-defined"
    if 3 * _exact(expanded) > _exact(maximum_error):
        return "uncertainty-too-large"
    if abs(_exact(deviation)) + _exact(expanded) <= _exact(maximum_error):
        return "pass"
    return "fail-guard-band" if abs(_exact(deviation)) <= _exact(maximum_error) else "fail"


def density_verdict(
    limits: MassLimits, accuracy_class: str, grams: float, density: float | None, expanded: float
) -> str:
    lowest, highest = (
        limit_from(table, accuracy_class, grams)
        for table in (limits.lowest_densities, limits.highest_densities)
    )
    if lowest is None and highest is None:
        return "no-limit"
    if density is None:
        return "not-tested"
    too_low = lowest is not None and _exact(density) - _exact(expanded) < _exact(lowest)
    too_high = highest is not None and _exact(density) + _exact(expanded) > _exact(highest)
    return "fail" if too_low or too_high else "pass"


def magnetism_verdict(
    limits: MassLimits,
    accuracy_class: str,
    grams: float,
    susceptibility: float | None,
    polarisation: float | None,
) -> str:
    highest = limit_from(limits.susceptibilities, accuracy_class, grams)
    return _at_most([(susceptibility, highest), (polarisation, limits.of_class(accuracy_class).polarisation)])


def roughness_verdict(
    limits: MassLimits, accuracy_class: str, grams: float, rz: float | None, ra: float | None
) -> str:
    """One of the two measures is enough. Above 50 kg the limits are doubled."""
    row, factor = limits.of_class(accuracy_class), 2 if grams > 50_000 else 1
    pairs = [
        (value, limit and factor * limit) for value, limit in ((rz, row.roughness_rz), (ra, row.roughness_ra))
    ]
    return _at_most([pair for pair in pairs if pair[0] is not None] or pairs)


def _at_most(pairs: list[tuple[float | None, float | None]]) -> str:
    limited = [(value, limit) for value, limit in pairs if limit is not None]
    if not limited:
        return "no-limit"
    if any(value is not None and _exact(value) > _exact(limit) for value, limit in limited):
        return "fail"
    return "not-tested" if any(value is None for value, _ in limited) else "pass"
