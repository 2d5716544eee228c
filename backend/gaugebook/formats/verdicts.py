"""A statement of conformity as it is shown: which results, against which specification, by which rule."""

from dataclasses import dataclass
from decimal import Decimal

from markupsafe import Markup

from gaugebook.formats.presentation import Presentation
from gaugebook.formats.typography import shown_unit, symbol
from gaugebook.methods.evaluation import Conformity, Result
from gaugebook.metrology.notation import write, write_plain
from gaugebook.metrology.rounding import round_uncertainty, to_decimal, to_place

VERDICTS = {
    "pass": "Pass",
    "conditional-pass": "Conditional pass",
    "conditional-fail": "Conditional fail",
    "fail": "Fail",
}
_RULES = {
    "simple": (
        "Simple acceptance: a result passes if it lies within the tolerance limits."
        " On a limit, the probability that the item is out of tolerance reaches 50\u00a0%."
    ),
    "binary": (
        "A result passes if it lies within the acceptance limits, which are inside the tolerance limits"
        " by a guard band of {band}. Otherwise it fails."
    ),
    "four-way": (
        "The acceptance limits are inside the tolerance limits by a guard band of {band}."
        " A result within them passes; one up to the tolerance limit is a conditional pass;"
        " one beyond it by up to the guard band is a conditional fail; any other fails."
    ),
}


@dataclass(frozen=True)
class ShownDecision:
    name: Markup | str
    result: str
    tolerance: str
    acceptance: str
    verdict: str
    risk: str


@dataclass(frozen=True)
class ShownConformity:
    verdict: str
    subject: str
    specification: str
    rule: Markup
    has_guard_band: bool
    rows: list[ShownDecision]
    scope_notes: list[str]


def show_conformity(shown: Presentation) -> ShownConformity | None:
    conformity = shown.evaluation.conformity
    if conformity is None:
        return None
    decided = [result for result in shown.evaluation.results.values() if result.conformity]
    return ShownConformity(
        verdict=conformity.verdict,
        subject=decided[0].label,
        specification=conformity.specification,
        rule=_rule(conformity),
        has_guard_band=conformity.rule != "simple",
        rows=[_row(result, shown) for result in decided],
        scope_notes=shown.scope_notes_of(decided),
    )


def _rule(conformity: Conformity) -> Markup:
    if conformity.guard_band == "dobbert":
        band = Markup(
            "<i>U</i>\u00a0(1.04\u00a0− 0.583\u00a0TUR<sup>0.38\u00a0</sup>), after Dobbert, where TUR is"
            " the tolerance over <i>U</i>"
        )
    else:
        band = Markup("{}<i>U</i>").format(
            "" if conformity.guard_band == 1 else write_plain(conformity.guard_band)
        )
    return Markup(_RULES[conformity.rule]).format(band=band)


def _row(result: Result, shown: Presentation) -> ShownDecision:
    decision, unit, shift = result.conformity, shown_unit(result), 2 if result.percent else 0
    assert decision is not None

    def span(lower: float | None, upper: float | None, place: Decimal) -> str:
        low, high = (
            None if end is None else (to_place(end, place) if place else to_decimal(end, 10)).scaleb(shift)
            for end in (lower, upper)
        )
        if low is None or high is None:
            return (
                f"≤\u00a0{write(high, unit)}"
                if high is not None
                else f"≥\u00a0{write(low or Decimal(0), unit)}"
            )
        if low > high:
            return "None"
        return f"±{write(high, unit)}" if low == -high else f"{write(low, unit)} to {write(high, unit)}"

    return ShownDecision(
        name=symbol(result.symbol) if result.row is None else str(result.row),
        result=shown.stated(result) + shown.mark(result),
        tolerance=span(decision.lower, decision.upper, Decimal(0)),
        acceptance=span(
            decision.acceptance_lower, decision.acceptance_upper, round_uncertainty(result.U, "nearest")
        ),
        verdict=decision.verdict,
        risk=_risk(decision.risk),
    )


def _risk(probability: float) -> str:
    if probability < 1e-5:
        return f"<\u00a0{write_plain(0.001, '%')}"
    if probability > 0.9995:
        return ">\u00a099.9\u00a0%"
    return (
        write(to_place(100 * probability, Decimal("0.1")), "%")
        if probability > 0.01
        else write_plain(100 * probability, "%", 2)
    )
