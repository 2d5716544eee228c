"""Puts an evaluation together from a model's report, on first-order or on Monte Carlo figures."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from gaugebook.methods import conformity
from gaugebook.methods.evaluation import (
    Basis,
    Cell,
    Correlation,
    Evaluation,
    Fact,
    Measurand,
    Plot,
    Result,
    Row,
    Series,
    StoredResult,
    Table,
)
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import as_invalid_input
from gaugebook.methods.readings import Exclusion
from gaugebook.methods.report import Check, PlotOfColumns, Report, TableLayout
from gaugebook.methods.scope import Capability, scoping_of
from gaugebook.methods.simulation import DISAGREES, Simulated
from gaugebook.metrology.budget import BudgetRow, budget
from gaugebook.metrology.coverage import coverage_factor
from gaugebook.metrology.influence import Influence, effective_dof
from gaugebook.metrology.uncertain import Uncertain, correlation

FEW_DEGREES = Check(
    "coverage-factor-too-small",
    "warn",
    "With so few degrees of freedom, the fixed coverage factor covers less than for a normal distribution",
    "Leave it empty, to take it from Student’s t, or take more readings.",
    departure=True,
)


@dataclass(frozen=True, kw_only=True)
class Computation:
    """A model that has been run."""

    method: str
    method_version: int
    checks: tuple[Check, ...]
    namespace: str
    options: MethodInputs
    scope: Sequence[Capability]
    report: Report
    facts: list[Fact]
    exclusions: list[Exclusion]
    simulated: Simulated | None

    @as_invalid_input()
    def evaluation(self, basis: Basis = "first-order") -> Evaluation:
        report, simulated = self.report, self.simulated
        cells = {name: self._first_order(each.number) for name, each in report.measured.items()}
        correlations = [
            Correlation(a=a, b=b, r=correlation(report.measured[a].number, report.measured[b].number))
            for a, b in report.correlated
        ]
        # One that the method forgot to declare still counts.
        fired = (check for check in dict.fromkeys([*self.checks, *report.flagged]) if check in report.flagged)
        findings = [check.found(*report.flagged[check]) for check in fired]
        if basis == "first-order" and (doubtful := self._beyond_the_fixed_factor(cells)):
            findings.append(FEW_DEGREES.found(*doubtful))
        if simulated:
            findings += [
                each for each in simulated.findings if basis == "first-order" or each.id != DISAGREES.id
            ]
        if simulated and basis == "monte-carlo":
            correlations = simulated.run.correlations
            for name, drawn in simulated.results.items():
                k = drawn.U / drawn.u if drawn.u and drawn.U else cells[name].k
                cells[name] = Cell(value=drawn.value, U=drawn.U, k=k, dof=None)
        scoping = scoping_of(report, self.scope, cells, self.options.probability) if self.scope else {}
        floors = {name: each.cmc for name, each in scoping.items() if each.floor_applied and each.cmc}
        cells |= {name: cells[name].model_copy(update={"U": floor}) for name, floor in floors.items()}
        judged = conformity.judge(report, self.options.tolerance, cells)
        results = {
            name: Result(
                **dict(each.measurand),
                **dict(cells[name]),
                u=cells[name].U / cells[name].k
                if basis == "monte-carlo" or name in floors
                else each.number.u,
                row=each.row,
                certified=each.certified,
                budget=self._budgets[name],
                monte_carlo=simulated.results.get(name) if simulated else None,
                conformity=judged.decisions.get(name),
                scope=scoping.get(name),
            )
            for name, each in report.measured.items()
        }
        return Evaluation(
            method=self.method,
            method_version=self.method_version,
            basis=basis,
            coverage_probability=None if self.options.coverage_factor else self.options.probability,
            results=results,
            correlations=correlations,
            figures=report.figures,
            checks=sorted([*findings, *judged.findings], key=lambda finding: finding.severity),
            conclusion="" if report.rejections else report.conclusion,
            conformity=judged.conformity,
            verdicts=judged.verdicts,
            monte_carlo=simulated.run if simulated else None,
            tables=[_table(layout, cells) for layout in report.tables],
            plots=[
                _plot(plot, results) if isinstance(plot, PlotOfColumns) else plot for plot in report.plots
            ],
            facts=self.facts,
            exclusions=self.exclusions,
            offers={
                item: self._offer(item, cells, floors) for item in report.offers if not report.rejections
            },
        )

    @cached_property
    def _budgets(self) -> dict[str, list[BudgetRow]]:
        return {name: budget(each.number) for name, each in self.report.measured.items()}

    def _beyond_the_fixed_factor(self, cells: dict[str, Cell]) -> list[str]:
        """The certified results whose U would be over a tenth larger with Student's t."""
        fixed, probability = self.options.coverage_factor, self.options.probability
        return [
            each.title
            for name, each in self.report.measured.items()
            if fixed and each.certified and (dof := cells[name].dof)
            if coverage_factor(dof, min(probability, 0.9999)) > 1.1 * fixed
        ]

    def _first_order(self, number: Uncertain) -> Cell:
        dof = effective_dof(number.components)
        k = self.options.coverage_factor or coverage_factor(dof, self.options.probability)
        return Cell(value=number.value, U=k * number.u, k=k, dof=dof)

    def _offer(self, item: str, cells: dict[str, Cell], floors: Collection[str]) -> StoredResult:
        statement, values = self.report.offers[item]
        names = {each.number: name for name, each in self.report.measured.items()}
        influences: dict[Influence, None] = {}

        def is_certified(value: Uncertain) -> bool:
            return value in names and self.report.measured[names[value]].certified

        def stored(value: Any) -> Any:
            if isinstance(value, dict):
                return {name: stored(each) for name, each in value.items() if each is not None}
            if not isinstance(value, Uncertain):
                return [stored(each) for each in value] if isinstance(value, list) else value
            cell = cells[names[value]] if value in names else self._first_order(value)
            components, u = dict(value.components), cell.U / cell.k
            # What is offered may be the certified result in another form, and is then raised with it.
            twins = (
                name
                for name in floors
                if not is_certified(value)
                and abs(correlation(value, self.report.measured[name].number)) > 0.9999
            )
            if floored := names[value] if names.get(value) in floors else next(twins, None):
                u = (
                    max(
                        u,
                        value.u
                        * cells[floored].U
                        / cells[floored].k
                        / self.report.measured[floored].number.u,
                    )
                    if value.u
                    else u
                )
            if u > value.u * (1 + 1e-9):
                cause, label = (
                    ("cmc", "Raised to the CMC")
                    if floored
                    else ("monte-carlo", "Beyond first order (Monte Carlo)")
                )
                excess = Influence(f"{self.namespace}/{floored or names[value]}/{cause}", label)
                components[excess] = math.sqrt(u**2 - value.u**2)
            influences.update(dict.fromkeys(components))
            k = cell.U / value.u if value.u > u * (1 + 1e-9) else cell.k
            return {
                "value": cell.value,
                "components": {each.id: size for each, size in components.items()},
                "k": k,
            }

        content = stored(values)
        return StoredResult(kind=statement.kind_name(), values=content, influences=list(influences))


