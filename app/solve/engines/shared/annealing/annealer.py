"""Cooling: the temperatures and penalties of one run of the annealing."""

from typing import NamedTuple

import numpy as np

from app.solve.arrays import Flags, Floats, Ints
from app.solve.backends.highs.program import ZERO
from app.solve.backends.jit.annealing import progress
from app.solve.core.stop import Stop
from app.solve.core.warmup_cases import warmup_workspace
from app.solve.engines.shared.annealing.chain import anneal
from app.solve.engines.shared.annealing.layout import idle_growth, market_of, portfolio_of
from app.solve.engines.shared.annealing.tables import BEST, CHOSEN, END, KEPT, START, Portfolio
from app.solve.engines.shared.milp import Model, Pace
from app.solve.problem import Problem

_LAST_HEAT = 0.003
_BOLDNESS = 1.5  # the temperature for changes of selection, beside that for changes of time
# Rules may be broken on the way, at a price that rises wherever they are and sinks wherever they are not.
_HELD_SHARE = 0.4  # of the moves, after which the rules on the selection should hold
_FIRST_HARDNESS, _LEAST_HARDNESS, _MOST_HARDNESS = 0.1, 0.02, 1e3
_HARDENING, _SOFTENING = 1.5, 0.93
_CLOSING = 0.1  # the last share of the stages, in which prices only rise, and steeply
_FOCUS, _CLOSING_FOCUS = 0.3, 3  # moves of tasks that are short of something, for each move of any task
_LEAST_STAGES = 60
_LONGEST_STAGE = 5_000_000  # in effort: about a tenth of a second


class Cooling(NamedTuple):
    """`heat` is the first temperature, in what a task is worth. `effort` counts the market's steps."""

    heat: float
    effort: float


