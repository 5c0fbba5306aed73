"""Heimerl's measures of outsourcing and specialisation (§4.5.2.1), read off a plan."""

from collections import defaultdict
from statistics import fmean, pstdev

from app.model.base import Record
from app.model.measures import is_outsourced
from app.model.plan import Plan
from app.model.workspace import Workspace


class Specialisation(Record):
    """Skills that no chosen task needs, and people with no work, are left out."""

    internal_share: dict[str, float]  # by skill: staff work over the work asked for; above 1 with training
    overall_share: float | None  # the same, over all skills
    company: float | None  # how unevenly staff work spreads over skills: its coefficient of variation
    people: dict[str, float]  # from 0, for even work in all of a person's skills, to 1, for work in only one


def specialisation(workspace: Workspace, plan: Plan) -> Specialisation:
    asked: dict[str, float] = defaultdict(float)
    for span in plan.tasks:
        for need, work in workspace.task_by_id[span.task].needs.items():
            asked[need] += work
    inside = {skill.id: 0.0 for skill in workspace.skills if asked[skill.id]}
    own: dict[str, dict[str, float]] = {}
    for row in plan.assignments:
        if row.person is not None and not is_outsourced(workspace, row):
            own.setdefault(row.person, dict.fromkeys(workspace.person_by_id[row.person].skills, 0.0))
            own[row.person][row.need] += row.work
            if row.need in inside:
                inside[row.need] += row.work
    return Specialisation(
        internal_share={skill: work / asked[skill] for skill, work in inside.items()},
        overall_share=sum(inside.values()) / sum(asked[skill] for skill in inside) if inside else None,
        company=pstdev(inside.values()) / fmean(inside.values()) if any(inside.values()) else None,
        people={
            person.id: _focus([*own[person.id].values()]) for person in workspace.people if person.id in own
        },
    )


def _focus(work: list[float]) -> float:
    most = pstdev([sum(work), *[0.0] * (len(work) - 1)])
    return pstdev(work) / most if most else 1.0
