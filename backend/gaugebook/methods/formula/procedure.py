"""Turns a procedure's definition into a method like any other."""

import json
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.formula import worksheet
from gaugebook.methods.formula.blind_spots import BLIND, check_blind_spots
from gaugebook.methods.formula.definition import AT_EACH_POINT, Definition, ProcedureInput
from gaugebook.methods.formula.equations import Equations, Given, calculate, from_si, located, unit_at
from gaugebook.methods.formula.gathering import REFERENCE_RANGE, Gathering
from gaugebook.methods.formula.syntax import Node
from gaugebook.methods.method import Method
from gaugebook.methods.options import Tolerance
from gaugebook.methods.problems import InvalidInputError, validate
from gaugebook.methods.readings import included
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.statements import ErrorTableStatement, ValueStatement
from gaugebook.metrology.decisions import Limits
from gaugebook.metrology.uncertain import Uncertain
from gaugebook.metrology.units import convert, standard_spelling

NO_UNCERTAINTY = Check(
    "no-uncertainty",
    "block",
    "A result has no uncertainty",
    "Enter more readings, or state their uncertainty.",
)


def method_from(definition: dict[str, Any], method_id: str = "procedure", version: int = 1) -> Method[Any]:
    """Raises InvalidInputError, with paths into the definition."""
    return _method_from(json.dumps(definition), method_id, version)


@lru_cache(maxsize=128)
def _method_from(text: str, method_id: str, version: int) -> Method[Any]:
    typed = json.loads(text)
    definition = validate(Definition, typed)
    procedure = _Procedure.checked(definition)
    return Method(
        id=method_id,
        version=version,
        title=definition.title,
        summary=definition.summary,
        standard=definition.standard,
        inputs=worksheet.inputs_model(definition),
        model=procedure.model,
        checks=(REFERENCE_RANGE, NO_UNCERTAINTY, BLIND),
        example=lambda: worksheet.example(definition),
        procedure=typed,
    )


