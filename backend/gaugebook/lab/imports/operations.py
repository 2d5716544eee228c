from collections.abc import Sequence

from gaugebook.formats.tables.writing import MEDIA_TYPES, FileFormat, write_table
from gaugebook.lab.accounts.tables import User
from gaugebook.lab.errors import ConflictError
from gaugebook.lab.files import store
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.imports.planning import IMPORTERS, Plan, last_change, make_plan, read_table, vocabulary_of
from gaugebook.lab.imports.schemas import (
    ImportFieldView,
    ImportKindView,
    ImportOutcome,
    ImportPreview,
    ImportQuery,
    ImportRequest,
    ImportView,
    KindName,
    as_upload,
)
from gaugebook.lab.imports.tables import Import
from gaugebook.lab.jobs.queue import enqueue, latest_job
from gaugebook.lab.jobs.schemas import Progress
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import view_with
from gaugebook.methods.problems import validate


def _silently(done: float, step: str) -> None:
    pass


def import_kinds() -> list[ImportKindView]:
    return [
        view_with(
            ImportKindView,
            importer,
            id=kind,
            fields=[ImportFieldView.model_validate(each) for each in vocabulary_of(kind).fields.values()],
        )
        for kind, importer in IMPORTERS.items()
    ]


def import_template(kind: KindName, file_format: FileFormat) -> Download:
    headings, *examples = IMPORTERS[kind].template
    content = write_table(list(map(str, headings)), examples, file_format)
    return Download(f"{kind}-template.{file_format}", content, MEDIA_TYPES[file_format])


def list_imports(actor: Actor, query: ImportQuery) -> Page[ImportView]:
    with actor.reading() as work:
        return page_of_rows(work, Import, query, lambda rows: _views(work, rows))


def get_import(actor: Actor, import_id: int) -> ImportView:
    with actor.reading() as work:
        return _views(work, [work.get(Import, import_id)])[0]


def get_import_file(actor: Actor, import_id: int) -> Download:
    with actor.reading() as work:
        source = work.get(Import, import_id)
        return Download(source.file_name, store.load(work, source.file_sha256))


def preview_import(actor: Actor, request: ImportRequest, most_rows: int | None = 20) -> ImportPreview:
    with actor.reading(Permission.RECORD) as work:
        return make_plan(work, request.kind, request.file.content, request.options, _silently).preview(
            most_rows
        )


def start_import(actor: Actor, request: ImportRequest) -> ImportView:
    """A file that is no table, or is past a limit, is refused here. Its rows are checked by the job."""
    actor.require(Permission.RECORD)
    read_table(request.kind, request.file.content, request.options)
    with actor.changing(Permission.RECORD, "import.start") as work:
        source = _keep(work, request)
        enqueue(work, "import", source.id)
        return _views(work, [source])[0]


def import_now(actor: Actor, request: ImportRequest, progress: Progress = _silently) -> ImportOutcome:
    """With no job, for the command line. A file with problems leaves no trace."""
    return _carry_out(actor, request, None, progress)


def run_import(system: Actor, import_id: int, progress: Progress) -> None:
    """The job. Its changes go into the audit trail under the name of whoever asked for it."""
    with system.reading() as work:
        source = work.get(Import, import_id)
        actor = system.laboratory.actor(work.get(User, source.user_id).identity) if source.user_id else system
        file = as_upload(source.file_name, store.load(work, source.file_sha256))
        request = validate(ImportRequest, {"kind": source.kind, "file": file, "options": source.options})
    outcome = (
        ImportOutcome(**source.outcome) if source.outcome else _carry_out(actor, request, import_id, progress)
    )
    if outcome.problems:
        more = f" (and {outcome.problem_count - 1} more problems)" * (outcome.problem_count > 1)
        raise ConflictError(f"Nothing was imported: {outcome.problems[0]}{more}.")


def _carry_out(
    actor: Actor, request: ImportRequest, import_id: int | None, progress: Progress
) -> ImportOutcome:
    def planned(work: Work, progress: Progress) -> Plan:
        return make_plan(work, request.kind, request.file.content, request.options, progress)

    # Writers take turns, and a job's progress is written too. So all that can be is done before the turn.
    with actor.reading(Permission.RECORD) as work:
        plan = planned(work, progress)
    progress(0.5, f"Saving {len(plan.importer.entries)} rows, all or none")
    with actor.changing(Permission.RECORD, f"import.{request.kind}", f"From {request.file.name}") as work:
        if import_id and (earlier := work.get(Import, import_id).outcome):
            return ImportOutcome(**earlier)
        if last_change(work) != plan.last_change:
            plan = planned(work, _silently)
        outcome = plan.outcome()
        if import_id or not outcome.problems:
            source = work.get(Import, import_id) if import_id else _keep(work, request)
            source.outcome = outcome.model_dump(mode="json")
            if not outcome.problems:
                plan.importer.write(work, source)
        return outcome


def _keep(work: Work, request: ImportRequest) -> Import:
    return work.add(
        Import(
            kind=request.kind,
            file_name=request.file.name,
            file_sha256=store.store(work, request.file.content),
            options=request.options.model_dump(exclude_defaults=True),
            created_at=work.now,
            user_id=work.user.id,
            imported_by=work.user.name,
        )
    )


def _views(work: Work, rows: Sequence[Import]) -> list[ImportView]:
    views = []
    for row in rows:
        job = latest_job(work, "import", row.id)
        if row.outcome:
            status = "failed" if row.outcome["problems"] else "done"
        else:
            status = "running" if job and not job.is_finished else "failed"
        views.append(view_with(ImportView, row, status=status, job=job))
    return views
