"""The learning curves of all holdings at once, with their slopes. Tables are holding × period."""

from dataclasses import dataclass

import numpy as np

from app.model.base import expand
from app.model.learning import Exponential, Linear, Logistic
from app.model.workspace import Workspace
from app.solve.arrays import Floats

USELESS = 1e-9  # an efficiency at which nobody is given work


@dataclass(frozen=True)
class Course:
    """Where some work leads, and how that would change with a little more."""

    work: Floats
    unit_time: Floats  # infinite where the person cannot work
    final: Floats  # by holding: the efficiency at the end
    time_by_score: Floats  # slope of the unit time in the score at the period's start
    time_by_work: Floats  # and in the period's own work
    score_by_score: Floats  # slope of the next score in this one
    score_by_work: Floats
    final_by_score: Floats

    @property
    def final_by_work(self) -> Floats:
        carried = np.ones_like(self.work)
        carried[:, :-1] = np.cumprod(self.score_by_score[:, :0:-1], axis=1)[:, ::-1]
        return self.final_by_score[:, None] * carried * self.score_by_work


class Curves:
    def __init__(self, workspace: Workspace) -> None:
        holdings = list(workspace.holdings.values())
        curves = [holding.curve for holding in holdings]

        def parameter(name: str, default: float) -> Floats:
            return np.array([getattr(curve, name, default) for curve in curves], dtype=float)

        self.logistic, self.linear, self.by_work = (
            np.array([isinstance(curve, kind) for curve in curves], dtype=bool)
            for kind in (Logistic, Linear, Exponential)
        )
        self.learns = self.logistic | self.linear | self.by_work
        self.initial = np.array([holding.efficiency for holding in holdings], dtype=float)
        self.score = np.array([holding.score for holding in holdings], dtype=float)
        self.rate = parameter("rate", 0)
        self.a, self.b = parameter("a", 1), parameter("b", 1)
        self.low, self.high = parameter("low", 0), parameter("high", 1)
        fading = [expand(getattr(curve, "forgetting", 0), workspace.periods) for curve in curves]
        self.forgetting = np.array(fading, dtype=float).reshape(-1, workspace.periods)

    def efficiency(self, score: Floats) -> tuple[Floats, Floats]:
        """Each holding's efficiency at a score, and its slope there."""
        fall = self._fall(score)
        logistic, exponential = 1 / (1 + fall), 1 / np.maximum(fall + self.b, 1e-100)
        width = self.high - self.low
        line = (score - self.low) / width
        value = np.where(self.logistic, logistic, np.where(self.by_work, exponential, line.clip(0, 1)))
        bent = np.where(self.logistic, self.b, self.rate) * fall * value * value
        slope = np.where(self.linear, ((line >= 0) & (line < 1)) / width, bent)
        return np.where(self.learns, value, self.initial), slope * self.learns

    def follow(self, work: Floats) -> Course:
        """Replay some work on the true curves."""
        unit_time, by_score, by_work, carry, gain = (np.zeros_like(work) for _ in range(5))
        score = self.score
        for at, done in enumerate(work.T):
            efficiency, slope = self.efficiency(score)
            able = efficiency > USELESS
            pace = able / np.maximum(efficiency, USELESS)
            unit_time[:, at], by_score[:, at] = np.where(able, pace, np.inf), -slope * pace * pace
            score = score - self.forgetting[:, at]
            if (rows := self.by_work).any():
                for table, figures in zip(
                    (unit_time, by_score, by_work), self._mean(score, done), strict=True
                ):
                    table[rows, at] = figures[rows]
            gain[:, at] = np.where(self.by_work, 1, self.rate * pace)
            carry[:, at] = np.where(self.by_work, 1, 1 + self.rate * done * by_score[:, at])
            score = score + gain[:, at] * done
        final, slope = self.efficiency(score)
        return Course(work, unit_time, final, by_score, by_work, carry, gain, slope)

    def ceiling(self, time: Floats) -> Floats:
        """The most work that fits in this time, if all of it always goes to the one skill."""
        work, score = np.zeros_like(time), self.score
        for at, spent in enumerate(time.T):
            work[:, at] = spent * self.efficiency(score)[0]
            score = score - self.forgetting[:, at]
            if self.by_work.any():
                work[self.by_work, at] = self._work_in(score, spent)[self.by_work]
            score = score + np.where(self.by_work, work[:, at], self.rate * spent)
        return work

    def steepest_chord(self, practice: Floats) -> Floats:
        """The most final efficiency that a unit of score adds, on average, for any practice up to this."""
        idle = self.score - self.forgetting.sum(axis=1)
        base, first_slope = self.efficiency(idle)

        def chord(length: Floats) -> Floats:
            return (self.efficiency(idle + length)[0] - base) / length

        # Each curve bends up and then down, so its chords steepen until they overtake its slope.
        low, high = np.full_like(idle, 1e-6), np.maximum(practice, 1e-6)
        for _ in range(40):
            middle = (low + high) / 2
            steepening = self.efficiency(idle + middle)[1] >= chord(middle)
            low, high = np.where(steepening, middle, low), np.where(steepening, high, middle)
        return np.maximum(first_slope, np.maximum(chord(low), chord(high)))

    def _fall(self, score: Floats) -> Floats:
        return self.a * np.exp(np.clip(-np.where(self.logistic, self.b, self.rate) * score, -200, 200))

    def _mean(self, score: Floats, work: Floats) -> tuple[Floats, Floats, Floats]:
        """On the exponential curve: the mean unit time of some work, and its slopes in score and work."""
        fall, reach = self._fall(score), np.maximum(self.rate * work, 1e-12)
        mean = -np.expm1(-reach) / reach
        bend = np.where(reach < 1e-5, -0.5, (np.exp(-reach) - mean) / reach)
        unit_time = fall * mean + self.b
        able = unit_time < 1 / USELESS
        return (
            np.where(able, unit_time, np.inf),
            -self.rate * fall * mean * able,
            self.rate * fall * bend * able,
        )

    def _work_in(self, score: Floats, time: Floats) -> Floats:
        """On the exponential curve: a little more than the work that takes this time, by bisection."""
        low, high = np.zeros_like(time), time / np.maximum(self.b, 1e-4)
        for _ in range(32):
            middle = (low + high) / 2
            fits = np.minimum(self._mean(score, middle)[0], 1e100) * middle <= time
            low, high = np.where(fits, middle, low), np.where(fits, high, middle)
        return high
