"""The members of a set of weights, from its class and its range."""

import math

from gaugebook.methods.mass.limits import MassLimits
from gaugebook.methods.mass.vocabulary import nominal_text
from gaugebook.methods.problems import InvalidInputError

SERIES = {"5221": "5, 2, 2, 1", "5211": "5, 2, 1, 1", "521": "5, 2, 1"}
NOMINAL_VALUES = [digit * 10.0**power for power in range(6, -4, -1) for digit in (5, 2, 1)]
NOMINAL_NAMES = {f"{grams:.10g}": nominal_text(grams) for grams in NOMINAL_VALUES}


def members(
    accuracy_class: str, largest: float, smallest: float, series: str, limits: MassLimits
) -> list[tuple[float, str]]:
    """Each nominal value in g, largest first, with the mark that tells a twin apart."""
    if smallest > largest:
        raise InvalidInputError.at("smallest", "must not be above the largest")
    found = []
    for grams in (float(name) for name in NOMINAL_NAMES if smallest <= float(name) <= largest):
        if limits.maximum_error(accuracy_class, grams) is None:
            field = "largest" if grams == largest else "smallest"
            raise InvalidInputError.at(
                field, f"class {accuracy_class} has no weight of {nominal_text(grams)}"
            )
        digit = str(round(grams / 10 ** math.floor(math.log10(grams) + 1e-9)))
        # The largest weight of a set has no twin.
        found += [(grams, "*" * twin) for twin in range(1 if grams == largest else series.count(digit))]
    return found
