"""What a certificate states about an item, ours or an external one, and how that is stored."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

from pydantic import Field

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Measurand, Nominal, StoredResult
from gaugebook.methods.fields import quantities_in, walk
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError, Problem
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.sources import influence_of
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.rounding import RoundingMode, round_uncertainty

MOST_ROWS = 1000


@dataclass(frozen=True)
class Headline:
    """The values by which a statement is plotted over time and named in a traceability chain."""

    measurand: Measurand
    values: Sequence[Quantity]
    abscissa: Measurand | None = None
    places: list[float] = dataclasses.field(default_factory=list)
    series: str = ""
    """Results belong in one plot only if this is the same, such as the gas."""
    nominal: Nominal | None = None
    """If the values are deviations from it."""


class Statement(Form):
    """One kind of thing that a certificate can say. A method's references are built on these."""

    title: ClassVar[str]
    equipment_kinds: ClassVar[tuple[str, ...]] = ()
    """Empty for any."""
    renews: ClassVar[bool] = True
    """False for a side result, such as a weight's volume, which neither falls due nor resets a due date."""
    kind: str

    @classmethod
    def kind_name(cls) -> str:
        return str(cls.model_fields["kind"].default)

    def headline(self) -> Headline:
        raise NotImplementedError

    def trends(self) -> list[Headline]:
        """What is plotted over time, each in a plot of its own."""
        return [self.headline()]


class ValueStatement(Statement):
    title = "A single value"
    kind: str = "value"
    quantity: Annotated[str, About("Quantity", help="What was measured, such as “Conventional mass”.")]
    unit: Annotated[str, About("Unit", help="As the certificate writes it.")] = ""
    value: Annotated[Quantity, About("Value", convertible=False)]

    def headline(self) -> Headline:
        return Headline(Measurand(label=self.quantity, symbol="", unit=self.unit), [self.value])


class ErrorRow(Form):
    indication: Annotated[float, About("Indication", symbol="x", convertible=False)]
    error: Annotated[
        Quantity,
        About("Error", symbol="E", common=True, help="Indication minus reference value.", convertible=False),
    ]


class ErrorTableStatement(Statement):
    title = "A table of errors, in any unit"
    kind: str = "error-table"
    unit: Annotated[str, About("Unit of the indications")] = ""
    error_unit: Annotated[str, About("Unit of the errors", help="If it is another.")] = ""
    points: Annotated[list[ErrorRow], Field(min_length=1, max_length=MOST_ROWS), About("Points")]

    def headline(self) -> Headline:
        return Headline(
            Measurand(label="Error", symbol="E", unit=self.error_unit or self.unit),
            [row.error for row in self.points],
            Measurand(label="Indication", symbol="x", unit=self.unit),
            [row.indication for row in self.points],
        )


class CalibratedStatement(Statement):
    """Of a calibration that offers later work no value. Its item still gets dates and a verdict by it."""

    title = "Calibrated, with no value for later work"
    equipment_kinds = ("",)  # It fits no kind, since an external certificate must state its uncertainty.
    kind: str = "calibrated"

    def headline(self) -> Headline:
        return Headline(Measurand(label="Calibrated", symbol=""), [])


STATEMENTS = (ValueStatement, ErrorTableStatement, CalibratedStatement)


def store_root(statement: Statement, *, namespace: str, origin: str, correlated: bool) -> StoredResult:
    """An external certificate's statement: u = U/k, with one influence per quantity that it states.

    With `correlated`, the rows of a table share that influence, and so do items that share `namespace`.
    """
    quantities = {path: (about, quantity) for path, about, quantity in quantities_in(statement)}
    if bare := [path for path, (_, quantity) in quantities.items() if not _states_uncertainty(quantity)]:
        raise InvalidInputError(
            Problem(path, "needs its uncertainty, as the certificate states it") for path in bare
        )
    values = statement.model_dump(mode="json", exclude_none=True, exclude={"kind"})
    influences = {}
    for entry in walk(type(statement), values):
        if entry.path in quantities:
            about, quantity = quantities[entry.path]
            name = f"{namespace}/{statement.kind}/{entry.path}"
            influence = influence_of(quantity, name, about.label, common=correlated, origin=origin)
            influences[influence.id] = influence
            entry.parent[entry.spec.name] = {
                "value": quantity.estimate,
                "components": {influence.id: quantity.standard_uncertainty},
                "k": quantity.k or 1.0,
            }
    return StoredResult(kind=statement.kind, values=values, influences=list(influences.values()))


def _states_uncertainty(quantity: Quantity) -> bool:
    return quantity.is_stated and quantity.components is None and quantity.standard_uncertainty > 0


def store_as_certified(
    offer: StoredResult, statement: type[Statement], *, namespace: str, origin: str, rounding: RoundingMode
) -> StoredResult:
    """An evaluation's offer once it has a certificate, never better than that certificate prints it."""
    values = offer.model_copy(deep=True).values
    influences = [
        each if each.origin else dataclasses.replace(each, origin=origin) for each in offer.influences
    ]
    for entry in walk(statement, values):
        quantity: Any = entry.value
        if isinstance(quantity, dict) and "components" in quantity:
            u = math.hypot(*quantity["components"].values())
            printed = float(round_uncertainty(quantity["k"] * u, rounding)) / quantity["k"]
            if printed > u * (1 + 1e-9):
                excess = Influence(f"{namespace}/{entry.path}/rounding", "Rounding up of U", origin=origin)
                quantity["components"][excess.id] = math.sqrt(printed**2 - u**2)
                influences.append(excess)
    return StoredResult(kind=offer.kind, values=values, influences=influences)
