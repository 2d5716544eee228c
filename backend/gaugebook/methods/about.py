"""What a field says about itself: label, unit, limits, and where it appears."""

import types
import typing
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Annotated, Any, Literal

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, core_schema

from gaugebook.methods.form import read_numeral, require_printable
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.units import convertible_units, standard_spelling

LINE_LENGTH, PARAGRAPHS_LENGTH = 200, 100_000


@dataclass(frozen=True)
class Section:
    """A titled group of fields. Sections appear by `order`, fields as they are declared."""

    order: int
    title: str
    folded: bool = False
    observed: bool = False
    """Its fields, choices apart, are found on the day, and never carried over to another worksheet."""


@dataclass(frozen=True, eq=False)
class About:
    """Annotates a field. It converts what is typed to `unit`, and holds it to the limits."""

    label: str
    _: KW_ONLY
    unit: str = ""
    other_units: tuple[str, ...] = ()
    """Units of another dimension that the model itself deals with, such as a gauge's output in V."""
    convertible: bool = True
    """False where the unit is free text in another field, so that % would mean nothing here."""
    any_unit: bool = False
    """The quantity keeps whatever unit it is given, for the model to check."""
    difference: bool = False
    """It is a difference, so °C and K convert without their offset. A Term always is."""
    with_value: bool = False
    """A Term is offered a cell for its value too."""
    symbol: str = ""
    help: str = ""
    above: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    section: Section | None = None
    control: Literal[
        "line",
        "paragraphs",
        "password",
        "file",
        "colour",
        "equations",
        "cards",
        "logs",
        "design",
        "outcome",
        "replies",
        "traces",
    ] = "line"
    data: Mapping[str, Any] = field(default_factory=dict)
    """What a special control needs to know."""
    verbatim: bool = False
    """It is an instrument's output, which is kept as it is, and never changed once it is saved."""
    longest: int | None = None
    """In characters, if not the usual limit of its control."""
    choices: Mapping[str, str] = field(default_factory=dict)
    suggestions: Mapping[str, str] = field(default_factory=dict)
    """Like choices on a page, but the API takes other values too."""
    options: str = ""
    """The name of a list of choices that the laboratory supplies, such as `customers`."""
    shown_for: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Shown only while each named field has one of these values, or a reference of these kinds.

    `*` stands for any value. A name may list several places with `|`, and has `*` for any row of a table.
    """
    series_length: int = 5
    """How many cells a worksheet first offers for these readings. With 1, it asks for a value and its U."""
    lone_readings: bool = False
    """It is read once, so a worksheet offers one cell. On a table, this holds for all of its columns."""
    on_request: bool = False
    """In a table: the column stays out of sight until it is asked for, or has data."""
    initial: Any = None
    """What a new worksheet starts with. Unlike a default, it is there to be seen and changed."""
    expected: bool | Mapping[str, tuple[str, ...]] = False
    """Not needed to calculate, but a complete record has it: always, or with references of these kinds."""
    printed: str = ""
    """The heading under which a certificate lists it."""
    observed: bool = False
    """It is found on the day, though its section is not marked so."""
    planned: bool = False
    """It is carried over to another worksheet, though it is in a row of readings or an observed section."""
    set_point_of: str = ""
    """It is planned. If it was empty, the next worksheet takes the rounded result of this name."""
    budget_label: str = ""
    common: bool = False
    """In a table: the stated uncertainties of this column are fully correlated."""
    persistent: bool = False
    """In the register: its error is one and the same in every calibration, as that of a volume is."""

    @property
    def units(self) -> list[str]:
        families = [convertible_units(unit) for unit in (self.unit, *self.other_units)]
        return [each for family in families for each in family] if self.convertible else [self.unit]

    @property
    def _has_lines(self) -> bool:
        return self.control in ("paragraphs", "equations")

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        plain = alternatives(source)[0]

        def read(value: Any, inner: core_schema.ValidatorFunctionWrapHandler) -> Any:
            if plain is float and value is not None and not self.suggestions:
                return self._exact_number(value, inner)
            result = inner(value)
            if isinstance(result, Quantity):
                return self._quantity(result, required=type(None) not in typing.get_args(source))
            if isinstance(result, str):
                return self._text(result)
            if plain is int and isinstance(result, int):
                self._hold_to_limits(result, "")
            return result

        return core_schema.no_info_wrap_validator_function(read, handler(source))

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        extras = {
            "title": self.label,
            "description": self.help,
            "x-unit": self.unit,
            "enum": list(self.choices),
        }
        return {**handler(schema), **{key: value for key, value in extras.items() if value}}

    def _exact_number(self, value: Any, inner: core_schema.ValidatorFunctionWrapHandler) -> float:
        if isinstance(value, dict):
            if extra := value.keys() - {"value", "unit"}:
                raise ValueError(f"is taken as exact and has no {', '.join(sorted(extra))}")
            quantity = self._quantity(Quantity.model_validate(value), required=True)
            assert quantity is not None
            return quantity.estimate
        number: float = inner(read_numeral(value))
        self._hold_to_limits(number, self.unit)
        return number

    def _quantity(self, quantity: Quantity, *, required: bool) -> Quantity | None:
        if quantity.is_empty:
            if required:
                raise ValueError("needs at least one reading that is not excluded")
            return None
        if self.any_unit:
            return quantity
        typed = self.unit if quantity.unit is None else standard_spelling(quantity.unit)
        target = next(
            (unit for unit in (self.unit, *self.other_units) if typed in convertible_units(unit)), None
        )
        if target is None or typed not in self.units:
            known = ", ".join(unit or "1" for unit in self.units)
            raise InvalidInputError.at("unit", f"“{typed[:40]}” does not fit this field; use one of {known}")
        quantity = quantity.converted(typed, target, difference=self.difference or isinstance(quantity, Term))
        if quantity.value is not None:
            self._hold_to_limits(quantity.value, target)
        for index, observation in enumerate(quantity.observations or ()):
            if observation and not observation.excluded:
                self._hold_to_limits(observation.value, target, f"observations.{index}")
        return quantity

    def _hold_to_limits(self, number: float, unit: str, path: str = "") -> None:
        if self.above is not None and number <= self.above:
            raise InvalidInputError.at(path, f"must be above {write_plain(self.above, unit)}")
        if self.at_least is not None and number < self.at_least:
            raise InvalidInputError.at(path, f"must be at least {write_plain(self.at_least, unit)}")
        if self.at_most is not None and number > self.at_most:
            raise InvalidInputError.at(path, f"must be at most {write_plain(self.at_most, unit)}")

    def _text(self, text: str) -> str:
        longest = self.longest or (PARAGRAPHS_LENGTH if self._has_lines else LINE_LENGTH)
        if len(text) > longest:
            raise ValueError(f"is longer than {write_plain(longest)} characters")
        require_printable(text)
        if self.choices and text not in self.choices:
            raise ValueError(f"must be one of {', '.join(self.choices)}")
        if self.control == "password" or self.verbatim:
            return text
        return text.strip().replace("\r\n", "\n") if self._has_lines else " ".join(text.split())


@dataclass(frozen=True, kw_only=True)
class FromRegister:
    """Marks a field that a stored calibration gives as `{"equipment_id": 7}`, and the laboratory fills in.

    An item is filled from its properties; a reference also from its certificate in force on the day.
    """

    role: Literal["item", "reference", "accessory"]
    """An accessory, such as a target, has no certificate and is no link in the chain."""
    kinds: tuple[str, ...] = ()
    """The kinds of equipment that fit; empty for any."""
    matching: tuple[str, ...] = ()
    """Among a reference's certificates, prefer one that agrees with the worksheet in these fields."""
    supplements: tuple[str, ...] = ()
    """Further kinds of statement to fill it from, such as a weight's volume. Each is a link in the chain."""
    with_parts: bool = False
    """The instruments among its parts must be in calibration, and are links in the chain too."""


@dataclass(frozen=True)
class FromSettings:
    """Marks a field that the laboratory fills with its own limits of this name."""

    name: str


def alternatives(annotation: Any) -> list[Any]:
    """The types that an annotation allows, apart from None."""
    origin = typing.get_origin(annotation)
    if origin is Annotated:
        return alternatives(typing.get_args(annotation)[0])
    if origin in (typing.Union, types.UnionType):
        return [each for member in typing.get_args(annotation) for each in alternatives(member)]
    return [] if annotation is type(None) else [annotation]
