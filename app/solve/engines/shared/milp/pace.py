"""Linearisations of the learning curves. Where nobody learns, each of them is exact."""

from dataclasses import dataclass

import numpy as np

from app.solve.arrays import Floats
from app.solve.problem import Supply
from app.solve.problem.curves import USELESS, Course, Curves


@dataclass(frozen=True)
class Pace:
    """A linear model of how fast people work and how much they learn.

    `unit_time` is the time that a unit of work takes, by holding and period. A holding's final efficiency is
    `final` plus `gain` for each unit of work.
    """

    unit_time: Floats
    final: Floats
    gain: Floats

    @classmethod
    def steady(cls, efficiency: Floats) -> "Pace":
        """Given efficiencies, by holding and period, that work does not change."""
        return cls(_inverse(efficiency), efficiency[:, -1], np.zeros_like(efficiency))

    @classmethod
    def along(cls, course: Course) -> "Pace":
        """The efficiencies that some work leads to, and the tangent of its growth."""
        gain = course.final_by_work
        return cls(course.unit_time, course.final - (gain * course.work).sum(axis=1), gain)

    @classmethod
    def unpractised(cls, curves: Curves) -> "Pace":
        """As if nobody had practised yet. True work never takes longer."""
        return cls.along(curves.follow(np.zeros_like(curves.forgetting)))

    @classmethod
    def initial(cls, curves: Curves) -> "Pace":
        """The approximation of Gutjahr et al.: first efficiencies throughout, and growth on their tangent."""
        slope, unit_time = curves.efficiency(curves.score)[1], _inverse(curves.initial)
        practice = np.where(curves.by_work, 1, curves.rate * np.nan_to_num(unit_time, posinf=0))
        every_period = np.ones_like(curves.forgetting)
        final = curves.initial - slope * curves.forgetting.sum(axis=1)
        return cls(unit_time[:, None] * every_period, final, (slope * practice)[:, None] * every_period)

    @classmethod
    def optimistic(cls, curves: Curves, supply: Supply) -> "Pace":
        """Faster work and more growth than any plan can have, so that a bound on it holds for them all."""
        time = (supply.capacity + supply.overtime)[supply.holder]
        most = curves.ceiling(time)
        best, idle = curves.follow(most), curves.follow(np.zeros_like(most))
        # A unit of work is more practice the slower it is done, but never more than all the time there is.
        slowest = np.minimum(idle.unit_time, 1 / USELESS)
        practice = np.where(curves.by_work[:, None], 1, curves.rate[:, None] * slowest)
        most_practice = np.where(curves.by_work, most.sum(axis=1), curves.rate * time.sum(axis=1))
        return cls(best.unit_time, idle.final, curves.steepest_chord(most_practice)[:, None] * practice)


def _inverse(efficiency: Floats) -> Floats:
    return np.where(efficiency > USELESS, 1 / np.maximum(efficiency, USELESS), np.inf)
