import numpy as np
import pytest

from app.solve.methods.papers.network.simplex import Network, Simplex
from benchmarks.papers.simplex import HighsFlow


def network(arcs, surplus_cost, shortage_cost):
    """Each arc is (tail, head, gain, cost)."""
    tail, head, gain, cost = np.array(arcs, dtype=float).T
    loops = np.array([surplus_cost, shortage_cost], dtype=float)
    return Network(tail.astype(int), head.astype(int), gain, cost, *loops)


def random_network(random, degenerate):
    """A degenerate one has few different numbers, so ties, empty basic arcs and cycles of gain 1 abound."""
    nodes = int(random.integers(2, 40))
    arcs = int(random.integers(1, 6 * nodes))
    tail = random.integers(nodes, size=arcs)
    head = (tail + random.integers(1, nodes, size=arcs)) % nodes
    if degenerate:
        gain, cost = random.choice([0.5, 1, 1, 1, 2], arcs), random.choice([0.0, 0, 1, 2], arcs)
        return Network(tail, head, gain, cost, random.choice([0.0, 5], nodes), np.full(nodes, 50.0))
    gain, cost = random.uniform(0.3, 1.7, arcs), random.uniform(0, 10, arcs)
    return Network(tail, head, gain, cost, random.uniform(0, 20, nodes), random.uniform(20, 200, nodes))


def random_supply(random, nodes, degenerate):
    return random.choice([-1.0, 0, 0, 0, 1], nodes) if degenerate else random.normal(0, 10, nodes)


def test_time_goes_where_it_saves_most_and_the_rest_is_bought():
    # Node 0 has 10 days. Each costs 1, and gives 0.5 of a skill sold at 8 or 1.25 of one sold at 4.
    staff = network([(0, 1, 0.5, 1), (0, 2, 1.25, 1)], [0, 0, 0], [99, 8, 4])
    flow = Simplex(staff).solve(np.array([10.0, -4, -5]))
    assert flow.carried == pytest.approx([6, 4])
    assert flow.shortage == pytest.approx([0, 1, 0])
    assert flow.cost == pytest.approx(10 + 8)


def test_a_cycle_that_gains_makes_up_a_shortage():
    flow = Simplex(network([(0, 1, 2, 1), (1, 0, 1, 1)], [0, 0], [99, 99])).solve(np.array([-3.0, 0]))
    assert flow.carried == pytest.approx([3, 6])


def test_a_cycle_that_earns_without_limit_is_reported():
    with pytest.raises(ValueError, match="without limit"):
        Simplex(network([(0, 1, 1, -2), (1, 0, 1, 1)], [0, 0], [9, 9])).solve(np.zeros(2))


@pytest.mark.parametrize("degenerate", [False, True])
def test_it_agrees_with_highs_as_supplies_change_and_arcs_close(degenerate):
    for seed in range(150):
        random = np.random.default_rng(seed)
        graph = random_network(random, degenerate)
        nodes, arcs = len(graph.surplus_cost), np.arange(len(graph.cost))
        simplex, highs = Simplex(graph), HighsFlow(graph)
        for turn in range(4):
            supply = random_supply(random, nodes, degenerate)
            simplex.cost[:] = np.where(closed := random.random(len(arcs)) < turn / 10, np.inf, graph.cost)
            flow = simplex.solve(supply)
            assert flow.cost == pytest.approx(highs.cost(supply, arcs, closed), rel=1e-7, abs=1e-7), seed
            sent = np.bincount(graph.tail, flow.carried, nodes)
            received = np.bincount(graph.head, graph.gain * flow.carried, nodes)
            assert sent - received + flow.surplus - flow.shortage == pytest.approx(supply, abs=1e-7), seed
            assert not flow.carried[closed].any()


def test_a_small_change_takes_fewer_pivots_from_the_last_basis():
    random = np.random.default_rng(1)
    graph = random_network(random, degenerate=False)
    supply = random_supply(random, len(graph.surplus_cost), degenerate=False)
    simplex = Simplex(graph)
    simplex.solve(supply)
    cold = simplex.pivots
    supply[0] += 1
    simplex.solve(supply)
    assert simplex.pivots - cold < cold / 4
