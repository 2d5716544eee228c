"""An evaluation's results, tables and budgets as rows for a spreadsheet, unrounded."""

from collections.abc import Iterator, Mapping
from typing import Any

from gaugebook.formats.typography import shown_unit
from gaugebook.methods.evaluation import Evaluation, Fact, Measurand, Result, Table
from gaugebook.methods.problems import InvalidInputError

Line = dict[str, Any]


def lines_of(runs: Mapping[str, Evaluation], table: str) -> list[Line]:
    """`runs` are by the name of their stage. `table` is `results`, `budgets`, or one of the method's own."""
    own = {each.name: None for evaluation in runs.values() for each in evaluation.tables}
    if table not in (known := ("results", "budgets", *own)):
        raise InvalidInputError.at("table", f"must be one of {', '.join(known)}")
    return [
        ({"Stage": stage} if len(runs) > 1 else {}) | line
        for stage, evaluation in runs.items()
        for line in _lines(evaluation, table)
    ]


def _lines(evaluation: Evaluation, table: str) -> Iterator[Line]:
    if table == "budgets":
        for name, result in evaluation.results.items():
            yield from _budget(name, result) if result.certified else ()
    elif table == "results":
        for name, result in evaluation.results.items():
            yield _named(name, result) | {
                "Value": _scaled(result.value, result),
                "Unit": shown_unit(result),
                "U": _scaled(result.U, result),
                "k": result.k,
                "u": _scaled(result.u, result),
                "Degrees of freedom": result.dof or "∞",
                "Verdict": evaluation.verdicts.get(name),
            }
        for name, fact in evaluation.figures.items():
            k = None if fact.U is None else fact.k
            stated = {"Value": _cell(fact), "Unit": fact.unit, "U": fact.U, "k": k}
            yield {"Result": fact.label, "Name": name} | stated
    else:
        for each in evaluation.tables:
            yield from _table(each) if each.name == table else ()


def _budget(name: str, result: Result) -> Iterator[Line]:
    for row in result.budget:
        yield _named(name, result) | {
            "Source": row.label,
            "Estimate": row.value,
            "Standard uncertainty": row.u,
            "Unit of the source": row.unit,
            "Distribution": row.distribution,
            "Degrees of freedom": row.dof or "∞",
            "Sensitivity": None if row.sensitivity is None else _scaled(row.sensitivity, result),
            "Contribution": _scaled(row.contribution, result),
            "Unit of the result": shown_unit(result),
            "Share of the variance": row.share,
        }


def _table(table: Table) -> Iterator[Line]:
    for row in table.rows:
        line: Line = {"No.": row.number}
        for column in table.columns:
            unit = f" / {shown_unit(column)}" if shown_unit(column) else ""
            if fact := row.texts.get(column.key):
                is_number = fact.value is not None and fact.unit and not fact.text
                unit = f" / {fact.unit}" if is_number else ""
                line[column.label + unit] = _cell(fact)
                if fact.U is not None:
                    line[f"U({column.label}){unit}"], line[f"k({column.label})"] = fact.U, fact.k
            elif column.whole_of and row.nominal:
                line[f"{row.nominal.label} / {row.nominal.unit}"] = float(row.nominal.value)
            elif cell := row.cells.get(column.key):
                line[f"{column.label} {column.symbol}{unit}"] = _scaled(cell.value, column)
                if column.certified:
                    line[f"U({column.symbol}){unit}"] = _scaled(cell.U, column)
                    line[f"k({column.symbol})"] = cell.k
        yield line


def _named(name: str, result: Result) -> Line:
    """Two tables, or one result in two units, may share a label. The name is the API's, and is unique."""
    return {"Result": result.label, "No.": result.row, "Name": name}


def _scaled(number: float, measurand: Measurand) -> float:
    return 100 * number if measurand.percent else number


def _cell(fact: Fact) -> object:
    if fact.text or fact.value is None:
        return fact.text
    return fact.value if fact.upper is None else f"{fact.value} to {fact.upper}"
