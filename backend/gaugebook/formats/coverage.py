"""What a document says about its coverage factors."""

import math

from markupsafe import Markup

from gaugebook.methods.evaluation import Evaluation
from gaugebook.metrology.coverage import TWO_SIGMA
from gaugebook.metrology.notation import (
    write_fixed,
    write_plain,
)


def write_factor(k: float) -> str:
    return write_fixed(k, 2)


def coverage_sentence(evaluation: Evaluation) -> Markup:
    results = [result for result in evaluation.results.values() if result.certified]
    factors = {write_factor(result.k) for result in results}
    probability = evaluation.coverage_probability
    opening = Markup(
        "The expanded uncertainty <i>U</i> is the combined standard uncertainty"
        " multiplied by the coverage factor"
    )
    if not results:
        return Markup()
    if evaluation.basis == "monte-carlo":
        return Markup(
            "The results come from a Monte Carlo propagation of distributions (JCGM 101:2008)."
            " The expanded uncertainty <i>U</i> reaches from the estimate to the farther end of the"
            " coverage interval given below, and <i>k</i> is its ratio to the standard uncertainty."
        )
    if probability is None:
        percent = "about " + write_plain(100 * math.erf(results[0].k / math.sqrt(2)), "%", 3)
    else:
        percent = "about 95\u00a0%" if probability == TWO_SIGMA else write_plain(100 * probability, "%")
    is_normal = len(factors) == 1 and all(result.dof is None or result.dof > 500 for result in results)
    if probability is None or is_normal:
        return opening + Markup(
            " <i>k</i>\u00a0=\u00a0{}, which for a normal distribution gives a coverage probability of {}."
        ).format(min(factors), percent)
    return opening + Markup(
        " <i>k</i> stated with each result. It is taken from Student’s <i>t</i> distribution"
        " at the effective degrees of freedom, and gives a coverage probability of {}."
    ).format(percent)
