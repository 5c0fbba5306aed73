"""The search tree, which can be left and resumed.

A level is a year, from the last to the first, and chooses the projects that have ended by then among those
of the level above. Each project on a level earns what its value gains by not ending a year later.
"""

from typing import NamedTuple

import numpy as np

from app.solve.arrays import Flags, Floats, Ints
from app.solve.backends.jit.compiler import compiled, inner
from app.solve.methods.papers.branch_and_bound.initial import yields
from app.solve.methods.papers.roadmap.problem import Roadmap

_NEW, _TAKEN, _LEFT = range(3)


class Tree(NamedTuple):
    years: Ints  # by level
    gains: Floats  # by level: for a unit of value
    needs: Floats  # the roadmap's, and one more resource that blends them all
    limits: Floats  # level × resource
    by_yield: Ints  # resource × rank: projects
    tried: Ints  # level × project
    inside: Flags  # level × project
    used: Floats  # level × resource
    earned: Floats  # by level: the value inside
    possible: Flags  # scratch, by project
    depth: Ints  # one number: level × projects + project, or -1 when the search is over
    best: Floats  # one number
    best_inside: Flags


def new_tree(roadmap: Roadmap, score: float) -> Tree:
    """A tree in which to search for roadmaps that score more than `score`."""
    gains = -np.diff(roadmap.worth)
    last = len(gains) - 1
    years = np.array(
        [year for year in range(last, -1, -1) if gains[year] > 0 or year == last], dtype=np.int64
    )
    blend = 1 / np.maximum(roadmap.limits[-1], 1e-9)
    needs, limits = (np.column_stack((each, each @ blend)) for each in (roadmap.needs, roadmap.limits[years]))
    shape = len(years), len(needs)
    return Tree(
        years=years,
        gains=gains[years],
        needs=np.ascontiguousarray(needs),
        limits=np.ascontiguousarray(limits),
        by_yield=np.ascontiguousarray(np.argsort(-yields(roadmap.values, needs).T, kind="stable")),
        tried=np.full(shape, _NEW, dtype=np.int64),
        inside=np.zeros(shape, dtype=bool),
        used=np.zeros(limits.shape),
        earned=np.zeros(len(years)),
        possible=np.zeros(len(needs), dtype=bool),
        depth=np.array([0 if len(needs) else -1], dtype=np.int64),
        best=np.array([score]),
        best_inside=np.zeros(shape, dtype=bool),
    )


@inner
def _knapsack(tree: Tree, values: Floats, level: int, first: int) -> float:
    """The most value that the possible projects from `first` on can add to a level, if they may be split."""
    least = np.inf
    for resource in range(tree.needs.shape[1]):
        room, value = max(tree.limits[level, resource] - tree.used[level, resource], 0.0), 0.0
        for project in tree.by_yield[resource]:
            if project >= first and tree.possible[project]:
                need = tree.needs[project, resource]
                if need > room:
                    value += values[project] * room / need
                    break
                room, value = room - need, value + values[project]
        least = min(least, value)
    return least


@inner
def _follows(roadmap: Roadmap, project: int, chosen: Flags) -> bool:
    for link in range(roadmap.first_link[project], roadmap.first_link[project + 1]):
        if not chosen[roadmap.predecessors[link]]:
            return False
    return True


@inner
def _fits(tree: Tree, level: int, project: int) -> bool:
    fits = level == 0 or tree.inside[level - 1, project]
    for resource in range(tree.needs.shape[1]):
        fits &= tree.used[level, resource] + tree.needs[project, resource] <= tree.limits[level, resource]
    return bool(fits)


@compiled
def upper_bound(roadmap: Roadmap, tree: Tree, level: int, decided: int) -> float:
    """No roadmap scores more, given the levels above and the first `decided` projects of this one."""
    for project in range(len(tree.possible)):
        if project < decided:
            tree.possible[project] = tree.inside[level, project]
        else:
            tree.possible[project] = _fits(tree, level, project) and _follows(roadmap, project, tree.possible)
    bound = 0.0
    for other in range(len(tree.years)):
        value = tree.earned[other]
        if other >= level:
            value += _knapsack(tree, roadmap.values, other, decided * (other == level))
        bound += tree.gains[other] * value
    return bound


@inner
def _is_maximal(roadmap: Roadmap, tree: Tree, level: int) -> bool:
    inside = tree.inside[level]
    for project in range(len(inside)):
        if not inside[project] and _fits(tree, level, project) and _follows(roadmap, project, inside):
            return False
    return True


@inner
def _toggle(roadmap: Roadmap, tree: Tree, level: int, project: int) -> None:
    sign = -1 if tree.inside[level, project] else 1
    tree.inside[level, project] = sign > 0
    tree.earned[level] += sign * roadmap.values[project]
    for resource in range(tree.needs.shape[1]):
        tree.used[level, resource] += sign * tree.needs[project, resource]


@inner
def _next_branch(roadmap: Roadmap, tree: Tree, level: int, project: int) -> bool:
    """Take the project, or next time leave it. Returns False once both have been tried."""
    tried = tree.tried[level, project]
    if tried == _NEW and _fits(tree, level, project) and _follows(roadmap, project, tree.inside[level]):
        tree.tried[level, project] = _TAKEN
        _toggle(roadmap, tree, level, project)
        return True
    if tried == _TAKEN:
        _toggle(roadmap, tree, level, project)
    leaves = tried != _LEFT and not (level == 0 and roadmap.committed[project])
    tree.tried[level, project] = _LEFT if leaves else _NEW
    return leaves


@compiled
def explore(roadmap: Roadmap, tree: Tree, nodes: int) -> None:
    """Go on depth first, for a number of nodes."""
    depth, (levels, count) = tree.depth[0], tree.inside.shape
    for _ in range(nodes):
        if depth < 0:
            break
        level, project = depth // count, depth % count
        if not _next_branch(roadmap, tree, level, project):
            depth -= 1
            continue
        complete = project == count - 1
        if complete and not _is_maximal(roadmap, tree, level):
            continue
        if not (complete or level == 0 or tree.inside[level - 1, project]):
            depth += 1  # there was nothing to decide, so the bound stands
            continue
        bound = upper_bound(roadmap, tree, level, project + 1)
        if bound <= tree.best[0] * (1 + 1e-9):
            continue
        if depth < levels * count - 1:
            depth += 1
        else:
            tree.best[0] = bound
            for cell in np.ndindex(levels, count):
                tree.best_inside[cell] = tree.inside[cell]
    tree.depth[0] = depth
