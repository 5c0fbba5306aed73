"""A workspace's supply side as the decoder's tables, with nothing booked."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from app.solve.arrays import Floats, Table, table
from app.solve.backends.jit.learning import learners_of
from app.solve.engines.greedy import tables
from app.solve.engines.greedy.tables import EXTERNAL, NONE, OVERTIME, REGULAR, RESOURCE, Ledger
from app.solve.problem import Problem, Supply

_FIRST_ROWS = 1024


def open_ledger(problem: Problem, time_prices: Floats) -> Ledger:
    """`time_prices` holds the shadow price of each person's time."""
    supply = problem.supply
    pools = _pools(supply, problem.periods)
    sources = table(tables.SOURCE, _sources(problem))
    sources["price"] = pools["rate"][sources["pool"]].mean(axis=1) / np.maximum(sources["efficiency"], 1e-9)
    sources = sources[
        np.lexsort((-sources["efficiency"], sources["kind"], sources["price"], sources["need"]))
    ]
    sources["shadow_price"] = np.append(time_prices, 0)[sources["person"]]  # `NONE` gets the last
    sources["speed"] = np.maximum(sources["efficiency"], 1e-9)
    _mark_premium(sources, len(supply.need_index))
    learners, practice = learners_of(problem)
    books = np.zeros(1, tables.BOOKS)
    idle = learners["final"] - supply.efficiency[problem.curves.learns]
    books["growth"] = learners["weight"] @ idle
    books["min_allocation"] = supply.least_line.any()
    return Ledger(
        sources=sources,
        ranking=np.arange(len(sources), dtype=np.int64),
        pools=pools,
        learners=learners,
        practice=practice,
        fastest=_fastest(problem),
        diaries=_diaries(supply),
        latest_row=np.full(len(supply.person_index), NONE, dtype=np.int64),
        allowance=np.zeros(len(problem.projects)),
        rows=np.zeros(_FIRST_ROWS, tables.ROW),
        books=books,
    )


def _pools(supply: Supply, periods: int) -> Table:
    staff = 2 * len(supply.person_index)
    pools = np.zeros((staff + len(supply.need_index), periods), tables.POOL)
    for rows, free, rate in (
        (slice(0, staff, 2), supply.capacity, supply.rate),
        (slice(1, staff, 2), supply.overtime, supply.overtime_rate),
        (slice(staff, None), supply.bought_capacity, supply.bought_rate),
    ):
        pools["free"][rows], pools["rate"][rows] = free, rate
    return pools


def _diaries(supply: Supply) -> Table:
    diaries = np.zeros(supply.capacity.shape, tables.DIARY)
    diaries["projects_left"], diaries["least_time"] = supply.most_projects[:, None], supply.least_line
    return diaries


def _fastest(problem: Problem) -> Floats:
    """Each learner's pace if all their time went to that skill. Only a least allocation needs it."""
    supply, curves = problem.supply, problem.curves
    time = (supply.capacity + supply.overtime)[supply.holder]
    pace = curves.ceiling(time) / np.maximum(time, 1e-12) if supply.least_line.any() else np.ones_like(time)
    return np.ascontiguousarray(np.maximum(pace[curves.learns], 1e-9))


def _sources(problem: Problem) -> Iterator[dict[str, Any]]:
    workspace, supply, learns = problem.workspace, problem.supply, problem.curves.learns
    learner = np.where(learns, learns.cumsum() - 1, NONE)
    for holding, person in enumerate(supply.holder):
        for kind in (REGULAR, OVERTIME) if supply.overtime[person].any() else (REGULAR,):
            yield {
                "kind": kind,
                "need": supply.held_skill[holding],
                "holding": holding,
                "person": person,
                "pool": 2 * person + kind,
                "learner": learner[holding],
                "efficiency": supply.efficiency[holding],
                "total_left": math.inf,
                "outsourced": supply.contracted[holding],
                "trainee": kind == REGULAR and learns[holding] and not supply.contracted[holding],
            }
    for name, need in supply.need_index.items():
        skill = workspace.skill_by_id.get(name)
        if supply.for_sale[need]:
            yield {
                "kind": EXTERNAL if skill else RESOURCE,
                "need": need,
                "holding": NONE,
                "person": NONE,
                "pool": 2 * len(workspace.people) + need,
                "learner": NONE,
                "efficiency": 1,
                "lot": (skill and skill.external_lot) or 0,
                "total_left": supply.bought_total[need],
                "outsourced": skill is not None,
            }


def _mark_premium(sources: Table, needs: int) -> None:
    """Flag overtime and outsourcing that cost more than anybody's regular time, to be used last."""
    regular = sources[sources["kind"] == REGULAR]
    dearest = np.full(needs, -np.inf)
    np.maximum.at(dearest, regular["need"], regular["price"])
    usual = dearest[sources["need"]]
    sources["premium"] = np.isfinite(usual) & (sources["price"] > usual)