class Annealer:
    """For a model with at least one project. One thread at a time."""

    def __init__(self, model: Model, pace: Pace) -> None:
        self._model = model
        self._tasks = [task for project in model.timing.projects for task in project.tasks]
        self._blank = portfolio_of(model, pace)
        self._work_columns = self._flexible_columns()
        self._dearest = _dearest(model, pace)
        self._weigh(pace)
        self._market = market_of(model.variables.supply, pace, self._shortage)
        self._unsold = model.variables.supply.bought_capacity.T <= 0

    def cool(self, start: Floats | None, cooling: Cooling, stop: Stop, random: np.random.Generator) -> Floats:
        """The best schedule that broke no rule, or else the last, as `Model.decisions` gives it.

        `start` may be fractional. It cools faster than its effort asks for, if time is short.
        """
        folio = self._loaded(start)
        totals, sold = folio.totals, self._market.nodes[:, : self._market.needs]
        stages = max(_LEAST_STAGES, int(cooling.effort // _LONGEST_STAGE))
        effort = int(cooling.effort / stages) + 1
        step = float(totals["stake"][0]) * len(folio.projects) / len(folio.tasks)
        lots = np.arange(len(folio.tasks))
        hardness = np.full(self._unsold.shape, _FIRST_HARDNESS)
        for share in progress(stop, stages):
            heat = step * cooling.heat * (_LAST_HEAT / cooling.heat) ** share
            sold["dear"] = 1.05 * self._dearest + hardness * self._shortage
            sold["cheap"] = np.where(self._unsold, sold["dear"], sold["cheap"])
            seed = int(random.integers(2**31))
            held = anneal(folio, self._market, lots, seed, effort, heat, heat * _BOLDNESS)
            closing = share + 1 / stages > 1 - _CLOSING
            short = sold["used"] > sold["room"] + 1e-7
            lots = _lots(folio, short, _CLOSING_FOCUS if closing else _FOCUS)
            hardness = _adapted(hardness, short, closing)
            totals["hardness"] = _adapted(totals["hardness"], np.array(held < _HELD_SHARE), closing)
        return self._decisions(folio.times[BEST if totals["best"][0] < np.inf else KEPT])

    def _loaded(self, start: Floats | None) -> Portfolio:
        changing = ("projects", "jobs", "rules", "times", "work", "touched", "listed", "totals")
        folio = self._blank._replace(**{name: getattr(self._blank, name).copy() for name in changing})
        if start is None:
            return folio
        timing = self._model.timing
        shares = start[[timing.selected[project.id] for project in timing.projects]]
        folio.projects["wanted"] = shares > 0.5
        for number, task in enumerate(self._tasks):
            if (share := shares[folio.tasks["project"][number]]) > 0.5:
                span = timing.spans[task.id]
                for side, event in ((START, span.start), (END, span.end)):
                    folio.times[:, number, side] = event.first + (start[event.steps] < share / 2).sum()
        flexible = folio.tasks["flexible"][folio.jobs["task"]] > 0
        work = np.nan_to_num(start[self._work_columns]).clip(0, folio.jobs["most"][:, None])
        work /= np.maximum(work.sum(axis=1) / folio.jobs["amount"], 1)[:, None]
        folio.work[:, flexible] = work[flexible]
        return folio

    def _decisions(self, times: Ints) -> Floats:
        model = self._model
        chosen = {task.id: row for task, row in zip(self._tasks, times.tolist(), strict=True) if row[CHOSEN]}
        selected = {model.workspace.project_of[name].id for name in chosen}
        spans = {name: (row[START], row[END]) for name, row in chosen.items()}
        return model.timing.values(len(model.outline.lower), selected, spans)

    def _flexible_columns(self) -> Ints:
        """By job and period: the model's column for its flexible work."""
        demand, needs = self._model.variables.workload, list(self._model.workspace.need_by_id)
        columns = np.full(self._blank.work.shape[1:], ZERO)
        for job, (task, need) in enumerate(self._blank.jobs[["task", "need"]].tolist()):
            if self._tasks[task].work:
                for period, terms in demand.work[self._tasks[task].id, needs[need]].items():
                    columns[job, period - 1] = terms[0][0]
        return columns

    def _weigh(self, pace: Pace) -> None:
        """Find the workspace's own scales: what a project, and a unit of each need, are worth."""
        folio, model, goal = self._blank, self._model, self._model.workspace.goal
        totals, limits = folio.totals, model.scope.limits
        totals["least_value"], totals["least_growth"] = (
            limits.get("value", -1e300),
            limits.get("growth", -1e300),
        )
        totals["most_cost"] = min(limits.get("cost", 1e300), model.problem.spending.total)
        totals["most_duration"] = limits.get("duration", np.inf)
        totals["growth"], totals["best"] = idle_growth(model, pace), np.inf
        totals["hardness"], totals["flipped"] = 1, 1

        need, amount = folio.jobs["need"], folio.jobs["amount"]
        owners = folio.tasks["project"][folio.jobs["task"]]
        costs = np.bincount(owners, amount * self._dearest[need], len(folio.projects))
        worths = goal.value * folio.worth.max(axis=1) + goal.growth * folio.projects["growth"]
        totals["stake"] = stake = float(np.maximum(worths, goal.cost * costs).mean() + goal.duration) or 1.0
        totals["per_value"], totals["per_growth"] = goal.value, goal.growth
        # Shortages are a cost too, so cost always has some weight.
        per_cost = max(goal.cost, 1e-3 * stake / (costs.mean() or stake))
        totals["per_cost"], totals["per_duration"] = per_cost, goal.duration
        needs = len(self._dearest)
        typical = np.bincount(need, amount, needs) / np.maximum(np.bincount(need, minlength=needs), 1)
        self._shortage: Floats = stake / per_cost / np.where(typical > 0, typical, 1)


def _lots(folio: Portfolio, short: Flags, focus: float) -> Ints:
    """Every task once, and more often those that run where one of their needs is short."""
    start, end, chosen = folio.times[KEPT, folio.jobs["task"]].T
    so_far, need = np.pad(short.cumsum(axis=0), ((1, 0), (0, 0))), folio.jobs["need"]
    suspects = folio.jobs["task"][(so_far[end, need] > so_far[start, need]) & (chosen > 0)]
    repeats = int(focus * len(folio.tasks) / max(len(suspects), 1))
    return np.concatenate([np.arange(len(folio.tasks)), suspects.repeat(repeats)])


def _adapted(hardness: Floats, broken: Flags, closing: bool) -> Floats:
    factor = np.where(broken, _HARDENING**4, 1) if closing else np.where(broken, _HARDENING, _SOFTENING)
    return np.clip(hardness * factor, _LEAST_HARDNESS, _MOST_HARDNESS)


def _dearest(model: Model, pace: Pace) -> Floats:
    """By need: the most that a unit of its work can cost."""
    supply = model.variables.supply
    dearest: Floats = supply.bought_rate.max(axis=1)
    rates = np.where(supply.overtime > 0, np.maximum(supply.rate, supply.overtime_rate), supply.rate)
    prices = rates[supply.holder] * np.minimum(pace.unit_time, 4)
    np.maximum.at(dearest, supply.held_skill, prices.max(axis=1))
    return dearest


def warm_up() -> None:
    model = Model(Problem(warmup_workspace({})))
    Annealer(model, Pace.unpractised(model.curves)).cool(
        None, Cooling(1, 1), Stop(), np.random.default_rng(0)
    )
