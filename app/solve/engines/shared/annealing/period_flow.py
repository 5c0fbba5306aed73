"""The cheapest staffing of each period, kept up to date as demand changes a little at a time.

A period is a flow from people to needs, with efficiencies as gains. Costs sit on the nodes alone, so an
optimal basis is a forest without cycles: each tree has one root that still has time (or outsourcing) to give
at its price, and that price fixes all others in the tree. More demand flows from the root until something on
the way runs out; the cut-off part then grows dearer until it finds a new source. That is a dual simplex step.
"""

from typing import NamedTuple, cast

import numpy as np

from app.solve.arrays import Floats, Ints, Table
from app.solve.backends.jit.compiler import inner

ROOT = -1
NO, YES = cast(list[bool], list(np.arange(2) > 0))  # numba compiles a function anew for each plain constant
NOISE = 1e-9
_MOST_PIVOTS = 200  # rounding could make a degenerate step go round in circles

# A node has two tiers: regular time and overtime for a person; for a need, buying it and going short of it.
# `tier` is the tier that a root draws on; any other node has used up exactly that many tiers.
NODE = np.dtype(
    [(name, np.float64) for name in ("price", "used", "flow", "pending", "room", "all", "cheap", "dear")]
    + [(name, np.int32) for name in ("parent", "tier", "mark", "listed")],
    align=True,
)
BOOKS = np.dtype(
    [(name, np.float64) for name in ("cost", "short", "kept_cost", "kept_short")]
    + [(name, np.int64) for name in ("stamp", "changes", "effort")]
)


class Market(NamedTuple):
    """Nodes are the needs and then the people. `flow` is the work between a node and its parent.

    `cost` includes `short`, the price of the work that nobody can do. `effort` counts nodes visited.
    """

    needs: int
    nodes: Table  # period × node
    kept: Table  # the same, before the changes that are on trial
    first_link: Ints  # by node, and one past the last
    neighbour: Ints  # by link
    efficiency: Floats  # period × link
    members: Ints  # scratch
    changed: Ints  # the (period, node) pairs in which `nodes` and `kept` may differ
    books: Table


@inner
def open_up(market: Market) -> None:
    """Clear all demand, and price each need at its cheapest source."""
    books = market.books[0]
    books.cost, books.short, books.stamp, books.changes = 0.0, 0.0, 0, 0
    for period in range(len(market.nodes)):
        for at, node in enumerate(market.nodes[period]):
            node.used, node.flow, node.pending, node.price = 0.0, 0.0, 0.0, node.cheap
            node.parent, node.tier, node.mark, node.listed = ROOT, 0, 0, 0
            _note(market, period, at)
        for need in range(market.needs):
            _reattach(market, period, need, YES)


@inner
def settle(market: Market, keep: bool) -> None:
    """Keep the changes on trial, or take them back."""
    books = market.books[0]
    source, target = (market.nodes, market.kept) if keep else (market.kept, market.nodes)
    for i in range(books.changes):
        period, at = market.changed[i, 0], market.changed[i, 1]
        source[period, at].listed = 0
        target[period, at] = source[period, at]
    if keep:
        books.kept_cost, books.kept_short = books.cost, books.short
    books.cost, books.short, books.changes = books.kept_cost, books.kept_short, 0


@inner
def order(market: Market, period: int, need: int, work: float) -> None:
    """Note more demand, or less. It is staffed by `release` and `fill`."""
    _note(market, period, need)
    market.nodes[period, need].pending += work


@inner
def estimate(market: Market) -> float:
    """The cost with the pending demand at today's prices. Cost is convex, so the truth is never lower."""
    cost: float = market.books[0].cost
    for i in range(market.books[0].changes):
        node = market.nodes[market.changed[i, 0], market.changed[i, 1]]
        cost += node.price * node.pending
    return cost


@inner
def release(market: Market) -> None:
    """Free the staff wherever demand has fallen."""
    for i in range(market.books[0].changes):
        period, need = market.changed[i, 0], market.changed[i, 1]
        node = market.nodes[period, need]
        if node.pending < NOISE:
            supply(market, period, need, node.pending, np.inf, np.inf)
            node.pending = 0.0


@inner
def fill(market: Market, most: float) -> bool:
    """Staff the demand that has risen, but give up as soon as the cost is sure to pass `most`."""
    for i in range(market.books[0].changes):
        period, need = market.changed[i, 0], market.changed[i, 1]
        node = market.nodes[period, need]
        if node.pending > 0:
            spare = most - estimate(market) if most < np.inf else most
            if spare < 0 or supply(market, period, need, node.pending, np.inf, spare) < node.pending:
                return False
            node.pending = 0.0
    return True


