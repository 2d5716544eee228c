"""Running jobs. Any of this may happen twice, or stop halfway, with no harm done."""

import errno
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from gaugebook.formats.pdf import RenderingError
from gaugebook.lab.calibrations.evaluating import evaluate_draft
from gaugebook.lab.certificates.rendering import render_certificate, render_preview, render_traceability
from gaugebook.lab.comparisons.operations import render_comparison
from gaugebook.lab.equipment.labels import render_labels
from gaugebook.lab.errors import RefusalError, UnavailableError
from gaugebook.lab.files.schemas import Download
from gaugebook.lab.impact.analysing import run_analysis
from gaugebook.lab.impact.documents import render_case_document
from gaugebook.lab.imports.operations import run_import
from gaugebook.lab.jobs.leases import Lease, LostLeaseError, take_lease
from gaugebook.lab.laboratory import Laboratory
from gaugebook.lab.orders.handling import render_delivery_note
from gaugebook.lab.request_ids import REQUEST_ID
from gaugebook.lab.traceability.exploring import render_exploration
from gaugebook.methods.problems import InvalidInputError

# Each takes an actor, the subject's id, a Progress, and the job's parameters by name.
_HANDLERS: dict[str, Callable[..., Download | None]] = {
    "evaluation": evaluate_draft,
    "certificate": render_certificate,
    "preview": render_preview,
    "traceability": render_traceability,
    "labels": render_labels,
    "analysis": run_analysis,
    "case-document": render_case_document,
    "comparison-report": render_comparison,
    "exploration": render_exploration,
    "delivery-note": render_delivery_note,
    "import": run_import,
}
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)

_log = logging.getLogger(__name__)


def run_job(laboratory: Laboratory, job_id: int) -> None:
    try:
        lease = take_lease(laboratory, job_id)
    except UnavailableError as error:
        return _log.warning("Job %d waits. %s", job_id, error)
    if lease is None:
        return None
    started, context = time.monotonic(), REQUEST_ID.set(lease.job.request_id)
    try:
        with lease.kept():
            ending = _carry_out(lease)
        lease.end(**ending)
        seconds = time.monotonic() - started
        _log.info("Job %d (%s) %s after %.2f s", job_id, lease.job.kind, ending["status"], seconds)
    except LostLeaseError:
        _log.info("Job %d was cancelled or taken over", job_id)
    except UnavailableError as error:
        _log.warning("Job %d waits. %s", job_id, error)
        with suppress(UnavailableError, LostLeaseError):
            lease.give_back()
    finally:
        REQUEST_ID.reset(context)


def _carry_out(lease: Lease) -> dict[str, Any]:
    job = lease.job
    try:
        output = _HANDLERS[job.kind](lease.actor, job.subject_id, lease.progress, **job.parameters or {})
    except (LostLeaseError, UnavailableError):
        raise
    except (RefusalError, InvalidInputError, RenderingError) as error:
        return {"status": "failed", "message": str(error)}
    except Exception as error:
        if isinstance(error, OSError) and error.errno in _NO_ROOM:
            raise UnavailableError("The worker's disk is full.") from None
        _log.exception("Job %d failed", job.id)
        message = f"An internal error stopped this work. The server's log has it as job {job.id}."
        return {"status": "failed", "message": message}
    document = {"pdf_name": output.name, "pdf": output.content} if output else {}
    return {"status": "done", "progress": 1.0, "message": "Done", **document}
