"""Annealing along a front: first toward each extreme, then from its members in random directions."""

import numpy as np

from app.model.plan import MEASURES, Plan
from app.solve.arrays import Floats
from app.solve.backends.jit.annealing import cooling
from app.solve.engines.dedicated.annealing import COLD, Walker
from app.solve.engines.dedicated.front_sampling import Showcase
from app.solve.engines.dedicated.genes import genes_of
from app.solve.engines.dedicated.improvement import floors
from app.solve.engines.dedicated.tables import Layout

_STEPS = 250  # for each job, in one round


def explore(walker: Walker, layout: Layout, seeds: list[Plan], showcase: Showcase) -> None:
    """Fill the walker's pool. `seeds` are plans to start from, and another thread may add to them."""
    search, pool = walker.search, walker.pool
    genes = genes_of(layout, search.start or Plan())
    for count in search.iterations():
        if walker.over() or walker.exhausted:
            return
        weights, lowest, member = _direction(walker, count)
        if seeds:
            genes = genes_of(layout, seeds.pop())
        elif member is not None:
            genes = pool.genes[member].copy()
        heat = float(walker.random.choice([0.01, 0.03, 0.1]))
        steps = _STEPS * len(layout.jobs) if count else _STEPS * len(layout.jobs) // 10
        for chunk, state in cooling(search.stop.until(walker.over), steps, walker.size, heat, COLD):
            walker.advance(genes, weights, lowest, chunk, state)
        showcase.preview(pool)


def _direction(walker: Walker, count: int) -> tuple[Floats, Floats, int | None]:
    """Weights and floors by measure, and the member to start from."""
    pool, random, lowest = walker.pool, walker.random, floors(walker.search)
    axes = len(pool.axes)
    if not pool.size:
        return pool.axes[count % axes], lowest, None
    points = pool.points[: pool.size]
    ranges = np.ptp(points, axis=0)
    ranges = np.where(ranges > 1e-9, ranges, np.maximum(np.abs(points[0]), 1))
    if count < 3 * axes or random.random() < 0.1:
        shares = np.eye(axes)[count % axes] + 1e-3
        return shares / ranges @ pool.axes, lowest, int((points @ (shares / ranges)).argmax())
    # Weights alone reach only a front's bulges; floors near a member reach its hollows too.
    shares, member = random.dirichlet(np.full(axes, 0.7)) + 1e-3, int(random.integers(pool.size))
    for axis in np.flatnonzero(random.random(axes) < 0.6):
        if axis != shares.argmax():
            floor = min(points[member, axis] + random.normal(0, 0.03) * ranges[axis], points[:, axis].max())
            measure = MEASURES.index(walker.search.front[axis])
            lowest[measure] = max(lowest[measure], floor)
    return shares / ranges @ pool.axes, lowest, member
