"""Projects that can never be done, whatever else is chosen. It needs no solver, so pages can show it."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from app.advise.conflict.eligibility import contradictions, eligible, is_restricted, why_barred
from app.advise.rules.people import people_names
from app.advise.variants import with_only, with_prerequisites, with_projects
from app.model import wording
from app.model.coverage import unsupplied_needs
from app.model.tolerance import at_most
from app.model.workspace import Project, Task, Workspace
from app.solve.arrays import Floats
from app.solve.problem import Problem, Supply, Window


def impossible_projects(workspace: Workspace) -> dict[str, str]:
    """The reason for each project that no plan can hold, by id. Projects that are out are not judged."""
    reasons = _own_obstacles(workspace)
    _spread(workspace, reasons)
    return {p.id: reasons[p.id] for p in workspace.projects if p.id in reasons and p.decision != "out"}


def obstacles_to_required(workspace: Workspace) -> dict[str, str]:
    """Why each required project cannot be done, even alone, by id. Any one proves that no plan fits."""
    required = [project.id for project in workspace.projects if project.decision == "in"]
    reasons = (
        _own_obstacles(with_only(workspace, with_prerequisites(workspace, required))) if required else {}
    )
    return {project: reasons[project] for project in required if project in reasons}


def _own_obstacles(workspace: Workspace) -> dict[str, str]:
    # A required project's dates narrow the windows of its predecessors, which must not be blamed for that.
    undecided = with_projects(workspace, lambda p: p.replace(decision="open") if p.decision == "in" else p)
    reach, windows = _SupplyBounds(workspace), Problem(undecided).timing.windows
    reasons = {
        workspace.project_of[task.id].id: (
            f"{task.label} needs {workspace.skill_by_id[skill].label}, which nobody has and nobody sells."
        )
        for task, skill in reversed(unsupplied_needs(workspace))
    }
    for project in workspace.projects:
        if project.id not in reasons and (reason := next(_obstacles(project, windows, reach), None)):
            reasons[project.id] = reason
    return reasons


class _SupplyBounds:
    """Upper bounds on each need's supply by period, and its lowest price, assuming all possible learning."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.supply = supply = Supply.of(workspace)
        best = np.array(
            [
                max(each.efficiency, getattr(each.curve, "ceiling", 1.0) if each.curve else 0.0)
                for each in workspace.holdings.values()
            ]
        ).reshape(-1, 1)
        best = np.minimum(best, 1e9)  # a curve with no ceiling must not make 0 × infinity
        self.most: Floats = supply.bought_capacity.copy()
        self._by_holding: Floats = best * (supply.capacity + supply.overtime)[supply.holder]
        np.add.at(self.most, supply.held_skill, self._by_holding)
        self.price: Floats = np.where(supply.bought_capacity > 0, supply.bought_rate, np.inf).min(axis=1)
        pay = np.minimum(supply.rate, np.where(supply.overtime > 0, supply.overtime_rate, np.inf))
        np.minimum.at(self.price, supply.held_skill, (pay[supply.holder] / best).min(axis=1))

    def of(self, people: list[str], skill: str) -> Floats:
        most: Floats = self._by_holding[[self.supply.holding_index[each, skill] for each in people]].sum(
            axis=0
        )
        return most


def _obstacles(project: Project, windows: dict[str, Window], reach: _SupplyBounds) -> Iterator[str]:
    workspace, needs = reach.workspace, defaultdict[str, float](float)
    for task in project.tasks:
        if windows[task.id].empty:
            yield f"{task.label} does not fit its dates, given its length and its links."
            return
        yield from contradictions(workspace, task)
        yield from _shortages(task, windows[task.id], reach)
        for need, work in task.needs.items():
            needs[need] += work
    for need, work in needs.items():
        if not at_most(work, total := reach.supply.bought_total[reach.supply.need_index[need]]):
            name = workspace.need_by_id[need].label
            yield f"It needs {wording.number(work)} of {name}, and there is {wording.number(total)} in all."
    least = sum(work * reach.price[reach.supply.need_index[need]] for need, work in needs.items() if work)
    for whose, budget in (("its own budget", project.budget), ("the budget", workspace.rules.budget)):
        if budget is not None and not at_most(least, budget):
            cost, limit = (wording.money(figure, workspace.currency) for figure in (least, budget))
            yield f"It costs at least {cost}, and {whose} is {limit}."


def _shortages(task: Task, window: Window, reach: _SupplyBounds) -> Iterator[str]:
    workspace = reach.workspace
    first, last = int(window.earliest_start), int(np.ceil(window.latest_end))
    for need, work, peak, by_period, source in _claims(task, reach):
        most = np.minimum(by_period[first:last], task.max_per_period.get(need, np.inf))
        name = workspace.need_by_id[need].label
        reserve = ", after the reserve" if workspace.rules.reserve and need in workspace.skill_by_id else ""
        if not at_most(work, total := float(np.sort(most)[::-1][: int(task.length or last)].sum())):
            when = wording.periods(workspace.calendar, range(first + 1, last + 1))
            yield (
                f"{task.label} needs {wording.number(work)} of {name}{source}, and at most "
                f"{wording.number(total)} can be had in its time ({when}){reserve}."
            )
        if peak and not at_most(peak, top := float(most.max())):
            yield (
                f"{task.label} needs {wording.number(peak)} of {name}{source} in one "
                f"{workspace.calendar.period}, and at most {wording.number(top)} can be had{reserve}."
            )


def _claims(task: Task, reach: _SupplyBounds) -> Iterator[tuple[str, float, float, Floats, str]]:
    """A need, its work in all and in the busiest period, the most to be had by period, and from whom."""
    workspace, supply = reach.workspace, reach.supply
    for need, work in task.needs.items():
        if workspace.dedicated and need in workspace.resource_by_id:
            continue
        peak, number = max(task.profile.get(need, [0])), supply.need_index[need]
        yield need, work, peak, reach.most[number], ""
        if is_restricted(workspace, task, need):
            people = eligible(workspace, task, need)
            bought = supply.for_sale[number] and need not in task.people
            most = reach.of(people, need) + (supply.bought_capacity[number] if bought else 0)
            sources = [
                *(workspace.person_by_id[each].label for each in people),
                *["suppliers"] * bool(bought),
            ]
            why = why_barred(workspace, task, need, task.people.get(need) or workspace.holders(need))
            yield need, work, peak, most, f" from {wording.listing(sources)} alone{why and f' ({why})'}"
        for person, named in task.named_work.get(need, {}).items():
            yield need, named, 0, reach.of([person], need), f" from {people_names(workspace, [person])}"


def _spread(workspace: Workspace, reasons: dict[str, str]) -> None:
    """A project is impossible too if it needs one that is impossible or out."""
    dependants = defaultdict(list)
    for project in workspace.projects:
        for needed in workspace.prerequisites(project):
            dependants[needed].append(project.id)
    blocked = [
        project for project in workspace.projects if project.id in reasons or project.decision == "out"
    ]
    for project in blocked:  # the list grows as dependants are found
        state = "is marked won't do" if project.decision == "out" else "can never be done"
        for dependant in dependants[project.id]:
            if dependant not in reasons:
                reasons[dependant] = f"It needs {project.label}, which {state}."
                blocked.append(workspace.project_by_id[dependant])
