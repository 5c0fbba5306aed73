"""One run of the annealing: its temperature schedule and its adaptive penalties."""

from typing import NamedTuple

import numpy as np

from app.solve.arrays import Flags, Floats, Ints
from app.solve.backends.highs.program import ZERO
from app.solve.backends.jit.annealing import progress
from app.solve.core.stop import Stop
from app.solve.core.warmup_cases import warmup_workspace
from app.solve.engines.shared.annealing.chain import anneal
from app.solve.engines.shared.annealing.layout import idle_growth, period_flow_of, portfolio_of
from app.solve.engines.shared.annealing.tables import BEST, CHOSEN, END, KEPT, START, Portfolio
from app.solve.engines.shared.milp import Model, Pace
from app.solve.problem import Problem


class Tuning(NamedTuple):
    """Parameters of one annealing run.

    Rules may be broken on the way, at a penalty that rises where they are broken and falls where they hold.
    """

    last_temperature: float = 0.003  # in units of a typical task's value
    selection_factor: float = 1.5  # the temperature for changes of selection, relative to that for retiming
    feasible_share: float = 0.4  # of the moves, after which the selection rules should hold
    first_penalty: float = 0.1  # on shortages, relative to a typical project's value
    least_penalty: float = 0.02  # lower limit on any penalty
    most_penalty: float = 1e3  # upper limit on any penalty
    penalty_rise: float = 1.5  # factor after a stage in which a rule was broken
    penalty_fall: float = 0.93  # factor after a stage in which it held
    closing_share: float = 0.1  # the last share of the stages, in which penalties only rise, and steeply
    focus: float = 0.3  # extra moves of tasks with a shortage, for each ordinary move
    closing_focus: float = 3  # the same, in the closing stages
    least_stages: int = 60  # temperatures in a run, at least
    longest_stage: int = 5_000_000  # in effort: about a tenth of a second


TUNING = Tuning()


class Cooling(NamedTuple):
    """`temperature` is the first one, in units of a typical task's value. `effort` is in nodes visited."""

    temperature: float
    effort: float


