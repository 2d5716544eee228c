"""Stand-ins by which the records of a plug-in still open when it is no longer installed."""

from typing import Annotated, Any

from pydantic import ConfigDict, create_model

from gaugebook.methods.about import About, FromRegister
from gaugebook.methods.equipment import EquipmentKind
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form, is_blank
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Readings
from gaugebook.methods.statements import Headline, Statement


def not_installed(method_id: str) -> InvalidInputError:
    return InvalidInputError.at(
        "method", f"“{method_id}” needs a plug-in that is not installed, or is left out"
    )


class _UnknownProperties(Form):
    model_config = ConfigDict(extra="allow")


class UnknownStatement(Statement):
    model_config = ConfigDict(extra="allow")
    title = "A result that needs a plug-in"
    kind: str = ""

    def headline(self) -> Headline:
        return Headline(Measurand(label=self.title, symbol=""), [])


def unknown_kind(kind: str) -> EquipmentKind:
    return EquipmentKind(kind, f"{kind} (its plug-in is missing)", "gauge", _UnknownProperties)


def unknown_method(method_id: str, title: str, documents: list[dict[str, Any]]) -> Method[Any]:
    """It shows those inputs as they were typed, and evaluates nothing."""

    def refuse(*_: object) -> None:
        raise not_installed(method_id)

    inputs = _form_of(documents)
    return Method(
        id=method_id,
        version=0,
        title=title,
        summary="",
        inputs=inputs,
        model=refuse,
        example=dict,
    )


def _form_of(documents: list[dict[str, Any]]) -> type[Form]:
    """Labels and units went with the plug-in, so a field goes by its name."""
    fields: dict[str, Any] = {}
    for name in dict.fromkeys(name for document in documents for name in document):
        values = [document[name] for document in documents if not is_blank(document.get(name))]
        if values and name.isidentifier() and not name.startswith("_") and not hasattr(Form, name):
            fields[name] = _field_of(About(name.replace("_", " ").capitalize()), values)
    return create_model("TypedInputs", __base__=Form, **fields)


def _field_of(about: About, values: list[Any]) -> Any:
    objects = [each for each in values if isinstance(each, dict)]
    rows = [row for each in values if isinstance(each, list) for row in each if isinstance(row, dict)]
    names = {name for each in objects for name in each}
    if "equipment_id" in names:
        return Annotated[dict[str, Any], about, FromRegister(role="accessory")]
    if objects:
        return Annotated[Readings if names <= Readings.model_fields.keys() else _form_of(objects), about]
    if rows:
        return Annotated[list[_form_of(rows)], about]  # type: ignore[misc]
    return Annotated[bool if isinstance(values[0], bool) else str, about]
