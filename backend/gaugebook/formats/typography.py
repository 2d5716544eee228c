"""Symbols and columns of figures, set as the SI Brochure asks."""

import re
from collections.abc import Sequence
from decimal import Decimal

from markupsafe import Markup, escape

from gaugebook.methods.evaluation import Measurand
from gaugebook.metrology.notation import (
    DIGIT_GAP,
    MINUS,
    UNIT_GAP,
    digits,
    raised,
    times_ten,
    unit_symbol,
    with_unit,
)

_SYMBOL = re.compile(r"([^\W\d_]+)(?:_(\w+)|([0-9]\w*))?")
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon eta theta kappa lambda mu nu pi rho sigma tau phi"
    " chi psi omega Delta Phi Omega"
)
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεηθκλμνπρστφχψωΔΦΩ", strict=True))
# After a number, a result in brackets or a solidus, the same letters are units.
_LONE_SYMBOL = re.compile(r"(?<![^\s(])(?<![/\d]\s)(?<!\)\u00a0)[kUunpshVSΘΔσδαβγχ](?![^\s,.;:)²₀-₉])")
_WHOLE_PART = re.compile(rf"\(?{MINUS}?[\d{DIGIT_GAP}]+")
_WIDEST = 32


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


def over_unit(unit: str, exponent: int = 0) -> str:
    """What follows a symbol at the head of a column or an axis: `/Pa`."""
    printed = with_unit(f"10{raised(exponent)}", unit) if exponent else unit_symbol(unit)
    if not printed:
        return ""
    return f"{UNIT_GAP}/{UNIT_GAP}" + (f"({printed})" if re.search(r"[/\s]", printed) else printed)


def with_symbols(text: str) -> Markup:
    """A label or a note, with the symbols that stand alone in it in italics."""
    return Markup(_LONE_SYMBOL.sub(r"<i>\g<0></i>", str(escape(text))))


def aligned(column: Sequence[tuple[Decimal, int] | None]) -> list[Markup]:
    """Numbers, each with its power of ten."""
    return aligned_texts([digits(*entry) + times_ten(entry[1]) if entry else "–" for entry in column])


def aligned_texts(column: Sequence[str]) -> list[Markup]:
    """Texts that begin with a number, in two spans that meet at its decimal mark."""
    halves = []
    for text in column:
        whole = found[0] if (found := _WHOLE_PART.match(text)) else text
        halves.append((whole, text[len(whole) :]))
    left, right = (max((_width(each[side]) for each in halves), default=0) for side in (0, 1))
    template = Markup(
        '<span class="figure"><span class="whole w{}">{}</span><span class="w{}">{}</span></span>'
    )
    return [template.format(left, whole, right, part) for whole, part in halves]


def _width(text: str) -> int:
    """In digits. Gaps, the mark and raised figures take about half as much room."""
    narrow = len(re.findall(f"[.,(){DIGIT_GAP}{UNIT_GAP}⁻⁰¹²³⁴-⁹]", text))
    return min(_WIDEST, len(text) - narrow // 2)
