import datetime

from sqlalchemy import func, or_, select

from gaugebook.lab.errors import ConflictError
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.lists import Page, Query, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.schemes.schemas import SchemeData, SchemeView
from gaugebook.lab.schemes.tables import SchemeVersion
from gaugebook.lab.views import as_views
from gaugebook.methods.hierarchy import Scheme


def list_schemes(actor: Actor, query: Query) -> Page[SchemeView]:
    with actor.reading() as work:
        return page_of_rows(work, SchemeVersion, query, as_views(SchemeView))


def get_scheme(actor: Actor, scheme_id: int) -> SchemeView:
    with actor.reading() as work:
        return SchemeView.model_validate(work.get(SchemeVersion, scheme_id))


def create_scheme(actor: Actor, data: SchemeData, after_id: int | None = None) -> SchemeView:
    """With `after_id`, it is the next version of that one."""
    with actor.changing(Permission.APPROVE, "scheme.create") as work:
        number, version = (work.session.scalar(select(func.max(SchemeVersion.number))) or 0) + 1, 1
        if after_id is not None:
            earlier = work.get(SchemeVersion, after_id)
            number, version = earlier.number, earlier.version + 1
            if work.session.scalar(select(SchemeVersion.id).filter_by(number=number, version=version)):
                raise ConflictError(f"There is already a version {version}. Start from the newest.")
        scheme = SchemeVersion(
            number=number,
            version=version,
            title=data.definition.title,
            definition=data.definition.model_dump(mode="json"),
            valid_from=data.valid_from,
        )
        return SchemeView.model_validate(work.add(scheme))


def list_levels(actor: Actor) -> dict[str, str]:
    with actor.reading() as work:
        return levels_of(work)


def levels_of(work: Work) -> dict[str, str]:
    """Those of every version, as an item names them, with their titles."""
    return {
        f"{scheme.number}/{level['name']}": f"{scheme.title}: {level['name']}"
        for scheme in work.session.scalars(select(SchemeVersion).order_by(SchemeVersion.id))
        for level in scheme.definition["levels"]
    }


def scheme_on(work: Work, number: int, day: datetime.date) -> Scheme | None:
    in_force = or_(SchemeVersion.valid_from.is_(None), SchemeVersion.valid_from <= day)
    newest = (
        select(SchemeVersion.definition)
        .filter_by(number=number)
        .where(in_force)
        .order_by(SchemeVersion.version.desc())
    )
    definition = work.session.scalar(newest.limit(1))
    return Scheme.model_validate(definition) if definition else None
