"""Internal variants of a workspace, whose solutions show what the real one lacks."""

from collections import defaultdict
from collections.abc import Mapping

from app.advise.variants import with_people, with_tasks
from app.model.base import expand
from app.model.learning import Linear, Power
from app.model.plan import Plan
from app.model.workspace import UNLIMITED, Competence, Person, Task, Workspace

_DUMMY = "spare\n"  # no real id holds a line break


def with_dummy_staff(workspace: Workspace, capacities: Mapping[str, float]) -> Workspace:
    """Add a dummy person for each of these skills, as cheap as its cheapest source and ignored by targets.

    They may work on any number of projects at once, but not on work that is left to named people.
    """
    flat = (
        Power(curve="power", percentage=1)
        if workspace.dedicated
        else Linear(curve="linear", low=0, high=1, rate=0)
    )
    prices = {
        skill.id: [] if skill.external_rate is None else [skill.external_rate] for skill in workspace.skills
    }
    for (name, skill), holding in workspace.holdings.items():
        prices[skill].append(
            min(expand(workspace.person_by_id[name].rate, 1)) / max(holding.efficiency, 1e-3)
        )
    spares = [
        Person.model_construct(
            id=_DUMMY + skill,
            capacity=capacity,
            max_projects=None if workspace.rules.max_projects is None else UNLIMITED,
            rate=min(prices[skill], default=0),
            skills={skill: Competence(efficiency=1, learning=workspace.skill_by_id[skill].learning and flat)},
        )
        for skill, capacity in capacities.items()
    ]
    skills = [
        s.replace(target=s.target + 1) if s.target and s.id in capacities else s for s in workspace.skills
    ]
    return workspace.replace(people=[*workspace.people, *spares], skills=skills)


def dummy_skill(person: str) -> str | None:
    """The skill of a dummy person, or None for a real one."""
    return person.removeprefix(_DUMMY) if person.startswith(_DUMMY) else None


def as_practised(workspace: Workspace, plan: Plan) -> Workspace:
    """With no learning or targets, and everyone as good throughout as they are on average in the plan.

    A linear model would take learners as never practising, and find even the plan itself short of staff.
    """
    if all(holding.curve is None for holding in workspace.holdings.values()):
        return workspace
    work: dict[tuple[str, str], float] = defaultdict(float)
    time: dict[tuple[str, str], float] = defaultdict(float)
    for row in plan.assignments:
        if row.person and row.time > 1e-6:
            work[row.person, row.need] += row.work
            time[row.person, row.need] += row.time
    return _without_learning(workspace, {pair: work[pair] / time[pair] for pair in work})


def _without_learning(workspace: Workspace, reached: Mapping[tuple[str, str], float]) -> Workspace:
    """Nor targets. People keep the efficiency that they begin with, or that in `reached`, by id and skill."""
    fixed = {pair: reached.get(pair, holding.efficiency) for pair, holding in workspace.holdings.items()}
    steady = workspace.replace(skills=[each.replace(learning=None, target=None) for each in workspace.skills])
    return with_people(steady, lambda p: p.replace(skills={skill: fixed[p.id, skill] for skill in p.skills}))


def as_shared(workspace: Workspace) -> Workspace:
    """Approximate dedicated staffing in whole periods and without learning. It proves nothing."""
    if not workspace.dedicated:
        return workspace
    rules = workspace.rules.replace(staffing="shared", one_role_per_project=False)

    def in_whole_periods(task: Task) -> Task:
        length, least = (figure and round(figure) for figure in (task.duration, task.min_duration))
        return task.replace(duration=length, min_duration=least)

    return with_tasks(_without_learning(workspace, {}).replace(rules=rules), in_whole_periods)
