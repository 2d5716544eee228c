import math
import re

import GTC
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaugebook.formats.typesetting import typeset
from gaugebook.methods.catalogue import methods
from gaugebook.methods.problems import InvalidInputError


def evaluate(model, quantities=None, **more):
    return methods()["formula"].evaluate({"model": model, "quantities": quantities or {}, **more})


def result(model, quantities=None, **more):
    return list(evaluate(model, quantities, **more).results.values())[-1]


def refusal(model, quantities=None, **more):
    with pytest.raises(InvalidInputError) as refused:
        evaluate(model, quantities, **more)
    return str(refused.value)


def q(value, unit, u=0.1):
    return {"value": value, "u": u, "unit": unit}


def test_the_stateless_form():
    quantities = {
        "V": {"value": 4.999, "u": 0.0032},
        "I": {"value": 0.019661, "u": 9.5e-6},
        "phi": {"value": 1.04446, "half_width": 0.0013},
    }
    options = {"trials": 1000000, "interval": "shortest", "seed": 1}
    correlations = [{"a": "V", "b": "I", "r": -0.36}]

    evaluation = evaluate(
        "R = V/I*cos(phi); Z = V/I",
        quantities,
        correlations=correlations,
        coverage_probability=0.95,
        monte_carlo=options,
    )

    volts, amperes = (
        GTC.ureal(4.999, 0.0032, independent=False),
        GTC.ureal(0.019661, 9.5e-6, independent=False),
    )
    GTC.set_correlation(-0.36, volts, amperes)
    expected = volts / amperes * GTC.cos(GTC.ureal(1.04446, 0.0013 / math.sqrt(3)))
    resistance, r = evaluation.results["R"], GTC.get_correlation(expected, volts / amperes)
    assert (resistance.value, resistance.u, resistance.k) == pytest.approx((expected.x, expected.u, 1.959964))
    assert resistance.monte_carlo.u == pytest.approx(expected.u, rel=0.005)
    assert evaluation.correlations[0].r == pytest.approx(r)
    assert evaluation.monte_carlo.correlations[0].r == pytest.approx(r, abs=0.01)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2**3**2", 512),
        ("2^-1", 0.5),
        ("8/4/2", 1),
        ("8 - 4 - 2", 2),
        ("3² × 2 − 1", 17),
        ("(1 +\n 2) *\n 3  # a comment", 9),
        ("atan2(1, 1)*4/pi + abs(-1) + log10(100) + ln(1)", 4),
    ],
)
def test_precedence_and_spellings(text, value):
    assert result(f"y = {text}").value == pytest.approx(value)


@pytest.mark.parametrize(
    ("model", "quantities", "units", "expected"),
    [
        ("t = (r - 1)/a", {"r": q(1.1, "", 0.001), "a": q(0.004, "1/°C", 0)}, {"t": "°C"}, (25, 0.25, "°C")),
        ("T = t", {"t": q(20, "°C")}, {}, (293.15, 0.1, "K")),
        ("t = T", {"T": q(293.15, "K")}, {"t": "°C"}, (20, 0.1, "°C")),
        ("d = a - b", {"a": q(25, "°C"), "b": q(20, "degC", 0)}, {"d": "°C"}, (5, 0.1, "°C")),
        ("m = (a + b)/2", {"a": q(25, "°C"), "b": q(20, "°C", 0)}, {"m": "°C"}, (22.5, 0.05, "°C")),
        ("s = t + c", {"t": q(20, "°C", 0), "c": q(5, "mK", 1)}, {"s": "°C"}, (20.005, 0.001, "°C")),
        ("e = a*(t - -5[°C])", {"a": q(2, "1/°C", 0), "t": q(20, "°C")}, {}, (50, 0.2, "")),
        ("l = a + b", {"a": q(1, "mm", 0), "b": q(5, "µm", 1)}, {}, (1.005, 0.001, "mm")),
        ("R = V/I", {"V": q(5, "V"), "I": q(2, "mA", 0)}, {}, (2500, 50, "Ω")),
        ("p = F/A", {"F": q(1, "kN"), "A": q(1, "cm^2", 0)}, {"p": "bar"}, (100, 10, "bar")),
        ("v = sqrt(2*g*h)", {"g": q(8, "m s⁻²", 0), "h": q(100, "cm", 1)}, {}, (4, 0.02, "m s⁻¹")),
        ("y = sin(a)*f", {"a": q(30, "°", 0), "f": q(50, "%", 1)}, {}, (0.25, 0.005, "")),
    ],
)
def test_units(model, quantities, units, expected):
    obtained = result(model, quantities, units=units)

    assert (obtained.value, obtained.u, obtained.unit) == pytest.approx(expected)


X = {"x": {"value": 4, "u": 0.1}}


