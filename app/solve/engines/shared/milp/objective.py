"""The measures, as sums of the variables."""

import numpy as np

from app.model.plan import Measure
from app.solve.backends.highs.program import ONE, Terms, total
from app.solve.engines.shared.milp.variables import Variables
from app.solve.problem import Event


def measures(variables: Variables) -> dict[Measure, Terms]:
    return {
        "value": _value(variables),
        "cost": variables.costs.total,
        "growth": _growth(variables),
        "duration": _duration(variables) if variables.timing.timed else [],
        "bookings": total(variables.bookings.booked.values()),
    }


def _value(variables: Variables) -> Terms:
    worth, timing = variables.problem.worth, variables.timing
    terms: Terms = []
    for number, project in zip(timing.numbers, timing.projects, strict=True):
        by_end = worth.value[number].tolist()
        if worth.dated[number]:
            end = timing.moment(Event.of(project, end=True))
            terms += [term for time in end.times for term in end.at(time, by_end[time])]
        else:
            terms.append((timing.selected[project.id], by_end[0]))
    return terms


def _growth(variables: Variables) -> Terms:
    supply, terms = variables.supply, []
    for holding in np.flatnonzero(variables.problem.curves.learns):
        weight = supply.growth_weight[holding]
        terms += [(variables.staffing.finals[holding], weight), (ONE, -weight * supply.efficiency[holding])]
    return terms


def _duration(variables: Variables) -> Terms:
    """The number of periods before which some project has not yet ended."""
    program, timing = variables.program, variables.timing
    running = [program.column(1) for _ in range(variables.workspace.periods)]
    for project in timing.projects:
        end = timing.moment(Event.of(project, end=True))
        for time in range(end.last):
            program.at_least([(running[time], 1), (end.selected, -1), (end.by(time), 1)], 0)
    return total(running)
