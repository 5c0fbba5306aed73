"""The annealing itself: small moves in time, and changes of selection that get a chance to settle in."""

import numpy as np

from app.solve.arrays import Ints
from app.solve.backends.jit.annealing import below, tolerated_loss
from app.solve.backends.jit.compiler import compiled, inner
from app.solve.engines.shared.annealing.moves import add, drop, nudge, relocate
from app.solve.engines.shared.annealing.period_flow import NO, YES, Market, settle
from app.solve.engines.shared.annealing.state import energy, excess, keep, restaff, try_out, undo
from app.solve.engines.shared.annealing.tables import ANCHOR, BEST, CHOSEN, KEPT, NOW, Portfolio

_NOTHING = 1e-7
_EFFORT_OF_A_MOVE = 30  # beside the market's own
_RESELECTING = 0.05  # the share of moves that are about a whole project
_SWAPPING, _DROPPING = 0.8, 0.3  # the shares of those, where they are possible
_ROUGHNESS = 20  # how much worse than acceptable, in temperatures, a project's first times may be
_SETTLING_MOVES = 6  # for each task of that project
_MAKING_ROOM = 0.4  # the share of them that go to its rivals


@compiled
def anneal(
    folio: Portfolio, market: Market, lots: Ints, seed: int, effort: int, heat: float, boldness: float
) -> float:
    """Make moves at one temperature; `boldness` is the temperature for changes of selection.

    Each move is about a task drawn from `lots`. Gives the share of the moves after which the rules on the
    selection and the limits on measures held.
    """
    np.random.seed(seed)
    totals, books = folio.totals[0], market.books[0]
    restaff(folio, market)
    if not _take_up_wanted(folio, market):
        return 0.0
    totals.energy = energy(folio, books.cost, books.short)
    books.effort = moves = held = 0
    while books.effort < effort:
        keep(folio, ANCHOR)
        moves += 1
        books.effort += _EFFORT_OF_A_MOVE
        if excess(folio, books.cost - books.short) < 1e-6:
            held += 1
            nothing = _NOTHING * totals.stake
            if books.short * totals.per_cost < nothing and totals.energy < totals.best - nothing:
                _note_best(folio)
        task = lots[below(len(lots))]
        if np.random.random() < _RESELECTING:
            _reselect(folio, market, folio.tasks[task].project, heat, boldness)
        else:
            _retime(folio, market, task, heat)
    return held / moves


@inner
def _take_up_wanted(folio: Portfolio, market: Market) -> bool:
    """Select the projects to start from. Says whether the committed ones all found a place."""
    for number, project in enumerate(folio.projects):
        if not project.counted and (project.wanted or project.committed):
            placed = _judge(folio, market, add(folio, number), np.inf, NO)
            if project.committed and not placed:
                return False
        project.wanted = 0
    return True


@inner
def _note_best(folio: Portfolio) -> None:
    folio.totals[0].best = folio.totals[0].energy
    for task in range(len(folio.tasks)):
        for field in range(3):
            folio.times[BEST, task, field] = folio.times[NOW, task, field]


@inner
def _judge(folio: Portfolio, market: Market, possible: bool, limit: float, afresh: bool) -> bool:
    """Keep the change on trial if it is possible and its energy is below a limit."""
    found = try_out(folio, market, limit, afresh) if possible else np.inf
    if found >= limit:
        undo(folio, market, KEPT)
        return False
    folio.totals[0].energy = found
    keep(folio, KEPT)
    settle(market, YES)
    return True


@inner
def _retime(folio: Portfolio, market: Market, task: int, heat: float) -> None:
    if folio.times[NOW, task, CHOSEN]:
        limit = folio.totals[0].energy + tolerated_loss(heat)
        _judge(folio, market, nudge(folio, task), limit, folio.tasks[task].flexible > 0)


@inner
def _rival(folio: Portfolio, task: int) -> int:
    """A task that shares a need with this one."""
    first, end = folio.tasks[task].first_job, folio.tasks[task].stop_job
    if first == end:
        return task
    need, rivals = folio.jobs[first + below(end - first)].need, folio.rivals
    return int(rivals.items[rivals.first[need] + below(rivals.first[need + 1] - rivals.first[need])])


@inner
def _some_task(folio: Portfolio, project: int) -> int:
    first = folio.projects[project].first_task
    return int(first + below(folio.projects[project].stop_task - first))


@inner
def _reselect(folio: Portfolio, market: Market, project: int, heat: float, boldness: float) -> None:
    """Add, drop, swap or move a whole project. Its first times are rough, so it is judged some moves on."""
    totals, before = folio.totals[0], folio.totals[0].energy
    limit, chosen = before + tolerated_loss(boldness), folio.projects[project].counted
    other = folio.tasks[_rival(folio, _some_task(folio, project))].project
    swap = folio.projects[other].counted != chosen and np.random.random() < _SWAPPING
    if chosen and not swap and np.random.random() < _DROPPING and not folio.projects[project].committed:
        _judge(folio, market, drop(folio, project), limit, NO)
        return
    if swap and chosen:
        project, other = other, project
    possible = (not swap or drop(folio, other)) and add(folio, project)
    if possible and ((chosen and not swap) or below(2)):
        possible = relocate(folio, project)
    if _judge(folio, market, possible, limit + tolerated_loss(_ROUGHNESS * boldness), YES):
        _settle_in(folio, market, project, heat, limit)
        if totals.energy > limit:
            undo(folio, market, ANCHOR)
            totals.energy = before


@inner
def _settle_in(folio: Portfolio, market: Market, project: int, heat: float, limit: float) -> None:
    """Move a project's tasks and their rivals, until the energy is within a limit or falls too slowly."""
    totals = folio.totals[0]
    moves = _SETTLING_MOVES * (folio.projects[project].stop_task - folio.projects[project].first_task)
    way = totals.energy - limit + totals.stake
    for move in range(moves):
        if not 0 < totals.energy - limit <= way * (1 - move / moves) ** 2:
            return
        task = _some_task(folio, project)
        _retime(folio, market, _rival(folio, task) if np.random.random() < _MAKING_ROOM else task, heat)
