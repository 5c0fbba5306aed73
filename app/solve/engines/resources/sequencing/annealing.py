"""A population of activity lists, each annealed on its own, with occasional crossover between them.

A child competes only with its own parent, which keeps the population varied for longer than a genetic
algorithm's. After Mahfoud and Goldberg, "Parallel recombinative simulated annealing".
"""

import math
from typing import NamedTuple

import numpy as np

from app.model.plan import Plan, Span
from app.solve.arrays import Floats, Ints, Table
from app.solve.backends.jit.annealing import accepts, below, copy
from app.solve.backends.jit.compiler import compiled
from app.solve.engines.resources.sequencing.moves import change, crossover
from app.solve.engines.resources.sequencing.schedule import Schedule, evaluate
from app.solve.engines.resources.sequencing.tables import Tables
from app.solve.engines.resources.work import with_work
from app.solve.problem import Problem


class Tuning(NamedTuple):
    """Parameters of the population annealing.

    Justified schedules consist of segments that pack well, and gain most from crossover. Unjustified orders
    of whole projects gain more from mutation, of which each member of a smaller population gets more.
    """

    members: float = 2.5  # population size, as a multiple of the square root of a round's steps per task
    members_unjustified: float = 0.7  # the same, where schedules are not always justified
    crossover_rate: float = 0.85  # chance of crossover in a step that justifies
    crossover_rate_unjustified: float = 0.3  # the same, in a step that does not
    mutation_rate: float = 0.25  # chance that the child of a crossover is also mutated


TUNING = Tuning()


class Population(NamedTuple):
    genes: Ints
    scores: Floats
    violations: Floats  # infinite until a member is first evaluated
    trial: Ints
    spare: Ints  # room for two orders


class BestSolution(NamedTuple):
    score: Floats  # one entry
    genes: Ints
    starts: Ints


class SequenceAnnealer:
    first_acceptance, last_acceptance, max_round_factor = 0.02, 0.002, 3**7

    def __init__(self, problem: Problem, tables: Tables, random: np.random.Generator) -> None:
        self._problem, self._tables, self._random = problem, tables, random
        self._schedule = Schedule.blank(tables.forward)
        count = len(tables.forward.tasks)
        genes = np.zeros(count + len(tables.projects), dtype=np.int64)
        self._best = BestSolution(np.array([-np.inf]), genes, np.zeros(count, dtype=np.int64))
        self.first_steps, self.step_cost = 10 * count, 30 * count

    @property
    def best_score(self) -> float:
        return float(self._best.score[0])

    def begin(self, steps: int, plan: Plan | None) -> None:
        """Start a new population, sized so that it can converge within the round."""
        count = len(self._best.starts)
        size = max(
            round(
                (TUNING.members_unjustified if self._tables.justifying < 1 else TUNING.members)
                * math.sqrt(steps / count)
            ),
            2,
        )
        genes = np.array([self._random_genes() for _ in range(size)])
        if plan is not None:
            genes[0] = self._genes_of(plan)
        spare = np.empty(2 * count, dtype=np.int64)
        self._population = Population(genes, np.zeros(size), np.full(size, np.inf), genes[0].copy(), spare)

    def advance(self, steps: int, state: Table) -> None:
        seed = int(self._random.integers(2**31))
        _anneal_steps(self._tables, self._population, self._schedule, self._best, state, steps, seed)

    def plan(self) -> Plan:
        workspace, tasks, best = self._problem.workspace, self._tables.forward.tasks, self._best
        chosen = best.genes[len(tasks) :]
        spans = [
            Span(task=name, start=int(start), end=int(start + task["length"]))
            for name, task, start in zip(workspace.task_by_id, tasks, best.starts, strict=True)
            if chosen[task["project"]]
        ]
        selected = [project.id for project, on in zip(workspace.projects, chosen, strict=True) if on]
        return with_work(self._problem, Plan(selected=selected, tasks=spans))

    def _random_genes(self) -> Ints:
        """Select projects by randomised gain per unit of resource, while the totals allow."""
        random, projects, selection = self._random, self._tables.projects, self._tables.selection
        gains = self._tables.value_weight * self._tables.worth[:, 0] - projects["charge"]
        loads = (selection.uses.clip(0) / np.maximum(selection.limits, 1e-9)).sum(axis=1) + 1e-9
        yields = gains / loads * random.lognormal(0, 0.25, len(gains))
        queue = np.lexsort((random.random(len(gains)), -yields))
        profitable = queue[np.isin(queue, selection.open) & (gains[queue] > 0)]
        used = selection.uses[selection.committed].sum(axis=0) + selection.uses[profitable].cumsum(axis=0)
        fitting = profitable[((used <= selection.limits) | (selection.limits < 0)).all(axis=1)]
        owners = self._tables.forward.tasks["project"]
        ranks = queue.argsort()[owners] + random.random(len(owners))
        return np.append(ranks.argsort(), selection.repair(np.isin(np.arange(len(gains)), fitting)))

    def _genes_of(self, plan: Plan) -> Ints:
        workspace, selection, selected = self._problem.workspace, self._tables.selection, set(plan.selected)
        starts = [
            plan.span_of[name].start if name in plan.span_of else np.inf for name in workspace.task_by_id
        ]
        chosen = selection.repair(np.array([project.id in selected for project in workspace.projects]))
        return np.append(np.argsort(starts, kind="stable"), chosen)


@compiled
def _anneal_steps(
    tables: Tables,
    population: Population,
    schedule: Schedule,
    best: BestSolution,
    state: Table,
    steps: int,
    seed: int,
) -> None:
    np.random.seed(seed)
    genes, scores, violations, trial, spare = population
    for _ in range(steps):
        member, justify = below(len(genes)), np.random.random() < tables.justifying
        copy(genes[member], trial)
        if violations[member] < np.inf:
            crossing = np.random.random() < (
                TUNING.crossover_rate if justify else TUNING.crossover_rate_unjustified
            )
            if crossing:
                crossover(tables, trial, genes[below(len(genes))], spare)
            if not crossing or np.random.random() < TUNING.mutation_rate:
                change(tables, trial, spare)
        score, violation = evaluate(tables, trial, schedule, justify)
        if violation == 0 and score > best.score[0]:
            best.score[0] = score
            copy(trial, best.genes)
            copy(schedule.starts, best.starts)
        # Without justification, accepting a neutral move would only scatter the projects' tasks.
        idle = score == scores[member] and not justify
        if violation < violations[member] or (
            violation == violations[member] and not idle and accepts(scores[member] - score, state[0])
        ):
            scores[member], violations[member] = score, violation
            copy(trial, genes[member])
