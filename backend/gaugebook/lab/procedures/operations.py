from typing import Any

from sqlalchemy import func, select

from gaugebook.lab.accounts.access import confirm_password
from gaugebook.lab.database import fingerprint
from gaugebook.lab.errors import ConflictError, ForbiddenError, NotFoundError
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, Query, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.procedures.lookup import method_of, methods_in_use
from gaugebook.lab.procedures.schemas import ProcedureApproval, ProcedureData, ProcedureView
from gaugebook.lab.procedures.tables import Procedure
from gaugebook.lab.views import Reason, as_views
from gaugebook.methods.formula.procedure import method_from
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError


def list_methods(actor: Actor) -> list[Method[Any]]:
    with actor.reading() as work:
        return methods_in_use(work)


def get_method(actor: Actor, method_id: str) -> Method[Any]:
    with actor.reading() as work:
        try:
            return method_of(work, method_id)
        except InvalidInputError:
            raise NotFoundError(f"There is no method “{method_id}”.") from None


def list_procedures(actor: Actor, query: Query) -> Page[ProcedureView]:
    with actor.reading() as work:
        return page_of_rows(work, Procedure, query, as_views(ProcedureView))


def get_procedure(actor: Actor, procedure_id: int) -> ProcedureView:
    with actor.reading() as work:
        return ProcedureView.model_validate(work.get(Procedure, procedure_id))


def create_procedure(actor: Actor, data: ProcedureData) -> ProcedureView:
    with actor.changing(Permission.RECORD, "procedure.create") as work:
        number = (work.session.scalar(select(func.max(Procedure.number))) or 0) + 1
        return _drafted(work, number, 1, data.definition)


def update_procedure(actor: Actor, procedure_id: int, data: ProcedureData) -> ProcedureView:
    with actor.changing(Permission.RECORD, "procedure.update") as work:
        procedure = work.revise(Procedure, procedure_id)
        if procedure.status != "draft":
            raise ConflictError("Only a draft can be changed. Start a new version.")
        _write(work, procedure, data.definition)
        return ProcedureView.model_validate(procedure)


def start_new_version(actor: Actor, procedure_id: int) -> ProcedureView:
    with actor.changing(Permission.RECORD, "procedure.create") as work:
        procedure = work.get(Procedure, procedure_id)
        versions = work.session.scalars(select(Procedure).filter_by(number=procedure.number)).all()
        if draft := next((each for each in versions if each.status == "draft"), None):
            raise ConflictError(f"Version {draft.version} is still a draft. Change that one.")
        return _drafted(work, procedure.number, len(versions) + 1, procedure.definition)


def approve_procedure(actor: Actor, procedure_id: int, data: ProcedureApproval) -> ProcedureView:
    actor.require(Permission.APPROVE)
    confirm_password(actor, data.password)
    with actor.changing(Permission.APPROVE, "procedure.approve") as work:
        procedure = work.revise(Procedure, procedure_id)
        if procedure.status != "draft":
            raise ConflictError("Only a draft can be approved.")
        if data.definition_sha256 not in (None, procedure.definition_sha256):
            raise ConflictError("This procedure has been changed since you opened it. Reload it to see how.")
        if work.user.id in procedure.contributor_ids and not work.settings.works_alone:
            raise ForbiddenError("You worked on this procedure, so someone else must approve it.")
        for earlier in work.session.scalars(
            select(Procedure).filter_by(number=procedure.number, status="approved")
        ):
            earlier.status = "superseded"
        procedure.status, procedure.approved_by, procedure.approved_at = "approved", work.user.name, work.now
        return ProcedureView.model_validate(procedure)


def retire_procedure(actor: Actor, procedure_id: int, data: Reason) -> ProcedureView:
    with actor.changing(Permission.RECORD, "procedure.retire", data.reason) as work:
        procedure = work.revise(Procedure, procedure_id)
        if procedure.status == "retired":
            raise ConflictError("This version is already retired.")
        if procedure.status != "draft":
            actor.require(Permission.APPROVE)
        procedure.status, procedure.status_reason = "retired", data.reason
        return ProcedureView.model_validate(procedure)


def _drafted(work: Work, number: int, version: int, definition: dict[str, Any]) -> ProcedureView:
    procedure = Procedure(
        number=number, version=version, status="draft", status_reason="", contributor_ids=[]
    )
    _write(work, procedure, definition)
    return ProcedureView.model_validate(work.add(procedure))


def _write(work: Work, procedure: Procedure, definition: dict[str, Any]) -> None:
    try:
        procedure.title = method_from(definition).title
    except InvalidInputError as error:
        raise error.under("definition") from None
    procedure.definition, procedure.definition_sha256 = definition, fingerprint(definition)
    procedure.contributor_ids = work.with_user(procedure.contributor_ids)
