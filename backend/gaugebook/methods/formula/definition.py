"""A procedure as its author writes it."""

from functools import partial
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from gaugebook.methods.about import About, Section
from gaugebook.methods.form import Form
from gaugebook.methods.formula import syntax
from gaugebook.methods.options import RULES, GuardBand, guard_band_field
from gaugebook.methods.problems import InvalidInputError, require_distinct_names
from gaugebook.methods.quantity import Term
from gaugebook.metrology.decisions import Rule

MOST_INPUTS = 40

ROLES = {
    "nominal": "Set point",
    "indication": "Item's readings",
    "reading": "Other readings",
    "condition": "Entered once a run",
    "constant": "Constant",
    "correction": "Correction term",
    "relative": "Relative term",
    "reference": "Reference",
}
AT_EACH_POINT = ("nominal", "indication", "reading")
_OFFERS = {
    "nothing": "Not as a reference",
    "errors": "As a table of errors of indication",
    "value": "As a single value",
}

_about = partial(About, section=Section(10, "About it"))
_model = partial(About, section=Section(20, "Model"))
_tolerance = partial(About, section=Section(50, "Tolerance"))
_certificate = partial(About, section=Section(60, "Certificate"))


def _a_name(text: str) -> str:
    if text and not syntax.NAME.fullmatch(text):
        raise ValueError("must start with a letter, and hold only letters, digits and _")
    return text


def _for(*roles: str) -> dict[str, tuple[str, ...]]:
    return {"role": roles}


class ProcedureInput(Form):
    name: Annotated[str, About("Name in the equations"), AfterValidator(_a_name)]
    label: Annotated[str, About("What it is", longest=80)]
    role: Annotated[str, About("Where it comes from", choices=ROLES)]
    unit: Annotated[str, About("Unit", longest=40)] = ""
    quantity: Annotated[
        Term | None,
        About("Value and uncertainty", with_value=True, shown_for=_for("constant", "correction", "relative")),
    ] = None
    of: Annotated[
        str,
        About("Fraction of", shown_for=_for("relative"), help="The name of an input that changes by point."),
        AfterValidator(_a_name),
    ] = ""
    at: Annotated[
        str,
        About(
            "Looked up at", shown_for=_for("reference"), help="For a table of errors: the name of an input."
        ),
        AfterValidator(_a_name),
    ] = ""
    resolution: Annotated[
        float | None,
        About(
            "Resolution", above=0, shown_for=_for("indication", "reading"), help="An item's own comes first."
        ),
    ] = None
    typical: Annotated[
        float | None,
        About(
            "Typical value", shown_for=_for(*AT_EACH_POINT, "condition", "reference"), help="To try it out."
        ),
    ] = None

    @model_validator(mode="after")
    def _has_what_its_role_needs(self) -> Self:
        needs_quantity = self.role in ("constant", "correction", "relative")
        if needs_quantity != (self.quantity is not None):
            raise InvalidInputError.at(
                "quantity", "is required" if needs_quantity else "must be empty for this input"
            )
        if self.quantity and (self.quantity.components is not None or self.quantity.observations is not None):
            raise InvalidInputError.at("quantity", "must be a value with its uncertainty")
        if self.role == "constant" and self.quantity and self.quantity.value is None:
            raise InvalidInputError.at("quantity.value", "is required")
        if (self.role == "relative") != bool(self.of):
            raise InvalidInputError.at("of", "is required for a relative term, and only for one")
        if self.at and self.role != "reference":
            raise InvalidInputError.at("at", "must be empty, unless this is a certified value")
        return self


class ProcedureResult(Form):
    name: Annotated[str, About("Name in the equations"), AfterValidator(_a_name)]
    label: Annotated[str, About("What it is", longest=80)]
    unit: Annotated[str, About("Unit", longest=40)] = ""
    certified: Annotated[bool, About("Printed with its U")] = False


class Definition(Form):
    title: Annotated[str, _about("Title", longest=120)]
    standard: Annotated[
        str, _about("Document that it follows", help="A standard, a guide or your own work instruction.")
    ] = ""
    summary: Annotated[str, _about("Summary", control="paragraphs", longest=400)] = ""
    equations: Annotated[
        str,
        _model(
            "Equations",
            control="equations",
            longest=syntax.LONGEST,
            help="One on each line; they are worked out at every point. A number takes its unit"
            " in brackets: 20[°C].",
        ),
    ]
    inputs: Annotated[
        list[ProcedureInput],
        Field(min_length=1, max_length=MOST_INPUTS),
        About("Inputs", control="cards", section=Section(30, "Inputs")),
    ]
    results: Annotated[
        list[ProcedureResult],
        Field(min_length=1, max_length=4),
        About(
            "Results to print",
            control="cards",
            section=Section(40, "Results"),
            help="The first with its U is the main one.",
        ),
    ]
    lower_limit: Annotated[
        str, _tolerance("Lower limit", help="A number in the main result's unit, or an expression.")
    ] = ""
    upper_limit: Annotated[str, _tolerance("Upper limit", help="Such as 2e-5*abs(V) + 3[µV].")] = ""
    specification: Annotated[str, _tolerance("Specification", help="Where the limits come from.")] = ""
    rule: Annotated[Rule | None, _tolerance("Decision rule", choices=RULES)] = None
    guard_band: Annotated[GuardBand, guard_band_field(section=Section(50, "Tolerance"))] = None
    wording: Annotated[
        str, _certificate("How the certificate describes the method", control="paragraphs", longest=5000)
    ]
    offers: Annotated[str, _certificate("The main result serves later work", choices=_OFFERS)] = "nothing"

    @property
    def main_result(self) -> ProcedureResult:
        return next(result for result in self.results if result.certified)

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        if not any(result.certified for result in self.results):
            raise InvalidInputError.at("results", "needs one result that is printed with its U")
        if not any(each.role in AT_EACH_POINT for each in self.inputs):
            raise InvalidInputError.at("inputs", "needs one input that is entered at each point")
        if bool(self.lower_limit or self.upper_limit) != (self.rule is not None):
            raise InvalidInputError.at("rule", "is required with a limit, and only with one")
        if self.guard_band and self.rule in (None, "simple"):
            raise InvalidInputError.at("guard_band", "must be empty unless the rule has a guard band")
        require_distinct_names("inputs", [each.name for each in self.inputs])
        require_distinct_names("results", [each.name for each in self.results])
        return self
