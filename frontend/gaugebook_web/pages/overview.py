from fastapi import APIRouter, Response
from fastapi.responses import RedirectResponse

from gaugebook.lab.calibrations.operations import list_calibrations
from gaugebook.lab.calibrations.schemas import CalibrationQuery
from gaugebook.lab.certificates.operations import list_certificates
from gaugebook.lab.certificates.schemas import CertificateQuery
from gaugebook.lab.equipment.operations import list_equipment
from gaugebook.lab.equipment.schemas import EquipmentQuery
from gaugebook.lab.external_certificates.operations import list_external_certificates
from gaugebook.lab.jobs.operations import get_job
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import Query
from gaugebook_web.rendering import Visitor

router = APIRouter()


@router.get("/")
def overview(visitor: Visitor) -> Response:
    actor = visitor.actor
    if not actor.identity.may(Permission.READ):
        return RedirectResponse("/certificates", 303)
    return visitor.page(
        "overview.html",
        submitted=list_calibrations(actor, CalibrationQuery(status="submitted", limit=8)),
        drafts=list_calibrations(actor, CalibrationQuery(status="draft", limit=8)),
        certificates=list_certificates(actor, CertificateQuery(limit=8)),
        has_equipment=bool(list_equipment(actor, EquipmentQuery(limit=1)).items),
        has_root=bool(list_external_certificates(actor, Query(limit=1)).items),
    )


@router.get("/jobs/{job_id}")
def job(visitor: Visitor, job_id: int) -> Response:
    return visitor.page("job.html", job=get_job(visitor.actor, job_id))
