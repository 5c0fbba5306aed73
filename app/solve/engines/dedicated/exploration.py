"""Annealing for a front: first toward each extreme, then from its members in random directions."""

import numpy as np

from app.model.plan import MEASURES, Plan
from app.solve.arrays import Floats
from app.solve.backends.jit.annealing import cooling
from app.solve.engines.dedicated.annealing import TUNING, Chain
from app.solve.engines.dedicated.front_sampling import FrontSampler
from app.solve.engines.dedicated.genes import genes_of
from app.solve.engines.dedicated.improvement import floors
from app.solve.engines.dedicated.tables import Layout

_STEPS_PER_JOB = 250  # for each job, in one round


def explore(chain: Chain, layout: Layout, seeds: list[Plan], sampler: FrontSampler) -> None:
    """Fill the chain's pool. `seeds` are plans to start from, and another thread may add to them."""
    search, pool = chain.search, chain.pool
    genes = genes_of(layout, search.start or Plan())
    for count in search.iterations():
        if chain.should_stop() or chain.exhausted:
            return
        weights, lowest, member = _direction(chain, count)
        if seeds:
            genes = genes_of(layout, seeds.pop())
        elif member is not None:
            genes = pool.genes[member].copy()
        acceptance = float(chain.random.choice([0.01, 0.03, 0.1]))
        steps = _STEPS_PER_JOB * len(layout.jobs) if count else _STEPS_PER_JOB * len(layout.jobs) // 10
        for chunk, state in cooling(
            search.stop.until(chain.should_stop), steps, chain.step_cost, acceptance, TUNING.last_acceptance
        ):
            chain.advance(genes, weights, lowest, chunk, state)
        sampler.preview(pool)


def _direction(chain: Chain, count: int) -> tuple[Floats, Floats, int | None]:
    """Weights and floors by measure, and the member to start from."""
    pool, random, lowest = chain.pool, chain.random, floors(chain.search)
    axes = len(pool.axes)
    if not pool.size:
        return pool.axes[count % axes], lowest, None
    points = pool.points[: pool.size]
    ranges = np.ptp(points, axis=0)
    ranges = np.where(ranges > 1e-9, ranges, np.maximum(np.abs(points[0]), 1))
    if count < 3 * axes or random.random() < 0.1:
        shares = np.eye(axes)[count % axes] + 1e-3
        return shares / ranges @ pool.axes, lowest, int((points @ (shares / ranges)).argmax())
    # Weights alone reach only the convex parts of a front; floors near a member reach the rest.
    shares, member = random.dirichlet(np.full(axes, 0.7)) + 1e-3, int(random.integers(pool.size))
    for axis in np.flatnonzero(random.random(axes) < 0.6):
        if axis != shares.argmax():
            floor = min(points[member, axis] + random.normal(0, 0.03) * ranges[axis], points[:, axis].max())
            measure = MEASURES.index(chain.search.front[axis])
            lowest[measure] = max(lowest[measure], floor)
    return shares / ranges @ pool.axes, lowest, member
