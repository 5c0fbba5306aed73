"""The cheapest staffing of each period, kept up to date as demand changes a little at a time.

A period is a generalised flow from people to needs, with efficiencies as gains. Only nodes have costs, so an
optimal basis is a forest: each tree has one root that still has time (or outsourcing) to give at its price,
and that price fixes all others in the tree. Added demand flows from the root until an arc or the root runs
out; the prices of the cut-off subtree then rise until it finds a new source. That is a dual simplex step.
"""

from typing import NamedTuple, cast

import numpy as np

from app.solve.arrays import Floats, Ints, Table
from app.solve.backends.jit.compiler import inner

ROOT = -1
NO, YES = cast(list[bool], list(np.arange(2) > 0))  # numba compiles a function anew for each plain constant
NOISE = 1e-9
_MOST_PIVOTS = 200  # rounding could make degenerate pivots cycle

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


class PeriodFlow(NamedTuple):
    """The flow networks of all periods. Nodes are the needs and then the people.

    A node's `flow` is the work between it and its parent. The total `cost` includes `short`, the penalty for
    work that nobody can do. `effort` counts nodes visited.

    `cost` includes `short`, the price of the work that nobody can do. `effort` counts nodes visited.
    """

    needs: int
    nodes: Table  # period × node
    kept: Table  # the same, before the pending changes
    first_link: Ints  # by node, and one past the last
    neighbour: Ints  # by link
    efficiency: Floats  # period × link
    members: Ints  # scratch
    changed: Ints  # the (period, node) pairs in which `nodes` and `kept` may differ
    books: Table


@inner
def reset(flows: PeriodFlow) -> None:
    """Clear all demand, and price each need at its cheapest source."""
    books = flows.books[0]
    books.cost, books.short, books.stamp, books.changes = 0.0, 0.0, 0, 0
    for period in range(len(flows.nodes)):
        for at, node in enumerate(flows.nodes[period]):
            node.used, node.flow, node.pending, node.price = 0.0, 0.0, 0.0, node.cheap
            node.parent, node.tier, node.mark, node.listed = ROOT, 0, 0, 0
            _note(flows, period, at)
        for need in range(flows.needs):
            _reattach(flows, period, need, YES)


@inner
def end_trial(flows: PeriodFlow, keep: bool) -> None:
    """Commit the pending changes, or roll them back."""
    books = flows.books[0]
    source, target = (flows.nodes, flows.kept) if keep else (flows.kept, flows.nodes)
    for i in range(books.changes):
        period, at = flows.changed[i, 0], flows.changed[i, 1]
        source[period, at].listed = 0
        target[period, at] = source[period, at]
    if keep:
        books.kept_cost, books.kept_short = books.cost, books.short
    books.cost, books.short, books.changes = books.kept_cost, books.kept_short, 0


@inner
def add_demand(flows: PeriodFlow, period: int, need: int, work: float) -> None:
    """Record a change in demand. `release` and `fill` then staff it."""
    _note(flows, period, need)
    flows.nodes[period, need].pending += work


@inner
def estimate(flows: PeriodFlow) -> float:
    """A lower bound on the cost with the pending demand, from the current prices: cost is convex."""
    cost: float = flows.books[0].cost
    for i in range(flows.books[0].changes):
        node = flows.nodes[flows.changed[i, 0], flows.changed[i, 1]]
        cost += node.price * node.pending
    return cost


@inner
def release(flows: PeriodFlow) -> None:
    """Free the staff wherever demand has fallen."""
    for i in range(flows.books[0].changes):
        period, need = flows.changed[i, 0], flows.changed[i, 1]
        node = flows.nodes[period, need]
        if node.pending < NOISE:
            supply(flows, period, need, node.pending, np.inf, np.inf)
            node.pending = 0.0


@inner
def fill(flows: PeriodFlow, most: float) -> bool:
    """Staff the demand that has risen, but give up as soon as the cost is sure to pass `most`."""
    for i in range(flows.books[0].changes):
        period, need = flows.changed[i, 0], flows.changed[i, 1]
        node = flows.nodes[period, need]
        if node.pending > 0:
            spare = most - estimate(flows) if most < np.inf else most
            if spare < 0 or supply(flows, period, need, node.pending, np.inf, spare) < node.pending:
                return False
            node.pending = 0.0
    return True


