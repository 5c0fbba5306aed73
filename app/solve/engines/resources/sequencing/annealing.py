"""A population of orders, each annealing on its own and now and then borrowing from another.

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
from app.solve.engines.resources.sequencing.moves import change, cross
from app.solve.engines.resources.sequencing.schedule import Schedule, evaluate
from app.solve.engines.resources.sequencing.tables import Tables
from app.solve.engines.resources.work import with_work
from app.solve.problem import Problem

# Justified schedules are made of stretches that pack well, and gain most by trading them. Orders of whole
# projects gain more from small changes, which a smaller population gets more of.
_MEMBERS, _MEMBERS_UNJUSTIFIED = 2.5, 0.7  # times the root of a round's steps for each task
_CROSSING, _CROSSING_UNJUSTIFIED = 0.85, 0.3
_MUTATION = 0.25  # of the children of a crossover


class Population(NamedTuple):
    genes: Ints
    scores: Floats
    breaches: Floats  # infinite until a member is first judged
    trial: Ints
    spare: Ints  # room for two orders


class Record(NamedTuple):
    score: Floats  # one entry
    genes: Ints
    starts: Ints


class Sequencing:
    hot, cold, longest = 0.02, 0.002, 3**7

    def __init__(self, problem: Problem, tables: Tables, random: np.random.Generator) -> None:
        self._problem, self._tables, self._random = problem, tables, random
        self._schedule = Schedule.blank(tables.forward)
        count = len(tables.forward.tasks)
        genes = np.zeros(count + len(tables.projects), dtype=np.int64)
        self._record = Record(np.array([-np.inf]), genes, np.zeros(count, dtype=np.int64))
        self.first_steps, self.size = 10 * count, 30 * count

    @property
    def record(self) -> float:
        return float(self._record.score[0])

    def begin(self, steps: int, plan: Plan | None) -> None:
        """Each round starts afresh, with as many members as can come to agree within it."""
        count = len(self._record.starts)
        size = max(
            round(
                (_MEMBERS_UNJUSTIFIED if self._tables.justifying < 1 else _MEMBERS) * math.sqrt(steps / count)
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
        _walk(self._tables, self._population, self._schedule, self._record, state, steps, seed)

    def plan(self) -> Plan:
        workspace, tasks, record = self._problem.workspace, self._tables.forward.tasks, self._record
        chosen = record.genes[len(tasks) :]
        spans = [
            Span(task=name, start=int(start), end=int(start + task["length"]))
            for name, task, start in zip(workspace.task_by_id, tasks, record.starts, strict=True)
            if chosen[task["project"]]
        ]
        selected = [project.id for project, on in zip(workspace.projects, chosen, strict=True) if on]
        return with_work(self._problem, Plan(selected=selected, tasks=spans))

    def _random_genes(self) -> Ints:
        """Project after project, roughly by what each gains for what it uses, for as long as they add up."""
        random, projects, selection = self._random, self._tables.projects, self._tables.selection
        gains = self._tables.value_weight * self._tables.worth[:, 0] - projects["charge"]
        loads = (selection.uses.clip(0) / np.maximum(selection.limits, 1e-9)).sum(axis=1) + 1e-9
        yields = gains / loads * random.lognormal(0, 0.25, len(gains))
        queue = np.lexsort((random.random(len(gains)), -yields))
        hopeful = queue[np.isin(queue, selection.open) & (gains[queue] > 0)]
        used = selection.uses[selection.certain].sum(axis=0) + selection.uses[hopeful].cumsum(axis=0)
        fitting = hopeful[((used <= selection.limits) | (selection.limits < 0)).all(axis=1)]
        owners = self._tables.forward.tasks["project"]
        ranks = queue.argsort()[owners] + random.random(len(owners))
        return np.append(ranks.argsort(), selection.nearest(np.isin(np.arange(len(gains)), fitting)))

    def _genes_of(self, plan: Plan) -> Ints:
        workspace, selection, selected = self._problem.workspace, self._tables.selection, set(plan.selected)
        starts = [
            plan.span_of[name].start if name in plan.span_of else np.inf for name in workspace.task_by_id
        ]
        chosen = selection.nearest(np.array([project.id in selected for project in workspace.projects]))
        return np.append(np.argsort(starts, kind="stable"), chosen)


@compiled
def _walk(
    tables: Tables,
    population: Population,
    schedule: Schedule,
    record: Record,
    state: Table,
    steps: int,
    seed: int,
) -> None:
    np.random.seed(seed)
    genes, scores, breaches, trial, spare = population
    for _ in range(steps):
        member, justify = below(len(genes)), np.random.random() < tables.justifying
        copy(genes[member], trial)
        if breaches[member] < np.inf:
            crossing = np.random.random() < (_CROSSING if justify else _CROSSING_UNJUSTIFIED)
            if crossing:
                cross(tables, trial, genes[below(len(genes))], spare)
            if not crossing or np.random.random() < _MUTATION:
                change(tables, trial, spare)
        score, breach = evaluate(tables, trial, schedule, justify)
        if breach == 0 and score > record.score[0]:
            record.score[0] = score
            copy(trial, record.genes)
            copy(schedule.starts, record.starts)
        # Without justifying, a change that alters nothing would only scatter the projects' tasks.
        idle = score == scores[member] and not justify
        if breach < breaches[member] or (
            breach == breaches[member] and not idle and accepts(scores[member] - score, state[0])
        ):
            scores[member], breaches[member] = score, breach
            copy(trial, genes[member])
