"""Bad input, as sentences attached to the fields at fault."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from gaugebook.metrology.uncertain import UndefinedError

Model = TypeVar("Model", bound=BaseModel)

_MESSAGES = {
    "missing": "is required",
    "extra_forbidden": "is not a known field",
    "finite_number": "must be a finite number",
    "model_type": "must be an object",
    "model_attributes_type": "must be an object",
    "too_short": "needs at least {min_length} entries",
    "too_long": "takes at most {max_length} entries",
    "date_from_datetime_parsing": "must be a date, written as 2026-03-31",
    "int_parsing": "must be a whole number",
    "union_tag_not_found": "needs a kind",
    "union_tag_invalid": "has an unknown kind; use one of {expected_tags}",
    "json_invalid": "is not valid JSON",
}


@dataclass(frozen=True)
class Problem:
    field: str
    """A dotted path such as `points.2.indication`, counting rows from 0."""
    message: str

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class InvalidInputError(ValueError):
    problems: list[Problem]

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__("; ".join(map(str, self.problems)))

    @classmethod
    def at(cls, field: str, message: str) -> "InvalidInputError":
        return cls([Problem(field, message)])

    def under(self, prefix: str) -> "InvalidInputError":
        return InvalidInputError(Problem(join(prefix, each.field), each.message) for each in self.problems)


@contextmanager
def as_invalid_input(field: str = "") -> Iterator[None]:
    """Arithmetic that has no answer is a fault of the inputs."""
    try:
        yield
    except UndefinedError as error:
        raise InvalidInputError.at(field, str(error)) from None
    except (OverflowError, ZeroDivisionError):
        raise InvalidInputError.at(field, "a value is too large or too small to calculate with") from None


@contextmanager
def all_problems() -> Iterator[Callable[[str], AbstractContextManager[None]]]:
    """Gives `under(prefix)`, a block whose bad input is kept, to be raised with the rest at the end."""
    found: list[Problem] = []

    @contextmanager
    def under(prefix: str) -> Iterator[None]:
        try:
            yield
        except InvalidInputError as error:
            found.extend(error.under(prefix).problems)

    yield under
    if found:
        raise InvalidInputError(found)


def require_distinct_names(table: str, names: Sequence[str]) -> None:
    for index, name in enumerate(names):
        if name in names[:index]:
            raise InvalidInputError.at(f"{table}.{index}.name", "is used twice")


def join(*parts: str | int) -> str:
    return ".".join(str(part) for part in parts if part != "")


def validate(model: type[Model], data: Any, prefix: str = "") -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise InvalidInputError(problems_in(error.errors(), data)).under(prefix) from None


def problems_in(errors: Iterable[Mapping[str, Any]], data: Any) -> list[Problem]:
    """Pydantic's errors, in our words and with paths that exist in what was sent."""
    problems = []
    for error in errors:
        path, context = _path(error["loc"], data), error.get("ctx", {})
        if isinstance(context.get("error"), InvalidInputError):
            problems += context["error"].under(path).problems
        elif error["type"] in _MESSAGES:
            message = _MESSAGES[error["type"]].format(**context)
            problems.append(Problem(path, message.replace(" 1 entries", " 1 entry")))
        else:
            message = error["msg"].removeprefix("Value error, ").replace("Input should be", "must be")
            problems.append(Problem(path, message))
    return problems


def _path(location: Sequence[str | int], data: Any) -> str:
    parts = []
    for part in location:
        if isinstance(data, dict):
            if part not in data and part == data.get("kind"):
                continue  # A union's tag, not a field.
            data = data.get(part)
        elif isinstance(data, list) and isinstance(part, int) and part < len(data):
            data = data[part]
        elif data is not None:
            break  # A bare number that validation expanded to an object.
        parts.append(part)
    return join(*parts)