class Annealer:
    """For a model with at least one project. One thread at a time."""

    def __init__(self, model: Model, pace: Pace) -> None:
        self._model = model
        self._tasks = [task for project in model.timing.projects for task in project.tasks]
        self._blank = portfolio_of(model, pace)
        self._work_columns = self._flexible_columns()
        self._dearest = _dearest(model, pace)
        self._set_scales(pace)
        self._flows = period_flow_of(model.variables.supply, pace, self._shortage)
        self._unsold = model.variables.supply.bought_capacity.T <= 0

    def cool(self, start: Floats | None, cooling: Cooling, stop: Stop, random: np.random.Generator) -> Floats:
        """Anneal once. Returns the best feasible schedule, or else the last, in the form of
        `Model.decisions`.

        Args:
            start: Column values to start from, which may be fractional. None starts with the committed
                projects.
            cooling: The first temperature and the effort to spend.
            stop: If time is short, stages are skipped so that the cooling still completes.
            random: Seeds the compiled loop.
        """
        portfolio = self._loaded(start)
        totals, sold = portfolio.totals, self._flows.nodes[:, : self._flows.needs]
        stages = max(TUNING.least_stages, int(cooling.effort // TUNING.longest_stage))
        effort = int(cooling.effort / stages) + 1
        step = float(totals["project_scale"][0]) * len(portfolio.projects) / len(portfolio.tasks)
        candidates = np.arange(len(portfolio.tasks))
        penalty = np.full(self._unsold.shape, TUNING.first_penalty)
        for share in progress(stop, stages):
            temperature = (
                step * cooling.temperature * (TUNING.last_temperature / cooling.temperature) ** share
            )
            sold["dear"] = 1.05 * self._dearest + penalty * self._shortage
            sold["cheap"] = np.where(self._unsold, sold["dear"], sold["cheap"])
            seed = int(random.integers(2**31))
            held = anneal(
                portfolio,
                self._flows,
                candidates,
                seed,
                effort,
                temperature,
                temperature * TUNING.selection_factor,
            )
            closing = share + 1 / stages > 1 - TUNING.closing_share
            short = sold["used"] > sold["room"] + 1e-7
            candidates = _move_candidates(portfolio, short, TUNING.closing_focus if closing else TUNING.focus)
            penalty = _adapted(penalty, short, closing)
            totals["penalty"] = _adapted(totals["penalty"], np.array(held < TUNING.feasible_share), closing)
        return self._decisions(portfolio.times[BEST if totals["best"][0] < np.inf else KEPT])

    def _loaded(self, start: Floats | None) -> Portfolio:
        changing = ("projects", "jobs", "rules", "times", "work", "touched", "listed", "totals")
        portfolio = self._blank._replace(**{name: getattr(self._blank, name).copy() for name in changing})
        if start is None:
            return portfolio
        timing = self._model.timing
        shares = start[[timing.selected[project.id] for project in timing.projects]]
        portfolio.projects["wanted"] = shares > 0.5
        for number, task in enumerate(self._tasks):
            if (share := shares[portfolio.tasks["project"][number]]) > 0.5:
                span = timing.spans[task.id]
                for side, event in ((START, span.start), (END, span.end)):
                    portfolio.times[:, number, side] = event.first + (start[event.steps] < share / 2).sum()
        flexible = portfolio.tasks["flexible"][portfolio.jobs["task"]] > 0
        work = np.nan_to_num(start[self._work_columns]).clip(0, portfolio.jobs["most"][:, None])
        work /= np.maximum(work.sum(axis=1) / portfolio.jobs["amount"], 1)[:, None]
        portfolio.work[:, flexible] = work[flexible]
        return portfolio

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

    def _set_scales(self, pace: Pace) -> None:
        """Scale the objective and penalties to the typical value of a project and of a unit of each need."""
        portfolio, model, goal = self._blank, self._model, self._model.workspace.goal
        totals, limits = portfolio.totals, model.scope.limits
        totals["least_value"], totals["least_growth"] = (
            limits.get("value", -1e300),
            limits.get("growth", -1e300),
        )
        totals["most_cost"] = min(limits.get("cost", 1e300), model.problem.spending.total)
        totals["most_duration"] = limits.get("duration", np.inf)
        totals["growth"], totals["best"] = idle_growth(model, pace), np.inf
        totals["penalty"], totals["flipped"] = 1, 1

        need, amount = portfolio.jobs["need"], portfolio.jobs["amount"]
        owners = portfolio.tasks["project"][portfolio.jobs["task"]]
        costs = np.bincount(owners, amount * self._dearest[need], len(portfolio.projects))
        worths = goal.value * portfolio.worth.max(axis=1) + goal.growth * portfolio.projects["growth"]
        totals["project_scale"] = project_scale = (
            float(np.maximum(worths, goal.cost * costs).mean() + goal.duration) or 1.0
        )
        totals["per_value"], totals["per_growth"] = goal.value, goal.growth
        # Shortages are a cost too, so cost always has some weight.
        per_cost = max(goal.cost, 1e-3 * project_scale / (costs.mean() or project_scale))
        totals["per_cost"], totals["per_duration"] = per_cost, goal.duration
        needs = len(self._dearest)
        typical = np.bincount(need, amount, needs) / np.maximum(np.bincount(need, minlength=needs), 1)
        self._shortage: Floats = project_scale / per_cost / np.where(typical > 0, typical, 1)


def _move_candidates(portfolio: Portfolio, short: Flags, focus: float) -> Ints:
    """The tasks to draw moves from: each once, and more often those that run where a need is short."""
    start, end, chosen = portfolio.times[KEPT, portfolio.jobs["task"]].T
    so_far, need = np.pad(short.cumsum(axis=0), ((1, 0), (0, 0))), portfolio.jobs["need"]
    suspects = portfolio.jobs["task"][(so_far[end, need] > so_far[start, need]) & (chosen > 0)]
    repeats = int(focus * len(portfolio.tasks) / max(len(suspects), 1))
    return np.concatenate([np.arange(len(portfolio.tasks)), suspects.repeat(repeats)])


def _adapted(penalty: Floats, broken: Flags, closing: bool) -> Floats:
    factor = (
        np.where(broken, TUNING.penalty_rise**4, 1)
        if closing
        else np.where(broken, TUNING.penalty_rise, TUNING.penalty_fall)
    )
    return np.clip(penalty * factor, TUNING.least_penalty, TUNING.most_penalty)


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
