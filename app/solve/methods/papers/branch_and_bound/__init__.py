"""The branch and bound of Etgar and Cohen, "Roadmap optimization: multi-annual project portfolio selection
method" (section 4.2).

Each level of the tree is a year, and the bound fills each year with divisible projects, one resource at a
time. The paper's branches, the sets that just use up a year, can miss the optimum. So can maximal sets that
are chosen from the first year on, as a small early project may crowd out a large later one. Here the last
year comes first, and each earlier year is a maximal subset of the next, which loses nothing. The bound takes
the scarcest resource year by year, and tries a blend of all resources too. An iteration is a batch of nodes.
"""

import numpy as np

from app.model.base import Record
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.methods.papers.branch_and_bound.initial import initial_years
from app.solve.methods.papers.branch_and_bound.tree import explore, new_tree, upper_bound
from app.solve.methods.papers.roadmap.problem import feasible_roadmap, plan_of, warmup_roadmap

_STEPS_PER_ITERATION = 20_000_000  # some hundredths of a second


class Parameters(Record):
    pass


def run(search: Search, parameters: Parameters) -> None:
    if (roadmap := feasible_roadmap(search)) is None:
        return
    search.adopt_start()
    score, years = initial_years(roadmap)
    search.offer(plan_of(search.problem, roadmap, years))
    tree = new_tree(roadmap, score)
    search.prove_bound(upper_bound(roadmap, tree, 0, 0))
    nodes = 1 + _STEPS_PER_ITERATION // (tree.limits.size * len(years) + 100)
    for _ in search.iterations():
        explore(roadmap, tree, nodes)
        if tree.best[0] > score:
            score = tree.best[0]
            years = np.where(tree.best_inside, tree.years[:, None], len(roadmap.limits)).min(axis=0)
            search.offer(plan_of(search.problem, roadmap, years))
        if tree.depth[0] < 0:
            search.prove_bound(score)
            return


def warm_up() -> None:
    run(Search(warmup_roadmap(), Stop()), Parameters())
