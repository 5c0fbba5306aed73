"""The annealing loop: small moves in time, and changes of selection followed by local repair."""

from typing import NamedTuple

import numpy as np

from app.solve.arrays import Ints
from app.solve.backends.jit.annealing import below, tolerated_loss
from app.solve.backends.jit.compiler import compiled, inner
from app.solve.engines.shared.annealing.moves import add, drop, nudge, relocate
from app.solve.engines.shared.annealing.period_flow import NO, YES, PeriodFlow, end_trial
from app.solve.engines.shared.annealing.state import energy, evaluate, excess, keep, restaff, undo
from app.solve.engines.shared.annealing.tables import BEST, CHECKPOINT, CHOSEN, KEPT, NOW, Portfolio

_NOISE = 1e-7


class Tuning(NamedTuple):
    """Parameters of the moves."""

    move_effort: int = 30  # charged for each move, on top of the flow nodes that it visits
    reselect_share: float = 0.05  # of the moves, which change a whole project
    swap_share: float = 0.8  # of those, which swap two projects, where possible
    drop_share: float = 0.3  # of the rest, which drop a project, where possible
    repair_allowance: int = 20  # how far above the acceptance limit, in temperatures, a repair may start
    repair_moves: int = 6  # for each task of the project
    competitor_share: float = 0.4  # of the repair moves, which move a competing task


TUNING = Tuning()


@compiled
def anneal(
    portfolio: Portfolio,
    flows: PeriodFlow,
    candidates: Ints,
    seed: int,
    effort: int,
    temperature: float,
    selection_temperature: float,
) -> float:
    """Make moves at one temperature, with `selection_temperature` for changes of selection.

    Each move concerns a task drawn from `candidates`. Returns the share of the moves after which the
    selection rules and the limits on measures held.
    """
    np.random.seed(seed)
    totals, books = portfolio.totals[0], flows.books[0]
    restaff(portfolio, flows)
    if not _select_initial(portfolio, flows):
        return 0.0
    totals.energy = energy(portfolio, books.cost, books.short)
    books.effort = moves = held = 0
    while books.effort < effort:
        keep(portfolio, CHECKPOINT)
        moves += 1
        books.effort += TUNING.move_effort
        if excess(portfolio, books.cost - books.short) < 1e-6:
            held += 1
            noise = _NOISE * totals.project_scale
            if books.short * totals.per_cost < noise and totals.energy < totals.best - noise:
                _note_best(portfolio)
        task = candidates[below(len(candidates))]
        if np.random.random() < TUNING.reselect_share:
            _reselect(portfolio, flows, portfolio.tasks[task].project, temperature, selection_temperature)
        else:
            _retime(portfolio, flows, task, temperature)
    return held / moves


@inner
def _select_initial(portfolio: Portfolio, flows: PeriodFlow) -> bool:
    """Select the projects to start from. Returns whether all the committed ones could be placed."""
    for number, project in enumerate(portfolio.projects):
        if not project.counted and (project.wanted or project.committed):
            placed = _accept_or_undo(portfolio, flows, add(portfolio, number), np.inf, NO)
            if project.committed and not placed:
                return False
        project.wanted = 0
    return True


@inner
def _note_best(portfolio: Portfolio) -> None:
    portfolio.totals[0].best = portfolio.totals[0].energy
    for task in range(len(portfolio.tasks)):
        for field in range(3):
            portfolio.times[BEST, task, field] = portfolio.times[NOW, task, field]


@inner
def _accept_or_undo(
    portfolio: Portfolio, flows: PeriodFlow, possible: bool, limit: float, afresh: bool
) -> bool:
    """Accept the pending change if it is possible and its energy is below `limit`, or else undo it."""
    found = evaluate(portfolio, flows, limit, afresh) if possible else np.inf
    if found >= limit:
        undo(portfolio, flows, KEPT)
        return False
    portfolio.totals[0].energy = found
    keep(portfolio, KEPT)
    end_trial(flows, YES)
    return True


@inner
def _retime(portfolio: Portfolio, flows: PeriodFlow, task: int, temperature: float) -> None:
    if portfolio.times[NOW, task, CHOSEN]:
        limit = portfolio.totals[0].energy + tolerated_loss(temperature)
        _accept_or_undo(portfolio, flows, nudge(portfolio, task), limit, portfolio.tasks[task].flexible > 0)


@inner
def _competitor(portfolio: Portfolio, task: int) -> int:
    """A task that shares a need with this one."""
    first, end = portfolio.tasks[task].first_job, portfolio.tasks[task].stop_job
    if first == end:
        return task
    need, competitors = portfolio.jobs[first + below(end - first)].need, portfolio.competitors
    return int(
        competitors.items[
            competitors.first[need] + below(competitors.first[need + 1] - competitors.first[need])
        ]
    )


@inner
def _some_task(portfolio: Portfolio, project: int) -> int:
    first = portfolio.projects[project].first_task
    return int(first + below(portfolio.projects[project].stop_task - first))


@inner
def _reselect(
    portfolio: Portfolio, flows: PeriodFlow, project: int, temperature: float, selection_temperature: float
) -> None:
    """Add, drop, swap or move a whole project. Accept or reject only after `_repair` has retimed it."""
    totals, before = portfolio.totals[0], portfolio.totals[0].energy
    limit, chosen = before + tolerated_loss(selection_temperature), portfolio.projects[project].counted
    other = portfolio.tasks[_competitor(portfolio, _some_task(portfolio, project))].project
    swap = portfolio.projects[other].counted != chosen and np.random.random() < TUNING.swap_share
    if (
        chosen
        and not swap
        and np.random.random() < TUNING.drop_share
        and not portfolio.projects[project].committed
    ):
        _accept_or_undo(portfolio, flows, drop(portfolio, project), limit, NO)
        return
    if swap and chosen:
        project, other = other, project
    possible = (not swap or drop(portfolio, other)) and add(portfolio, project)
    if possible and ((chosen and not swap) or below(2)):
        possible = relocate(portfolio, project)
    if _accept_or_undo(
        portfolio,
        flows,
        possible,
        limit + tolerated_loss(TUNING.repair_allowance * selection_temperature),
        YES,
    ):
        _repair(portfolio, flows, project, temperature, limit)
        if totals.energy > limit:
            undo(portfolio, flows, CHECKPOINT)
            totals.energy = before


@inner
def _repair(portfolio: Portfolio, flows: PeriodFlow, project: int, temperature: float, limit: float) -> None:
    """Move a project's tasks and competing ones, until the energy is within `limit` or falls too slowly."""
    totals = portfolio.totals[0]
    moves = TUNING.repair_moves * (
        portfolio.projects[project].stop_task - portfolio.projects[project].first_task
    )
    initial_gap = totals.energy - limit + totals.project_scale
    for move in range(moves):
        if not 0 < totals.energy - limit <= initial_gap * (1 - move / moves) ** 2:
            return
        task = _some_task(portfolio, project)
        _retime(
            portfolio,
            flows,
            _competitor(portfolio, task) if np.random.random() < TUNING.competitor_share else task,
            temperature,
        )
