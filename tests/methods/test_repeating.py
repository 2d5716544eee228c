import pytest

from gaugebook.methods.catalogue import methods
from gaugebook.methods.fields import walk
from gaugebook.methods.repeating import without_observations


@pytest.mark.parametrize(
    "method", [each for each in methods().values() if each.kind == "calibration"], ids=lambda each: each.id
)
def test_nothing_that_was_observed_is_carried_over(method):
    kept = [
        entry
        for entry in walk(method.inputs, without_observations(method.inputs, method.example(), {}))
        if entry.value
    ]
    assert any(entry.spec.register for entry in kept)
    for entry in kept:
        about = entry.spec.about
        assert (entry.spec.kind == "readings", about.verbatim, about.control == "outcome") == (
            False,
            False,
            False,
        )
        assert about.unit != "°C" or "setting" in entry.spec.name
