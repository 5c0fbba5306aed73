"""Upper bounds on what learning can achieve, which turn a model without learning into a relaxation."""

from collections import defaultdict
from collections.abc import Iterator

from app.model.tolerance import at_least
from app.solve.engines.dedicated.packages import Worker, workers_of
from app.solve.problem import Problem


class LearningBounds:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._workers = problem, workers_of(problem)
        self._demand: dict[str, float] = defaultdict(float)
        for task, barred in zip(problem.tasks, problem.selection.barred[problem.owner], strict=True):
            for demand in () if barred else problem.demands[task.id]:
                self._demand[demand.need] += demand.work

    def best_efficiency(self, worker: Worker, without: float = 0) -> float:
        """The efficiency after doing all the work that exists in the skill, less `without`."""
        pace = worker.holding.efficiency * worker.capacity
        practice = (self._demand[worker.holding.skill] - without) / pace if pace else 0
        return worker.holding.efficiency_after(min(practice, self._problem.periods))

    @property
    def anyone_learns(self) -> bool:
        return any(self.best_efficiency(each) > each.holding.efficiency for each in self._workers)

    @property
    def most_growth(self) -> float:
        gains = [self.best_efficiency(each) - each.holding.efficiency for each in self._workers]
        return float(self._problem.supply.growth_weight @ gains)

    def missed_targets(self) -> Iterator[str]:
        staff = [each for each in self._workers if not self._problem.supply.contracted[each.number]]
        for skill in self._problem.workspace.skills:
            if skill.target:
                most = sum(self.best_efficiency(each) for each in staff if each.holding.skill == skill.id)
                if not at_least(most, skill.target):
                    yield (
                        f"The skill {skill.label} cannot reach its target of {skill.target:g}: "
                        f"its holders can add up to {most:.4g} at most."
                    )