@inner
def supply(market: Market, period: int, need: int, work: float, ceiling: float, spare: float) -> float:
    """Staff more work (or less) until its price passes `ceiling`, or its rises are sure to cost more than
    `spare` in all. Gives the amount staffed."""
    nodes, more, left = market.nodes[period], work > 0, abs(work)
    for _ in range(_MOST_PIVOTS if left > NOISE else 0):
        step, blocked = _room(market, period, need, more, left)
        _push(market, period, need, step if more else -step)
        left -= step
        if left <= NOISE:
            break
        if nodes[blocked].parent == ROOT and more:
            nodes[blocked].tier += 1
        price = nodes[need].price
        if not _reattach(market, period, blocked, more):
            break
        spare -= left * (nodes[need].price - price)
        if nodes[need].price > ceiling or spare < 0:
            return abs(work) - left
    return abs(work)


@inner
def _note(market: Market, period: int, at: int) -> None:
    books = market.books[0]
    books.effort += 1
    if not market.nodes[period, at].listed:
        market.nodes[period, at].listed = 1
        market.changed[books.changes, 0], market.changed[books.changes, 1] = period, at
        books.changes += 1


@inner
def _room(market: Market, period: int, need: int, more: bool, most: float) -> tuple[float, int]:
    """How far the need's demand can move before a flow or the root's tier runs out, and where it does."""
    nodes = market.nodes[period]
    at, blocked, price = need, need, nodes[need].price
    while nodes[at].parent != ROOT:
        node = nodes[at]
        if (at >= market.needs) == more:
            room = node.flow * nodes[min(at, node.parent)].price / price
            if room < most:
                most, blocked = room, at
        at = node.parent
    root = nodes[at]
    low, high = (root.room, root.all) if root.tier else (0.0, root.room)
    room = (high - root.used if more else root.used - low) * root.price / price
    if room < most:
        most, blocked = room, at
    return max(most, 0.0), blocked


@inner
def _push(market: Market, period: int, need: int, work: float) -> None:
    """Prices in a tree are in the ratio of its gains, so the same money moves all along the path."""
    nodes, at = market.nodes[period], need
    money = work * nodes[need].price
    while nodes[at].parent != ROOT:
        node = nodes[at]
        _note(market, period, at)
        node.flow += (money if at < market.needs else -money) / nodes[min(at, node.parent)].price
        at = node.parent
    _note(market, period, at)
    nodes[at].used += money / nodes[at].price
    market.books[0].cost += money
    if at < market.needs and nodes[at].tier:
        market.books[0].short += money


@inner
def _reattach(market: Market, period: int, top: int, rising: bool) -> bool:
    """Cut off the tree under `top`, and move its prices until it has a root of its own or joins another."""
    nodes = market.nodes[period]
    size = _gather(market, period, top)
    factor, joint, parent = _first_opening(market, period, size, rising)
    if joint == ROOT:
        nodes[top].parent = ROOT  # only rounding is left to give back
        return False
    for i in range(size):
        nodes[market.members[i]].price *= factor if rising else 1 / factor
    if parent == ROOT and not rising:
        nodes[joint].tier -= 1
    nodes[top].parent, flow = ROOT, 0.0
    while joint != ROOT:
        node = nodes[joint]
        above, carried = node.parent, node.flow
        node.parent, node.flow = parent, flow
        parent, flow, joint = joint, carried, above
    return True


@inner
def _gather(market: Market, period: int, top: int) -> int:
    nodes, books = market.nodes[period], market.books[0]
    books.stamp += 1
    market.members[0], size, seen = top, 1, 0
    while seen < size:
        at = market.members[seen]
        _note(market, period, at)
        nodes[at].mark = books.stamp
        seen += 1
        for link in range(market.first_link[at], market.first_link[at + 1]):
            if nodes[market.neighbour[link]].parent == at:
                market.members[size] = market.neighbour[link]
                size += 1
    return size


@inner
def _first_opening(market: Market, period: int, size: int, rising: bool) -> tuple[float, int, int]:
    """The least change of price at which a member reaches its next tier, or ties with an outside node."""
    nodes, stamp = market.nodes[period], market.books[0].stamp
    least, joint, parent = np.inf, ROOT, ROOT
    for i in range(size):
        at = market.members[i]
        node = nodes[at]
        tier = node.tier if rising else node.tier - 1
        if 0 <= tier <= 1:
            rate = node.dear if tier else node.cheap
            factor = rate / node.price if rising else node.price / rate
            if factor < least:
                least, joint, parent = factor, at, ROOT
        if (at < market.needs) != rising:
            continue
        for link in range(market.first_link[at], market.first_link[at + 1]):
            other = nodes[market.neighbour[link]]
            if other.mark != stamp:
                time, work = (other.price, node.price) if rising else (node.price, other.price)
                work *= market.efficiency[period, link]
                if time < least * work:
                    least, joint, parent = time / work, at, market.neighbour[link]
    return least, joint, parent
