"""Estimates that guide the decoder: which projects to try first, and whose time is scarce."""

from typing import NamedTuple

import numpy as np

from app.solve.arrays import Floats, Ints
from app.solve.core.shadow_prices import shadow_prices
from app.solve.problem import Problem

_USABLE = 0.8  # about the share of people's time that a plan in small teams can use


class Estimates(NamedTuple):
    merits: Floats  # by project
    time_prices: Floats  # by person: what a unit of their time could earn beyond their pay


def at_shadow_prices(problem: Problem) -> Estimates:
    """A project's merit is its value over the price of its work and of one booking for each skill."""
    workspace, count = problem.workspace, len(problem.projects)
    owner, need, work = _demands(problem)
    prices = shadow_prices(problem, owner, need, work, _USABLE)
    cost = work * prices.work[need] + workspace.goal.bookings * (need < len(workspace.skills))
    return Estimates(prices.gains / np.maximum(np.bincount(owner, cost, count), 1e-9), prices.time)


def at_mean_rates(problem: Problem) -> Estimates:
    """A project's merit is its value less an estimated cost, divided by its share of the limited supplies."""
    supply, price = _supply_and_prices(problem)
    goal, count = problem.workspace.goal, len(problem.projects)
    owner, need, work = _demands(problem)
    cost = np.bincount(owner, work * price[need], count)
    usage = np.bincount(owner, work / np.where(supply > 0, supply, np.inf)[need], count)
    load = usage + cost / (problem.spending.total or np.inf)
    gain: Floats = goal.value * problem.worth.value.max(axis=1) - goal.cost * cost
    return Estimates(gain / np.maximum(load, 1e-9), np.zeros(len(problem.workspace.people)))


def _demands(problem: Problem) -> tuple[Ints, Ints, Floats]:
    """The project, the need and the work of every demand."""
    index = problem.supply.need_index
    demands = [
        (i, index[d.need], d.work) for i, task in enumerate(problem.tasks) for d in problem.demands[task.id]
    ]
    task, need, work = np.array(demands, dtype=float).reshape(-1, 3).T
    return problem.owner[task.astype(int)], need.astype(int), work


def _supply_and_prices(problem: Problem) -> tuple[Floats, Floats]:
    """By need: the work that it can get over the horizon without outsourcing, and its mean price."""
    supply, count = problem.supply, len(problem.supply.need_index)
    skills_held = np.bincount(supply.holder, minlength=len(supply.capacity))
    time = (supply.capacity.sum(axis=1) / np.maximum(skills_held, 1))[supply.holder]
    work = np.bincount(supply.held_skill, time * supply.efficiency, count)
    pay = np.bincount(supply.held_skill, time * supply.rate.mean(axis=1)[supply.holder], count)
    price = np.where(work > 0, pay / np.maximum(work, 1e-12), supply.bought_rate.mean(axis=1))
    stock = np.minimum(supply.bought_capacity.sum(axis=1), supply.bought_total)
    return np.where(np.arange(count) < len(problem.workspace.skills), work, stock), price
