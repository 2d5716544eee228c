"""The results of one run: what the certificate prints in its summary and its tables."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from gaugebook.formats.dcc.decisions import add_decisions, limits_of, verdict_of
from gaugebook.formats.dcc.elements import Element, add, add_named, drop_if_empty
from gaugebook.formats.dcc.figures import Figure, add_fact, add_figures, stated
from gaugebook.formats.record import Record
from gaugebook.formats.typography import shown_unit
from gaugebook.methods.evaluation import Column, Evaluation, Fact, Row, Table
from gaugebook.metrology.rounding import RoundingMode, round_result, to_place

_MEANINGS = {
    "calibration_pressure": "basic_referenceValue",
    "reference_power": "basic_referenceValue",
    "indication": "basic_measuredValue",
    "reading": "basic_measuredValue",
    "error": "basic_measurementError",
    "relative_error": "gaugebook_relativeError",
    "volume": "mass_volume",
    "density": "mass_density",
}
_MASSES = {"conventional": "mass_conventionalMass", "true": "mass_mass"}


def printed_value(row: Row, column: Column, rounding: RoundingMode) -> Decimal | None:
    """In the column's unit, as a fraction where the certificate shows %."""
    cell, place = row.cells.get(column.key), row.cells.get(column.rounded_like or column.key)
    return round_result(cell.value, place.U, rounding)[0] if cell and place else None


