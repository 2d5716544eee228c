from fastapi import APIRouter, Response

from gaugebook.lab.permissions import Permission
from gaugebook.lab.scope import operations
from gaugebook.lab.scope.schemas import ResultChoice, ScopeEntryData, ScopeQuery
from gaugebook.methods.scope import Capability
from gaugebook_web.forms import Described, describe
from gaugebook_web.rendering import Filters, Visitor, method_choices

router = APIRouter(prefix="/scope")
_BACK = ("/scope", "Scope")


@router.get("")
def index(visitor: Visitor, query: Filters[ScopeQuery]) -> Response:
    page = operations.list_scope(visitor.actor, query)
    return visitor.page("scope.html", page=page, query=query, methods=method_choices(visitor))


@router.get("/new")
def new(visitor: Visitor, method: str) -> Response:
    visitor.actor.require(Permission.ADMINISTER)
    results = operations.list_results(visitor.actor, method)
    likeliest = {}
    for first in results[:1]:
        variable, (_, unit) = next(iter(first.variables.items()))
        likeliest = {"result": first.name, "unit": first.unit, "variable": variable, "range_unit": unit}
    values = {"method": method, "capability": likeliest}
    heading = f"Add to the scope: {method_choices(visitor).get(method, method)}"
    return visitor.add_form(heading, _BACK, _fields(results), values=values, then="/scope")


@router.get("/{entry_id}/edit")
def edit(visitor: Visitor, entry_id: int) -> Response:
    visitor.actor.require(Permission.ADMINISTER)
    entry = operations.get_scope_entry(visitor.actor, entry_id)
    fields = _fields(operations.list_results(visitor.actor, entry.method))
    return visitor.edit_form(entry.title, _BACK, fields, entry, f"/scope/{entry.id}")


def _fields(results: list[ResultChoice]) -> list[Described]:
    result, variable, *others = describe(Capability, "capability")
    variables = {name: label for each in results for name, (label, _) in each.variables.items()}
    return [
        result | {"choices": [(each.name, each.label) for each in results], "help": ""},
        variable | {"choices": list(variables.items()), "help": ""},
        *others,
        *describe(ScopeEntryData),
    ]
