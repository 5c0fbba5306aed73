"""The compiled loops of the primal generalized network simplex.

A basis gives every node one arc, whose other end is the node's parent. From any node the parents lead into
a cycle, most often a loop, so the basis is a forest of trees that each hang from one. Arcs 2i and 2i + 1
are the loops of node i: the first takes up a surplus, and the second makes up for a shortage.
"""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from app.solve.arrays import Floats, Ints
from app.solve.backends.jit.compiler import compiled

Table = NDArray[Any]
ARC = np.dtype([("tail", np.int32), ("head", np.int32), ("gain", np.float64), ("cost", np.float64)])
# A unit of `flow` on a node's `arc` takes `own` from the node and `far` from its parent.
# `shift` is what that flow loses for each unit on the entering arc; `seen` says which of its ends lead here.
NODE = np.dtype(
    [(name, np.int32) for name in ("arc", "parent", "child", "before", "after", "seen")]
    + [(name, np.float64) for name in ("own", "far", "flow", "shift")]
)
OPTIMAL, UNFINISHED, UNBOUNDED = range(3)

_wide = cast(Callable[[Any], int], np.int64)  # numba would compile a loop anew for each width of index
_NONE = -1
_FROM_TAIL, _FROM_HEAD = 1, 2
_NOISE = 1e-10
_LEAST_PIVOT = 1e-9
_LIST_SHARE, _PIVOTS_PER_CANDIDATE = 0.06, 0.1  # the thesis's settings of the candidate list rule


@compiled
def _set_arc(nodes: Table, arcs: Table, index: int, arc_index: int) -> None:
    """Give a node its arc, without touching the lists of children."""
    node, arc = nodes[index], arcs[arc_index]
    node.arc = arc_index
    if arc.tail == arc.head:
        node.parent, node.own, node.far = index, 1 - arc.gain, 0.0
    elif arc.tail == index:
        node.parent, node.own, node.far = arc.head, 1.0, -arc.gain
    else:
        node.parent, node.own, node.far = arc.tail, -arc.gain, 1.0


@compiled
def _add_to_parent(nodes: Table, index: int) -> None:
    node = nodes[index]
    parent = nodes[node.parent]
    node.before, node.after = _NONE, parent.child
    if parent.child != _NONE:
        nodes[parent.child].before = index
    parent.child = index


@compiled
def _remove_from_parent(nodes: Table, index: int) -> None:
    node = nodes[index]
    if node.before == _NONE:
        nodes[node.parent].child = node.after
    else:
        nodes[node.before].after = node.after
    if node.after != _NONE:
        nodes[node.after].before = node.before


@compiled
def _reprice(nodes: Table, arcs: Table, prices: Floats, stack: Ints, top: int, on_cycle: bool) -> None:
    """Set the prices of `top` and all below it, so that no basic arc has a reduced cost."""
    price, factor, index = 0.0, 1.0, top
    while True:
        node = nodes[index]
        price += factor * arcs[node.arc].cost / node.own
        factor *= -node.far / node.own
        index = node.parent
        if index == top or not on_cycle:
            break
    prices[top] = price / (1 - factor) if on_cycle else price + factor * prices[index]
    stack[0], height = top, 1
    while height:
        height -= 1
        parent = stack[height]
        index = nodes[parent].child
        while index != _NONE:
            node = nodes[index]
            if index != top:
                prices[index] = (arcs[node.arc].cost - node.far * prices[parent]) / node.own
                stack[height] = index
                height += 1
            index = node.after


@compiled
def _inflow(nodes: Table, arcs: Table, excess: Floats, top: int) -> float:
    """What a cycle brings round to `top`, or NaN if that takes a closed arc or a negative flow."""
    amount, factor, index = 0.0, 1.0, top
    while True:
        node = nodes[index]
        amount, factor = (amount + excess[index]) * -node.far / node.own, factor * -node.far / node.own
        index = node.parent
        if index == top:
            break
    inflow = amount = amount / (1 - factor)
    while True:
        node = nodes[index]
        flow = (amount + excess[index]) / node.own
        if flow < -_NOISE or arcs[node.arc].cost == np.inf:
            return np.nan
        amount, index = -node.far * flow, node.parent
        if index == top:
            return float(inflow)


@compiled
def _pass_up(nodes: Table, arcs: Table, excess: Floats, index: int) -> None:
    """Send a node's excess along its arc. If the arc cannot carry it, one of the node's loops takes over."""
    node = nodes[index]
    if excess[index] / node.own < -_NOISE or arcs[node.arc].cost == np.inf:
        _set_arc(nodes, arcs, index, 2 * index + (excess[index] < 0))
    node.flow = max(excess[index] / node.own, 0.0)
    excess[node.parent] -= node.far * node.flow


@compiled
def _restore(nodes: Table, arcs: Table, excess: Floats) -> None:
    """Make the basis feasible for new supplies, from the leaves up. `seen` counts children still to come."""
    for index in range(len(nodes)):
        _set_arc(nodes, arcs, index, _wide(nodes[index].arc))
        nodes[nodes[index].parent].seen += nodes[index].parent != index
    for first in range(len(nodes)):
        index = first
        while nodes[index].seen == 0:
            parent = nodes[index].parent
            _pass_up(nodes, arcs, excess, index)
            nodes[parent].seen -= 1
            nodes[index].seen = _NONE
            index = parent
    for top in range(len(nodes)):
        if nodes[top].seen == _NONE:
            continue
        inflow, index = _inflow(nodes, arcs, excess, top), top
        if np.isnan(inflow):
            index = nodes[top].parent
            _set_arc(nodes, arcs, top, 2 * top)
        else:
            excess[top] += inflow
        while nodes[index].seen != _NONE:
            parent, nodes[index].seen = nodes[index].parent, _NONE
            _pass_up(nodes, arcs, excess, index)
            index = parent