def _table(layout: TableLayout, cells: dict[str, Cell]) -> Table:
    rows = []
    for index in layout.indices:
        names = {column.key: f"{layout.name}.{index}.{column.key}" for column in layout.columns}
        texts = {
            key: text(cells) if callable(text) else text for key, text in layout.texts.get(index, {}).items()
        }
        row = Row(
            number=index + 1,
            cells={key: cells[name] for key, name in names.items() if name in cells},
            texts={key: Fact(text=text) if isinstance(text, str) else text for key, text in texts.items()},
            nominal=layout.nominals.get(index),
        )
        rows.append(row)
    return Table(
        name=layout.name,
        title=layout.title,
        columns=layout.columns,
        rows=rows,
        note=layout.note,
        annex=layout.annex,
    )


def _plot(plot: PlotOfColumns, results: dict[str, Result]) -> Plot:
    xs, ys = (
        [results[f"{plot.table.name}.{index}.{key}"] for index in plot.table.indices]
        for key in (plot.x, plot.y)
    )
    series = list(plot.lines)
    decided = sorted(
        ((x.value, y.conformity) for x, y in zip(xs, ys, strict=True) if y.conformity),
        key=lambda each: each[0],
    )
    for side in ("lower", "upper"):
        if limits := [
            (x, limit) for x, decision in decided if (limit := getattr(decision, side)) is not None
        ]:
            label = "" if any(each.is_limit for each in series) else "Tolerance"
            series.append(
                Series(label=label, x=[x for x, _ in limits], y=[y for _, y in limits], is_limit=True)
            )
    groups = defaultdict(list)
    for index, x, y in zip(plot.table.indices, xs, ys, strict=True):
        groups[str(plot.table.texts.get(index, {}).get(plot.series_by, "Measured" if series else ""))].append(
            (x, y)
        )
    points = [
        Series(
            label=label,
            x=[x.value for x, _ in pairs],
            y=[y.value for _, y in pairs],
            U=[y.U for _, y in pairs],
        )
        for label, pairs in groups.items()
    ]
    x_axis, y_axis = (Measurand.model_validate(dict(each[0])) for each in (xs, ys))
    return Plot(x=x_axis, y=y_axis, logarithmic_x=plot.logarithmic_x, series=[*points, *series])
