"""Fills a calibration's inputs from the register, as it stood on the day of measuring."""

import copy
import datetime
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from gaugebook.formats.record import Stage
from gaugebook.lab.calibrations.filling import fill
from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.database import Document, fingerprint
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.laboratory import Work
from gaugebook.lab.procedures.lookup import method_of
from gaugebook.lab.scope.operations import scope_on
from gaugebook.lab.settings.operations import limits_of
from gaugebook.lab.traceability.pinning import Pins, pins_of
from gaugebook.lab.traceability.standing import result_in_force
from gaugebook.lab.traceability.tables import CertifiedResult
from gaugebook.methods.catalogue import equipment_kinds, statements
from gaugebook.methods.fields import Entry, fields_of, walk
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError, Problem, join, validate
from gaugebook.methods.scope import Capability
from gaugebook.metrology.influence import Influence


@dataclass(frozen=True)
class Use:
    run: str
    """`inputs` or `inputs_after_adjustment`."""
    path: str
    role: str
    label: str
    equipment: Equipment
    result: CertifiedResult | None
    is_supplement: bool = False
    """A further result of equipment that is there for another reason, such as the volume of an item."""


@dataclass
class ResolvedRun:
    key: str
    stage: Stage
    inputs: Document
    influences: dict[str, Influence] = field(default_factory=dict)


@dataclass
class Resolution:
    method: Method[Any]
    day: datetime.date
    last_day: datetime.date
    pins: Pins = field(default_factory=Pins)
    scope: list[Capability] = field(default_factory=list)
    runs: list[ResolvedRun] = field(default_factory=list)
    uses: list[Use] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @property
    def items(self) -> list[Equipment]:
        return list(dict.fromkeys(use.equipment for use in self.uses if use.role == "item"))

    @property
    def whole(self) -> Equipment | None:
        """The set that several items are all members of."""
        parents = {item.parent for item in self.items}
        return parents.pop() if len(parents) == 1 and len(self.items) > 1 else None

    def name_items(self, name: Callable[[Equipment], str]) -> str:
        if self.whole:
            return name(self.whole)
        names = list(map(name, self.items))
        return ", ".join(names) if len(names) <= 3 else f"{names[0]} and {len(names) - 1} more"

    @property
    def standards(self) -> list[Use]:
        """The references that must be in calibration. A side result, such as a volume, never falls due."""
        uses = (use for use in self.uses if use.role == "reference")
        lapsing = (
            use
            for use in uses
            if not (use.is_supplement and use.result) or statements()[use.result.kind].renews
        )
        return list({(use.equipment, use.result, use.is_supplement): use for use in lapsing}.values())

    @property
    def references(self) -> list[tuple[Equipment, CertifiedResult | None]]:
        return list(
            dict.fromkeys((use.equipment, use.result) for use in self.uses if use.role == "reference")
        )

    @property
    def fingerprint(self) -> str:
        """Changes whenever the result could."""
        used = [[use.equipment.id, use.result and use.result.id] for use in self.uses]
        scope = [each.model_dump(mode="json") for each in self.scope]
        return fingerprint([self.method.version, used, scope, [[run.stage, run.inputs] for run in self.runs]])


def resolve(work: Work, calibration: Calibration) -> Resolution:
    resolution = Resolution(
        method_of(work, calibration.method), calibration.measurement_start_date, calibration.last_day
    )
    resolution.pins = pins_of(work, calibration)
    resolution.scope = scope_on(work, calibration.method, resolution.day, resolution.last_day)
    for key, stage in _stages(calibration).items():
        _add_run(
            work,
            resolution,
            ResolvedRun(key, stage, copy.deepcopy(getattr(calibration, key))),
            is_stored=True,
        )
    return resolution


def resolve_trial(work: Work, method: Method[Any], inputs: Document) -> Resolution:
    """As of today, leaving alone what is written inline."""
    resolution = Resolution(method, work.today, work.today)
    _add_run(
        work, resolution, ResolvedRun("inputs", "as_found_and_left", copy.deepcopy(inputs)), is_stored=False
    )
    return resolution


def _add_run(work: Work, resolution: Resolution, run: ResolvedRun, *, is_stored: bool) -> None:
    resolution.runs.append(run)
    problems = []
    for entry in list(walk(resolution.method.inputs, run.inputs)):
        try:
            if is_stored or (isinstance(entry.value, dict) and "equipment_id" in entry.value):
                _fill(work, resolution, entry, run)
        except InvalidInputError as error:
            problems += error.under(entry.path).problems
    try:
        validate(resolution.method.inputs, run.inputs)
    except InvalidInputError as error:
        # A field that could not be filled is also invalid, which says nothing new.
        unfilled = tuple(f"{problem.field}." for problem in problems)
        problems += [each for each in error.problems if not f"{each.field}.".startswith(unfilled)]
    resolution.problems += [Problem(join(run.key, each.field), each.message) for each in problems]


def _stages(calibration: Calibration) -> dict[str, Stage]:
    if calibration.inputs_after_adjustment is not None:
        return {"inputs": "as_found", "inputs_after_adjustment": "as_left"}
    return {"inputs": "as_left" if calibration.as_found_missing else "as_found_and_left"}


def _fill(work: Work, resolution: Resolution, entry: Entry, run: ResolvedRun) -> None:
    spec = entry.spec
    if spec.settings:
        if entry.value is not None:
            raise InvalidInputError.at("", "come from the laboratory's settings, and cannot be given here")
        entry.parent[spec.name] = limits_of(work, spec.settings.name)
    if spec.register is None or entry.value is None:
        return
    defaults = {each.name: each.default for each in fields_of(resolution.method.inputs)}
    matching = {
        name: entry.parent.get(name) or run.inputs.get(name) or defaults[name]
        for name in spec.register.matching
        if name in defaults
    }
    filling = fill(
        work,
        entry,
        spec.register,
        resolution.day,
        max(resolution.day, resolution.last_day),
        matching,
        resolution.pins,
    )
    resolution.uses.append(
        Use(run.key, entry.path, spec.register.role, _purpose(entry), filling.equipment, filling.result)
    )
    for extra in filling.supplements:
        path, label = f"{entry.path}/{extra.kind}", statements()[extra.kind].title
        resolution.uses.append(
            Use(run.key, path, "reference", label, filling.equipment, extra, is_supplement=True)
        )
    for part in filling.equipment.all_parts() if spec.register.with_parts else ():
        if part.status != "retired" and equipment_kinds()[part.kind].category in ("gauge", "auxiliary"):
            result = result_in_force(work, part, resolution.day, (), {}, resolution.pins)
            resolution.uses.append(
                Use(run.key, f"{entry.path}/{part.id}", "reference", "Part of the rig", part, result)
            )
    if filling.values is None:
        raise InvalidInputError.at(
            "", f"needs a certificate that fits this method, dated {resolution.day} or earlier"
        )
    run.influences |= {influence.id: influence for influence in filling.influences}
    entry.parent[spec.name] = filling.values


def _purpose(entry: Entry) -> str:
    stated = entry.parent.get("purpose")
    return stated if isinstance(stated, str) and stated.strip() else entry.spec.about.label