@dataclass(frozen=True)
class _Procedure:
    definition: Definition
    equations: Equations
    given: dict[str, Given]
    outputs: dict[str, Given]
    limits: dict[str, Node]

    @classmethod
    def checked(cls, definition: Definition) -> "_Procedure":
        given = _units_of_the_inputs(definition)
        equations = Equations("equations", definition.equations, given)
        lookups = {name for each in definition.inputs for name in (each.of, each.at)}
        for index, each in enumerate(definition.inputs):
            if each.name in equations.unused and each.name not in lookups and each.role != "nominal":
                raise InvalidInputError.at(f"inputs.{index}.name", "appears in no equation")
        outputs = {}
        for index, result in enumerate(definition.results):
            if result.name not in equations.results:
                raise InvalidInputError.at(
                    f"results.{index}.name", f"must be one of {', '.join(equations.results)}"
                )
            outputs[result.name] = equations.output(result.name, result.unit or None, f"results.{index}.unit")
        main = outputs[definition.main_result.name]
        texts = {"lower_limit": definition.lower_limit, "upper_limit": definition.upper_limit}
        limits = {field: equations.expression(field, text, main) for field, text in texts.items() if text}
        if definition.offers == "errors":
            indication = _indication(definition)
            if (
                not indication
                or given[indication.name].unit.dimension != main.unit.dimension
                or main.unit.offset
            ):
                raise InvalidInputError.at(
                    "offers", "needs readings of the item, and their error as the main result"
                )
        return cls(definition, equations, given, outputs, limits)

    def model(self, inputs: Any, sources: Sources, report: Report) -> None:
        points = included(inputs.points)
        if not points or (self.definition.offers == "value" and len(points) > 1):
            raise InvalidInputError.at(
                "points", f"needs {'exactly' if points else 'at least'} one point that is not excluded"
            )
        gathering = Gathering(self.definition, self.given, inputs, sources, report)
        rows = {}
        for index, point in points.items():
            if (numbers := gathering.at(index, point)) is not None:
                try:
                    rows[index] = self._row(index, numbers, report)
                except InvalidInputError as error:
                    raise InvalidInputError.at(f"points.{index}", error.problems[0].message) from None
        self._report(rows, report)
        main = self.definition.main_result.name
        check_blind_spots(inputs, [row[main] for row in rows.values()], report)

    def _row(self, index: int, inputs: dict[str, Uncertain], report: Report) -> dict[str, Uncertain]:
        numbers = self.equations.solve(inputs)
        main = self.definition.main_result.name
        ends = {}
        for field, node in self.limits.items():
            with located(field, getattr(self.definition, field)):
                ends[field] = from_si(calculate(node, numbers), self.outputs[main].unit).value
        if len(ends) == 2 and ends["upper_limit"] < ends["lower_limit"]:
            raise InvalidInputError.at("", "the procedure's upper limit is below its lower limit here")
        if ends:
            report.limits[f"points.{index}.{main}"] = Limits(ends.get("lower_limit"), ends.get("upper_limit"))
        if not numbers[main].sensitivities:
            report.flag(NO_UNCERTAINTY, f"no. {index + 1}")
        shown = {each.name: inputs[each.name] for each in self._printed_inputs}
        return shown | {name: from_si(numbers[name], output.unit) for name, output in self.outputs.items()}

    @property
    def _printed_inputs(self) -> list[ProcedureInput]:
        at_each_point = [each for each in self.definition.inputs if each.role in AT_EACH_POINT]
        return [each for each in at_each_point if each.role != "reading"] or at_each_point[:1]

    def _report(self, rows: dict[int, dict[str, Uncertain]], report: Report) -> None:
        definition, main = self.definition, self.definition.main_result
        units = {name: each.text for name, each in (self.given | self.outputs).items()}
        measurands = {
            each.name: Measurand(label=each.label, symbol=each.name, unit=units[each.name])
            for declared in (self._printed_inputs, definition.results)
            for each in declared
        }
        certified = [result.name for result in definition.results if result.certified]
        report.table("points", "Results", rows, measurands, printed=list(measurands), certified=certified)
        if len(rows) > 1:
            report.plot(self._printed_inputs[0].name, main.name)
        report.decision = Tolerance(
            specification=definition.specification, rule=definition.rule, guard_band=definition.guard_band
        )
        if rows and definition.offers == "value":
            [row] = rows.values()
            report.offer(
                "item", ValueStatement, quantity=main.label, unit=units[main.name], value=row[main.name]
            )
        elif rows and definition.offers == "errors" and (indication := _indication(definition)):
            points = [
                {"indication": row[indication.name].value, "error": row[main.name]} for row in rows.values()
            ]
            report.offer(
                "item",
                ErrorTableStatement,
                unit=units[indication.name],
                error_unit=units[main.name],
                points=points,
            )


def _indication(definition: Definition) -> ProcedureInput | None:
    return next((each for each in definition.inputs if each.role == "indication"), None)


def _units_of_the_inputs(definition: Definition) -> dict[str, Given]:
    by_name = {each.name: each for each in definition.inputs}
    given = {}
    for index, each in enumerate(definition.inputs):
        for field, name in (("of", each.of), ("at", each.at)):
            if name and (name not in by_name or by_name[name].role not in (*AT_EACH_POINT, "condition")):
                raise InvalidInputError.at(
                    f"inputs.{index}.{field}", "must name an input that is entered on the worksheet"
                )
        if each.of and each.unit:
            raise InvalidInputError.at(
                f"inputs.{index}.unit", f"must be empty: a relative term has the unit of {each.of}"
            )
        text = standard_spelling(by_name[each.of].unit if each.of else each.unit)
        is_difference = each.role in ("correction", "relative") or bool(each.at)
        given[each.name] = Given(text, unit_at(f"inputs.{index}.unit", text, difference=is_difference))
    for index, each in enumerate(definition.inputs):
        try:
            if each.at:
                convert(1.0, given[each.at].text, given[each.name].text)
        except ValueError:
            raise InvalidInputError.at(
                f"inputs.{index}.unit", f"must be a unit for an error of {each.at}"
            ) from None
    return given
