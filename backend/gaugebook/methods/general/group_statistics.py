"""Means, the pooled standard deviation and a one-way analysis of variance (JCGM 100 4.2 and H.5)."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from gaugebook.methods.about import About, Section
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError, as_invalid_input
from gaugebook.methods.quantity import Readings
from gaugebook.methods.readings import Point, included
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.metrology.samples import Sample, one_way_anova, pooled_standard_deviation

GROUPS_DIFFER = Check(
    "groups-differ",
    "warn",
    "The groups differ by more than their own scatter explains, at the 5 % level",
    "Use the mean with a group effect.",
)


class Group(Point):
    readings: Annotated[Readings | None, About("Readings", symbol="x", convertible=False)] = None
    mean: Annotated[float | None, About("Mean", on_request=True, convertible=False)] = None
    standard_deviation: Annotated[
        float | None, About("Standard deviation", symbol="s", at_least=0, on_request=True, convertible=False)
    ] = None
    count: Annotated[
        float | None,
        About("Number of readings", symbol="n", at_least=1, at_most=1e9, on_request=True, convertible=False),
    ] = None

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        summary = (self.mean, self.standard_deviation, self.count)
        if (self.readings is None and None in summary) or (self.readings and summary != (None,) * 3):
            raise ValueError("needs either its readings, or their mean, standard deviation and number")
        if self.readings and self.readings.is_stated:
            raise InvalidInputError.at("readings", "must be a series, with no stated uncertainty")
        if self.count and self.count != int(self.count):
            raise InvalidInputError.at("count", "must be a whole number")
        return self

    @property
    def sample(self) -> Sample:
        if self.readings:
            return Sample.of(self.readings.readings or [self.readings.estimate])
        return Sample(int(self.count or 1), self.mean or 0.0, self.standard_deviation or 0.0)


class GroupInputs(MethodInputs):
    unit: Annotated[str, About("Unit", longest=40, section=Section(10, "Quantity"))] = ""
    groups: Annotated[
        list[Group],
        Field(min_length=1, max_length=500),
        About("Groups", section=Section(20, "Groups"), help="A row for each day, operator or instrument."),
    ]


def model(inputs: GroupInputs, sources: Sources, report: Report) -> None:
    samples, unit = [group.sample for group in included(inputs.groups).values()], inputs.unit
    with as_invalid_input("groups"):
        deviation, dof = pooled_standard_deviation(samples)
    report.figure("pooled_standard_deviation", "Standard deviation within a group, pooled", deviation, unit)
    report.figure("pooled_dof", "Its degrees of freedom", dof, digits=12)

    def report_mean(name: str, label: str, value: float, u: float, dof: int) -> None:
        scatter = sources.term(name, "Scatter", u, unit, distribution="t", dof=dof)
        report.result(name, Measurand(label=label, symbol="x", unit=unit), value + scatter)

    if len(samples) == 1:
        report_mean("mean", "Mean", samples[0].mean, deviation / math.sqrt(samples[0].count), dof)
        return
    anova, count = one_way_anova(samples), sum(sample.count for sample in samples)
    u = anova.standard_deviation_of_means / math.sqrt(len(samples))
    report_mean("mean", "Mean, with a group effect", anova.mean_of_means, u, len(samples) - 1)
    report_mean(
        "pooled_mean",
        "Mean, without a group effect",
        anova.grand_mean,
        anova.u_without_group_effect,
        count - 1,
    )
    report.figure(
        "standard_deviation_of_means",
        "Standard deviation of the groups' means",
        anova.standard_deviation_of_means,
        unit,
    )
    report.figure(
        "between_standard_deviation",
        "Standard deviation between the groups",
        anova.between_standard_deviation,
        unit,
    )
    if anova.f_ratio is not None and anova.p_value is not None:
        report.figure("f_ratio", "F", anova.f_ratio)
        report.figure("p_value", "Probability of so large an F by chance", anova.p_value, digits=2)
    if anova.between_standard_deviation and (anova.p_value or 0.0) < 0.05:
        report.flag(GROUPS_DIFFER)


def example() -> dict[str, Any]:
    days = (
        [10.0012, 10.0009, 10.0014, 10.0011],
        [10.0010, 10.0015, 10.0013, 10.0012],
        [10.0008, 10.0012, 10.0011, 10.0009],
    )
    return {"unit": "V", "groups": [{"readings": {"observations": day}} for day in days]}


METHOD = Method(
    id="group-statistics",
    version=1,
    title="Mean, pooled deviation and ANOVA",
    summary="The mean of one series with its uncertainty; for several, their pooled deviation and"
    " analysis of variance.",
    standard="JCGM 100, 4.2 and H.5",
    kind="calculator",
    inputs=GroupInputs,
    model=model,
    checks=(GROUPS_DIFFER,),
    example=example,
)
