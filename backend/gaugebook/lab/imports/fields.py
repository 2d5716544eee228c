"""What a column can hold, and which heading means which field."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from gaugebook.formats.tables.cells import Cell, simplified
from gaugebook.formats.tables.headings import Heading, read_heading
from gaugebook.methods.problems import InvalidInputError

_FACTOR_OF = re.compile(r"[kK]\s*\((.+)\)")
_NUMBER_WORD = re.compile(r"(?<=[\w.])\s*(#|№|\b(no|nr|num)\b\.?)$", re.IGNORECASE)
STATED_FACTOR = re.compile(r"k\s*=\s*(\d+(?:[.,]\d+)?)", re.IGNORECASE)


@dataclass(frozen=True)
class ImportField:
    id: str
    label: str
    aliases: str = ""
    """Other headings, with commas between. An earlier one wins over a later."""
    holds: Literal["text", "number", "date"] = "text"
    required: bool = False
    is_common: bool = True
    choices: Mapping[str, str] = field(default_factory=dict)


def _key(heading: str) -> str:
    return simplified(_NUMBER_WORD.sub(" number", heading))


class Vocabulary:
    def __init__(self, fields: Iterable[ImportField]) -> None:
        self.fields: dict[str, ImportField] = {}
        for each in fields:
            self.fields.setdefault(each.id, each)
        names = [
            (rank, not each.is_common, _key(name), each.id)
            for each in self.fields.values()
            if "." not in each.id and each.id != "u"
            for rank, name in enumerate((each.label, each.id, *each.aliases.split(",")))
        ]
        self._known = {key: (name, rank) for rank, _, key, name in sorted(names, reverse=True) if key}
        self.score_of = lru_cache(maxsize=4096)(lambda cell: bool(self._field_of(read_heading(cell))))

    def score(self, row: Sequence[Cell]) -> int:
        return sum(map(self.score_of, row))

    def is_whole_name(self, heading: Heading) -> bool:
        """In S/N, N is no unit."""
        return _key(heading.text) in self._known and _key(heading.name) not in self._known

    def _field_of(self, heading: Heading) -> tuple[str, int] | None:
        """With the rank of the name that it was known by."""
        if heading.uncertainty and STATED_FACTOR.fullmatch(heading.name):
            return self._known.get("u")
        factor_of = _FACTOR_OF.fullmatch(heading.name)
        if part := "k" if factor_of else heading.uncertainty:
            whole, rank = self._known.get(_key(factor_of[1] if factor_of else heading.name), ("", 0))
            return (f"{whole}.{part}", rank) if f"{whole}.{part}" in self.fields else None
        if heading.name == "u" and "u" in self.fields:
            return "u", 0
        return self._known.get(_key(heading.text)) or self._known.get(_key(heading.name))

    def match(self, headings: Sequence[Heading], chosen: Mapping[str, str]) -> dict[int, str]:
        """Each column's field. Two columns get the same one only if neither has the better claim."""
        found = {index: known for index, each in enumerate(headings) if (known := self._field_of(each))}
        counts = Counter(name for name, _ in found.values())
        for index, (name, rank) in found.items():
            # One U or k serves the whole row. Of several, each belongs to the quantity before it.
            beside = f"{found.get(index - 1, ('', 0))[0].partition('.')[0]}.{name}"
            if counts[name] > 1 and beside in self.fields:
                found[index] = beside, rank
        for heading, name in chosen.items():
            if name and name not in self.fields:
                raise InvalidInputError.at(f"columns.{heading}", f"there is no field “{name}”")
            found[_index_of(heading, headings)] = name, -1
        best = dict(sorted(found.values(), reverse=True))
        return {index: name for index, (name, rank) in sorted(found.items()) if name and rank == best[name]}


def _index_of(wanted: str, headings: Sequence[Heading]) -> int:
    numbers = [str(index + 1) for index in range(len(headings))]
    texts = [each.text for each in headings]
    for names, name in ((numbers, wanted), (texts, wanted), (list(map(_key, texts)), _key(wanted))):
        if name in names:
            return names.index(name)
    raise InvalidInputError.at(f"columns.{wanted}", "the table has no such column")
