"""Monte Carlo for a method's certified results, and what it says of first order (JCGM 101 clause 8)."""

from dataclasses import dataclass

from gaugebook.methods.evaluation import Correlation, Finding, MonteCarlo, MonteCarloRun
from gaugebook.methods.options import MonteCarloOptions
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Check, Report
from gaugebook.metrology.coverage import coverage_factor
from gaugebook.metrology.influence import effective_dof
from gaugebook.metrology.monte_carlo import Progress, Summary, TooMuchWorkError, numerical_tolerance, simulate
from gaugebook.metrology.uncertain import Uncertain, UndefinedError

DISAGREES = Check(
    "monte-carlo-disagrees",
    "warn",
    "Monte Carlo does not confirm the first-order interval",
    "Compare the two. The approver may certify the Monte Carlo result instead.",
)
UNSETTLED = Check(
    "monte-carlo-unsettled",
    "warn",
    "Monte Carlo reached its limit of trials before it was stable",
    "Ask for fewer digits.",
)
HEAVY_TAILS = Check(
    "monte-carlo-tails",
    "warn",
    "An input has at most two degrees of freedom, so Monte Carlo gives a valid interval but no stable u",
    "Take at least four readings.",
)
CHECKS = (DISAGREES, UNSETTLED, HEAVY_TAILS)


@dataclass(frozen=True)
class Simulated:
    run: MonteCarloRun
    results: dict[str, MonteCarlo]
    findings: list[Finding]


def run_monte_carlo(
    report: Report, options: MonteCarloOptions, probability: float, progress: Progress
) -> Simulated:
    certified = {name: each for name, each in report.measured.items() if each.certified}
    try:
        simulation = simulate(
            [each.number for each in certified.values()],
            trials=None if options.trials == "adaptive" else options.trials,
            seed=options.seed,
            probability=probability,
            interval=options.interval,
            digits=options.significant_digits,
            progress=progress,
        )
    except UndefinedError as error:
        field = "monte_carlo.trials" if isinstance(error, TooMuchWorkError) else "monte_carlo"
        raise InvalidInputError.at(field, str(error)) from None

    results = {
        name: _compared(each.number, summary, probability, options.significant_digits)
        for (name, each), summary in zip(certified.items(), simulation.summaries, strict=True)
    }
    findings = []
    if disagreeing := [
        certified[name].title for name, result in results.items() if not result.confirms_first_order
    ]:
        findings.append(DISAGREES.found(*disagreeing))
    if not simulation.settled:
        findings.append(UNSETTLED.found())
    if any(_has_heavy_tails(each.number) for each in certified.values()):
        findings.append(HEAVY_TAILS.found())

    index = {name: number for number, name in enumerate(certified)}
    matrix = simulation.correlations
    run = MonteCarloRun(
        trials=simulation.trials,
        seed=options.seed,
        interval=options.interval,
        probability=probability,
        correlations=[
            Correlation(a=a, b=b, r=float(matrix[index[a], index[b]]))
            for a, b in report.correlated
            if matrix is not None
        ],
    )
    return Simulated(run, results, findings)


def _compared(number: Uncertain, summary: Summary, probability: float, digits: int) -> MonteCarlo:
    dof = effective_dof(number.components)
    expanded = coverage_factor(dof, probability) * number.u
    ends = (number.value - expanded, number.value + expanded)
    difference = max(abs(first - drawn) for first, drawn in zip(ends, summary.symmetric, strict=True))
    tolerance = numerical_tolerance(number.u, digits)
    # The standard runs enough trials to make their noise negligible. With a set number, it is allowed for.
    noise = 3 * summary.sampling_error + 1e-14 * abs(number.value)
    return MonteCarlo(
        value=summary.value,
        u=summary.u,
        low=summary.low,
        high=summary.high,
        U=max(summary.high - summary.value, summary.value - summary.low),
        first_order_low=ends[0],
        first_order_high=ends[1],
        first_order_u=number.u,
        first_order_dof=dof,
        difference=difference,
        tolerance=tolerance,
        confirms_first_order=difference <= tolerance + noise,
        skewness=summary.skewness,
        excess_kurtosis=summary.excess_kurtosis,
        histogram=summary.histogram,
    )


def _has_heavy_tails(number: Uncertain) -> bool:
    return any(
        influence.distribution == "t" and (influence.dof or 3) <= 2 and abs(size) > 0.01 * number.u
        for influence, size in number.components.items()
    )
