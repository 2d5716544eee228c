"""Reads a balance's trace: a reading on each line, with or without its time before it."""

import itertools
import re
from dataclasses import dataclass

import numpy as np

from gaugebook.methods.problems import InvalidInputError
from gaugebook.metrology.notation import is_number, parse_number
from gaugebook.metrology.uncertain import Array
from gaugebook.metrology.units import convert, standard_spelling

MASS_UNITS = {unit: unit for unit in ("mg", "g", "µg")}
_UNIT = re.compile(r"(?<![^\W\d_])([mµμu]?g)(?![^\W\d_])", re.IGNORECASE)
# Balances put a mark for a steady or a moving reading before it, and a sign apart from its digits.
_STATUS = re.compile(r"^(?:S [SD]|[SU][TS],|[NG])\s*")
_CLOCK = re.compile(r"(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+)?)")


@dataclass(frozen=True)
class Samples:
    times: Array
    readings: Array
    """In s from the first sample if the times are those of a clock, and in mg."""


def read_trace(text: str, unit: str, sample_interval: float | None) -> Samples:
    lines = [
        (number, line.strip())
        for number, line in enumerate(re.split(r"\r\n|\r|\n", text.lstrip("\ufeff")), start=1)
    ]
    lines = [(number, line) for number, line in lines if line.strip(",; \t") and not line.startswith("#")]
    separator = _separator([line for _, line in lines[-20:]])
    rows: list[tuple[int, list[float]]] = []
    above: list[tuple[int, str]] = []
    for number, line in lines:
        if (row := _numbers(line, separator)) is not None and (not rows or len(row) == len(rows[0][1])):
            rows.append((number, row))
            _require_unit(line, unit, number)
        elif rows:
            raise InvalidInputError.at(
                "text", f"line {number} is not like the readings before it: “{line[:40]}”"
            )
        else:
            above.append((number, line))
    if not rows:
        raise InvalidInputError.at(
            "text", "holds no readings: a line needs a reading, or a time and a reading"
        )
    heading = _heading(above, unit)
    table = np.array([row for _, row in rows])
    if table.shape[1] == 1 and sample_interval is None:
        raise InvalidInputError.at("sample_interval", "is required, since the trace has no times")
    times = table[:, 0] if table.shape[1] == 2 else np.arange(len(rows)) * (sample_interval or 0.0)
    if _CLOCK.search(lines[-1][1]):
        times = (times - times[0]) % 86_400
    elif re.search(r"\bms\b", heading) and table.shape[1] == 2:
        times = times / 1000
    for (number, _), step in zip(rows[1:], np.diff(times), strict=True):
        if step <= 0:
            raise InvalidInputError.at("text", f"the time in line {number} is not after the one before")
    return Samples(times.astype(float), table[:, -1] * convert(1, unit, "mg"))


def _heading(above: list[tuple[int, str]], unit: str) -> str:
    """The last line above the readings, unless it is a first reading that is spoiled."""
    number, heading = above[-1] if above else (0, "")
    if above[1:] and re.fullmatch(r"[^:=]*[,;\t][-+]?\d[\d.,]*", heading):
        raise InvalidInputError.at(
            "text", f"line {number} is neither a heading nor a reading: “{heading[:40]}”"
        )
    _require_unit(heading, unit, number)
    return heading


def _separator(lines: list[str]) -> str:
    """A comma separates only where it cannot be a decimal mark."""
    bare = [_STATUS.sub("", line) for line in lines]
    if any("." in line for line in bare) and not any(";" in line or "\t" in line for line in bare):
        return r"[,\s]+"
    return (
        r"[;\s]+"
        if all(re.fullmatch(r"[^,]*(,\d[^,]*){0,2}", line) and '","' not in line for line in bare)
        else r"[,\s]+"
    )


def _numbers(line: str, separator: str) -> list[float] | None:
    bare = re.sub(r"([-+−])\s+(?=\d)", r"\1", _UNIT.sub("", _STATUS.sub("", line.replace('"', ""))))
    numbers = []
    for cell in filter(None, re.split(separator, re.sub(r"(?<=\d)\s?s\b", "", bare))):
        if clock := _CLOCK.fullmatch(cell):
            numbers.append(3600 * int(clock[1]) + 60 * int(clock[2]) + float(clock[3].replace(",", ".")))
        elif is_number(cell := cell.replace(",", ".")) and abs(parse_number(cell)) < 1e12:
            numbers.append(parse_number(cell))
        else:
            return None
    return numbers if 1 <= len(numbers) <= 2 else None


def _require_unit(line: str, unit: str, number: int) -> None:
    for written in itertools.islice(_UNIT.finditer(_STATUS.sub("", line)), 1):
        if (found := standard_spelling(written[1].lower())) != unit:
            raise InvalidInputError.at("unit", f"is {unit}, but line {number} of the trace says {found}")
