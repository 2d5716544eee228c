"""Changing what a certificate states, to see what follows from it."""

import copy
from typing import Any

from gaugebook.methods.catalogue import load_statement
from gaugebook.methods.evaluation import StoredResult
from gaugebook.methods.fields import quantities_in, walk
from gaugebook.methods.method import Method
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.rounding import to_decimal


def shifted(
    stored: StoredResult, shift: float, added: tuple[Influence, float] | None = None, **others: Any
) -> StoredResult:
    """With its headline values moved by `shift`, and a component `added`; both in the headline's unit."""
    statement, values = load_statement(stored), copy.deepcopy(stored.values)
    headline = statement.headline()
    paths = {
        path
        for path, _, quantity in quantities_in(statement)
        if any(quantity is each for each in headline.values)
    }
    power = 0
    if "mass" in values and headline.nominal:
        # A weight's headline is its deviation, though its certificate may state the whole mass.
        paths, power = {"mass"}, -3
    for entry in walk(type(statement), values):
        if entry.path in paths:
            if shift:
                entry.value["value"] = float(
                    to_decimal(entry.value["value"]) + to_decimal(shift).scaleb(power)
                )
            if added:
                entry.value["components"][added[0].id] = added[1] * 10**power
    influences = [*stored.influences, *([added[0]] if added else [])]
    return StoredResult(kind=stored.kind, values=values | others, influences=influences)


def substitute(
    method: Method[Any], inputs: dict[str, Any], path: str, old: StoredResult, new: StoredResult
) -> None:
    """In inputs that the laboratory has filled, puts `new` where `old` was, at the equipment of this path."""
    entry = next(each for each in walk(method.inputs, inputs) if each.path == path)
    kind = entry.value.get("kind")
    fitting = [
        each
        for each in entry.spec.models
        if "kind" not in each.model_fields or each.model_fields["kind"].default == kind
    ]
    for model in (fitting or entry.spec.models)[:1]:
        for name in old.values.keys() - new.values.keys():
            entry.value.pop(name, None)
        entry.value.update({name: value for name, value in new.values.items() if name in model.model_fields})
    if (history := entry.value.get("history")) and new.kind == kind:
        # A value that is predicted from the history would otherwise stay where it was.
        before, after = (load_statement(each).headline().values[0].estimate for each in (old, new))
        for past in history["values"]:
            past["value"] += after - before