class Results:
    def __init__(self, record: Record, evaluation: Evaluation, item_ids: Mapping[str, str]) -> None:
        """`item_ids` has the XML id of each item, by its path in the inputs."""
        self._record, self._evaluation, self._item_ids = record, evaluation, item_ids
        self._written: set[str] = set()

    def add_to(self, parent: Element) -> None:
        evaluation = self._evaluation
        of_the_run = [name for name, result in evaluation.results.items() if result.row is None]
        if of_the_run or evaluation.figures:
            item = self._item_ids.get("item", "")
            self._add_summary(add(add_named(parent, "result", "Results", refId=item), "data"), of_the_run)
        for table in evaluation.tables:
            if table.rows:
                self._add_table(add(add_named(parent, "result", table.title, table.note), "data"), table)
        # A tolerance may apply to a result that no table prints with its U.
        decided = [name for name, result in evaluation.results.items() if result.conformity]
        if remaining := [name for name in decided if name not in self._written]:
            data = add(add_named(parent, "result", "Results in the statement of conformity"), "data")
            for name in remaining:
                self._add_result(data, name)

    def _add_summary(self, data: Element, names: Sequence[str]) -> None:
        results = self._evaluation.results
        for name in names:
            self._add_result(data, name)
        for each in self._evaluation.correlations:
            if results[each.a].row is None:
                label = f"Correlation coefficient r({results[each.a].symbol}, {results[each.b].symbol})"
                add_figures(
                    add_named(data, "quantity", label), [Figure(to_place(each.r, Decimal("0.01")))], ""
                )
        for fact in self._evaluation.figures.values():
            # The certificate rounds the U of these up, whatever its setting.
            add_fact(data, fact.label, fact, self._evaluation, "up")

    def _add_result(self, parent: Element, name: str) -> None:
        result = self._evaluation.results[name]
        label = result.label + ("" if result.row is None else f", no. {result.row}")
        quantity = add_named(parent, "quantity", label, result.symbol, refType=self._meaning(name))
        figure = stated(result.value, result.U, result.k, self._evaluation, self._record.rounding)
        add_figures(quantity, [figure.shifted(2 if result.percent else 0)], shown_unit(result))
        self._add_decisions(quantity, [name])

    def _add_decisions(self, quantity: Element, names: Sequence[str]) -> None:
        add_decisions(quantity, names, self._evaluation, self._record.accreditation is not None)
        self._written.update(names)

    def _meaning(self, name: str) -> str:
        """A laboratory names the results of its own procedures freely, so there a name means nothing."""
        meaning = "" if self._record.procedure else _MEANINGS.get(name.rpartition(".")[2], "")
        return meaning if self._record.method.startswith("mass") or not meaning.startswith("mass_") else ""

    def _add_table(self, data: Element, table: Table) -> None:
        if self._is_regular(table):
            self._add_rows(add(data, "list"), table, table.rows)
            return
        for row in table.rows:
            path = self._item_path(table, row)
            listed = add_named(data, "list", f"No. {row.number}", refId=self._item_ids.get(path, ""))
            self._add_rows(listed, table, [row])
            if len(listed) == 1:
                add_fact(listed, "Entry", Fact(text="None"), self._evaluation, self._record.rounding)

    def _item_path(self, table: Table, row: Row) -> str:
        return next(
            (path for path in self._item_ids if path.startswith(f"{table.name}.{row.number - 1}.")), ""
        )

    def _is_regular(self, table: Table) -> bool:
        """Whether each column can be one list of numbers. Otherwise each row is a list of its own."""
        if [row.number for row in table.rows] != list(range(1, len(table.rows) + 1)):
            return False
        if self._item_path(table, table.rows[0]) or any(
            each.is_text or each.whole_of for each in table.columns
        ):
            return False
        for column in table.columns:
            if any(printed_value(row, column, self._record.rounding) is None for row in table.rows):
                return False
            names = [_name(table, row, column) for row in table.rows]
            if column.certified and len({self._shape(name) for name in names}) > 1:
                return False
        return True

    def _shape(self, name: str) -> tuple[bool | str, ...]:
        evaluation = self._evaluation
        if name not in evaluation.results:
            return ()
        return (verdict_of(name, evaluation) is None, *limits_of(evaluation.results[name], evaluation))

    def _add_rows(self, listed: Element, table: Table, rows: Sequence[Row]) -> None:
        for column in table.columns:
            if column.is_text:
                fact = rows[0].texts.get(column.key, Fact())
                add_fact(listed, column.label, fact, self._evaluation, self._record.rounding)
            elif column.whole_of:
                self._add_whole(listed, table, rows[0], column)
            else:
                self._add_column(listed, table, rows, column)
        drop_if_empty(listed)

    def _add_whole(self, listed: Element, table: Table, row: Row, column: Column) -> None:
        assert row.nominal is not None
        assert column.whole_of is not None
        nominal, cell = row.nominal, row.cells[column.whole_of]
        quantity = add_named(listed, "quantity", "Nominal value", refType="basic_nominalValue")
        add_figures(quantity, [Figure(nominal.value)], nominal.unit)
        offer = self._evaluation.offers.get(self._item_path(table, row))
        mass = _MASSES.get(offer.values.get("basis", ""), "") if offer else ""
        meaning = f"basic_measuredValue gaugebook_nominalPlusDeviation {mass}".strip()
        deviation = stated(cell.value, cell.U, cell.k, self._evaluation, self._record.rounding)
        expanded = deviation.shifted(nominal.shift).U
        whole = Figure(nominal.plus(deviation.value), expanded, deviation.k, deviation.probability)
        add_figures(
            add_named(listed, "quantity", column.label, column.symbol, refType=meaning), [whole], nominal.unit
        )

    def _add_column(self, listed: Element, table: Table, rows: Sequence[Row], column: Column) -> None:
        evaluation, rounding = self._evaluation, self._record.rounding
        names, figures = [_name(table, row, column) for row in rows], []
        for row, name in zip(rows, names, strict=True):
            if (value := printed_value(row, column, rounding)) is None:
                return
            figure = Figure(value)
            if column.certified:
                cell, place = row.cells[column.key], row.cells[column.rounded_like or column.key]
                k = evaluation.results[name].k if name in evaluation.results else cell.k
                figure = stated(cell.value, place.U, k, evaluation, rounding)
            figures.append(figure.shifted(2 if column.percent else 0))
        quantity = add_named(
            listed, "quantity", column.label, column.symbol, refType=self._meaning(column.key)
        )
        add_figures(quantity, figures, shown_unit(column))
        if column.certified and names[0] in evaluation.results:
            self._add_decisions(quantity, names)


def _name(table: Table, row: Row, column: Column) -> str:
    return f"{table.name}.{row.number - 1}.{column.key}"
