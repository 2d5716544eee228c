"""Evaluating without making a record. Equipment may be written inline, or named in the register."""

from dataclasses import dataclass

from gaugebook.lab.calibrations.resolving import resolve_trial
from gaugebook.lab.calibrations.schemas import EquipmentUse
from gaugebook.lab.calibrations.views import equipment_uses
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.procedures.lookup import method_of
from gaugebook.lab.traceability.standing import findings_on
from gaugebook.methods.evaluation import Evaluation
from gaugebook.methods.problems import InvalidInputError, Problem
from gaugebook.methods.requests import EvaluationRequest


@dataclass(frozen=True)
class Trial:
    equipment: list[EquipmentUse]
    problems: list[Problem]
    evaluation: Evaluation | None = None


def try_out(actor: Actor, request: EvaluationRequest) -> Trial:
    with actor.reading() as work:
        method = method_of(work, request.method) if request.procedure is None else request.own_method()
        resolution = resolve_trial(work, method, request.inputs)
        equipment = equipment_uses(work, resolution)
        findings = [
            each
            for use in resolution.standards
            for each in findings_on(work, use.equipment, use.result, work.today, work.today)
        ]
    if resolution.problems:
        return Trial(equipment, resolution.problems)
    [run] = resolution.runs
    filled = {"inputs": run.inputs, "influences": [*request.influences, *run.influences.values()]}
    try:
        evaluation = request.model_copy(update=filled).evaluate(method)
    except InvalidInputError as error:
        return Trial(equipment, error.problems)
    return Trial(equipment, [], evaluation.model_copy(update={"checks": [*findings, *evaluation.checks]}))


def evaluate(actor: Actor, request: EvaluationRequest) -> Evaluation:
    trial = try_out(actor, request)
    if trial.evaluation is None:
        raise InvalidInputError(trial.problems)
    return trial.evaluation
