"""The committed projects of a workspace with no open decisions, checked against the selection rules."""

from collections.abc import Iterator
from itertools import compress

from app.model.tolerance import at_most
from app.model.wording import number
from app.model.workspace import Project
from app.solve.core.search import Search
from app.solve.problem import Problem


def committed_projects(search: Search) -> list[Project] | None:
    """The projects that must be done. If they break a selection rule, record the proof and return None."""
    problem = search.problem
    if reasons := list(_conflicts(problem)):
        search.prove_infeasible(*reasons)
        return None
    return list(compress(problem.projects, problem.selection.must_do))


def _conflicts(problem: Problem) -> Iterator[str]:
    selection, chosen = problem.selection, problem.selection.must_do
    for project, needed in selection.requirements:
        if chosen[project] > chosen[needed]:
            first, second = problem.projects[project].label, problem.projects[needed].label
            yield f"{first} needs {second}, which won't be done."
    for group, given in zip(selection.groups, problem.workspace.groups, strict=True):
        if (size := chosen[group.members].sum()) < group.least:
            yield f"Group {given.label} needs {group.least} of its projects, and only {size} may be done."
        if size > group.most:
            yield f"Group {given.label} allows {group.most} of its projects, and {size} must be done."
    for resource in problem.workspace.resources:
        needed = selection.work_in(resource.id)[chosen].sum()
        if not at_most(needed, stock := problem.supply.bought_total[problem.supply.need_index[resource.id]]):
            yield f"The projects need {number(needed)} of {resource.label}, and there is {number(stock)}."
