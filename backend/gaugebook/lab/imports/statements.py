"""What rows of past results state about an item, in the form that an external certificate has."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from gaugebook.lab.imports.declared import PARTS, UNCERTAIN, declared_fields, is_given, read_declared
from gaugebook.lab.imports.fields import ImportField
from gaugebook.lab.imports.rows import Row
from gaugebook.methods.catalogue import statements, statements_for
from gaugebook.methods.fields import FieldSpec, fields_of
from gaugebook.methods.problems import InvalidInputError, validate
from gaugebook.methods.statements import Statement, store_root


def flat_fields(statement: type[Statement]) -> Iterator[FieldSpec]:
    """With the columns of its table in the table's place."""
    for spec in fields_of(statement):
        yield from spec.children if spec.kind == "table" else (spec,)


@cache
def result_fields() -> dict[str, ImportField]:
    return {
        each.id: each
        for each in declared_fields(s for each in statements().values() for s in flat_fields(each))
    }


def states_uncertainty(row: Row) -> bool:
    return any(name.rpartition(".")[2] in ("U", "u") for name in row.cells)


def choose_statement(row: Row, equipment_kind: str) -> type[Statement] | None:
    """The one that is named, or else the first that has a place for every result in the row."""
    offered = statements_for(equipment_kind)
    if "statement" in row.cells:
        return offered.get(
            row.choice("statement", {kind: each.title for kind, each in offered.items()}) or ""
        )
    given = {name.partition(".")[0] for name in row.cells if name in result_fields()} - {"unit", *PARTS}
    for statement in offered.values():
        specs = list(flat_fields(statement))
        if given <= {each.name for each in specs} and any(
            each.kind in UNCERTAIN and is_given(row, each) for each in specs
        ):
            return statement
    ways = (
        " with ".join(row.label(each.name) for each in _main(statement)) for statement in offered.values()
    )
    row.fault("", f"has a U, but no result that fits this item. Its columns can be: {'; '.join(ways)}")
    return None


def _main(statement: type[Statement]) -> list[FieldSpec]:
    specs = list(flat_fields(statement))
    first = [each for each in specs if each.kind in UNCERTAIN][:1]
    return [each for each in specs if each.required or each in first]


def read_result(row: Row, statement: type[Statement]) -> dict[str, Any]:
    specs = list(flat_fields(statement))
    known = {each.name for each in specs} | {"unit"}
    for name in row.cells:
        if name in result_fields() and name.partition(".")[0] not in known:
            row.fault(name, f"has no place in “{statement.title}”")
    return read_declared(row, specs)


def joined_statement(
    statement: type[Statement], results: Sequence[tuple[Row, dict[str, Any]]], properties: Mapping[str, Any]
) -> dict[str, Any]:
    """Each row is a point of its table. What the rows leave out comes from the register."""
    table = next((spec for spec in fields_of(statement) if spec.kind == "table"), None)
    columns = {child.name for child in table.children} if table else set()
    first, shared = results[0][0], dict[str, Any]()
    for row, values in results:
        if table is None and row is not first:
            row.fault("", f"repeats row {first.number}: a certificate states this once for an item")
        for name, value in values.items():
            if name not in columns and shared.setdefault(name, value) != value and table:
                row.fault(name, f"differs from row {first.number}, which is in the same table")
    needed = (spec.name for spec in fields_of(statement) if spec.required and spec.name in properties)
    document = {"kind": statement.kind_name(), **{name: properties[name] for name in needed}, **shared}
    if table:
        document[table.name] = [{name: each[name] for name in each if name in columns} for _, each in results]
    if not any(row.faulty for row, _ in results):
        _check(statement, document, [row for row, _ in results])
    return document


def _check(statement: type[Statement], document: dict[str, Any], rows: Sequence[Row]) -> None:
    try:
        store_root(validate(statement, document), namespace="", origin="", correlated=True)
    except InvalidInputError as error:
        for problem in error.problems:
            index = next((int(part) for part in problem.field.split(".") if part.isdigit()), 0)
            rows[index].refuse(InvalidInputError([problem]))
