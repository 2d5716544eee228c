"""What a design reports beside its masses: consistency, check standards, closures and residuals."""

import itertools
import math

from gaugebook.methods.evaluation import Fact, Measurand, Plot, Series
from gaugebook.methods.mass import checks
from gaugebook.methods.mass.design_layout import Signs, Step
from gaugebook.methods.mass.design_step import Observed, SolvedStep
from gaugebook.methods.mass.weighing import Weighing
from gaugebook.methods.mass.weights import Load
from gaugebook.methods.report import Check, Report, Text
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain

GROSS_ERROR = Check(
    "design-gross-error",
    "block",
    "The comparisons contradict one another",
    "Look at the residuals for a slip or a wrong air density.",
)
INCONSISTENT = Check(
    "design-inconsistent",
    "warn",
    "The comparisons agree less well than their cycles do",
    "Look at the residuals.",
)
NO_REDUNDANCY = Check(
    "design-no-redundancy",
    "warn",
    "No degree of freedom is left, so a slip would not show",
    "Add comparisons.",
)
CHECK_STANDARD = Check(
    "check-standard",
    "warn",
    "A check standard differs from its certificate by more than U of the difference",
    "Find the cause.",
)

CHECKS = (GROSS_ERROR, INCONSISTENT, NO_REDUNDANCY, CHECK_STANDARD, checks.CLOSURE)
_MOST_CLOSURES = 60
_ROLES = {"R": "Reference", "T": "Calibrated", "C": "Check standard"}


def _number(value: float | None, unit: str = "", digits: int = 3) -> Text:
    return "–" if value is None else Fact(value=value, unit=unit, digits=digits)


def report_steps(
    steps: list[Step], solved_steps: list[SolvedStep], observed: list[Observed], report: Report
) -> None:
    rows: dict[int, dict[str, Text]] = {}
    for step, solved in zip(steps, solved_steps, strict=True):
        name, ratio = f"step {step.number}", solved.group_ratio
        own = math.hypot(*(observed[index].u or 0.0 for index in step.rows)) / math.sqrt(len(step.rows))
        verdict = "Consistent"
        if (ratio and ratio > 1.5) or (solved.deviation and own and solved.deviation > 10 * own):
            verdict = "Gross error"
            report.flag(GROSS_ERROR, f"G = {write_plain(ratio, '', 3)} in {name}" if ratio else name)
        elif (ratio and ratio > 1.2) or (solved.deviation and own and solved.deviation > 3 * own):
            verdict = "Inconsistent"
            report.flag(INCONSISTENT, name)
        if not own:
            verdict = "Not testable"
        if not solved.dof:
            verdict = "Not testable"
            report.flag(NO_REDUNDANCY, name)
        birge = (
            math.sqrt(solved.chi_squared / solved.dof)
            if solved.chi_squared is not None and solved.dof
            else None
        )
        rows[step.number - 1] = {
            "Degrees of freedom": _number(solved.dof),
            "s of a row": _number(solved.deviation and 1000 * solved.deviation, "µg", 2),
            "χ²": _number(solved.chi_squared),
            "Birge ratio": _number(birge),
            "Ratio G": _number(ratio),
            "Its degrees of freedom": _number(solved.group_dof),
            "Verdict": verdict,
        }
    used = {heading for row in rows.values() for heading, cell in row.items() if cell != "–"}
    shown = {
        index: {heading: cell for heading, cell in row.items() if heading in used}
        for index, row in rows.items()
    }
    report.listing("steps", "Consistency of each step", shown)


