"""What an evaluation yields. It is stored as JSON, and every page and document is a view of it."""

from decimal import Decimal
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from gaugebook.methods.readings import Exclusion
from gaugebook.metrology.budget import BudgetRow
from gaugebook.metrology.decisions import Rule, Verdict, worst
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.monte_carlo import Histogram, IntervalKind

Basis = Literal["first-order", "monte-carlo"]
Severity = Literal["block", "reject", "warn"]


class Frozen(BaseModel):
    model_config = ConfigDict(
        frozen=True, allow_inf_nan=False, json_schema_serialization_defaults_required=True
    )


class Measurand(Frozen):
    label: str
    symbol: str
    """With subscripts after an underscore: `p_cal`."""
    unit: str = ""
    percent: bool = False
    """Stored as a fraction, and shown in %."""


class MonteCarlo(Frozen):
    value: float
    u: float
    low: float
    high: float
    U: float
    """The larger of the distances from `value` to the ends of the interval."""
    first_order_low: float
    first_order_high: float
    first_order_u: float
    first_order_dof: float | None
    difference: float
    """Between the ends of that interval and those of the symmetric Monte Carlo one: the larger of the two."""
    tolerance: float
    confirms_first_order: bool
    skewness: float
    excess_kurtosis: float
    histogram: Histogram


class Decision(Frozen):
    lower: float | None
    upper: float | None
    acceptance_lower: float | None
    acceptance_upper: float | None
    verdict: Verdict
    risk: float
    """The probability that the item is out of tolerance here."""


class Conformity(Frozen):
    verdict: Verdict
    """That of the worst point."""
    specification: str
    rule: Rule
    guard_band: float | Literal["dobbert"]
    """As a multiple of U."""


class ScopeCoverage(Frozen):
    cmc: float | None
    """Rounded up to two digits. Null for a result outside the laboratory's scope."""
    computed_U: float
    floor_applied: bool


class Result(Measurand):
    """Unrounded. A `dof` of null is infinite."""

    row: int | None = None
    """The number of its row on the worksheet, from 1; null for a result of the whole run."""
    value: float
    u: float
    dof: float | None
    k: float
    U: float
    certified: bool
    """Printed with its U."""
    budget: list[BudgetRow]
    monte_carlo: MonteCarlo | None
    conformity: Decision | None
    scope: ScopeCoverage | None
    """Null if the laboratory has no scope for this method."""


class Correlation(Frozen):
    a: str
    b: str
    r: float


class MonteCarloRun(Frozen):
    trials: int
    seed: int
    interval: IntervalKind
    probability: float
    correlations: list[Correlation]


class Finding(Frozen):
    """A check that fired."""

    id: str
    severity: Severity
    message: str
    departure: str = ""
    """What the certificate prints about it."""


class Fact(Frozen):
    """A condition or a setting: a text, a value, a value with its U, or a range from `value` to `upper`."""

    heading: str = ""
    label: str = ""
    text: str = ""
    value: float | None = None
    upper: float | None = None
    U: float | None = None
    k: float = 2.0
    """Of that U. With 1 it is a standard deviation, and the label says so."""
    unit: str = ""
    code: str = ""
    """For programs, where the text is one of a fixed few."""
    digits: int = 12
    """The most significant digits to show of a value that has no U."""
    decimals: int | None = None
    """In place of `digits`, for a value that an instrument shows to a fixed place."""


class Nominal(Frozen):
    """What a deviation is counted from. The two are added in decimal, so that no digit is lost."""

    label: str
    value: Decimal
    unit: str
    shift: int
    """The power of ten that takes a deviation to `unit`."""

    def plus(self, deviation: Decimal) -> Decimal:
        return self.value + deviation.scaleb(self.shift)


class Column(Measurand):
    key: str
    certified: bool = False
    """Printed with its U."""
    rounded_like: str | None = None
    """The key of the column whose decimal place it shares, as the terms of a difference do."""
    whole_of: str | None = None
    """The key of a column of deviations. This one prints them added to each row's nominal value."""
    is_text: bool = False


class Cell(Frozen):
    value: float
    U: float
    k: float
    dof: float | None


class Row(Frozen):
    number: int
    cells: dict[str, Cell]
    texts: dict[str, Fact] = {}
    nominal: Nominal | None = None


class Table(Frozen):
    name: str
    title: str
    columns: list[Column]
    rows: list[Row]
    note: str = ""
    annex: bool = False
    """It is detail, which a certificate prints after the results and their uncertainty."""


class Series(Frozen):
    label: str = ""
    x: list[float]
    y: list[float]
    U: list[float] | None = None
    """With U it is drawn as points with bars; without, as a line."""
    band: list[float] | None = None
    """The half-width of a shaded band about a line."""
    is_limit: bool = False


class Plot(Frozen):
    x: Measurand
    y: Measurand
    logarithmic_x: bool = False
    series: list[Series]
    error_bars: str = ""
    """What they show, if not the expanded uncertainty."""
    annex: bool = False
    bars: list[str] = []
    """If given, the names of horizontal bars, whose lengths are the `y` of the one series."""


class StoredResult(Frozen):
    """What a certificate says about one item, in the form that later calibrations load."""

    format: Literal[1] = 1
    kind: str
    values: dict[str, Any]
    """The fields of the statement of that kind. Each quantity is a value with its components."""
    influences: list[Influence]


class Evaluation(Frozen):
    method: str
    method_version: int
    basis: Basis
    """Where the value, u and U of each certified result come from. Budgets are always of first order."""
    coverage_probability: float | None
    """Null where the coverage factor was prescribed."""
    results: dict[str, Result]
    correlations: list[Correlation]
    figures: dict[str, Fact]
    checks: list[Finding]
    conclusion: str
    """What a verification finds, if the item passes."""
    conformity: Conformity | None
    verdicts: dict[str, Verdict]
    """By result: against the tolerance, or by the rule of the method's own standard."""
    monte_carlo: MonteCarloRun | None
    tables: list[Table]
    plots: list[Plot]
    facts: list[Fact]
    exclusions: list[Exclusion]
    offers: dict[str, StoredResult]
    """By the path of the item in the inputs."""

    @property
    def reasons(self) -> list[str]:
        """Why the item is unsuitable."""
        return [check.message for check in self.checks if check.severity == "reject"]

    @property
    def is_within_scope(self) -> bool:
        """In part, at least."""
        return any(each.scope and each.scope.cmc for each in self.results.values())

    def verdict_on(self, item: str) -> Verdict | None:
        """The worst of the item at this path. An item in a table has the results of its row."""
        row = item[: item.rfind(".") + 1]
        own = [verdict for name, verdict in self.verdicts.items() if name.startswith(row)]
        return worst(own) if own else None
