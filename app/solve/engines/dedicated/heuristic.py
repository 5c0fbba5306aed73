"""CP-SAT and annealing together, for the best plan or for a front."""

from contextlib import suppress
from functools import partial

import numpy as np

from app.model.plan import Plan
from app.solve.backends.cpsat import solver
from app.solve.backends.jit.annealing import anneal_in_rounds
from app.solve.core.parallel import Over, side_by_side
from app.solve.core.search import Search
from app.solve.core.stop import OutOfTimeError
from app.solve.engines.dedicated.annealing import Walker
from app.solve.engines.dedicated.exploration import explore
from app.solve.engines.dedicated.formulation import Formulation
from app.solve.engines.dedicated.front_sampling import Showcase
from app.solve.engines.dedicated.improvement import BestScore, offer_retimed
from app.solve.engines.dedicated.learning_bounds import Prospects
from app.solve.engines.dedicated.tables import Layout
from app.solve.pareto import front

_MODEL_SHARE = 0.08  # of the time, for each CP-SAT model that only stands in for learning


class Heuristic:
    def __init__(self, search: Search) -> None:
        self._search, self._prospects = search, Prospects(search.problem)
        self._layout = Layout(search.problem)
        self._seeds: list[Plan] = []
        self._walkers: list[Walker] = []
        self._randoms = search.random.spawn(2)
        self._showcase = Showcase(search, self._layout)

    def run(self) -> None:
        leader = self._with_learning if self._prospects.anyone_learns else self._without_learning
        side_by_side(self._search, lambda over: self._anneal(over, self._randoms[0], []), leader)
        if self._search.front:
            self._showcase.publish([walker.pool for walker in self._walkers])

    def _anneal(self, over: Over, random: np.random.Generator, seeds: list[Plan]) -> None:
        search, layout, showcase = self._search, self._layout, self._showcase
        if not layout.jobs:
            return
        walker = Walker(search, layout.tables, random, lambda: over() or showcase.closing)
        self._walkers.append(walker)
        if search.front:
            explore(walker, layout, seeds, showcase)
        else:
            anneal_in_rounds(
                search, BestScore(walker, layout, seeds), lambda: walker.over() or walker.exhausted
            )

    def _without_learning(self) -> None:
        """The model is exact, so CP-SAT may end the search with a proof."""
        if self._search.front:
            front.trace(self._search, self._solve_exactly)
        else:
            self._solve_exactly(self._search)

    def _solve_exactly(self, search: Search) -> None:
        with suppress(OutOfTimeError):
            retimed = partial(offer_retimed, search, self._layout)
            solver.accompany(search, Formulation(search), "default_lp", retimed)

    def _with_learning(self) -> None:
        with suppress(OutOfTimeError):
            self._seed_without_learning()
        with suppress(OutOfTimeError):
            self._bound_with_all_learned()
        self._anneal(lambda: False, self._randoms[1], self._seeds)

    def _seed_without_learning(self) -> None:
        unlearned = self._stand_in()
        unlearned.limits = {}
        solver.run(unlearned, Formulation(unlearned), ["default_lp"], on_plan=self._seed, proves=False)

    def _bound_with_all_learned(self) -> None:
        search, prospects, hopeful = self._search, self._prospects, self._stand_in()
        model = Formulation(hopeful, prospects.best_efficiency, prospects.most_growth)
        solver.run(hopeful, model, ["default_lp"], on_plan=lambda plan: None)
        if hopeful.status == "infeasible":
            search.prove_infeasible()
        elif hopeful.bound is not None and not search.front:
            search.prove_bound(hopeful.bound)

    def _seed(self, plan: Plan) -> None:
        self._seeds[:] = [plan]

    def _stand_in(self) -> Search:
        search = self._search
        stop = search.stop.within(_MODEL_SHARE * search.stop.remaining).until(lambda: search.done)
        return Search(search.workspace, stop, seed=search.seed, start=search.best, limits=search.limits)
