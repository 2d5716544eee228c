import datetime
from typing import Annotated, Any, Literal

from pydantic import Field

from gaugebook.lab.views import View
from gaugebook.methods.about import About
from gaugebook.methods.form import Form, TypedInputs


class ProcedureData(Form):
    definition: TypedInputs = Field(description="As `/procedures/schema` describes it.")


class ProcedureApproval(Form):
    password: Annotated[str, About("Your password", control="password")]
    definition_sha256: str | None = Field(
        default=None, description="That of the definition that was reviewed."
    )


class ProcedureView(View):
    id: int
    revision: int
    number: int
    version: int
    method: str
    """Its id among the methods."""
    status: Literal["draft", "approved", "superseded", "retired"]
    title: str
    definition: dict[str, Any]
    definition_sha256: str
    contributor_ids: list[int]
    approved_by: str | None
    approved_at: datetime.datetime | None
    status_reason: str
