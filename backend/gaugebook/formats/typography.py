"""Symbols and columns of figures, set as the SI Brochure asks."""

import re
from collections.abc import Sequence
from decimal import Decimal

from markupsafe import Markup, escape

from gaugebook.methods.evaluation import Measurand
from gaugebook.metrology.notation import DIGIT_GAP, UNIT_GAP, digits, times_ten, unit_symbol

_SYMBOL = re.compile(r"([^\W\d_]+)(?:_(\w+)|([0-9]\w*))?")
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon eta theta kappa lambda mu nu pi rho sigma tau phi"
    " chi psi omega Delta Phi Omega"
)
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεηθκλμνπρστφχψωΔΦΩ", strict=True))
_WIDEST = 24


def symbol(text: str) -> Markup:
    """`U(p_cal)` with its letters in italics and its subscript upright. An abbreviation stays upright."""

    def set_one(found: re.Match[str]) -> str:
        operator, letters = (
            (found[1][0], found[1][1:]) if found[1][1:] and found[1][0] in "Δδ" else ("", found[1])
        )
        letters, subscript = (_GREEK.get(each, each) for each in (letters, found[2] or found[3]))
        base = f"<i>{letters}</i>" if len(letters) == 1 else letters
        return operator + base + (f"<sub>{subscript}</sub>" if subscript else "")

    return Markup(_SYMBOL.sub(set_one, str(escape(text))))


def shown_unit(measurand: Measurand) -> str:
    return "%" if measurand.percent else measurand.unit


def over_unit(unit: str) -> str:
    """What follows a symbol at the head of a column or an axis: `/Pa`."""
    printed = unit_symbol(unit)
    if not printed:
        return ""
    return f"{UNIT_GAP}/{UNIT_GAP}" + (f"({printed})" if "/" in printed or " " in printed else printed)


def aligned(column: Sequence[tuple[Decimal, int] | None]) -> list[Markup]:
    """Numbers, each with its power of ten, in two spans that meet at the decimal mark."""
    halves = []
    for entry in column:
        whole, *fraction = re.split("(?=[.,])", digits(*entry) if entry else "–")
        halves.append((whole, "".join(fraction) + (times_ten(entry[1]) if entry else "")))
    left, right = (max((_width(each[side]) for each in halves), default=0) for side in (0, 1))
    template = Markup(
        '<span class="figure"><span class="whole w{}">{}</span><span class="w{}">{}</span></span>'
    )
    return [template.format(left, whole, right, part) for whole, part in halves]


def _width(text: str) -> int:
    """In digits. Gaps, the mark and raised figures take about half as much room."""
    narrow = len(re.findall(f"[.,{DIGIT_GAP}{UNIT_GAP}⁻⁰¹²³⁴-⁹]", text))
    return min(_WIDEST, len(text) - narrow // 2)
