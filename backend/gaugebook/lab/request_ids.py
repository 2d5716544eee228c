"""The id that ties a log's lines to one request, also those of a worker that runs its job."""

from contextvars import ContextVar

REQUEST_ID: ContextVar[str] = ContextVar("request_id", default="-")
