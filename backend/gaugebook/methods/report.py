"""Where a model function puts what it finds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gaugebook.methods.evaluation import (
    Cell,
    Column,
    Correlation,
    Fact,
    Finding,
    Measurand,
    Plot,
    Result,
    Row,
    Series,
    Severity,
    StoredResult,
    Table,
)
from gaugebook.methods.statements import Statement
from gaugebook.metrology.budget import budget
from gaugebook.metrology.coverage import coverage_factor
from gaugebook.metrology.influence import Influence, effective_dof
from gaugebook.metrology.uncertain import Uncertain, correlation

_MOST_DETAILS = 6


@dataclass(frozen=True)
class Check:
    """`block` stops the issue, `reject` fails the item, and `warn` needs the approver's acknowledgement."""

    id: str
    severity: Severity
    finding: str
    advice: str
    departure: bool = False
    """It is a departure from the method's standard, which the certificate prints."""

    def found(self, *details: str) -> Finding:
        shown = [detail for detail in dict.fromkeys(details) if detail]
        if len(shown) > _MOST_DETAILS:
            shown[_MOST_DETAILS:] = [f"and {len(shown) - _MOST_DETAILS} more"]
        sentence = f"{self.finding}: {'; '.join(shown)}." if shown else f"{self.finding}."
        return Finding(
            id=self.id,
            severity=self.severity,
            message=f"{sentence} {self.advice}",
            departure=sentence if self.departure else "",
        )


class Report:
    def __init__(self, probability: float, fixed_factor: float | None) -> None:
        self._probability, self._fixed_factor = probability, fixed_factor
        self._numbers: dict[str, Uncertain] = {}
        self.flagged: dict[Check, list[str]] = {}
        self.results: dict[str, Result] = {}
        self.correlations: list[Correlation] = []
        self.tables: list[Table] = []
        self.plots: list[Plot] = []
        self.facts: list[Fact] = []
        self.offers: dict[str, StoredResult] = {}

    def flag(self, check: Check, detail: str = "") -> None:
        self.flagged.setdefault(check, []).append(detail)

    def result(self, name: str, measurand: Measurand, number: Uncertain, row: int | None = None) -> None:
        self._numbers[name] = number
        self.results[name] = Result(
            **measurand.model_dump(),
            **self._cell(number).model_dump(),
            row=row,
            u=number.u,
            budget=budget(number),
        )

    def correlate(self, first: str, second: str) -> None:
        r = correlation(self._numbers[first], self._numbers[second])
        self.correlations.append(Correlation(a=first, b=second, r=r))

    def table(
        self,
        name: str,
        title: str,
        rows: Mapping[int, Mapping[str, Uncertain]],
        measurands: Mapping[str, Measurand],
        *,
        printed: Sequence[str],
        certified: Sequence[str],
        rounded_like: Mapping[str, str] | None = None,
    ) -> None:
        """Report rows by their index in the inputs. Each cell is also a result, named `name.index.key`."""
        for index, numbers in rows.items():
            for key, number in numbers.items():
                self.result(f"{name}.{index}.{key}", measurands[key], number, row=index + 1)
        if not rows:
            return
        columns = [
            Column(
                **measurands[key].model_dump(),
                key=key,
                certified=key in certified,
                rounded_like=(rounded_like or {}).get(key),
            )
            for key in printed
        ]
        cells = [
            Row(number=index + 1, cells={key: self._cell(numbers[key]) for key in printed if key in numbers})
            for index, numbers in rows.items()
        ]
        self.tables.append(Table(name=name, title=title, columns=columns, rows=cells))

    def plot(self, x: str, y: str, *, logarithmic_x: bool = False, lines: Sequence[Series] = ()) -> None:
        """Plot two columns of the table reported last, if there is one."""
        if not self.tables:
            return
        table = self.tables[-1]
        axes = {column.key: Measurand(**column.model_dump()) for column in table.columns}
        points = Series(
            label="Measured" if lines else "",
            x=[row.cells[x].value for row in table.rows],
            y=[row.cells[y].value for row in table.rows],
            U=[row.cells[y].U for row in table.rows],
        )
        self.plots.append(Plot(x=axes[x], y=axes[y], logarithmic_x=logarithmic_x, series=[points, *lines]))

    def offer(self, item: str, statement: type[Statement], **values: Any) -> None:
        """Offer a result to later calibrations that use the item at this path as their reference."""
        influences: dict[Influence, None] = {}

        def stored(value: Any) -> Any:
            if isinstance(value, Uncertain):
                influences.update(dict.fromkeys(value.components))
                components = {influence.id: size for influence, size in value.components.items()}
                return {"value": value.value, "components": components, "k": self._cell(value).k}
            if isinstance(value, dict):
                return {name: stored(each) for name, each in value.items() if each is not None}
            return [stored(each) for each in value] if isinstance(value, list) else value

        content = stored(values)
        self.offers[item] = StoredResult(
            kind=statement.kind_name(), values=content, influences=list(influences)
        )

    def _cell(self, number: Uncertain) -> Cell:
        dof = effective_dof(number.components)
        k = self._fixed_factor or coverage_factor(dof, self._probability)
        return Cell(value=number.value, U=k * number.u, k=k, dof=dof)
