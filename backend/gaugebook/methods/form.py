"""The base of everything that people fill in."""

import math
import re
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, model_validator

from gaugebook.methods.problems import InvalidInputError, join
from gaugebook.metrology.notation import parse_number

_DEEPEST = 10
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class Form(BaseModel):
    """Unknown fields are refused, and a blank counts as left out, never as zero."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _leave_out_blanks(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {name: value for name, value in data.items() if not is_blank(value)}


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def require_printable(text: str) -> str:
    if found := _UNPRINTABLE.search(text):
        raise ValueError(f"contains the unprintable character U+{ord(found[0]):04X}")
    return text


def read_numeral(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number")
    number = parse_number(value) if isinstance(value, str) else value
    # Squares and fourth powers of anything larger overflow.
    if isinstance(number, int | float) and abs(number) > 1e60:
        raise ValueError("is too large")
    return number


Numeral = Annotated[float, BeforeValidator(read_numeral)]
"""A number, or the text of one as it was typed."""


def _storable(value: Any, path: str = "", depth: int = 0) -> Any:
    """A draft keeps whatever was typed, right or wrong, so long as JSON can hold it."""
    if depth > _DEEPEST:
        raise InvalidInputError.at(path, "is nested too deeply")
    try:
        if isinstance(value, float) and not math.isfinite(value):
            raise ValueError("must be a finite number")
        for text in value if isinstance(value, dict) else [value]:
            require_printable(str(text) if isinstance(text, str) else "")
    except ValueError as error:
        raise InvalidInputError.at(path, str(error)) from None
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            _storable(each, join(path, key), depth + 1)
    return value


TypedInputs = Annotated[dict[str, Any], AfterValidator(_storable)]
