"""A request to evaluate a method once, with no laboratory behind it."""

from typing import Annotated, Any

from pydantic import Field

from gaugebook.methods.catalogue import method_named
from gaugebook.methods.evaluation import Evaluation
from gaugebook.methods.form import Form, TypedInputs
from gaugebook.methods.formula.procedure import method_from
from gaugebook.methods.method import Method
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.scope import Capability
from gaugebook.metrology.influence import Influence


class EvaluationRequest(Form):
    method: str
    inputs: TypedInputs
    influences: Annotated[
        list[Influence], Field(description="Those that `components` in the inputs name.")
    ] = []
    scope: Annotated[
        list[Capability], Field(max_length=500, description="The CMCs that U may not fall below.")
    ] = []
    procedure: Annotated[
        TypedInputs | None,
        Field(description="A procedure's definition, to evaluate in place of a known method."),
    ] = None

    def own_method(self) -> Method[Any]:
        if self.procedure is None:
            return method_named(self.method)
        try:
            return method_from(self.procedure, self.method)
        except InvalidInputError as error:
            raise error.under("procedure") from None

    def evaluate(self, method: Method[Any] | None = None) -> Evaluation:
        method = method or self.own_method()
        for index, influence in enumerate(self.influences):
            if influence.distribution == "t" if influence.dof is None else influence.dof < 1:
                raise InvalidInputError.at(f"influences.{index}.dof", "must be at least 1")
        try:
            return method.evaluate(self.inputs, influences=self.influences, scope=self.scope)
        except InvalidInputError as error:
            raise error.under("inputs") from None