@inner
def supply(flows: PeriodFlow, period: int, need: int, work: float, ceiling: float, spare: float) -> float:
    """Staff more work (or less), and return the amount staffed.

    It stops early once the price passes `ceiling`, or price rises are sure to cost more than `spare`.
    """
    nodes, more, left = flows.nodes[period], work > 0, abs(work)
    for _ in range(_MOST_PIVOTS if left > NOISE else 0):
        step, blocked = _room(flows, period, need, more, left)
        _push(flows, period, need, step if more else -step)
        left -= step
        if left <= NOISE:
            break
        if nodes[blocked].parent == ROOT and more:
            nodes[blocked].tier += 1
        price = nodes[need].price
        if not _reattach(flows, period, blocked, more):
            break
        spare -= left * (nodes[need].price - price)
        if nodes[need].price > ceiling or spare < 0:
            return abs(work) - left
    return abs(work)


@inner
def _note(flows: PeriodFlow, period: int, at: int) -> None:
    books = flows.books[0]
    books.effort += 1
    if not flows.nodes[period, at].listed:
        flows.nodes[period, at].listed = 1
        flows.changed[books.changes, 0], flows.changed[books.changes, 1] = period, at
        books.changes += 1


@inner
def _room(flows: PeriodFlow, period: int, need: int, more: bool, most: float) -> tuple[float, int]:
    """How far the need's demand can move before a flow or the root's tier runs out, and where it does."""
    nodes = flows.nodes[period]
    at, blocked, price = need, need, nodes[need].price
    while nodes[at].parent != ROOT:
        node = nodes[at]
        if (at >= flows.needs) == more:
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
def _push(flows: PeriodFlow, period: int, need: int, work: float) -> None:
    """Prices in a tree are in the ratio of its gains, so the same money moves all along the path."""
    nodes, at = flows.nodes[period], need
    money = work * nodes[need].price
    while nodes[at].parent != ROOT:
        node = nodes[at]
        _note(flows, period, at)
        node.flow += (money if at < flows.needs else -money) / nodes[min(at, node.parent)].price
        at = node.parent
    _note(flows, period, at)
    nodes[at].used += money / nodes[at].price
    flows.books[0].cost += money
    if at < flows.needs and nodes[at].tier:
        flows.books[0].short += money


@inner
def _reattach(flows: PeriodFlow, period: int, top: int, rising: bool) -> bool:
    """Cut off the tree under `top`, and move its prices until it has a root of its own or joins another."""
    nodes = flows.nodes[period]
    size = _gather(flows, period, top)
    factor, joint, parent = _ratio_test(flows, period, size, rising)
    if joint == ROOT:
        nodes[top].parent = ROOT  # only rounding is left to give back
        return False
    for i in range(size):
        nodes[flows.members[i]].price *= factor if rising else 1 / factor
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
def _gather(flows: PeriodFlow, period: int, top: int) -> int:
    nodes, books = flows.nodes[period], flows.books[0]
    books.stamp += 1
    flows.members[0], size, seen = top, 1, 0
    while seen < size:
        at = flows.members[seen]
        _note(flows, period, at)
        nodes[at].mark = books.stamp
        seen += 1
        for link in range(flows.first_link[at], flows.first_link[at + 1]):
            if nodes[flows.neighbour[link]].parent == at:
                flows.members[size] = flows.neighbour[link]
                size += 1
    return size


@inner
def _ratio_test(flows: PeriodFlow, period: int, size: int, rising: bool) -> tuple[float, int, int]:
    """The least price change at which a member reaches its next tier, or ties with an outside node."""
    nodes, stamp = flows.nodes[period], flows.books[0].stamp
    least, joint, parent = np.inf, ROOT, ROOT
    for i in range(size):
        at = flows.members[i]
        node = nodes[at]
        tier = node.tier if rising else node.tier - 1
        if 0 <= tier <= 1:
            rate = node.dear if tier else node.cheap
            factor = rate / node.price if rising else node.price / rate
            if factor < least:
                least, joint, parent = factor, at, ROOT
        if (at < flows.needs) != rising:
            continue
        for link in range(flows.first_link[at], flows.first_link[at + 1]):
            other = nodes[flows.neighbour[link]]
            if other.mark != stamp:
                time, work = (other.price, node.price) if rising else (node.price, other.price)
                work *= flows.efficiency[period, link]
                if time < least * work:
                    least, joint, parent = time / work, at, flows.neighbour[link]
    return least, joint, parent
