import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.ultrasound import examples
from gaugebook.methods.ultrasound.traces import TraceSettings, reduce_trace

TRACE = examples.trace(36.3, seed=1)
ROWS = [line.split(",") for line in TRACE.splitlines()[1:]]


def reduced(text, upward=False, **settings):
    return reduce_trace(TraceSettings(text=text, **settings), upward=upward, scale_interval=0.01)


def written(pattern, rows=ROWS, scale=1):
    return "\n".join(pattern.format(float(time), scale * float(reading)) for time, reading in rows)


@given(st.floats(0.7, 600), st.integers(0, 1000))
def test_the_proposed_times_recover_the_simulated_step(mass, seed):
    found = reduced(examples.trace(mass, seed))
    assert found.settings["switch_on"] == pytest.approx(10, abs=0.25)
    assert found.mass == pytest.approx(mass, rel=0.001, abs=5 * found.u)


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        (TRACE.replace(",", ";").replace(".", ",").replace("\n", "\r\n"), {}),
        ("\ufeffBalance 3\n\n" + written("{:.2f}\t{:.2f} mg"), {}),
        (written("S S {1:10.2f} mg"), {"sample_interval": 0.25}),
        (written("{1:.2f}").replace(".", ","), {"sample_interval": 0.25}),
        (written("{},{:.5f} g", scale=0.001), {"unit": "g"}),
        (
            "\n".join(
                f"09:{int(float(time) // 60):02d}:{float(time) % 60:05.2f};{reading}"
                for time, reading in ROWS
            ),
            {},
        ),
        (written('"{}","{}"'), {}),
    ],
    ids=["decimal-commas", "title-and-units", "status-marks", "one-column", "grams", "clock", "quoted"],
)
def test_other_spellings_read_alike(text, settings):
    assert reduced(text, **settings).mass == pytest.approx(reduced(TRACE).mass, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "settings", "cause"),
    [
        (examples.trace(0, seed=2), {}, "text: shows no step"),
        (written("{},{}", ROWS[60:]), {}, "text: shows no step"),
        (written("{},{}", ROWS[:66]), {}, "text: is cut short: it ends at 16.25"),
        (written("{},{}", ROWS[:200]), {"fit_to": 75}, "text: is cut short"),
        (written("{},{:.5f}", scale=0.001), {}, "unit: is mg, but the trace looks like grams"),
        (written("{},{:.5f} g", scale=0.001), {}, "unit: is mg, but line 1 of the trace says g"),
        (written("{},{}"), {"unit": "g"}, "unit: is g, but the trace looks like a smaller unit"),
        (written("{},{}", scale=-1), {}, "steps down"),
        (TRACE.replace("30.00,", "30.00,Err"), {}, "line 122 is not like the readings"),
        (TRACE.replace("\n0.00,", "\nn/a,"), {}, "line 2 is neither a heading nor a reading"),
        (written("{1}"), {}, "sample_interval: is required"),
        (TRACE, {"switch_on": 11}, "switch_on: is on the wrong side of the step"),
        (TRACE, {"switch_on": 4}, "fit_from: is on the wrong side of the step"),
        (TRACE, {"fit_from": 9}, "fit_from: must be after switch-on"),
        (
            TRACE + written("{},0.2", [(81 + n, 0) for n in range(20)]),
            {"fit_to": 90},
            "fit_to: must not be after switch-off",
        ),
    ],
    ids=range(15),
)
def test_a_bad_trace_names_its_cause(text, settings, cause):
    with pytest.raises(InvalidInputError, match=re.escape(cause)):
        reduced(text, **settings)


def test_on_and_off_steps_are_found_on_a_drifting_balance():
    text = "\n".join(f"{n / 2},{6.8 * (n // 20 % 2) - 0.004 * n + 0.01 * (n % 3):.3f}" for n in range(100))
    found = reduced(text, reduction="on-off")
    assert found.settings["switch_times"] == "9.5 19.5 29.5 39.5"
    assert found.mass == pytest.approx(6.8, abs=0.01)


@given(st.integers(0, len(TRACE)), st.integers(0, 2000), st.text("0123456789.,;e-: \ng", max_size=12))
def test_damage_gives_a_number_or_a_sentence(start, length, text):
    try:
        found = reduced(TRACE[:start] + text + TRACE[start + length :])
    except InvalidInputError:
        return
    assert 0 < found.mass < 20_000
