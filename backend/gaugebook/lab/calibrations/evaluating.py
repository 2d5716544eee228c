"""The worker's evaluation of a draft."""

from gaugebook.formats.record import STAGE_NAMES, Run, Runs
from gaugebook.lab.calibrations.resolving import resolve
from gaugebook.lab.calibrations.schemas import Outcome
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.jobs.schemas import Progress
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.permissions import Permission
from gaugebook.methods.evaluation import Finding
from gaugebook.methods.problems import InvalidInputError, Problem


def influence_namespace(calibration: Calibration, stage: str) -> str:
    return f"calibration/{calibration.uuid}/{stage}"


def evaluate_draft(actor: Actor, calibration_id: int, progress: Progress) -> None:
    with actor.reading() as work:
        calibration = work.get(Calibration, calibration_id)
        resolution = resolve(work, calibration)
        if calibration.status != "draft" or resolution.problems:
            return
        fingerprint = resolution.fingerprint

    runs: list[Run] = []
    problems: list[Problem] = []
    for number, run in enumerate(resolution.runs):
        progress((number + 0.2) / len(resolution.runs), "Evaluating")
        influences, namespace = list(run.influences.values()), influence_namespace(calibration, run.stage)
        try:
            evaluation = resolution.method.evaluate(run.inputs, namespace=namespace, influences=influences)
        except InvalidInputError as error:
            problems += error.under(run.key).problems
        else:
            runs.append(Run(stage=run.stage, inputs=run.inputs, influences=influences, evaluation=evaluation))
    checks = [_named(check, run, len(resolution.runs) > 1) for run in runs for check in run.evaluation.checks]
    outcome = Outcome(fingerprint=fingerprint, problems=problems, checks=checks).model_dump(mode="json")
    stored_runs = Runs(runs=runs).model_dump(mode="json")

    with actor.changing(Permission.RECORD, "calibration.evaluate") as work:
        calibration = work.get(Calibration, calibration_id)
        # If the draft has changed meanwhile, that change has queued a job of its own.
        if calibration.status == "draft" and resolve(work, calibration).fingerprint == fingerprint:
            calibration.outcome, calibration.runs = outcome, stored_runs


def _named(check: Finding, run: Run, several_runs: bool) -> Finding:
    if not several_runs:
        return check
    prefix = f"{STAGE_NAMES[run.stage]}. "
    return check.model_copy(
        update={"message": prefix + check.message, "departure": check.departure and prefix + check.departure}
    )
