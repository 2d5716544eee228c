"""The reference cases of the vacuum methods, as runs to vary."""

import copy

from gaugebook.methods.catalogue import methods
from gaugebook.validation.cases import all_cases

CASES = {case.id: case for case in all_cases()}


def inputs_of(name, **changes):
    return copy.deepcopy(CASES[name].inputs) | changes


def evaluate(name, inputs=None):
    return methods()[CASES[name].method].evaluate(inputs or inputs_of(name))
