"""The compensation membrane gauge: the voltage U restores its membrane to null, and p = U²/C."""

from typing import Annotated, Literal

from gaugebook.methods.about import About
from gaugebook.methods.equipment import EquipmentKind
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.quantity import Quantity
from gaugebook.methods.statements import Headline, Statement
from gaugebook.methods.vacuum import properties as shared
from gaugebook.methods.vacuum.statements import CERTIFICATE

COEFFICIENT = Measurand(label="Coefficient", symbol="C", unit="V²/Pa")
VoltmeterLimit = Annotated[
    float,
    About(
        "Error limit of the voltmeter",
        unit="%",
        at_least=0,
        at_most=10,
        help="Of the reading. Class 0.2 of 1000 V is 0.8 % at 250 V.",
    ),
]


class MembraneProperties(Form):
    voltmeter_error_limit: VoltmeterLimit
    built_in_instrument: shared.BuiltIn = False
    lower_limit: shared.LowerLimit = None
    full_scale: shared.FullScale = None
    long_term_instability: shared.LongTermInstability = None


MEMBRANE = EquipmentKind("membrane-gauge", "Compensation membrane gauge", "gauge", MembraneProperties)


class MembraneCoefficient(Statement):
    title = "Coefficient of a membrane gauge"
    equipment_kinds = (MEMBRANE.id,)

    kind: Literal["membrane-coefficient"] = "membrane-coefficient"
    coefficient: Annotated[
        Quantity, About(COEFFICIENT.label, unit="V²/Pa", above=0, budget_label=CERTIFICATE)
    ]
    error_bound: shared.ErrorBound = None

    def headline(self) -> Headline:
        return Headline(COEFFICIENT, [self.coefficient])


class MembraneInUse(MembraneCoefficient, shared.Ranged):
    voltmeter_error_limit: VoltmeterLimit


EQUIPMENT_KINDS = (MEMBRANE,)
STATEMENTS = (MembraneCoefficient,)
