"""The way from an empty laboratory to its first certificate, as far as the records show it done."""

from dataclasses import dataclass

from gaugebook.lab.accounts.operations import list_staff
from gaugebook.lab.accounts.schemas import UserQuery
from gaugebook.lab.calibrations.operations import list_calibrations
from gaugebook.lab.calibrations.schemas import CalibrationQuery, Status
from gaugebook.lab.equipment.operations import list_equipment
from gaugebook.lab.equipment.schemas import EquipmentQuery
from gaugebook.lab.external_certificates.operations import list_external_certificates
from gaugebook.lab.external_certificates.schemas import ExternalCertificateQuery
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.permissions import Permission
from gaugebook.lab.settings.schemas import SettingsView


@dataclass(frozen=True)
class Step:
    title: str
    explanation: str
    address: str
    needs: Permission
    is_done: bool


def first_steps(actor: Actor, settings: SettingsView) -> list[Step]:
    def latest(status: Status) -> str | None:
        found = list_calibrations(actor, CalibrationQuery(status=status, limit=1)).items
        return f"/calibrations/{found[0].id}" if found else None

    draft, submitted = latest("draft"), latest("submitted")
    equipment = list_equipment(actor, EquipmentQuery(limit=2)).items
    only_item = f"?equipment_id={equipment[0].id}" if len(equipment) == 1 else ""
    return [
        Step(
            "Enter the laboratory’s address",
            "It heads every certificate. The logo and the numbering are on the same page.",
            "/settings",
            Permission.ADMINISTER,
            bool(settings.address),
        ),
        Step(
            "Add a colleague",
            "One measures, and another approves. If you work alone, say so in the settings instead.",
            "/users/new",
            Permission.ADMINISTER,
            settings.works_alone or len(list_staff(actor, UserQuery(limit=2)).items) > 1,
        ),
        Step(
            "Register a reference standard",
            "Give it a calibration interval. A whole register can be imported from a spreadsheet.",
            "/equipment/new",
            Permission.RECORD,
            bool(equipment),
        ),
        Step(
            "Enter its external certificate",
            "It links your results to the SI. Have its file at hand.",
            f"/external-certificates/new{only_item}",
            Permission.RECORD,
            bool(list_external_certificates(actor, ExternalCertificateQuery(limit=1)).items),
        ),
        Step(
            "Fill in a worksheet, and submit it",
            "Choose a method. Its worksheet leads you to register the item, and whatever else it needs.",
            draft or "/calibrations/new",
            Permission.RECORD,
            bool(submitted),
        ),
        Step(
            "Review it, and sign",
            "The signature issues the certificate.",
            submitted or "/calibrations/review",
            Permission.APPROVE,
            is_done=False,
        ),
    ]
