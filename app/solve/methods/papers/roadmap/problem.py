"""The roadmap problem as arrays, and the conversion of end years back to a plan."""

from typing import NamedTuple

import numpy as np

from app.model.plan import Assignment, Plan, Span
from app.model.workspace import Workspace
from app.solve.arrays import Flags, Floats, Ints
from app.solve.core.search import Search
from app.solve.core.warmup_cases import warmup_workspace
from app.solve.problem import Problem

_NOISE = 1e-9


class Roadmap(NamedTuple):
    """The projects that may be done, each after its predecessors.

    Year 0 is the very start, and the year after the last stands for "not done".
    """

    places: Ints  # each project's index in `workspace.projects`
    values: Floats
    needs: Floats  # project × resource
    limits: Floats  # year × resource: the cumulative supply up to the end of that year
    worth: Floats  # by year: the score of a unit of value that is ready by then, which never rises
    committed: Flags
    first_link: Ints  # by project, plus one last entry: where its `predecessors` begin
    predecessors: Ints


def roadmap_of(problem: Problem) -> Roadmap:
    workspace, selection, supply = problem.workspace, problem.selection, problem.supply
    places = [bundle.members[0] for bundle in selection.bundles if not selection.barred[bundle.members[0]]]
    index = {place: i for i, place in enumerate(places)}
    links = [sorted(index[other] for other in selection.prerequisites[place]) for place in places]
    by_resource = np.array([selection.work_in(resource.id)[places] for resource in workspace.resources])
    needs, skills = by_resource.reshape(len(workspace.resources), len(places)).T.copy(), len(workspace.skills)
    total_usable = np.minimum(supply.bought_total[skills:], needs.sum(axis=0))
    limits = np.minimum(np.cumsum(supply.bought_capacity[skills:], axis=1).T, total_usable)
    # If discount factors rise, a finished project delays its end to the year with the highest factor.
    worth = np.maximum.accumulate(problem.worth.discount[::-1])[::-1] * workspace.goal.value
    return Roadmap(
        places=np.array(places, dtype=np.int64),
        values=problem.worth.nominal[places],
        needs=needs,
        limits=np.ascontiguousarray(np.vstack((np.zeros(len(total_usable)), limits * (1 + _NOISE)))),
        worth=np.append(worth, 0),
        committed=selection.committed[places],
        first_link=np.cumsum([0, *map(len, links)], dtype=np.int64),
        predecessors=np.array([other for each in links for other in each], dtype=np.int64),
    )


def feasible_roadmap(search: Search) -> Roadmap | None:
    """The search's roadmap, unless its commitments alone prove that there is no plan."""
    workspace, selection = search.workspace, search.problem.selection
    roadmap = roadmap_of(search.problem)
    reasons = [
        f"Project {workspace.projects[place].label} must be done, but comes after one that must not."
        for place in np.flatnonzero(selection.must_do & selection.barred)
    ]
    needed = roadmap.needs[roadmap.committed].sum(axis=0)
    reasons += [
        f"The projects that must be done need {need:,.10g} of {resource.label}, and there is {limit:,.8g}."
        for resource, need, limit in zip(workspace.resources, needed, roadmap.limits[-1], strict=True)
        if need > limit
    ]
    if reasons:
        search.prove_infeasible(*reasons)
    return None if reasons else roadmap


def warmup_roadmap() -> Workspace:
    """Two projects, of which one fits."""
    return warmup_workspace({"work": {"cash": 2}}, resources=[{"id": "cash", "capacity": 3}])


def plan_of(problem: Problem, roadmap: Roadmap, years: Ints) -> Plan:
    """Build the plan: in order of their ends, projects use each resource as early as it is available."""
    workspace = problem.workspace
    free = problem.supply.bought_capacity[len(workspace.skills) :].tolist()
    discounts, selected, spans, rows = problem.worth.discount, [], [], []
    for index in np.argsort(years, kind="stable")[: np.count_nonzero(years <= workspace.periods)]:
        project, year = workspace.projects[roadmap.places[index]], int(years[index])
        task = project.tasks[0].id
        selected.append(project.id)
        spans.append(Span(task=task, start=0, end=year + int(discounts[year:].argmax())))
        for resource, left, capacity in zip(workspace.resources, roadmap.needs[index], free, strict=True):
            for period in range(year):
                if (work := min(left, capacity[period])) > _NOISE:
                    left, capacity[period] = left - work, capacity[period] - work
                    timing = {"period": period + 1, "work": work, "time": work}
                    rows.append(Assignment(task=task, need=resource.id, source="resource", **timing))
    return Plan(selected=selected, tasks=spans, assignments=rows)