def report_standards(
    compared: dict[tuple[str, int], Uncertain], loads: dict[str, Load], weighing: Weighing
) -> None:
    rows: dict[int, dict[str, Text]] = {}
    for (label, step), found in compared.items():
        certified = weighing.certified(loads[label])
        difference = found - certified
        error = (
            difference.value / (2 * difference.u)
            if difference.u > 1e-6 * certified.u and difference.u
            else None
        )
        if label.startswith("C") and error and abs(error) > 1:
            weighing.report.flag(CHECK_STANDARD, loads[label].weight.full_name)
        rows[len(rows)] = {
            "Standard": f"{loads[label].weight.full_name}, step {step}",
            "Certified": Fact(value=certified.value, U=2 * certified.u, unit="mg"),
            "Found here": Fact(value=found.value, U=2 * found.u, unit="mg"),
            "Normalised error": "–" if error is None else Fact(value=error, decimals=2),
        }
    note = "Deviations from nominal, with U for k = 2. The certified values stay as they are."
    weighing.report.listing("standards", "Check standards and adjusted references", rows, note=note)


def report_residuals(
    steps: list[Step],
    solved_steps: list[SolvedStep],
    observed: list[Observed],
    signs: list[Signs],
    loads: dict[str, Load],
    report: Report,
) -> None:
    residuals = {
        index: residual
        for step, solved in zip(steps, solved_steps, strict=True)
        for index, residual in zip(step.rows, solved.residuals, strict=True)
    }
    rows: dict[int, dict[str, Text]] = {}
    for index, row in enumerate(observed):
        plus, minus = (
            " + ".join(label for label, sign in signs[index].items() if sign == side) for side in (1, -1)
        )
        place = 2 * (row.u or 0.0) or None
        rows[index] = {
            "Plus side": plus,
            "Minus side": minus,
            "Corrected difference": Fact(value=row.difference.value, U=place, unit="mg", digits=6),
            "Residual": _number(0.0 if abs(residuals[index]) < 1e-10 else 1000 * residuals[index], "µg", 2),
            "Above its u": "Yes" if row.u and abs(residuals[index]) > row.u else "",
        }
    key = {
        index: {"Label": label, "Weight": load.weight.full_name, "Role": _ROLES[label[0]]}
        for index, (label, load) in enumerate(loads.items())
    }
    report.listing("labels", "Weights of the design", key, annex=True)
    report.listing(
        "comparisons",
        "Comparisons",
        rows,
        note="The ± is twice the standard deviation of the mean of the cycles.",
        annex=True,
    )
    points = Series(
        x=[row.number for row in observed],
        y=[1000 * residuals[index] for index in rows],
        U=[1000 * (row.u or 0.0) for row in observed],
    )
    report.plots.append(
        Plot(
            x=Measurand(label="Comparison", symbol=""),
            y=Measurand(label="Residual", symbol="e", unit="µg"),
            series=[points],
            error_bars="the standard deviation of each mean",
            annex=True,
        )
    )


def report_closures(observed: list[Observed], signs: list[Signs], report: Report) -> None:
    """Where three weights were each compared with the other two."""
    pairs: dict[tuple[str, str], tuple[Uncertain, float]] = {}
    for row, signed in zip(observed, signs, strict=True):
        if len(signed) == 2:
            first, second = sorted(signed)
            pairs.setdefault((first, second), (signed[first] * row.difference, row.u or 0.0))
    rows: dict[int, dict[str, Text]] = {}
    for a, b, c in itertools.combinations(sorted({label for pair in pairs for label in pair}), 3):
        if {(a, b), (b, c), (a, c)} <= pairs.keys() and len(rows) < _MOST_CLOSURES:
            closure = pairs[a, b][0] + pairs[b, c][0] - pairs[a, c][0]
            scatter = [pairs[each][1] for each in ((a, b), (b, c), (a, c))]
            expanded = 2 * math.hypot(closure.u, *scatter)
            rows[len(rows)] = {
                "Weights": f"{a}, {b}, {c}",
                "Closure (k = 2)": Fact(value=closure.value, U=expanded, unit="mg", digits=3),
            }
            if all(scatter) and abs(closure.value) > expanded:
                report.flag(checks.CLOSURE, f"{a}, {b}, {c}")
    report.listing("closures", "Closures", rows, annex=True)
