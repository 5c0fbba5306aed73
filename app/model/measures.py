"""What a plan is worth."""

from collections.abc import Iterable

from app.model.base import in_period
from app.model.plan import MEASURES, SIGN, Assignment, Measures, Plan
from app.model.replay import Practice, replay
from app.model.workspace import Goal, Project, Workspace


def measure(workspace: Workspace, plan: Plan, practice: Iterable[Practice] | None = None) -> Measures:
    """The measures of a well-formed plan. Pass its `practice` if the plan has been replayed already."""
    staff_practice = (
        each
        for each in (replay(workspace, plan).values() if practice is None else practice)
        if not workspace.person_by_id[each.holding.person].external
    )
    figures = Measures(
        value=sum(project_value(workspace, plan, workspace.project_by_id[each]) for each in plan.selected),
        cost=sum(row_cost(workspace, row) for row in plan.assignments),
        growth=sum(workspace.skill_by_id[each.holding.skill].weight * each.gain for each in staff_practice),
        duration=max((span.end for span in plan.tasks), default=0),
        bookings=len(bookings(workspace, plan)),
    )
    return figures.replace(score=score(workspace.goal, figures))


def score(goal: Goal, measures: Measures) -> float:
    return float(sum(SIGN[name] * getattr(goal, name) * measures[name] for name in MEASURES))


def net_benefit(goal: Goal, measures: Measures) -> float:
    """The score before the price of bookings. It takes a difference between two plans' measures too."""
    return measures.before_price(goal.bookings).score


def bookings(workspace: Workspace, plan: Plan) -> set[tuple[str, str]]:
    """Each person and project that have any work together, by their ids."""
    project_of = workspace.project_of
    return {(row.person, project_of[row.task].id) for row in plan.assignments if row.person is not None}


def project_span(plan: Plan, project: Project) -> tuple[float, float]:
    return plan.hull(task.id for task in project.tasks)


def project_value(workspace: Workspace, plan: Plan, project: Project) -> float:
    """A selected project's value, discounted at its end."""
    return project.value * workspace.calendar.discount(project_span(plan, project)[1])


def row_cost(workspace: Workspace, row: Assignment) -> float:
    if row.person is not None:
        person = workspace.person_by_id[row.person]
        rate = person.overtime_pay if row.source == "overtime" else person.rate
    elif row.source == "resource":
        rate = workspace.resource_by_id[row.need].rate
    else:
        rate = workspace.skill_by_id[row.need].external_rate or 0
    return in_period(rate, row.period or 1) * row.time


def is_outsourced(workspace: Workspace, row: Assignment) -> bool:
    """Bought from outside, or done by a named contractor."""
    return row.source == "external" or (
        row.person is not None and workspace.person_by_id[row.person].external
    )
