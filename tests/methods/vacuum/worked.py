"""Constructed runs whose expected figures were computed apart from Gaugebook."""

import copy
import json
from pathlib import Path

from gaugebook.methods.catalogue import methods

CASES = json.loads(Path(__file__).with_name("worked_examples.json").read_text())


def inputs_of(name, **changes):
    return copy.deepcopy(CASES[name]["inputs"]) | changes


def evaluate(name, inputs=None, **options):
    return methods()[CASES[name]["method"]].evaluate(inputs or inputs_of(name), **options)
