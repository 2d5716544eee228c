"""Reads a comparator's log of ABBA cycles, and recomputes what it printed."""

import re
import statistics
from dataclasses import dataclass, field
from decimal import Decimal

from gaugebook.methods.problems import InvalidInputError, Problem

_NUMBER = r"[-+−]?\d{1,9}[.,]\d{1,12}"
_HEADER = re.compile(
    r"mass comparison between position a = pos ?(\d{1,4}) and b = pos ?(\d{1,4})\. (\d{1,4}) abba cycles?\.?"
)
_READING = rf" ?(?<![\d.,:]){_NUMBER} ?\( ?{_NUMBER} ?\)"
_CYCLE = re.compile(rf"(?P<time>.{{0,40}}?)(?P<readings>(?:{_READING}){{4}}) ?(?P<difference>{_NUMBER})")
_MEAN = re.compile(rf"(?:result: ?)?mean ?= ?({_NUMBER}) ?g")
# The µ often arrives as something else, after a trip through the wrong code page.
_DEVIATION = re.compile(rf"std\. ?dev\. ?= ?({_NUMBER}) ?[^\sa-tv-z]{{1,3}}g")
_DECORATION = re.compile(r"[-=_ ]*|(?:[ab]\(\d+\) std\. ?dev\. )+2nd diff\.|in g(?: in \S{1,4})+|result:")
_MOST_REPORTED = 10


@dataclass(frozen=True)
class LoggedCycle:
    line: int
    time: str
    readings: list[str]
    """In g, as printed."""


@dataclass
class LoggedBlock:
    line: int
    position_a: int
    position_b: int
    cycles: list[LoggedCycle] = field(default_factory=list)
    mean: float = 0.0
    """B less A in mg, recomputed."""
    standard_deviation: float | None = None
    disagreements: list[str] = field(default_factory=list)


def read_log(text: str) -> list[LoggedBlock]:
    """Raises InvalidInputError, naming each line that cannot be read."""
    reader = _Reader()
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text.lstrip("\ufeff")), start=1):
        reader.read(number, " ".join(line.split()))
    reader.close_block()
    if not reader.blocks and not reader.faults:
        reader.faults.append("holds no block of ABBA cycles")
    if faults := reader.faults:
        more = [f"and {len(faults) - _MOST_REPORTED} more lines"] if len(faults) > _MOST_REPORTED else []
        raise InvalidInputError(Problem("text", fault) for fault in faults[:_MOST_REPORTED] + more)
    return reader.blocks


def _decimal(text: str) -> Decimal:
    return Decimal(text.replace(",", ".").replace("−", "-"))


def _difference(cycle: LoggedCycle) -> Decimal:
    first, second, third, fourth = map(Decimal, cycle.readings)
    return (second + third - first - fourth) / 2


class _Reader:
    def __init__(self) -> None:
        self.blocks: list[LoggedBlock] = []
        self.faults: list[str] = []
        self._announced = 0
        self._footer: dict[str, tuple[int, Decimal]] = {}

    def read(self, number: int, line: str) -> None:
        lowered = line.lower() if len(line) < 400 else "?"
        if _DECORATION.fullmatch(lowered):
            return
        if header := _HEADER.fullmatch(lowered):
            self.close_block()
            self.blocks.append(LoggedBlock(number, int(header[1]), int(header[2])))
            self._announced, self._footer = int(header[3]), {}
        elif self.blocks and not self._footer and (cycle := _CYCLE.fullmatch(lowered)):
            readings = [str(_decimal(each)) for each in re.findall(_NUMBER, cycle["readings"])[::2]]
            logged = LoggedCycle(number, line[: cycle.end("time")].strip(), readings)
            self.blocks[-1].cycles.append(logged)
            self._compare("difference", number, _decimal(cycle["difference"]), _difference(logged), "g")
        elif self.blocks and (mean := _MEAN.fullmatch(lowered)):
            self._footer["mean"] = (number, _decimal(mean[1]))
        elif self.blocks and (deviation := _DEVIATION.fullmatch(lowered)):
            self._footer["standard deviation"] = (number, _decimal(deviation[1]))
        else:
            self.faults.append(f"line {number} cannot be read: “{line[:60]}”")

    def close_block(self) -> None:
        if not self.blocks:
            return
        block = self.blocks[-1]
        if not block.cycles:
            self.faults.append(f"line {block.line} starts a block that has no cycle")
            return
        if len(block.cycles) != self._announced:
            block.disagreements.append(
                f"line {block.line} announces {self._announced} cycles, but {len(block.cycles)} follow"
            )
        differences = [_difference(cycle) for cycle in block.cycles]
        recomputed = {"mean": (statistics.mean(differences), "g")}
        block.mean = float(recomputed["mean"][0].scaleb(3))
        if len(differences) > 1:
            recomputed["standard deviation"] = (statistics.stdev(differences).scaleb(6), "µg")
            block.standard_deviation = float(statistics.stdev(differences).scaleb(3))
        for name, (value, unit) in recomputed.items():
            if name in self._footer:
                self._compare(name, *self._footer[name], value, unit)
            else:
                block.disagreements.append(f"the block at line {block.line} prints no {name}")

    def _compare(self, name: str, number: int, printed: Decimal, recomputed: Decimal, unit: str) -> None:
        last_digit = Decimal(1).scaleb(int(printed.as_tuple().exponent))
        if abs(printed - recomputed) > last_digit:
            found = f"{printed:f} {unit}, but the readings give {recomputed.quantize(last_digit):f} {unit}"
            self.blocks[-1].disagreements.append(f"line {number} prints a {name} of {found}")
