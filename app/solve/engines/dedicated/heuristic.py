"""CP-SAT and annealing together, for the best plan or for a front."""

from contextlib import suppress
from functools import partial

import numpy as np

from app.model.plan import Plan
from app.solve.backends.cpsat import solver
from app.solve.backends.jit.annealing import anneal_in_rounds
from app.solve.core.parallel import StopCheck, run_in_parallel
from app.solve.core.search import Search
from app.solve.core.stop import OutOfTimeError
from app.solve.engines.dedicated.annealing import Chain
from app.solve.engines.dedicated.exploration import explore
from app.solve.engines.dedicated.formulation import Formulation
from app.solve.engines.dedicated.front_sampling import FrontSampler
from app.solve.engines.dedicated.improvement import ScoreAnnealer, offer_retimed
from app.solve.engines.dedicated.learning_bounds import LearningBounds
from app.solve.engines.dedicated.tables import Layout
from app.solve.pareto import front

_MODEL_SHARE = 0.08  # of the time, for each CP-SAT model that only stands in for learning


class Heuristic:
    def __init__(self, search: Search) -> None:
        self._search, self._learning_bounds = search, LearningBounds(search.problem)
        self._layout = Layout(search.problem)
        self._seeds: list[Plan] = []
        self._chains: list[Chain] = []
        self._randoms = search.random.spawn(2)
        self._sampler = FrontSampler(search, self._layout)

    def run(self) -> None:
        leader = self._with_learning if self._learning_bounds.anyone_learns else self._without_learning
        run_in_parallel(
            self._search, lambda should_stop: self._anneal(should_stop, self._randoms[0], []), leader
        )
        if self._search.front:
            self._sampler.publish([chain.pool for chain in self._chains])

    def _anneal(self, should_stop: StopCheck, random: np.random.Generator, seeds: list[Plan]) -> None:
        search, layout, sampler = self._search, self._layout, self._sampler
        if not layout.jobs:
            return
        chain = Chain(search, layout.tables, random, lambda: should_stop() or sampler.must_publish)
        self._chains.append(chain)
        if search.front:
            explore(chain, layout, seeds, sampler)
        else:
            anneal_in_rounds(
                search, ScoreAnnealer(chain, layout, seeds), lambda: chain.should_stop() or chain.exhausted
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
            solver.run_with_restarts(search, Formulation(search), "default_lp", retimed)

    def _with_learning(self) -> None:
        with suppress(OutOfTimeError):
            self._seed_without_learning()
        with suppress(OutOfTimeError):
            self._bound_with_all_learned()
        self._anneal(lambda: False, self._randoms[1], self._seeds)

    def _seed_without_learning(self) -> None:
        unlearned = self._approximate_search()
        unlearned.limits = {}
        solver.run(unlearned, Formulation(unlearned), ["default_lp"], on_plan=self._seed, proves=False)

    def _bound_with_all_learned(self) -> None:
        search, bounds, optimistic = self._search, self._learning_bounds, self._approximate_search()
        model = Formulation(optimistic, bounds.best_efficiency, bounds.most_growth)
        solver.run(optimistic, model, ["default_lp"], on_plan=lambda plan: None)
        if optimistic.status == "infeasible":
            search.prove_infeasible()
        elif optimistic.bound is not None and not search.front:
            search.prove_bound(optimistic.bound)

    def _seed(self, plan: Plan) -> None:
        self._seeds[:] = [plan]

    def _approximate_search(self) -> Search:
        """A short, separate search for a CP-SAT model that only approximates learning."""
        search = self._search
        stop = search.stop.within(_MODEL_SHARE * search.stop.remaining).until(lambda: search.done)
        return Search(search.workspace, stop, seed=search.seed, start=search.best, limits=search.limits)
