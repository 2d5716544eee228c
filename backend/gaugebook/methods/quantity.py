"""How a quantity is written, the same in every method."""

import math
import statistics
from typing import Annotated, Any, Self

from pydantic import Field, GetJsonSchemaHandler, model_validator
from pydantic.functional_validators import ModelWrapValidatorHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema

from gaugebook.methods.form import Form, Numeral
from gaugebook.methods.problems import InvalidInputError
from gaugebook.metrology.influence import HALF_WIDTH_DIVISORS, Distribution
from gaugebook.metrology.units import convert

_Size = Annotated[Numeral, Field(ge=0)]
_SIZES = ("u", "U", "half_width", "half_width_limit")


def exclusion_reason(typed: Any) -> str:
    """Why a reading, a series or a row is excluded. What is excluded is not validated, and feeds nothing."""
    reason = typed.get("excluded") if isinstance(typed, dict) else None
    return reason.strip() if isinstance(reason, str) else ""


class _NumberOrObject(Form):
    @model_validator(mode="before")
    @classmethod
    def _expand_bare_number(cls, data: Any) -> Any:
        if isinstance(data, list):
            raise ValueError('a series is written as {"observations": [...]}')
        return data if isinstance(data, dict | Form) else {"value": data}

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        described = handler(schema)
        target = handler.resolve_ref_schema(described)
        if "anyOf" not in target:
            as_object = dict(target)
            target.clear()
            target["anyOf"] = [{"type": "number"}, as_object]
        return described


class Observation(_NumberOrObject):
    """One reading. An excluded one stays in the record, with the reason."""

    value: Numeral
    excluded: str = ""

    @model_validator(mode="wrap")
    @classmethod
    def _excluded_may_be_anything(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        return (
            cls.model_construct(value=0.0, excluded=reason)
            if (reason := exclusion_reason(data))
            else handler(data)
        )


class Quantity(_NumberOrObject):
    """A bare number is exact. An object has one of `u`, `U` with `k`, `half_width` or `observations`."""

    value: Numeral | None = None
    unit: str | None = None
    u: _Size | None = None
    U: _Size | None = None
    k: Annotated[Numeral, Field(ge=0.1, le=100)] | None = None
    half_width: _Size | None = None
    half_width_limit: _Size | None = None
    distribution: Distribution | None = None
    dof: Annotated[Numeral, Field(ge=1)] | None = None
    observations: Annotated[list[Observation | None], Field(max_length=100_000)] | None = None
    components: dict[str, Numeral] | None = Field(
        default=None, description="Of a stored result, by influence id."
    )

    @model_validator(mode="after")
    def _is_written_one_way(self) -> Self:
        ways = ("u", "U", "half_width", "observations", "components")
        given = [way for way in ways if getattr(self, way) is not None]
        if len(given) > 1:
            raise ValueError(f"give only one of {' and '.join(given)}")
        if self.observations is not None and (self.value is not None or self.dof or self.distribution):
            raise ValueError("observations stand in place of value, dof and distribution")
        if self.observations is None and self.value is None and not isinstance(self, Term):
            raise InvalidInputError.at("value", "is required")
        if self.U is not None and self.k is None:
            raise InvalidInputError.at("k", "U needs its coverage factor k")
        if self.k is not None and self.U is None and self.components is None:
            raise InvalidInputError.at("U", "k needs its expanded uncertainty U")
        return self

    @model_validator(mode="after")
    def _fits_its_distribution(self) -> Self:
        if self.half_width is not None and self.shape not in HALF_WIDTH_DIVISORS:
            raise InvalidInputError.at("distribution", f"a {self.shape} distribution has no half-width")
        if self.distribution == "t" and self.dof is None:
            raise InvalidInputError.at("dof", "a t distribution needs its degrees of freedom")
        if (self.shape == "curvilinear_trapezoid") != (self.half_width_limit is not None):
            raise InvalidInputError.at(
                "half_width_limit", "goes with a curvilinear_trapezoid, and only with it"
            )
        if self.half_width_limit is not None and self.half_width_limit > (self.half_width or 0):
            raise InvalidInputError.at("half_width_limit", "must not exceed half_width")
        return self

    @property
    def readings(self) -> list[float]:
        """The observations that count."""
        return [each.value for each in self.observations or () if each and not each.excluded]

    @property
    def is_empty(self) -> bool:
        return self.observations is not None and not self.readings

    @property
    def is_stated(self) -> bool:
        """Whether it comes with an uncertainty, instead of as readings or a bare number."""
        return any(each is not None for each in (self.u, self.U, self.half_width, self.components))

    @property
    def shape(self) -> Distribution:
        if self.observations is not None:
            return "t"
        return self.distribution or ("normal" if self.half_width is None else "rectangular")

    @property
    def estimate(self) -> float:
        return statistics.mean(self.readings) if self.readings else self.value or 0.0

    @property
    def standard_uncertainty(self) -> float:
        if len(readings := self.readings) > 1:
            return statistics.stdev(readings) / math.sqrt(len(readings))
        if self.U is not None and self.k is not None:
            return self.U / self.k
        if self.half_width is not None:
            return self.half_width / HALF_WIDTH_DIVISORS[self.shape]
        if self.components is not None:
            return math.hypot(*self.components.values())
        return self.u or 0.0

    @property
    def degrees_of_freedom(self) -> float | None:
        return len(self.readings) - 1 if len(self.readings) > 1 else self.dof

    def converted(self, source: str, target: str, *, difference: bool) -> Self:
        def place(value: float) -> float:
            return convert(value, source, target, difference=difference)

        def size(value: float) -> float:
            return convert(value, source, target, difference=True)

        changes: dict[str, Any] = {"unit": target or None}
        changes |= {name: size(value) for name in _SIZES if (value := getattr(self, name)) is not None}
        if self.value is not None:
            changes["value"] = place(self.value)
        if self.components is not None:
            changes["components"] = {name: size(value) for name, value in self.components.items()}
        if self.observations is not None:
            changes["observations"] = [
                each and each.model_copy(update={"value": place(each.value)}) for each in self.observations
            ]
        return self.model_copy(update=changes)


class Term(Quantity):
    """A correction whose value is zero unless given, and which mostly brings only uncertainty."""


class Readings(Quantity):
    """What was read from an instrument: a series, or a value with its uncertainty. Never deleted."""

    excluded: str = ""

    @model_validator(mode="wrap")
    @classmethod
    def _excluded_is_empty(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        return handler({"observations": []} if exclusion_reason(data) else data)
