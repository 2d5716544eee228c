"""A run's statements, field by field, so that another Gaugebook can take them as they are."""

import math
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from pydantic import BaseModel

from gaugebook.formats.dcc.elements import FIELD, KIND, STATEMENT, Element, add, add_named, add_words
from gaugebook.formats.dcc.figures import Figure, add_figures, figures_of, stated
from gaugebook.formats.dcc.results import printed_value
from gaugebook.methods.catalogue import statements
from gaugebook.methods.evaluation import Evaluation
from gaugebook.methods.fields import FieldSpec, fields_of
from gaugebook.metrology.rounding import RoundingMode, to_decimal, to_place

_PURPOSE = "The results above once more, as a later calibration uses this item as its reference."


def unit_of(spec: FieldSpec, statement: Mapping[str, Any]) -> str:
    """The general statements keep their units as text, in fields of their own."""
    if spec.about.convertible or spec.about.unit:
        return spec.about.unit
    return str((statement.get("error_unit") if spec.name == "error" else "") or statement.get("unit", ""))


class Offers:
    def __init__(self, evaluation: Evaluation, rounding: RoundingMode) -> None:
        self._evaluation, self._rounding = evaluation, rounding
        # A statement holds an indication or a bound unrounded, and without what the certificate rounds it by.
        self._printed = {
            (fact.value, fact.unit): figures_of(fact, evaluation, rounding)[0].value
            for fact in (*evaluation.facts, *evaluation.figures.values())
            if fact.value is not None
        }
        self._printed |= {
            (row.cells[column.key].value, column.unit): value
            for table in evaluation.tables
            for column in table.columns
            for row in table.rows
            if not column.whole_of and (value := printed_value(row, column, rounding)) is not None
        }

    def add_to(self, parent: Element, item_ids: Mapping[str, str]) -> None:
        for path, offer in self._evaluation.offers.items():
            statement, item = statements()[offer.kind], item_ids.get(path.partition("/")[0], "")
            meaning = f"{STATEMENT} {KIND}{offer.kind}"
            result = add_named(parent, "result", statement.title, _PURPOSE, refId=item, refType=meaning)
            values = self._correlation(offer.values) | offer.values
            self._add_fields(add(result, "data"), statement, values, values)

    def _correlation(self, values: Mapping[str, Any]) -> dict[str, float]:
        """Stored results hold it in their components, which stay in this laboratory."""
        for each in self._evaluation.correlations:
            if each.a in values and each.b in values:
                return {"correlation": float(to_place(each.r, Decimal("0.01")))}
        return {}

    def _add_fields(
        self, parent: Element, form: type[BaseModel], values: Mapping[str, Any], statement: Mapping[str, Any]
    ) -> None:
        for spec in fields_of(form):
            value, meaning = values.get(spec.name), FIELD + spec.name
            if value in (None, "", []):
                continue
            if spec.kind == "table":
                table = add_named(parent, "list", spec.about.label, refType=meaning)
                for row in value:
                    self._add_fields(add(table, "list"), spec.models[0], row, statement)
                continue
            quantity = add_named(parent, "quantity", spec.about.label, refType=meaning)
            if isinstance(value, str | bool):
                add_words(quantity, "noQuantity", value if isinstance(value, str) else str(value).lower())
            else:
                unit = unit_of(spec, statement)
                add_figures(quantity, [self._figure(value, unit)], unit)

    def _figure(self, value: Any, unit: str) -> Figure:
        if isinstance(value, dict):
            expanded = value["k"] * math.hypot(*value["components"].values())
            return stated(value["value"], expanded, value["k"], self._evaluation, self._rounding)
        return Figure(self._printed.get((value, unit), to_decimal(value, 12)))
