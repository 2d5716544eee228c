"""Weighing designs to start from. Nominal values are relative to the first weight."""

import itertools
from dataclasses import dataclass


@dataclass(frozen=True)
class Template:
    title: str
    nominals: tuple[float, ...]
    rows: tuple[str, ...]

    def comparisons(self, labels: list[str], step: int = 1) -> list[dict[str, str | int]]:
        def side(row: str, sign: str) -> str:
            return " ".join(label for label, each in zip(labels, row, strict=True) if each == sign)

        return [{"plus": side(row, "+"), "minus": side(row, "-"), "step": step} for row in self.rows]


def _all_pairs(count: int) -> Template:
    pairs = itertools.combinations(range(count), 2)
    rows = (
        "".join("+" if index == plus else "-" if index == minus else "0" for index in range(count))
        for plus, minus in pairs
    )
    return Template(f"All pairs of {count} equal weights", (1.0,) * count, tuple(rows))


def _rows(text: str) -> tuple[str, ...]:
    return tuple(text.split())


TEMPLATES = {
    **{f"pairs-{count}": _all_pairs(count) for count in (2, 3, 4, 5)},
    "10-5-2-2-1-1": Template(
        "A decade with a check standard: 10, 5, 2, 2, 1, 1",
        (1, 0.5, 0.2, 0.2, 0.1, 0.1),
        _rows("+----0 +---0- 0+---0 0+--0- 00+-+- 00+--+ 00+-00 00+0-- 000+-- 0000+-"),
    ),
    "10-5-2-2-1-05-05": Template(
        "A decade with two halves: 10, 5, 2, 2, 1, 0.5, 0.5",
        (1, 0.5, 0.2, 0.2, 0.1, 0.05, 0.05),
        _rows(
            "+----00 +---0-- 0+---00 0+--0-- 00+-000 00+0--- 000+--- 0000+--"
            " 00000+- +----+- 0+---+- 00+-0+- 00+-0-+"
        ),
    ),
    "2-2-2-1-1": Template(
        "NIST 2, 2, 2, 1, 1", (1, 1, 1, 0.5, 0.5), _rows("+-000 +0-00 0+-00 +00-- 0+0-- 00+-- 000+-")
    ),
}
