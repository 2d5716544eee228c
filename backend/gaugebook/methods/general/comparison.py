"""A comparison between laboratories (Cox, Metrologia 39, 2002), with the covariance of what they share."""

import dataclasses
import math
from collections import defaultdict
from typing import Annotated, Any

import numpy as np
from pydantic import Field
from scipy.special import chdtri

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Fact, Measurand, Series
from gaugebook.methods.form import Form
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.report import Check, Report, Text
from gaugebook.methods.sources import Sources
from gaugebook.metrology.uncertain import Uncertain, covariance_matrix, weighted_sum

INCONSISTENT = Check(
    "comparison-inconsistent",
    "warn",
    "The results are inconsistent at the 5 % level",
    "Find the cause, or leave one out with a reason.",
)
UNSATISFACTORY = Check("comparison-normalised-error", "warn", "A result's Eₙ is beyond ±1")
_ROLES = {"participant": "Participant", "reference": "Reference laboratory"}


class Participant(Form):
    name: Annotated[str, About("Laboratory")]
    value: Annotated[Quantity, About("Result", symbol="x", convertible=False)]
    point: Annotated[
        str, About("Point", on_request=True, help="Such as a frequency. Each is compared apart.")
    ] = ""
    role: Annotated[str, About("Role", choices=_ROLES, on_request=True)] = "participant"
    left_out: Annotated[str, About("Reason for leaving it out", on_request=True)] = ""
    shared_reference: Annotated[str, About("Shared reference", on_request=True)] = ""
    shared_uncertainty: Annotated[
        float | None, About("Part of u from that reference", at_least=0, convertible=False, on_request=True)
    ] = None


class ComparisonInputs(Form):
    unit: Annotated[str, About("Unit", longest=40)] = ""
    participants: Annotated[
        list[Participant],
        Field(min_length=2, max_length=200),
        About("Results", section=Section(20, "Results")),
    ]


def model(inputs: ComparisonInputs, sources: Sources, report: Report) -> None:
    by_point: dict[str, dict[int, Uncertain]] = defaultdict(dict)
    for index, participant in enumerate(inputs.participants):
        by_point[participant.point][index] = _result_of(participant, f"participants.{index}", sources)
    references, tests, rows, texts = _Numbers(), _Texts(), _Numbers(), _Texts()
    for number, (point, results) in enumerate(by_point.items()):
        chosen = [each for each in results if inputs.participants[each].role == "reference"]
        chosen = chosen or [each for each in results if not inputs.participants[each].left_out]
        if len(results) < 2 or not chosen:
            raise InvalidInputError.at(
                f"participants.{min(results)}", "needs another result at its point that is not left out"
            )
        reference, chi_squared = _weighted_mean([results[each] for each in chosen])
        named: dict[str, Text] = {"Point": point} if any(by_point) else {}
        references[number] = {"reference": reference}
        tests[number] = named | _test(chi_squared, len(chosen) - 1, point, report)
        for index, result in results.items():
            participant, deviation = inputs.participants[index], result - reference
            score = deviation.value / (2 * deviation.u) if deviation.u > 1e-7 * result.u else None
            rows[index] = {"result": result, "deviation": deviation if score is not None else Uncertain(0.0)}
            texts[index] = named | {
                "Laboratory": participant.name,
                "Eₙ": Fact(text="–") if score is None else Fact(value=score, decimals=2),
                "In the reference value": "Yes"
                if index in chosen
                else f"No: {participant.left_out}".removesuffix(": "),
            }
            if abs(score or 0) > 1 + 1e-12:
                report.flag(UNSATISFACTORY, f"{participant.name} {point}".strip())
    _tabulate(inputs.unit, report, references, tests, dict(sorted(rows.items())), texts)


def _result_of(participant: Participant, path: str, sources: Sources) -> Uncertain:
    u, shared = participant.value.standard_uncertainty, participant.shared_uncertainty
    if not u:
        raise InvalidInputError.at(f"{path}.value", "needs its uncertainty")
    if bool(shared) != bool(participant.shared_reference):
        raise InvalidInputError.at(f"{path}.shared_uncertainty", "goes with the name of a shared reference")
    if not shared:
        return sources.take(participant.value).as_input(participant.name)
    if shared >= u or participant.value.components:
        raise InvalidInputError.at(
            f"{path}.shared_uncertainty", "must be below the standard uncertainty of a typed result"
        )
    own = sources.term(path, participant.name, math.sqrt(u**2 - shared**2))
    return (
        participant.value.estimate
        + own
        + sources.term(f"shared/{participant.shared_reference}", participant.shared_reference, shared)
    )


