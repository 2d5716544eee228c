"""What a DCC says beside a result: its verdict, its limits, and whether the scope covers it."""

from collections.abc import Sequence
from decimal import Decimal

from markupsafe import Markup

from gaugebook.formats.dcc.elements import Element, add, add_declaration, add_named, drop_if_empty
from gaugebook.formats.dcc.figures import Figure, add_figures
from gaugebook.formats.presentation import Presentation
from gaugebook.formats.typography import shown_unit
from gaugebook.formats.verdicts import show_conformity
from gaugebook.methods.evaluation import Evaluation, Result
from gaugebook.metrology.rounding import round_uncertainty, to_decimal, to_place

CONFORMITY = {
    "pass": "pass",
    "conditional-pass": "conditionalPass",
    "conditional-fail": "conditionalFail",
    "fail": "fail",
}
_LIMITS = {
    "basic_toleranceLimitLower": "Lower tolerance limit",
    "basic_toleranceLimitUpper": "Upper tolerance limit",
    "basic_acceptanceLimitLower": "Lower acceptance limit",
    "basic_acceptanceLimitUpper": "Upper acceptance limit",
}


def limits_of(result: Result, evaluation: Evaluation) -> dict[str, Figure]:
    """By refType, and rounded as `formats.verdicts` prints them."""
    decision = result.conformity
    if decision is None:
        return {}
    limits = [None if end is None else to_decimal(end, 10) for end in (decision.lower, decision.upper)]
    if evaluation.conformity and evaluation.conformity.rule != "simple":
        place = round_uncertainty(result.U, "nearest")
        low, high = (
            None if end is None else to_place(end, place) if place else to_decimal(end, 10)
            for end in (decision.acceptance_lower, decision.acceptance_upper)
        )
        limits += [low, high] if low is None or high is None or low <= high else []
    shift = 2 if result.percent else 0
    pairs: zip[tuple[str, Decimal | None]] = zip(_LIMITS, limits, strict=False)
    return {meaning: Figure(limit).shifted(shift) for meaning, limit in pairs if limit is not None}


def verdict_of(name: str, evaluation: Evaluation) -> str | None:
    decision = evaluation.results[name].conformity
    return evaluation.verdicts.get(name) or (decision.verdict if decision else None)


def add_decisions(
    quantity: Element, names: Sequence[str], evaluation: Evaluation, is_accredited: bool
) -> None:
    """The named results are the values of this quantity. All or none have a verdict, and each limit."""
    results = [evaluation.results[name] for name in names]
    suffix = "XMLList" if len(names) > 1 else ""
    listed = add(quantity, "measurementMetaData")
    if verdicts := [CONFORMITY[verdict] for name in names if (verdict := verdict_of(name, evaluation))]:
        conformity = add_named(listed, "metaData", "Conformity", refType="basic_conformity")
        add(conformity, f"conformity{suffix}", " ".join(verdicts))
        limits = [limits_of(result, evaluation) for result in results]
        data = add(conformity, "data")
        for meaning in limits[0]:
            limit = add_named(data, "quantity", _LIMITS[meaning], refType=meaning)
            add_figures(limit, [each[meaning] for each in limits], shown_unit(results[0]))
        drop_if_empty(data)

    def add_flags(name: str, meaning: str, flags: list[bool]) -> None:
        flagged = add_named(listed, "metaData", name, refType=meaning)
        add(flagged, f"valid{suffix}", " ".join(str(flag).lower() for flag in flags))

    # With no result within the scope, a document does not refer to accreditation at all.
    if (is_accredited or evaluation.is_within_scope) and any(each.scope for each in results):
        within = [bool(each.scope and each.scope.cmc) for each in results]
        add_flags("Within the laboratory’s scope", "gaugebook_withinScope", within)
    if any(floors := [bool(each.scope and each.scope.floor_applied) for each in results]):
        add_flags("The uncertainty is raised to the laboratory’s CMC", "gaugebook_raisedToCmc", floors)
    drop_if_empty(listed)


def add_findings(parent: Element, tag: str, shown: Presentation, is_verification: bool) -> None:
    """What holds for the run as a whole."""
    evaluation = shown.evaluation
    if evaluation.reasons:
        text = "\n".join(["The item is found unsuitable, and must not be used.", *evaluation.reasons])
        notice = add_declaration(parent, tag, "Notice of unsuitability", text, refType="basic_conformity")
        add(notice, "conformity", "fail")
    elif evaluation.conclusion:
        meaning = "basic_conformity" if is_verification else ""
        conclusion = add_declaration(parent, tag, "Conclusion", evaluation.conclusion, refType=meaning)
        if is_verification:
            add(conclusion, "conformity", "pass")
    if conformity := show_conformity(shown):
        rule = Markup(str(conformity.rule).replace("<sup>", "^")).striptags()
        specification = conformity.specification or "the tolerance given with them"
        text = (
            f"It covers the results that have a verdict and no others, against {specification}, and is"
            f" that of the worst of them. Decision rule. {rule} Unrounded figures decide, and a result"
            " on a limit is inside it."
        )
        statement = add_declaration(parent, tag, "Statement of conformity", text, refType="basic_conformity")
        add(statement, "conformity", CONFORMITY[conformity.verdict])
