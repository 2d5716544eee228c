"""Splits text into cells."""

import csv
import io
import itertools
import re
from collections.abc import Callable, Iterator, Sequence

from gaugebook.formats.tables import limits
from gaugebook.formats.tables.cells import Cell
from gaugebook.formats.tables.numbers import is_bare_number, is_numeric
from gaugebook.formats.tables.options import SEPARATORS
from gaugebook.formats.tables.writing import NEEDS_APOSTROPHE
from gaugebook.methods.problems import InvalidInputError

Score = Callable[[Sequence[Cell]], int]
"""How many of a row's cells are headings that the caller knows."""

_SAMPLE = 100_000
_END = "\ue000"
_DECLARED = re.compile(r'"?sep=([\t;|,])"?[;,\t]*\n', re.IGNORECASE)
_AS_FORMULA = re.compile(r'="([^"]*)"')


def split_text(text: str, separator: str | None, score: Score | None) -> tuple[list[list[Cell]], str]:
    """The rows, and the name of the separator."""
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    if declared := _DECLARED.match(text):
        separator = separator or next(name for name, each in SEPARATORS.items() if each == declared[1])
        text = text[declared.end() :]
    if '"' not in text:
        limits.require_extent(text.rstrip("\n\t ,;").count("\n"))
    sample = text[:_SAMPLE]
    separator = separator or (score and _by_headings(sample, score)) or _by_shape(sample)
    rows: list[list[Cell]] = []
    width = 0
    for number, row in enumerate(_rows(text, separator), start=1):
        if row and row[-1].endswith(_END) and row != [_END]:
            raise InvalidInputError.at("file", f"has a quotation mark in row {number} that is never closed")
        if row != [_END] and any(map(str.strip, row)):
            limits.require_extent(number, width := max(width, len(row)))
            rows += [[] for _ in range(number - 1 - len(rows))]
            rows.append([_unescaped(cell.strip()) for cell in row])
    return rows, separator


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    if separator == "space":
        for line in map(str.strip, text.split("\n")):
            yield re.split(" +" if _is_spaced_numbers(line) else " {2,}", line)
        return
    reader = csv.reader(
        io.StringIO(f"{text}\n{_END}"), delimiter=SEPARATORS[separator], skipinitialspace=True
    )
    try:
        yield from reader
    except csv.Error:
        cause = f"has an overlong cell, or a quotation mark that is never closed, by line {reader.line_num}"
        raise InvalidInputError.at("file", cause) from None


def _unescaped(cell: str) -> str:
    """Without what keeps a spreadsheet from taking text for a formula, or 007 for a number."""
    if (cell.startswith("'") and NEEDS_APOSTROPHE.match(cell, 1)) or re.match(r"'\d", cell):
        return cell[1:].strip()
    return formula[1] if cell.startswith("=") and (formula := _AS_FORMULA.fullmatch(cell)) else cell


def _by_headings(sample: str, score: Score) -> str | None:
    def best(separator: str) -> int:
        rows = itertools.islice(_rows(sample, separator), limits.ROWS_ABOVE)
        return max((score(row) for row in rows if 1 < len(row) <= limits.MOST_COLUMNS), default=0)

    scores = {separator: best(separator) for separator in SEPARATORS}
    return max(scores, key=scores.__getitem__) if max(scores.values()) > 1 else None


def _by_shape(sample: str) -> str:
    """csv.Sniffer takes decimal commas for separators, so a comma is the last to be believed."""
    unquoted = re.sub(r'"[^"]*"', '"', sample)
    lines = [line.strip(" ") for line in unquoted.split("\n") if line.strip()]
    numeric = [line for line in lines if re.match(r'[-+−.\d"]', line)]
    for name, among in itertools.product(("tab", "semicolon", "bar"), (lines, numeric)):
        if sum(SEPARATORS[name] in line for line in among) * 2 > len(among):
            return name
    if "\t" in unquoted and not all("," in line for line in lines):
        return "tab"
    if any(" " in line for line in numeric) and all(map(_is_spaced_numbers, numeric)):
        return "space"
    has_commas = any("," in line for line in lines if not is_numeric(line))
    return "comma" if has_commas or '"' in sample else "space"


def _is_spaced_numbers(line: str) -> bool:
    return all(is_bare_number(word) and not word.endswith(",") for word in re.split(" +", line))
