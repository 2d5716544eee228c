"""Holds a method's results against a tolerance."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import get_args

from gaugebook.methods.evaluation import Cell, Conformity, Decision, Finding
from gaugebook.methods.options import Tolerance
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Check, Measured, Report
from gaugebook.metrology import decisions
from gaugebook.metrology.decisions import Limits, Verdict
from gaugebook.metrology.rounding import RoundingMode, round_result
from gaugebook.metrology.units import convert

NOTHING_PASSES = Check(
    "guard-band-too-wide",
    "warn",
    "The guard band is as wide as the tolerance, so no result could pass",
    "Lower the uncertainty, or agree another rule with the customer.",
)
PRINTED_DIFFERS = Check(
    "verdict-rounding",
    "warn",
    "The rounded figures may suggest another verdict than the unrounded ones, which decide",
    "Be ready to explain it to the customer.",
)
CHECKS = (NOTHING_PASSES, PRINTED_DIFFERS)


@dataclass(frozen=True)
class Judged:
    conformity: Conformity | None
    decisions: dict[str, Decision]
    findings: list[Finding]
    verdicts: dict[str, Verdict]


def judge(report: Report, tolerance: Tolerance | None, cells: Mapping[str, Cell]) -> Judged:
    """No specification means no verdict."""
    limits, agreed = _agreed(report, tolerance or Tolerance())
    own = {name: verdict for name, judge in report.judges.items() if (verdict := judge(cells))}
    if not limits or agreed.rule is None:
        return Judged(None, {}, [], own)
    rule, band = agreed.rule, agreed.guard_band
    multiple = 0.0 if rule == "simple" else 1.0 if band is None else band

    def guard_band(within: Limits, expanded: float) -> float:
        if not isinstance(multiple, str):
            return multiple * expanded
        if within.half_width is None:
            raise InvalidInputError.at("tolerance.guard_band", "needs both limits, if it is Dobbert’s")
        return decisions.dobbert_guard_band(within.half_width, expanded)

    found, too_wide, misleading = {}, [], []
    for name, within in limits.items():
        cell = cells[name]
        width = guard_band(within, cell.U)
        verdict, acceptance = decisions.decide(cell.value, within, rule, width), within.narrowed(width)
        found[name] = Decision(
            lower=within.lower,
            upper=within.upper,
            acceptance_lower=acceptance.lower,
            acceptance_upper=acceptance.upper,
            verdict=verdict,
            risk=decisions.specific_risk(cell.value, cell.U / cell.k, within),
        )
        if decisions.leaves_nothing_to_pass(within, width):
            too_wide.append(report.measured[name].title)
        for mode in get_args(RoundingMode):
            value, expanded = map(float, round_result(cell.value, cell.U, mode))
            if decisions.decide(value, within, rule, guard_band(within, expanded)) != verdict:
                misleading.append(report.measured[name].title)

    conformity = Conformity(
        verdict=decisions.worst(each.verdict for each in found.values()),
        specification=agreed.specification,
        rule=rule,
        guard_band=multiple,
    )
    fired = ((NOTHING_PASSES, too_wide), (PRINTED_DIFFERS, misleading))
    verdicts = own | {
        name: decisions.worst([each.verdict, own.get(name, "pass")]) for name, each in found.items()
    }
    return Judged(conformity, found, [check.found(*titles) for check, titles in fired if titles], verdicts)


def _agreed(report: Report, typed: Tolerance) -> tuple[dict[str, Limits], Tolerance]:
    """The limits and the rule: those on the worksheet, or else the method's own."""
    own = report.decision
    has_limits = any(each is not None for each in (typed.lower, typed.upper, typed.proportional))
    if typed != Tolerance() and not has_limits and own.rule is None:
        raise InvalidInputError.at("tolerance.upper", "is required, or a lower limit, for a verdict")
    if has_limits and not (typed.rule or own.rule):
        raise InvalidInputError.at("tolerance.rule", "is required: a verdict needs a decision rule")
    agreed = {
        "rule": typed.rule or own.rule,
        "guard_band": typed.guard_band if typed.rule or typed.guard_band is not None else own.guard_band,
        "specification": typed.specification or ("" if has_limits else own.specification),
    }
    return _typed_limits(report, typed) if has_limits else report.limits, typed.model_copy(update=agreed)


def _typed_limits(report: Report, tolerance: Tolerance) -> dict[str, Limits]:
    certified = {name: each for name, each in report.measured.items() if each.certified}
    keys = list(
        dict.fromkeys(each.key for each in sorted(certified.values(), key=lambda each: each.row is not None))
    )
    if not keys:
        return {}
    # A person names it as the results do, and a program by its key.
    labels = {each.key: each.measurand.label for each in certified.values()}
    named = [key for key in keys if key == tolerance.result] or [
        key for key in keys if labels[key].lower() == tolerance.result.lower()
    ]
    if tolerance.result and len(named) != 1:
        is_clear = len(set(labels.values())) == len(keys)
        offered = ", ".join(f"“{labels[key] if is_clear else key}”" for key in keys)
        raise InvalidInputError.at("tolerance.result", f"must be one of {offered}")
    key = next(iter(named), None) or next((certified[name].key for name in report.limits), keys[0])
    return {name: _limits_of(each, tolerance) for name, each in certified.items() if each.key == key}


def _limits_of(measured: Measured, tolerance: Tolerance) -> Limits:
    ends = (tolerance.lower, tolerance.upper)
    lower, upper = (0.0, 0.0) if ends == (None, None) else ends
    scale = 100 if measured.measurand.percent else 1
    limits = Limits(None if lower is None else lower / scale, None if upper is None else upper / scale)
    if not tolerance.proportional:
        return limits
    try:
        if measured.place is None:
            raise ValueError
        size = convert(
            measured.place.number.value,
            measured.place.measurand.unit,
            measured.measurand.unit,
            difference=True,
        )
    except ValueError:
        message = "needs a table whose result is of the same kind as its points, such as an error"
        raise InvalidInputError.at("tolerance.proportional", message) from None
    return limits.narrowed(-abs(size) * tolerance.proportional / 100)
