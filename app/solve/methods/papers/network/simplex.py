"""A generalized network, and its cheapest flow."""

from dataclasses import dataclass

import numpy as np

from app.solve.arrays import Floats, Ints
from app.solve.core.stop import Stop
from app.solve.methods.papers.network import forest

_PIVOTS_BETWEEN_CHECKS = 20_000  # at the clock
_PRECISION = 1e-12  # of a reduced cost, as a share of the dearest arc


@dataclass(frozen=True)
class Network:
    """An arc takes any amount from its tail, at its cost a unit, and gives `gain` times that to its head.

    Any node may also be rid of a surplus, or have a shortage made up, at a finite cost for each unit. Those
    are the thesis's lossy and gainy loops; where they stand for nothing real, they cost a penalty.
    """

    tail: Ints
    head: Ints
    gain: Floats
    cost: Floats
    surplus_cost: Floats
    shortage_cost: Floats


@dataclass(frozen=True)
class Flow:
    """`carried` is by arc; `surplus` and `shortage` are by node."""

    carried: Floats
    surplus: Floats
    shortage: Floats
    cost: float


class Simplex:
    """Solves one network again and again, each time from the last basis.

    Between solves the supplies may change, and so may `cost`, by arc. An infinite cost closes an arc.
    """

    def __init__(self, network: Network) -> None:
        size = len(network.surplus_cost)
        owners = np.repeat(np.arange(size), 2)
        loop_costs = np.column_stack((network.surplus_cost, network.shortage_cost)).ravel()
        self._arcs = arcs = np.zeros(2 * size + len(network.tail), forest.ARC)
        arcs["tail"] = np.concatenate((owners, network.tail))
        arcs["head"] = np.concatenate((owners, network.head))
        arcs["gain"] = np.concatenate((np.tile([0.0, 2.0], size), network.gain))
        arcs["cost"] = np.concatenate((loop_costs, network.cost))
        self.cost: Floats = arcs["cost"][2 * size :]
        self.pivots = 0
        self._tolerance = _PRECISION * float(np.abs(arcs["cost"][np.isfinite(arcs["cost"])]).max(initial=0))
        self._nodes = np.zeros(size, forest.NODE)
        self._prices = np.zeros(size)
        self._scratch = np.zeros(size + len(arcs), dtype=np.int64)
        self.forget()

    def forget(self) -> None:
        """Start the next solve from loops alone."""
        self._nodes["arc"] = 2 * np.arange(len(self._nodes))

    def solve(self, supply: Floats, stop: Stop | None = None) -> Flow:
        """The cheapest flow, where a demand is a negative supply. If `stop` comes first, a dearer one."""
        nodes, arcs = self._nodes, self._arcs
        while True:
            status, pivots = forest.optimise(
                nodes,
                arcs,
                supply.copy(),
                self._prices,
                self._scratch,
                self._tolerance,
                _PIVOTS_BETWEEN_CHECKS,
            )
            self.pivots += pivots
            if status == forest.UNBOUNDED:
                raise ValueError("The network has a cycle that earns without limit.")
            if status == forest.OPTIMAL or (stop and stop.expired):
                break
        basic, loops = nodes["arc"], 2 * len(nodes)
        flow = np.zeros(len(arcs))
        flow[basic] = nodes["flow"]
        cost = float((arcs["cost"][basic] * nodes["flow"]).sum())
        return Flow(flow[loops:], flow[0:loops:2], flow[1:loops:2], cost)
