"""Why an operation refuses. Bad input raises InvalidInputError instead."""


class RefusalError(Exception):
    """Its text is for the user."""

    status: int
    """How pages and the API answer it."""


class NotSignedInError(RefusalError):
    status = 401


class ForbiddenError(RefusalError):
    status = 403


class NotFoundError(RefusalError):
    status = 404


class ConflictError(RefusalError):
    """The record is not in a state that allows this."""

    status = 409


class ChangedError(RefusalError):
    """Someone else has changed the record since the caller read it."""

    status = 412


class RepeatedError(ConflictError):
    def __init__(self) -> None:
        super().__init__(
            "A request with this Idempotency-Key has been carried out, but its answer is not at hand."
        )


class UnavailableError(Exception):
    """The database or the disk fails for now. It is no refusal: it says nothing about a record."""
