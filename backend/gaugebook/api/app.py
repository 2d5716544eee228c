from typing import Any

from fastapi import Depends, FastAPI

from gaugebook import __version__
from gaugebook.api import (
    accounts,
    audit,
    calibrations,
    certificates,
    customers,
    description,
    due_dates,
    equipment,
    external_certificates,
    impact,
    imports,
    instrument_files,
    jobs,
    methods,
    monitoring,
    orders,
    overview,
    plans,
    procedures,
    quality,
    scope,
    settings,
    worksheet_templates,
)
from gaugebook.api.answers import Answers
from gaugebook.api.caller import caller
from gaugebook.api.problems import ProblemDetails, answer_with_problems

PREFIX = "/api/v1"

_RESOURCES = (
    methods,
    equipment,
    external_certificates,
    customers,
    orders,
    calibrations,
    worksheet_templates,
    certificates,
    impact,
    quality,
    due_dates,
    scope,
    overview,
    procedures,
    plans,
    imports,
    instrument_files,
    jobs,
    audit,
    accounts,
    settings,
    monitoring,
)


class _Api(FastAPI):
    def openapi(self) -> dict[str, Any]:
        described = super().openapi()
        description.complete(described)
        return described


def create_api() -> FastAPI:
    api = _Api(
        title="Gaugebook",
        description=description.INTRODUCTION,
        version=__version__,
        docs_url=None,
        redoc_url=None,
        dependencies=[Depends(caller)],
        generate_unique_id_function=lambda route: route.name,
        responses={"4XX": {"model": ProblemDetails, "description": "A refusal"}},
    )
    for resource in _RESOURCES:
        api.include_router(resource.router)
    answer_with_problems(api)
    api.add_middleware(Answers)
    return api
