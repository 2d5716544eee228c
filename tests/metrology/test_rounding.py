from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaugebook.metrology.notation import parse_number, write, write_result
from gaugebook.metrology.rounding import round_result
from gaugebook.metrology.units import convert


def printed(value, expanded, mode, unit=""):
    return " ".join(write_result(*round_result(value, expanded, mode), unit).split())


@pytest.mark.parametrize(
    ("value", "expanded", "nearest", "up"),
    [
        (100.0001234, 0.00005349, "100.000 123 ± 0.000 053", "100.000 123 ± 0.000 054"),
        (1.23456, 0.0996, "1.23 ± 0.10", "1.23 ± 0.10"),
        (12345.6, 234, "12 350 ± 230", "12 350 ± 240"),
        (2.675, 0.14, "2.68 ± 0.14", "2.68 ± 0.14"),
        (2.665, 0.1 + 0.04, "2.66 ± 0.14", "2.66 ± 0.14"),
        (-0.0004, 0.02, "0.000 ± 0.020", "0.000 ± 0.020"),
        (1.00007841, 5e-8, "1.000 078 410 ± 0.000 000 050", "1.000 078 410 ± 0.000 000 050"),
        (-5.1234e-7, 3.21e-10, "(−5.123 4 ± 0.003 2) × 10⁻⁷", "(−5.123 4 ± 0.003 3) × 10⁻⁷"),
    ],
)
def test_rounding_modes(value, expanded, nearest, up):
    assert printed(value, expanded, "nearest") == nearest
    assert printed(value, expanded, "up") == up


def test_a_unit_follows_the_brackets():
    assert printed(100.021, 0.035, "up", "g") == "(100.021 ± 0.035) g"
    assert printed(0.0169, 0.00101, "up", "1/Pa") == "(0.016 9 ± 0.001 1) Pa⁻¹"


@given(st.floats(-1e6, 1e6), st.floats(1e-6, 1e6))
def test_rounding_up_never_understates(value, expanded):
    rounded, rounded_expanded = round_result(value, expanded, "up")

    step = Fraction(10) ** rounded_expanded.as_tuple().exponent
    assert len(rounded_expanded.as_tuple().digits) == 2
    assert Fraction(expanded) * (1 - Fraction(1, 10**11)) <= rounded_expanded < Fraction(expanded) + step
    assert abs(Fraction(rounded) - Fraction(value)) <= step / 2 + abs(Fraction(value)) / 10**14


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("2.6650e+01", 26.65),
        ("1,5e-3", 0.0015),
        ("0,125", 0.125),
        ("−1.5 × 10⁻³", -0.0015),
        ("1.5*10^3", 1500),
        (" 1 234.567 8 ", 1234.5678),
        (".5", 0.5),
    ],
)
def test_spellings_of_a_number(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1e999", "1,234", "1.2.3", "1 2", "1_000", "#DIV/0!", "٣"]
)
def test_what_is_not_plainly_a_number_is_refused(text):
    with pytest.raises(ValueError, match=r"not a number|ambiguous|too large"):
        parse_number(text)


@given(st.integers(-(10**12), 10**12), st.integers(-30, 30))
def test_what_is_printed_reads_back(mantissa, exponent):
    number = Decimal(mantissa).scaleb(exponent)
    assert parse_number(write(number)) == float(number)


def test_units():
    assert convert(1, "mbar", "Pa") == 100
    assert convert(760, "Torr", "Pa") == pytest.approx(101325, rel=1e-13)
    assert convert(20, "°C", "K") == pytest.approx(293.15, rel=1e-15)
    assert convert(0.1, "°C", "K", difference=True) == pytest.approx(0.1, rel=1e-12)
