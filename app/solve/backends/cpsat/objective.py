"""The measures, as the score to maximise and as limits."""

import math
from collections.abc import Callable, Mapping
from itertools import pairwise

from ortools.sat.python.cp_model import IntVar

from app.model.plan import MEASURES, SIGN, Measure, Plan
from app.solve.arrays import Floats
from app.solve.backends.cpsat.moments import Moment
from app.solve.backends.cpsat.sums import Terms, at_most, down, maximise, times, up
from app.solve.backends.cpsat.variables import Hints, Variables
from app.solve.problem import Event

_WHOLE = 10**8  # a discount of 1, in whole numbers
_CHORD = 0.005  # over this much decay, a chord is within 3 millionths of the exponential
_MOST_CHORDS = 150


class Objective:
    """Only the measures that the goal weighs or a limit binds enter the model.

    `growth` is a constant here: an upper bound on any plan's growth.
    `bookings` adds their count to the model, where people work.
    """

    def __init__(
        self,
        variables: Variables,
        costs: Mapping[str, Terms],
        limits: Mapping[Measure, float],
        growth: float = 0,
        bookings: Callable[[], Terms] = list,
    ) -> None:
        self._variables = variables
        self.last_end: IntVar | None = None  # the plan's duration in ticks, if the model has it
        model, goal = variables.model, variables.workspace.goal
        builders = {
            "value": self._value,
            "cost": lambda: [term for terms in costs.values() for term in terms],
            "growth": lambda: [(growth, model.new_constant(1))],
            "duration": self._duration,
            "bookings": bookings,
        }
        score: Terms = []
        for name in MEASURES:
            if (weight := getattr(goal, name)) or name in limits:
                terms = builders[name]()
                score += times(SIGN[name] * weight, terms)
                if name in limits:
                    at_most(model, times(-SIGN[name], terms), -SIGN[name] * limits[name])
        self.scale = maximise(model, score)
        # Whether the duration is all that can change the score.
        self.is_duration = all(each is self.last_end or each.domain.size() == 1 for _, each in score)

    def hints(self, plan: Plan) -> Hints:
        if self.last_end is not None:
            last = down(max((span.end for span in plan.tasks), default=0) * self._variables.ticks)
            yield self.last_end, min(last, self.last_end.domain.max())

    def _duration(self) -> Terms:
        variables = self._variables
        outermost = variables.problem.timing.outermost
        ends = [
            variables.spans[task][1]
            for each in variables.projects
            for task in outermost(Event.of(each, True))
        ]
        self.last_end = variables.model.new_int_var(0, max((end.latest for end in ends), default=0), "")
        for end in ends:
            variables.model.add(self.last_end >= end.time).only_enforce_if(end.chosen)
        return [(1 / variables.ticks, self.last_end)]

    def _value(self) -> Terms:
        variables, worth = self._variables, self._variables.problem.worth
        terms: Terms = []
        for project in variables.projects:
            number = variables.problem.project_index[project.id]
            if not worth.dated[number]:
                terms.append((worth.value[number, 0], variables.chosen[project.id]))
                continue
            end = variables.moment(Event.of(project, end=True))
            if worth.decay and variables.ticks > 1:
                terms += times(worth.nominal[number], self._by_chords(end))
                terms += self._by_steps(end, worth.stepwise(number))
            else:
                terms += self._by_steps(end, worth.value[number])
        return terms

    def _by_steps(self, end: Moment, worth: Floats) -> Terms:
        """The worth at the latest end, and what each period sooner adds to it."""
        ticks = self._variables.ticks
        periods = range(math.ceil(end.earliest / ticks), math.ceil(end.latest / ticks) + 1)
        terms = [(float(worth[periods[-1]]), end.chosen)]
        for period in periods[:-1]:
            if gain := float(worth[period] - worth[period + 1]):
                terms.append((gain, end.by(period) if ticks == 1 else self._no_later(end, period * ticks)))
        return terms

    def _no_later(self, end: Moment, tick: int) -> IntVar:
        model = self._variables.model
        step = model.new_bool_var("")
        model.add_implication(step, end.chosen)
        model.add(end.time <= tick).only_enforce_if(step)
        model.add(end.time > tick).only_enforce_if(~step, end.chosen)
        return step

    def _by_chords(self, end: Moment) -> Terms:
        """Bound the discount from above piecewise linearly: an exponential lies below its chords."""
        model, ticks = self._variables.model, self._variables.ticks
        per_tick = self._variables.problem.worth.decay / ticks
        model.check_time()
        width = end.latest - end.earliest
        count = max(min(math.ceil(per_tick * width / _CHORD), _MOST_CHORDS, width), 1)
        knots = [end.earliest + width * i // count for i in range(count + 1)]
        height = {knot: up(_WHOLE * math.exp(-per_tick * knot)) for knot in knots}
        discount = model.new_int_var(0, height[knots[0]], "")
        model.add(discount == 0).only_enforce_if(~end.chosen)
        reached = [model.new_constant(0), *(self._no_later(end, knot) for knot in knots[1:-1]), end.chosen]
        for (left, right), (before, within) in zip(pairwise(knots), pairwise(reached), strict=True):
            run, fall = right - left, height[left] - height[right]
            chord = run * (height[left] + 1) - fall * (end.time - left)
            model.add(run * discount <= chord).only_enforce_if(~before, within)
            model.add(discount <= height[left]).only_enforce_if(~before)
        return [(1 / _WHOLE, discount)]
