"""Reads a supplier's DCC and looks its items up in the register. Nothing is stored."""

from collections.abc import Iterator
from functools import cache

from sqlalchemy import func, or_, select

from gaugebook.formats.dcc.contents import DccItem, DccQuantity
from gaugebook.formats.dcc.mapping import Mapped, map_statements
from gaugebook.formats.dcc.opening import refusal
from gaugebook.formats.dcc.reading import read_dcc
from gaugebook.formats.dcc.units import known_unit
from gaugebook.lab.equipment.tables import Equipment
from gaugebook.lab.external_certificates.drafts import (
    DccDraft,
    DraftItem,
    DraftQuantity,
    DraftStatement,
    RegisterMatch,
)
from gaugebook.lab.files.schemas import LARGEST_FILE
from gaugebook.lab.laboratory import Actor, Work
from gaugebook.lab.permissions import Permission
from gaugebook.methods.catalogue import statements, statements_for
from gaugebook.methods.fields import fields_of
from gaugebook.methods.problems import InvalidInputError, validate
from gaugebook.methods.statements import store_root

_MOST_IDENTIFICATIONS, _MOST_MATCHES = 20, 50


def draft_from_dcc(actor: Actor, content: bytes) -> DccDraft:
    actor.require(Permission.RECORD)
    if len(content) > LARGEST_FILE:
        raise refusal(f"is larger than {LARGEST_FILE // 2**20} MiB")
    dcc = read_dcc(content)
    mapped = map_statements(dcc)
    with actor.reading(Permission.RECORD) as work:
        items = [DraftItem(**dict(item), matches=list(_matches(work, item))) for item in dcc.items]
    used = {id(source) for each in mapped for source in each.sources}
    quantities = [quantity for block in dcc.blocks for quantity in block.quantities]
    return DccDraft(
        **dict(dcc.heading),
        items=items,
        statements=[_statement(each, items) for each in mapped],
        mapped=[_with_factors(each) for each in quantities if id(each) in used],
        unmapped=[_with_factors(each) for each in quantities if id(each) not in used],
    )


def _matches(work: Work, item: DccItem) -> Iterator[RegisterMatch]:
    given = [each for each in item.identifications[:_MOST_IDENTIFICATIONS] if each.value]
    numbers = [func.lower(each.value) for each in given]
    alike = or_(
        *(func.lower(each).in_(numbers) for each in (Equipment.serial_number, Equipment.asset_number))
    )
    query = select(Equipment).where(alike, Equipment.status != "retired").order_by(Equipment.id)
    for equipment in work.session.scalars(query.limit(_MOST_MATCHES)):
        as_serial, as_asset = (
            {each.issuer for each in given if each.value.lower() == number.lower()}
            for number in (equipment.serial_number, equipment.asset_number)
        )
        yield RegisterMatch(
            equipment_id=equipment.id,
            label=equipment.label,
            kind=equipment.kind,
            by="serial number" if as_serial else "asset number",
            is_conclusive="manufacturer" in as_serial or bool(as_asset & {"customer", "owner"}),
        )


def _statement(mapped: Mapped, items: list[DraftItem]) -> DraftStatement:
    place = mapped.items[0] if len(mapped.items) == 1 else None
    matches = [each for each in items[place].matches if each.is_conclusive] if place is not None else []
    kinds = statements_for(matches[0].kind) if len(matches) == 1 else {}
    fitting = [form for form in mapped.forms if form["kind"] in kinds]
    form = (fitting or mapped.forms)[0]
    problems = []
    try:
        store_root(validate(statements()[form["kind"]], form), namespace="", origin="", correlated=True)
    except InvalidInputError as error:
        problems = error.problems
    return DraftStatement(
        item=place,
        equipment_id=matches[0].equipment_id if fitting else None,
        statement=form,
        alternatives=[each for each in mapped.forms if each is not form],
        source="; ".join(dict.fromkeys(each.heading or each.name for each in mapped.sources)),
        problems=problems,
    )


@cache
def _field_units() -> list[str]:
    specs = [spec for statement in statements().values() for spec in fields_of(statement)]
    return sorted({each.about.unit for spec in specs for each in (spec, *spec.children)})


def _with_factors(quantity: DccQuantity) -> DraftQuantity:
    given, factors = known_unit(quantity.unit) if quantity.points else None, {}
    for unit in _field_units() if given else ():
        wanted = known_unit(unit)
        # No factor takes °C to K. The fields do that themselves, knowing whether it is a difference.
        if given and wanted and (given.dimension, given.offset) == (wanted.dimension, wanted.offset):
            factors[unit] = float(f"{given.scale / wanted.scale:.15g}")
    return DraftQuantity(**dict(quantity), factors=factors)
