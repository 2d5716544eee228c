import pytest

from gaugebook.formats import pdf
from gaugebook.formats.facts import fact_text
from gaugebook.formats.typography import with_symbols
from gaugebook.methods.evaluation import Fact
from tests.support.paper import assert_well_set

STYLE = "@page { size: A4; margin: 24mm 18mm 22mm 22mm } html { font: 9pt Fira Sans } body { margin: 0 }"


@pytest.mark.parametrize(
    ("html", "complaint"),
    [
        ("<p>2.1e-06 Pa</p>", "Raw"),
        ("<p>base_pressure</p>", "Raw"),
        (f"<pre style='font: inherit'>{'wide ' * 26}</pre>", "In a margin"),
        ("<p>One column<b style='margin-left: -8mm'>Another</b></p>", "Overprinted"),
        ("<p>Text</p><h2>Results</h2><p style='break-before: page'>Text</p>", "Last on page 1"),
        ("<p>(1.234\u202f5 ± 0.012) g</p>", "Two last places"),
        ("<p>(1,234 ± 0,123) g</p>", "Too many digits"),
    ],
    ids=["exponent", "field", "margin", "overprint", "heading", "value", "uncertainty"],
)
def test_the_check_on_every_document_finds_a_misprint(html, complaint):
    with pytest.raises(AssertionError, match=complaint):
        assert_well_set(pdf.render(html, STYLE))


def test_a_rounded_figure_keeps_its_zeros_and_an_exact_one_gets_none():
    assert [fact_text(Fact(value=each, digits=3)) for each in (0.16998, 0.17, 1.0004)] == [
        "0.170",
        "0.17",
        "1.00",
    ]


def test_a_unit_stays_upright_beside_a_symbol():
    assert with_symbols("(24 ± 5)\u00a0V²/Pa, k = 2") == "(24 ± 5)\u00a0V²/Pa, <i>k</i> = 2"
