"""The public names with which a plug-in declares its methods. See docs/adding-a-method.md."""

from gaugebook.methods.about import About, FromRegister, FromSettings, Section
from gaugebook.methods.equipment import EquipmentKind, EventDetails
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.interpolation import CertificateTable
from gaugebook.methods.method import Method
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Readings, Term
from gaugebook.methods.readings import Point, included
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.statements import Headline, Statement
from gaugebook.metrology.uncertain import (
    Uncertain,
    acos,
    asin,
    atan,
    atan2,
    cos,
    exp,
    log,
    mean,
    sin,
    sqrt,
    tan,
)

__all__ = [
    "About",
    "CertificateTable",
    "Check",
    "EquipmentKind",
    "EventDetails",
    "Form",
    "FromRegister",
    "FromSettings",
    "Headline",
    "InvalidInputError",
    "Measurand",
    "Method",
    "MethodInputs",
    "Point",
    "Quantity",
    "Readings",
    "Report",
    "Section",
    "Sources",
    "Statement",
    "Term",
    "Uncertain",
    "acos",
    "asin",
    "atan",
    "atan2",
    "cos",
    "exp",
    "included",
    "log",
    "mean",
    "sin",
    "sqrt",
    "tan",
]
