"""The built-in methods and the laboratory's procedures, as one catalogue."""

import re
from typing import Any

from sqlalchemy import select

from gaugebook.lab.calibrations.tables import Calibration
from gaugebook.lab.laboratory import Work
from gaugebook.lab.procedures.tables import Procedure
from gaugebook.methods.absent import not_installed
from gaugebook.methods.catalogue import methods
from gaugebook.methods.formula.procedure import method_from
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError


def procedure_behind(work: Work, method_id: str) -> Procedure | None:
    if not (parts := re.fullmatch(r"procedure-([1-9][0-9]{0,8})-v([1-9][0-9]{0,8})", method_id)):
        return None
    return work.session.scalar(select(Procedure).filter_by(number=int(parts[1]), version=int(parts[2])))


def family_of(method_id: str) -> str:
    """What all the versions of a procedure share, for scope, authorisation, orders and templates."""
    return re.sub(r"(?<=^procedure-)([0-9]+)-v[0-9]+$", r"\1", method_id)


def newest_of(work: Work, method_id: str, field: str = "method") -> Method[Any]:
    """The calibration method of that family: of a procedure, its approved version, or else its last."""
    if number := re.fullmatch(r"procedure-([1-9][0-9]{0,8})", family_of(method_id)):
        versions = select(Procedure).filter_by(number=int(number[1]))
        if procedure := work.session.scalar(
            versions.order_by(Procedure.status != "approved", Procedure.version.desc())
        ):
            return as_method(procedure)
    if method_id in methods() and methods()[method_id].kind == "calibration":
        return methods()[method_id]
    raise InvalidInputError.at(field, f"“{method_id[:60]}” is no calibration method")


def as_method(procedure: Procedure) -> Method[Any]:
    return method_from(procedure.definition, procedure.method, procedure.version)


def methods_in_use(work: Work) -> list[Method[Any]]:
    approved = work.session.scalars(select(Procedure).filter_by(status="approved").order_by(Procedure.number))
    return [*methods().values(), *map(as_method, approved)]


def is_installed(work: Work, method_id: str) -> bool:
    """False for the method of a stored record whose plug-in has gone."""
    return method_id in methods() or procedure_behind(work, method_id) is not None


def method_of(work: Work, method_id: str) -> Method[Any]:
    """Any version of a procedure, whatever its status."""
    if method_id in methods():
        return methods()[method_id]
    if procedure := procedure_behind(work, method_id):
        return as_method(procedure)
    if work.session.scalar(select(Calibration.id).filter_by(method=method_id).limit(1)):
        raise not_installed(method_id)
    raise InvalidInputError.at(
        "method", f"must be one of {', '.join(each.id for each in methods_in_use(work))}"
    )
