"""Holds a calibration against the scheme of each item that has a level."""

from collections.abc import Iterator

from gaugebook.formats.record import Runs
from gaugebook.lab.calibrations.resolving import Resolution
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.laboratory import Work
from gaugebook.lab.procedures.lookup import family_of
from gaugebook.lab.schemes.operations import scheme_on
from gaugebook.methods.evaluation import Finding
from gaugebook.methods.hierarchy import NO_LEVEL


def findings_on_levels(
    work: Work, calibration: Calibration, resolution: Resolution, *, is_evaluated: bool
) -> Iterator[Finding]:
    as_left = [use for use in resolution.uses if use.run == resolution.runs[-1].key]
    ranked = [use for use in as_left if use.role == "item" and use.equipment.ranked_as]
    runs = Runs.model_validate(calibration.runs).runs if ranked and is_evaluated else []
    for use in ranked:
        number, _, level = use.equipment.ranked_as.partition("/")
        scheme = scheme_on(work, int(number), resolution.day)
        if scheme is None or level not in scheme.names:
            yield NO_LEVEL.found(use.equipment.label)
            continue
        standards = {
            each.equipment.label: each.equipment.ranked_as.partition("/")[2]
            for each in resolution.uses
            if each.role == "reference"
            and each.equipment not in resolution.items
            and each.equipment.ranked_as.startswith(f"{number}/")
            and each.path.partition(".")[0] not in scheme.unranked
        }
        if family_of(calibration.method) not in scheme.unranked:
            yield from scheme.check_transfer(level, family_of(calibration.method), standards)
        for run in runs[-1:]:
            if not run.evaluation.reasons:
                row = use.path[: use.path.rfind(".") + 1]
                yield from scheme.check_results(
                    level, list(standards.values()), run.evaluation, row, use.equipment.properties
                )
