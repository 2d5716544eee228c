import dataclasses
import datetime

from sqlalchemy import delete

from gaugebook.lab.errors import RepeatedError
from gaugebook.lab.laboratory import Actor, Laboratory
from gaugebook.lab.permissions import Permission
from gaugebook.lab.retries.tables import KeyedRequest
from gaugebook.methods.problems import InvalidInputError

KEPT = datetime.timedelta(days=7)


def earlier_answer(actor: Actor, key: str, sha256: str) -> tuple[int, bytes] | None:
    with actor.reading(Permission.OWN_ACCOUNT) as work:
        if (earlier := work.session.get(KeyedRequest, (work.user.id, key))) is None:
            return None
        if earlier.sha256 != sha256:
            raise InvalidInputError.at("Idempotency-Key", "was used for another request")
        if earlier.status is None or earlier.answer is None:
            raise RepeatedError
        return earlier.status, earlier.answer


def keep_answer(actor: Actor, status: int, answer: bytes) -> None:
    if actor.request_key and not actor.identity.read_only:
        with dataclasses.replace(actor, request_key=None).changing(Permission.OWN_ACCOUNT, "request") as work:
            if request := work.session.get(KeyedRequest, (work.user.id, actor.request_key[0])):
                request.status, request.answer = status, answer


def forget_old_keys(laboratory: Laboratory) -> None:
    with laboratory.actor().changing(Permission.ADMINISTER, "request") as work:
        work.session.execute(delete(KeyedRequest).where(KeyedRequest.created_at < work.now - KEPT))
