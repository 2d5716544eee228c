"""The public names with which a script evaluates, with no database. See docs/python.md."""

from typing import Any

from gaugebook.methods.catalogue import methods
from gaugebook.methods.evaluation import Evaluation, Result
from gaugebook.methods.problems import InvalidInputError, Problem, validate
from gaugebook.methods.requests import EvaluationRequest

__all__ = ["Evaluation", "InvalidInputError", "Problem", "Result", "evaluate", "methods"]


def evaluate(request: dict[str, Any]) -> Evaluation:
    """What `POST /evaluations` answers to this body. Raises InvalidInputError."""
    return validate(EvaluationRequest, request).evaluate()
