"""The weighted ideal point of Chen et al., equations (21) to (23), which orders a front."""

from collections.abc import Mapping, Sequence

import numpy as np

from app.model.plan import SIGN, Measure, Measures, Plan


def closeness(points: Sequence[Measures], weights: Mapping[Measure, float]) -> list[float]:
    """How near each point is to the ideal one, from 0 to 1. Higher is better."""
    to_ideal, to_worst = np.zeros(len(points)), np.zeros(len(points))
    for name, weight in weights.items() if points else ():
        figures = np.array([point[name] for point in points], dtype=float)
        if figures.min() <= 0:  # the formula divides by the figures
            figures = 1 + (figures - figures.min()) / (np.ptp(figures) or 1)
        merit = figures if SIGN[name] > 0 else 1 / figures
        to_ideal += weight * merit / merit.max()
        to_worst += weight * merit.min() / merit
    return [near / (near + far) if near else 0.5 for near, far in zip(to_ideal, to_worst, strict=True)]


def rank(plans: Sequence[Plan], weights: Mapping[Measure, float]) -> list[Plan]:
    """The plans, best first."""
    nearness = closeness([plan.measures for plan in plans], weights)
    return [plans[i] for i in sorted(range(len(plans)), key=lambda i: -nearness[i])]
