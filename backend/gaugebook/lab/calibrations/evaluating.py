"""The worker's evaluation of a draft."""

from collections.abc import Iterator

from gaugebook.formats.record import STAGE_NAMES, Run, Runs
from gaugebook.lab.calibrations.resolving import Resolution, ResolvedRun, resolve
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
    for run in resolution.runs:
        try:
            runs.append(_evaluate(calibration, resolution, run, progress))
        except InvalidInputError as error:
            problems += error.under(run.key).problems
    certified = [{each.label for each in run.evaluation.results.values() if each.certified} for run in runs]
    if certified and all(certified) and certified[0] != certified[-1]:
        problems.append(
            Problem(
                "inputs_after_adjustment",
                "The run as left must certify the same quantity as the run as found",
            )
        )
    checks = [check for run in runs for check in _checks(run, len(resolution.runs) > 1)]
    outcome = Outcome(fingerprint=fingerprint, problems=problems, checks=checks).model_dump(mode="json")
    stored_runs = Runs(runs=runs).model_dump(mode="json")

    with actor.changing(Permission.RECORD, "calibration.evaluate") as work:
        calibration = work.get(Calibration, calibration_id)
        # If the draft has changed meanwhile, that change has queued a job of its own.
        if calibration.status == "draft" and resolve(work, calibration).fingerprint == fingerprint:
            calibration.outcome, calibration.runs = outcome, stored_runs


def _evaluate(calibration: Calibration, resolution: Resolution, run: ResolvedRun, progress: Progress) -> Run:
    number, count = resolution.runs.index(run), len(resolution.runs)
    progress(number / count, "Evaluating")
    influences = list(run.influences.values())
    computation = resolution.method.compute(
        run.inputs,
        namespace=influence_namespace(calibration, run.stage),
        influences=influences,
        scope=resolution.scope,
        progress=lambda done: progress((number + done) / count, "Running Monte Carlo"),
    )
    return Run(
        stage=run.stage,
        inputs=run.inputs,
        influences=influences,
        scope=resolution.scope,
        evaluation=computation.evaluation(),
        by_monte_carlo=computation.evaluation("monte-carlo") if computation.simulated else None,
    )


def _checks(run: Run, several_runs: bool) -> Iterator[Finding]:
    stage = f"{STAGE_NAMES[run.stage]}. " if several_runs else ""
    for check in run.evaluation.checks:
        departure = check.departure and stage + check.departure
        yield check.model_copy(update={"message": stage + check.message, "departure": departure})
    for check in run.by_monte_carlo.checks if run.by_monte_carlo else ():
        if check not in run.evaluation.checks:
            yield check.model_copy(
                update={"message": f"{stage}If the Monte Carlo result is certified: {check.message}"}
            )
