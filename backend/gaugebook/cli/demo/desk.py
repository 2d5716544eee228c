"""The demo's users at work, through the same operations as anyone else."""

import base64
import dataclasses
import datetime
from collections.abc import Iterable, Iterator
from typing import Any

from gaugebook.lab.accounts import operations as accounts
from gaugebook.lab.accounts.schemas import NewUser
from gaugebook.lab.calibrations import operations as calibrations
from gaugebook.lab.calibrations import review
from gaugebook.lab.calibrations.schemas import Approval, CalibrationView, NewCalibration
from gaugebook.lab.customers.operations import create_customer
from gaugebook.lab.customers.schemas import CustomerData
from gaugebook.lab.equipment import operations as equipment
from gaugebook.lab.equipment.events import record_event
from gaugebook.lab.equipment.schemas import EquipmentQuery, EquipmentView, EventData, NewEquipment
from gaugebook.lab.equipment.weight_sets import WeightSetData, create_weight_set
from gaugebook.lab.external_certificates.operations import enter_external_certificate
from gaugebook.lab.external_certificates.schemas import ExternalCertificateData
from gaugebook.lab.jobs.runner import run_job
from gaugebook.lab.laboratory import Actor, Laboratory
from gaugebook.lab.procedures import operations as procedures
from gaugebook.lab.procedures.schemas import ProcedureApproval, ProcedureData
from gaugebook.methods.evaluation import Basis

Story = Iterator[int]
"""It yields how many days ago its next step happened."""
INSTITUTE = "Fictional Institute of Metrology"
MAKER = "Example Instruments"


def slot(equipment_id: int) -> dict[str, int]:
    return {"equipment_id": equipment_id}


def stated(value: float, expanded: float) -> dict[str, float]:
    return {"value": value, "U": expanded, "k": 2}


class Desk:
    def __init__(self, laboratory: Laboratory, password: str) -> None:
        self._start, self._password = laboratory.clock(), password
        self._now = self._start
        self.laboratory = dataclasses.replace(laboratory, clock=lambda: self._now)

    def go_back(self, days: int) -> None:
        self._now = self._start - datetime.timedelta(days=days)

    def play(self, *stories: Story) -> None:
        """Interleaves them by date, so that certificate numbers and the audit trail run in order."""
        waiting = {story: next(story) for story in stories}
        while waiting:
            story = max(waiting, key=waiting.__getitem__)
            self.go_back(waiting.pop(story))
            if (days_ago := next(story, None)) is not None:
                waiting[story] = days_ago

    def day(self, offset: int = 0) -> datetime.date:
        return self._now.date() + datetime.timedelta(days=offset)

    def user(self, username: str) -> Actor:
        return accounts.acting_as(self.laboratory.actor(), username)

    def add_user(self, role: str, name: str, position: str = "", customer_id: int | None = None) -> None:
        user = NewUser(
            username=role,
            name=name,
            position=position,
            role=role,
            customer_id=customer_id,
            password=self._password,
        )
        accounts.create_user(self.laboratory.actor(), user)

    def add_customer(self, name: str, address: str, contact: str) -> int:
        return create_customer(
            self.laboratory.actor(), CustomerData(name=name, address=address, contact=contact)
        ).id

    def register(self, kind: str, name: str, **fields: Any) -> int:
        data = NewEquipment.model_validate({"kind": kind, "name": name, **fields})
        return equipment.create_equipment(self.user("technician"), data).id

    def register_set(self, **fields: Any) -> list[EquipmentView]:
        """Returns its weights, largest first."""
        whole = create_weight_set(self.user("technician"), WeightSetData(manufacturer=MAKER, **fields))
        return equipment.list_parts(self.user("technician"), whole.id)

    def find(self, name: str, grams: float | None = None) -> int:
        """Equipment of another story or, with `grams`, that member of it."""
        actor = self.user("technician")
        found = next(
            each
            for each in equipment.list_equipment(actor, EquipmentQuery(q=name)).items
            if each.name == name
        )
        members = equipment.list_parts(actor, found.id) if grams else [found]
        return next(each.id for each in members if each.properties.get("nominal_value", grams) == grams)

    def amend(self, item: EquipmentView, **properties: Any) -> None:
        equipment.update_equipment(
            self.user("technician"), item.id, {"properties": item.properties | properties}
        )

    def record(self, equipment_id: int, kind: str, description: str = "", **fields: Any) -> None:
        event = EventData(kind=kind, date=self.day(), description=description, **fields)
        record_event(self.user("technician"), equipment_id, event)

    def enter_certificate(
        self, issuer: str, number: str, route: str, statements: Iterable[tuple[int, dict[str, Any]]]
    ) -> None:
        text = f"Demo: this stands for the file of certificate {number} from {issuer}.\n"
        data = {
            "issuer": issuer,
            "number": number,
            "route": route,
            "calibrated_on": self.day(-7),
            "file": {"name": f"{number}.txt", "content_base64": base64.b64encode(text.encode()).decode()},
            "items": [{"equipment_id": item, "statement": statement} for item, statement in statements],
        }
        enter_external_certificate(self.user("technician"), ExternalCertificateData.model_validate(data))

    def measure(self, method: str, inputs: dict[str, Any], **fields: Any) -> int:
        data = NewCalibration(method=method, inputs=inputs, measurement_start_date=self.day(-1), **fields)
        return self.evaluate(calibrations.create_calibration(self.user("technician"), data))

    def evaluate(self, draft: CalibrationView) -> int:
        if draft.job:
            run_job(self.laboratory, draft.job.id)
        return draft.id

    def submit(self, calibration_id: int) -> None:
        review.submit(self.user("technician"), calibration_id)

    def issue(self, calibration_id: int, *, by_monte_carlo: bool = False) -> None:
        warnings = [check.id for check in review.submit(self.user("technician"), calibration_id).checks]
        basis: Basis = "monte-carlo" if by_monte_carlo else "first-order"
        approval = Approval(password=self._password, acknowledged=warnings, basis=basis)
        review.approve(self.user("approver"), calibration_id, approval)

    def adopt(self, definition: dict[str, Any]) -> str:
        """Write a procedure and approve it. Returns its id among the methods."""
        draft = procedures.create_procedure(self.user("technician"), ProcedureData(definition=definition))
        approval = ProcedureApproval(password=self._password)
        return procedures.approve_procedure(self.user("approver"), draft.id, approval).method
