"""What holds for the declaration of every built-in method."""

import dataclasses
import re
from pathlib import Path

from gaugebook.methods.catalogue import methods

PAGES = "".join(path.read_text() for path in (Path(__file__).parents[2] / "docs").glob("*.md"))
CALIBRATIONS = [method for method in methods().values() if method.kind == "calibration"]


def test_no_method_has_two_checks_of_one_id():
    ids = {method.id: [check.id for check in set(method.all_checks)] for method in methods().values()}

    assert [method for method, own in ids.items() if len(own) > len(set(own))] == []


def test_the_manual_names_every_method_and_each_check_of_a_calibration():
    ids = {*methods(), *(check.id for method in CALIBRATIONS for check in method.all_checks)}

    assert ids - set(re.findall(r"`([a-z0-9-]+)`", PAGES)) == set()


def test_a_check_that_fires_counts_even_if_it_is_not_declared():
    method = methods()["resonance-detuning"]

    evaluation = dataclasses.replace(method, checks=()).evaluate(method.example() | {"frequency": 2})

    assert [check.id for check in evaluation.checks] == ["detuning"]
