"""The inputs that every method has: coverage, Monte Carlo and a tolerance."""

import math
from functools import partial
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form, read_numeral
from gaugebook.methods.problems import InvalidInputError
from gaugebook.metrology.coverage import TWO_SIGMA
from gaugebook.metrology.decisions import Rule
from gaugebook.metrology.monte_carlo import MOST_TRIALS, IntervalKind

CONFORMITY = Section(85, "Tolerance and decision rule", folded=True)
COVERAGE = Section(90, "Coverage and Monte Carlo", folded=True)

RULES = {
    "simple": "Simple acceptance",
    "binary": "Guard band: pass or fail",
    "four-way": "Guard band: four verdicts",
}
_TRIALS = {"100000": "100 000", "1000000": "1 000 000", "10000000": "10 000 000", "adaptive": "Until stable"}
_GUARD_BANDS = {
    "1": "U",
    "0.83": "0.83 U (ISO 14253-1)",
    "1.5": "1.5 U",
    "3": "3 U",
    "dobbert": "Dobbert’s (2 % global risk)",
}


def _trial_count(typed: Any) -> Any:
    if typed == "adaptive":
        return typed
    count = read_numeral(typed)
    if not isinstance(count, int | float) or not 1000 <= count <= MOST_TRIALS or count != int(count):
        raise ValueError(f"must be a whole number from 1000 to {MOST_TRIALS}, or “adaptive”")
    return int(count)


def _guard_band(typed: Any) -> Any:
    if typed == "dobbert":
        return typed
    multiple = read_numeral(typed)
    if not isinstance(multiple, int | float) or not 0 <= multiple <= 10:
        raise ValueError("must be a multiple of U from 0 to 10, or “dobbert”")
    return multiple


_simulation = partial(About, shown_for={"monte_carlo.trials": ("*",)})

guard_band_field = partial(
    About, "Guard band", suggestions=_GUARD_BANDS, help="U if empty. Not for simple acceptance."
)
GuardBand = Annotated[float | Literal["dobbert"] | None, BeforeValidator(_guard_band)]


class MonteCarloOptions(Form):
    trials: Annotated[
        int | Literal["adaptive"],
        BeforeValidator(_trial_count),
        About("Monte Carlo trials", suggestions=_TRIALS),
    ] = 1_000_000
    interval: Annotated[
        IntervalKind, _simulation("Interval", choices={"symmetric": "Symmetric", "shortest": "Shortest"})
    ] = "symmetric"
    seed: Annotated[int, _simulation("Seed", at_least=0, at_most=2**53, help="1 if empty.")] = 1
    significant_digits: Annotated[
        int, _simulation("Digits of u that matter", at_least=1, at_most=4, help="2 if empty.")
    ] = 2


class Tolerance(Form):
    lower: Annotated[
        float | None, About("Lower limit", help="In the unit that the result is printed in.")
    ] = None
    upper: Annotated[float | None, About("Upper limit", help="One of the two may be empty.")] = None
    proportional: Annotated[
        float | None, About("Widened by", unit="%", at_least=0, help="Of each point, as in ±(0.1 % + 2 mV).")
    ] = None
    specification: Annotated[str, About("Specification", help="Where the limits come from.")] = ""
    rule: Annotated[Rule | None, About("Decision rule", choices=RULES)] = None
    guard_band: Annotated[GuardBand, guard_band_field()] = None
    result: Annotated[str, About("Result", help="As the results name it, if it is not the main one.")] = ""

    @model_validator(mode="after")
    def _is_a_range(self) -> Self:
        if self.lower is not None and self.upper is not None and self.upper < self.lower:
            raise InvalidInputError.at("upper", "must not be below the lower limit")
        if self.rule == "simple" and self.guard_band:
            raise InvalidInputError.at("guard_band", "must be empty with simple acceptance")
        return self


class MethodInputs(Form):
    tolerance: Annotated[Tolerance | None, About("Tolerance", section=CONFORMITY)] = None
    coverage_probability: Annotated[
        float | None,
        About(
            "Coverage probability", at_least=0.5, at_most=0.9999, help="0.9545 if empty.", section=COVERAGE
        ),
    ] = None
    coverage_factor: Annotated[
        float | None,
        About(
            "Fixed coverage factor",
            at_least=1,
            at_most=10,
            help="In place of a probability.",
            section=COVERAGE,
        ),
    ] = None
    monte_carlo: Annotated[MonteCarloOptions | None, About("Monte Carlo", section=COVERAGE)] = None

    @model_validator(mode="after")
    def _has_one_coverage(self) -> Self:
        if self.coverage_probability and self.coverage_factor:
            raise InvalidInputError.at("coverage_factor", "give a coverage probability or a factor, not both")
        if self.monte_carlo and self.probability > 0.99995:
            raise InvalidInputError.at("coverage_factor", "must be at most 4 with Monte Carlo")
        return self

    @property
    def probability(self) -> float:
        """For a fixed factor, the probability that it has with a normal distribution."""
        if self.coverage_factor:
            return math.erf(self.coverage_factor / math.sqrt(2))
        return self.coverage_probability or TWO_SIGMA
