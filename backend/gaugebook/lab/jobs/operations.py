from gaugebook.lab.errors import ConflictError
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.jobs.schemas import JobView
from gaugebook.lab.jobs.tables import Job
from gaugebook.lab.laboratory import Actor
from gaugebook.lab.permissions import Permission


def get_job(actor: Actor, job_id: int) -> JobView:
    with actor.reading() as work:
        return JobView.model_validate(work.get(Job, job_id))


def cancel_job(actor: Actor, job_id: int) -> JobView:
    """The worker notices when it next reports its progress."""
    with actor.changing(Permission.RECORD, "job") as work:
        job = work.get(Job, job_id)
        if job.kind != "evaluation":
            raise ConflictError("Only an evaluation can be cancelled.")
        if not JobView.model_validate(job).is_finished:
            job.status, job.message = "cancelled", f"{work.user.name} cancelled it."
        return JobView.model_validate(job)


def get_job_pdf(actor: Actor, job_id: int) -> Download:
    with actor.reading() as work:
        job = work.get(Job, job_id)
        if job.pdf is None or job.pdf_name is None:
            raise ConflictError("This job has no PDF: it has not finished, makes none, or is over a day old.")
        return Download(job.pdf_name, job.pdf, "application/pdf")
