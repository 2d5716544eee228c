from gaugebook.lab.laboratory import Actor
from gaugebook.lab.lists import Page, Query, page_of_rows
from gaugebook.lab.permissions import Permission
from gaugebook.lab.plans.schemas import IterationData, PlanData, PlanView
from gaugebook.lab.plans.tables import Iteration, Plan
from gaugebook.lab.views import as_views
from gaugebook.methods.general.target_uncertainty import METHOD
from gaugebook.methods.requests import EvaluationRequest


def list_plans(actor: Actor, query: Query) -> Page[PlanView]:
    with actor.reading() as work:
        return page_of_rows(work, Plan, query, as_views(PlanView))


def get_plan(actor: Actor, plan_id: int) -> PlanView:
    with actor.reading() as work:
        return PlanView.model_validate(work.get(Plan, plan_id))


def create_plan(actor: Actor, data: PlanData) -> PlanView:
    with actor.changing(Permission.RECORD, "plan.create") as work:
        return PlanView.model_validate(work.add(Plan(title=data.title)))


def save_iteration(actor: Actor, plan_id: int, data: IterationData) -> PlanView:
    actor.require(Permission.RECORD)
    evaluation = EvaluationRequest(method=METHOD.id, inputs=data.inputs).evaluate()
    with actor.changing(Permission.RECORD, "plan.iteration") as work:
        plan = work.get(Plan, plan_id)
        iteration = Iteration(
            **dict(data),
            number=len(plan.iterations) + 1,
            figures=evaluation.model_dump(mode="json", include={"figures"})["figures"],
            saved_by=work.user.name,
            saved_at=work.now,
        )
        plan.iterations.append(iteration)
        return PlanView.model_validate(plan)
