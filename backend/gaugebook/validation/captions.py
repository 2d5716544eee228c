"""The names of a case's figures, in the words of a certificate."""

import re

from markupsafe import Markup, escape

from gaugebook.formats.typography import symbol, with_symbols
from gaugebook.methods.evaluation import Evaluation, Result

_WHOLE_RUN = {
    "refusal": "Part of the refusal",
    "checks.block": "Checks that block",
    "checks.reject": "Checks that reject the item",
    "checks.warn": "Checks that warn",
}
_PARTS = {
    "value": "estimate",
    "dof": "degrees of freedom",
    "first_order": "first-order interval",
    "monte_carlo": "Monte Carlo",
    "low": "lower end",
    "high": "upper end",
    "half_width": "half-width",
}


def caption(name: str, evaluation: Evaluation | None) -> Markup:
    """A figure that the evaluation lacks keeps its name."""
    if name in _WHOLE_RUN or evaluation is None:
        return escape(_WHOLE_RUN.get(name, name))
    results = evaluation.results
    if name in evaluation.figures:
        return with_symbols(evaluation.figures[name].label)
    if (pair := re.fullmatch(r"r\((.+), (.+)\)", name)) and set(pair.groups()) <= results.keys():
        return symbol(f"r({results[pair[1]].symbol}, {results[pair[2]].symbol})")
    for key, result in results.items():
        if name.startswith(f"{key}."):
            return _title(result) + ": " + _part(name.removeprefix(f"{key}."))
    for table in evaluation.tables:
        if cell := re.fullmatch(rf"{re.escape(table.name)}\.(\d+)\.(.+)", name):
            return with_symbols(f"{table.title}, no. {int(cell[1]) + 1}: {cell[2]}")
    return escape(name)


def _title(result: Result) -> Markup:
    title = symbol(result.symbol) if result.label == result.symbol else escape(result.label)
    return title + ("" if result.row is None else f", no. {result.row}")


def _part(name: str) -> Markup:
    if source := re.fullmatch(r"(share|contribution)\((.+)\)", name):
        return escape(f"{source[1]} of “{source[2]}”")
    return with_symbols(" ".join(_PARTS.get(word, word) for word in name.split(".")))
