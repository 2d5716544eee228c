"""What an evaluation yields. It is stored as JSON, and every page and document is a view of it."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from gaugebook.methods.readings import Exclusion
from gaugebook.metrology.budget import BudgetRow
from gaugebook.metrology.influence import Influence

Severity = Literal["block", "reject", "warn"]


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Measurand(Frozen):
    label: str
    symbol: str
    """With subscripts after an underscore: `p_cal`."""
    unit: str = ""
    percent: bool = False
    """Stored as a fraction, and shown in %."""


class Result(Measurand):
    """Unrounded. A `dof` of null is infinite."""

    row: int | None = None
    """The number of its row on the worksheet, from 1; null for a result of the whole run."""
    value: float
    u: float
    dof: float | None
    k: float
    U: float
    budget: list[BudgetRow]


class Correlation(Frozen):
    a: str
    b: str
    r: float


class Finding(Frozen):
    """A check that fired."""

    id: str
    severity: Severity
    message: str
    departure: str = ""
    """What the certificate prints about it."""


class Column(Measurand):
    key: str
    certified: bool = False
    """Printed with its U."""
    rounded_like: str | None = None
    """The key of the column whose decimal place it shares, as the terms of a difference do."""


class Cell(Frozen):
    value: float
    U: float
    k: float
    dof: float | None


class Row(Frozen):
    number: int
    cells: dict[str, Cell]


class Table(Frozen):
    name: str
    title: str
    columns: list[Column]
    rows: list[Row]


class Series(Frozen):
    label: str = ""
    x: list[float]
    y: list[float]
    U: list[float] | None = None
    """With U it is drawn as points with bars; without, as a line."""


class Plot(Frozen):
    x: Measurand
    y: Measurand
    logarithmic_x: bool = False
    series: list[Series]


class Fact(Frozen):
    """A condition or a setting: a text, a value, a value with its U, or a range from `value` to `upper`."""

    heading: str
    label: str
    text: str = ""
    value: float | None = None
    upper: float | None = None
    U: float | None = None
    unit: str = ""
    digits: int = 12
    """The most significant digits to show of a value that has no U."""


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
    coverage_probability: float | None
    """Null where the coverage factor was prescribed."""
    results: dict[str, Result]
    correlations: list[Correlation]
    checks: list[Finding]
    tables: list[Table]
    plots: list[Plot]
    facts: list[Fact]
    exclusions: list[Exclusion]
    offers: dict[str, StoredResult]
    """By the path of the item in the inputs."""