@compiled
def _reprice_all(nodes: Table, arcs: Table, prices: Floats, stack: Ints) -> None:
    for index in range(len(nodes)):
        nodes[index].child = _NONE
    for index in range(len(nodes)):
        _add_to_parent(nodes, index)
    for first in range(len(nodes)):
        index = first
        while nodes[index].seen == _NONE:
            nodes[index].seen = first
            index = nodes[index].parent
        on_new_cycle = nodes[index].seen == first
        if on_new_cycle:
            _reprice(nodes, arcs, prices, stack, index, on_new_cycle)
    for index in range(len(nodes)):
        nodes[index].seen = 0


@compiled
def _trace(nodes: Table, touched: Ints, count: int, index: int, amount: float, end: int) -> int:
    """Follow an amount that the entering arc takes from a node up to its cycle, and round that."""
    while not nodes[index].seen & end:
        node = nodes[index]
        if not node.seen:
            touched[count] = index
            count += 1
        node.seen |= end
        node.shift += amount / node.own
        amount, index = amount * -node.far / node.own, node.parent
    if amount:
        top, factor = index, 1.0
        for lap in range(2):
            while True:
                node = nodes[index]
                node.shift += lap * amount * factor / node.own
                factor, index = factor * -node.far / node.own, node.parent
                if index == top:
                    break
            factor = 1 / (1 - factor) if lap == 0 else 0.0
    return count


@compiled
def _pivot(nodes: Table, arcs: Table, prices: Floats, touched: Ints, entering: int, bland: bool) -> float:
    """Bring an arc into the basis and give its flow, which is infinite if nothing limits it.

    Of arcs whose flows reach 0 together, the steepest leaves or, with `bland`, the first (Bland's rule).
    """
    arc = arcs[entering]
    tail, head = _wide(arc.tail), _wide(arc.head)
    count = 0
    for end in range(_FROM_TAIL, _FROM_HEAD + 1):
        index, amount = (tail, 1.0) if end == _FROM_TAIL else (head, -arc.gain)
        count = _trace(nodes, touched, count, index, amount, end)
    step, leaving, rank = np.inf, _NONE, 0.0
    for place in range(count):
        node = nodes[touched[place]]
        if node.shift > _LEAST_PIVOT:
            room, its_rank = node.flow / node.shift, -float(node.arc) if bland else node.shift
            if room < step or (room == step and its_rank > rank):
                step, leaving, rank = room, touched[place], its_rank
    ends = nodes[leaving].seen
    for place in range(count):
        node = nodes[touched[place]]
        if leaving != _NONE:
            flow = node.flow - step * node.shift
            node.flow = flow if flow > _NOISE * _NOISE else 0.0
        node.shift, node.seen = 0.0, 0
    if leaving == _NONE:
        return step
    # The path from the entering arc to the leaving one turns round: each node takes its child's arc.
    top = index = tail if ends & _FROM_TAIL else head
    arc_index, flow = entering, step
    while True:
        node = nodes[index]
        parent, old_arc, old_flow = node.parent, node.arc, node.flow
        _remove_from_parent(nodes, index)
        _set_arc(nodes, arcs, index, arc_index)
        _add_to_parent(nodes, index)
        node.flow = flow
        if index == leaving:
            break
        index, arc_index, flow = parent, old_arc, old_flow
    _reprice(nodes, arcs, prices, touched, top, ends == _FROM_TAIL | _FROM_HEAD)
    return step


@compiled
def optimise(
    nodes: Table, arcs: Table, excess: Floats, prices: Floats, scratch: Ints, tolerance: float, most: int
) -> tuple[int, int]:
    """Solve from the basis in `nodes`, in about `most` pivots. Gives the status and the number of pivots.

    `excess` holds the supplies and is used up. `scratch` has a place for each node and each arc.
    """
    _restore(nodes, arcs, excess)
    touched, candidates = scratch[: len(nodes)], scratch[len(nodes) :]
    _reprice_all(nodes, arcs, prices, touched)
    longest = int(_LIST_SHARE * len(arcs)) + 1
    pivots = stalled = cursor = 0
    while pivots < most or stalled:
        bland = stalled > len(nodes)  # the basis may be cycling
        count, cursor = 0, 0 if bland else cursor
        for _ in range(len(arcs)):
            arc = arcs[cursor]
            if arc.cost - prices[arc.tail] + arc.gain * prices[arc.head] < -tolerance:
                candidates[count] = cursor
                count += 1
            cursor = cursor + 1 if cursor + 1 < len(arcs) else 0
            if count == (1 if bland else longest):
                break
        if not count:
            return OPTIMAL, pivots
        for _ in range(int(_PIVOTS_PER_CANDIDATE * longest) + 1):
            entering, steepest, kept = _NONE, 0.0, 0
            for place in range(count):
                arc = arcs[candidates[place]]
                reduced = arc.cost - prices[arc.tail] + arc.gain * prices[arc.head]
                if reduced < -tolerance:
                    candidates[kept] = candidates[place]
                    kept += 1
                    if reduced < steepest:
                        entering, steepest = candidates[place], reduced
            count = kept
            if not count:
                break
            step = _pivot(nodes, arcs, prices, touched, entering, bland)
            if step == np.inf:
                return UNBOUNDED, pivots
            pivots, stalled = pivots + 1, 0 if step else stalled + 1
            if stalled > most + len(arcs):
                return UNFINISHED, pivots
    return UNFINISHED, pivots