@pytest.mark.parametrize(
    ("model", "quantities", "more", "sentence"),
    [
        ("y = x + * 2", X, {}, "column 9: “y = x + ▸* 2”"),
        ("y = x\nz = (y + 1", X, {}, "“)” is expected here (line 2, column 11"),
        ("y = 2x", X, {}, "an operator or the end of the equation is expected here, not “x”"),
        ("y = x + w", X, {}, "“w” is neither an input nor an earlier result (column 9"),
        ("y = open(x)", X, {}, "“open” is not a function"),
        ("y = x.real", X, {}, "“.” has no meaning"),
        ("x = 1", X, {}, "already an input"),
        ("y = 1/(x - 4)", X, {}, "divides by zero (column 8"),
        ("y = sqrt(-x)", X, {}, "square root of -4"),
        ("y = (-x)^0.5", X, {}, "to the power 0.5"),
        ("y = 9**9**9**9", {}, {}, "no finite value"),
        ("y = exp(x*1000)", X, {}, "no finite real value"),
        ("y = a + b", {"a": q(1, "m"), "b": q(1, "kg")}, {}, "m and kg cannot be added"),
        ("y = 1 + a*t", {"a": q(0.00385, "1/°C"), "t": q(23, "°C")}, {}, "(t - 0[°C])"),
        ("y = b*t^2", {"b": q(-6e-7, "1/°C^2"), "t": q(23, "°C")}, {}, "(t - 0[°C])"),
        ("y = abs(t)", {"t": q(-5, "°C")}, {}, "(t - 0[°C])"),
        ("y = T; z = t", {"T": q(296, "K"), "t": q(5, "°C")}, {"units": {"y": "°C"}}, "ask for it in K"),
        ("y = t - 20", {"t": q(25, "°C")}, {}, "as in 20[°C]"),
        ("y = t + c", {"t": q(25, "°C"), "c": q(0, "°C")}, {}, "do not add up"),
        ("y = exp(a)", {"a": q(1, "m")}, {}, "exp needs a pure number, not m"),
        ("y = a", {"a": q(1, "furlong")}, {}, "quantities.a.unit: “furlong” is not a unit"),
        ("y = a", {"a": q(1, "m")}, {"units": {"y": "s"}}, "units.y: does not fit"),
        ("y = x", X, {"correlations": [{"a": "x", "b": "w", "r": 0.1}]}, "correlations.0.b"),
        (
            "y = a + b + c",
            dict.fromkeys("abc", X["x"]),
            {"correlations": [{"a": a, "b": b, "r": -0.9} for a, b in ("ab", "ac", "bc")]},
            "contradict",
        ),
        ("y = log(x - 3.9)", X, {"monte_carlo": {}}, "monte_carlo: the model has no finite real value"),
        ("y = x", X, {"monte_carlo": {"trials": 10**7 + 1}}, "monte_carlo.trials: must be a whole number"),
        ("y = " + "(" * 31 + "x" + ")" * 31, X, {}, "nested more than 30"),
        ("y = " + "-" * 3000 + "x", X, {}, "nested more than 30"),
        ("y = x" + " + x" * 1000, X, {}, "longer than"),
        ("y = x0", {f"x{index}": 1 for index in range(101)}, {}, "at most 100"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_bad_input_gives_a_sentence(model, quantities, more, sentence):
    assert sentence in refusal(model, quantities, **more)


def test_the_longest_sum_computes():
    longest = result("y = x" + "+x" * 1995, X, monte_carlo={"trials": 10_000})

    assert (longest.u, longest.monte_carlo.u) == pytest.approx((199.6, 199.6), rel=0.03)


def test_no_uncertainty_and_identical_readings_compute():
    exact = result("y = a + b", {"a": {"value": 1, "u": 0}, "b": {"observations": [2, 2, 2]}}, monte_carlo={})

    assert (exact.value, exact.U, exact.monte_carlo.u, exact.monte_carlo.confirms_first_order) == (
        3,
        0,
        0,
        True,
    )


def test_eleven_readings_give_exactly_ten_degrees_of_freedom():
    mean = result("y = 3*x/7", {"x": {"observations": [1 + 0.013 * n**2 for n in range(11)]}})

    assert (mean.dof, round(mean.k, 2)) == (10, 2.28)


def test_an_input_that_first_order_cannot_see_or_that_is_not_used_warns():
    checks = evaluate("y = a*b", {"a": {"value": 0, "u": 1}, "b": {"value": 0, "u": 1}, "c": 1}).checks

    assert [check.id for check in checks] == ["unused-input", "first-order-blind"]


@given(
    st.lists(
        st.sampled_from([*"x+-*/^()0 ,;=", "2.5", "1e300", "sqrt(", "log(", "y", "[m]", "[°C]", "²"]),
        max_size=14,
    )
)
def test_any_text_gives_a_result_or_a_sentence(pieces):
    text = "y = " + "".join(pieces)
    try:
        value = result(text, X).value
    except InvalidInputError as refused:
        value = len(refused.problems)
    else:
        assert typeset(text)
    assert math.isfinite(value)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("y = a - (b - c)", "y = a − (b − c)"),
        ("y = (a + b)*c^2/(d*(e + 1))", "y = [(a + b) · c^2|d · (e + 1)]"),
        ("y = (-2)^alpha - -3*x_ref", "y = (−2)^α − (−3 · xref)"),
        ("y = 2[<b>]", "y = 2 &lt;b&gt;"),
    ],
)
def test_typesetting_keeps_the_meaning(text, plain):
    [markup] = map(str, typeset(text))

    markup = re.sub(
        r'<span class="fraction"><span>(.*)</span><span class="under">(.*)</span></span>', r"[\1|\2]", markup
    )
    assert " ".join(re.sub("<.*?>", "", markup.replace("<sup>", "^")).split()) == plain