def _weighted_mean(results: list[Uncertain]) -> tuple[Uncertain, float]:
    """By generalised least squares, with its χ²."""
    sizes = np.array([each.u for each in results])
    correlations = covariance_matrix(results) / np.outer(sizes, sizes)
    if not np.linalg.cond(correlations) < 1e10:
        raise InvalidInputError.at("participants", "two results are fully correlated: leave one out")
    inverse = np.linalg.inv(correlations) / np.outer(sizes, sizes)
    mean = weighted_sum(inverse.sum(axis=0) / inverse.sum(), results)
    residuals = np.array([each.value for each in results]) - mean.value
    return mean, float(residuals @ inverse @ residuals)


def _test(chi_squared: float, dof: int, point: str, report: Report) -> dict[str, Text]:
    if not dof:
        return {"χ²": "–", "Its limit": "–", "Consistent": "–"}
    limit = float(chdtri(dof, 0.05))
    if chi_squared > limit:
        report.flag(INCONSISTENT, point)
    verdict = (
        Fact(text="Yes", code="consistent") if chi_squared <= limit else Fact(text="No", code="inconsistent")
    )
    return {
        "χ²": Fact(value=chi_squared, decimals=2),
        "Its limit": Fact(value=limit, decimals=2),
        "Consistent": verdict,
    }


_Numbers = dict[int, dict[str, Uncertain]]
_Texts = dict[int, dict[str, Text]]


def _tabulate(
    unit: str, report: Report, references: _Numbers, tests: _Texts, rows: _Numbers, texts: _Texts
) -> None:
    names = {
        "reference": Measurand(label="Reference value", symbol="X", unit=unit),
        "result": Measurand(label="Result", symbol="x", unit=unit),
        "deviation": Measurand(label="Degree of equivalence", symbol="d", unit=unit),
        "number": Measurand(label="Number of the result", symbol="n"),
    }
    point = ["Point"] if "Point" in tests[0] else []
    report.table(
        "points",
        "Reference value",
        references,
        names,
        printed=[*point, "reference", "χ²", "Its limit", "Consistent"],
        certified=["reference"],
        texts=tests,
    )
    report.table(
        "participants",
        "Degrees of equivalence",
        {index: row | {"number": Uncertain(index + 1.0)} for index, row in rows.items()},
        names,
        printed=["Laboratory", *point, "result", "deviation", "Eₙ", "In the reference value"],
        certified=["deviation"],
        texts=texts,
    )
    zero = Series(x=[0.5, len(rows) + 0.5], y=[0, 0], is_limit=True)
    report.plot("number", "deviation", lines=[zero], series_by="Point")


def _example(unit: str, *results: tuple[float, float]) -> dict[str, Any]:
    rows = [
        {"name": name, "value": {"value": x, "U": 2 * u, "k": 2}}
        for name, (x, u) in zip("ABC", results, strict=True)
    ]
    return {"unit": unit, "participants": rows}


GENERAL = Method(
    id="interlaboratory-comparison",
    version=1,
    title="Comparison between laboratories",
    summary="Reference value, χ², degrees of equivalence and Eₙ, with the covariance from shared references.",
    standard="Cox, Metrologia 39 (2002)",
    kind="calculator",
    inputs=ComparisonInputs,
    model=model,
    checks=(INCONSISTENT, UNSATISFACTORY),
    example=lambda: _example("mg", (0.10, 0.02), (0.14, 0.03), (0.08, 0.04)),
)


class ConductanceComparison(ComparisonInputs):
    unit: Annotated[str, About("Unit", choices={"mS": "mS", "S": "S"})] = "mS"


METHOD = (
    GENERAL,
    dataclasses.replace(
        GENERAL,
        id="conductance-comparison",
        title="Comparison of a radiation conductance",
        summary="The laboratories' results for one travelling transducer, at each frequency and level.",
        inputs=ConductanceComparison,
        example=lambda: _example("mS", (4.36, 0.09), (4.29, 0.06), (4.45, 0.13)),
    ),
)
