"""Rules on when tasks run."""

import math

from app.model.tolerance import TOLERANCE
from app.solve.backends.highs.program import ONE, ZERO, Terms, times, total
from app.solve.engines.shared.milp.timing import Interval, Moment
from app.solve.engines.shared.milp.variables import Variables
from app.solve.problem import Rule


def windows(variables: Variables) -> None:
    """Only a relaxable model needs these rows: any other has no variables outside the windows."""
    if not variables.scope.relaxable:
        return
    program = variables.program
    for name, span in variables.timing.spans.items():
        given, selected = variables.problem.timing.given[name], span.start.selected
        for time in span.start.times:
            if time < given.earliest_start:
                program.implies(span.start.by(time), ZERO, Rule("earliest", name))
            if given.latest_start <= time < span.start.last:
                program.implies(selected, span.start.by(time), Rule("latest_start", name))
        for time in range(round(given.latest_end), span.end.last):
            program.implies(selected, span.end.by(time), Rule("deadline", name))
        if least := math.ceil((variables.workspace.task_by_id[name].min_duration or 0) - TOLERANCE):
            for time in span.end.times:
                program.implies(span.end.by(time), span.start.by(time - least), Rule("min_duration", name))


def even_pace(variables: Variables) -> None:
    for name, span in variables.timing.spans.items():
        for demand in variables.problem.demands[name]:
            if demand.unevenness < math.inf and (work := variables.workload.work[name, demand.need]):
                _keep_pace(variables, span, work, demand.unevenness, (name, demand.need))


def _keep_pace(
    variables: Variables, span: Interval, work: dict[int, Terms], share: float, job: tuple[str, str]
) -> None:
    """Each period gets a column that is the mean inside the span and 0 outside. They add up to the work."""
    program, rule = variables.program, Rule("unevenness", job[0], other=job[1])
    shortest = 1 if variables.scope.relaxable else max(variables.problem.timing.least_length[job[0]], 1)
    most = variables.workload.most[job] / shortest
    mean, means = program.column(most), {period: program.column(most) for period in span.periods}
    program.balance([*(term for terms in work.values() for term in terms), *total(means.values(), -1)])
    for period, own in means.items():
        program.at_most([(own, 1), *span.covers(period, -most)], 0)
        program.at_most([(own, 1), (mean, -1)], 0)
        program.at_least([(own, 1), (mean, -1), *span.covers(period, -most)], -most)
        program.at_most([*work.get(period, ()), (own, -1 - share)], 0, rule)
        if share < 1:
            program.at_least([*work.get(period, ()), (own, share - 1)], 0, rule)


def links(variables: Variables) -> None:
    timing, state = variables.timing, _by_period if variables.scope.link_cuts else _as_a_sum
    for link in variables.problem.timing.links:
        if link.before.tasks[0] in timing.spans and link.after.tasks[0] in timing.spans:
            binds = timing.moment(link.after).selected
            for earlier, later, lag in link.gaps:
                state(variables, timing.moment(earlier), timing.moment(later), round(lag), binds, link.rule)


def _by_period(variables: Variables, first: Moment, second: Moment, lag: int, binds: int, rule: Rule) -> None:
    """`second` comes at least `lag` after `first`, where `binds` selects the link's successor."""
    for time in second.times:
        if time - lag < first.last:
            terms = [(second.by(time), 1.0), (first.by(time - lag), -1.0), (binds, 1), (second.selected, -1)]
            variables.program.at_most(terms, 0, rule)


def _as_a_sum(variables: Variables, first: Moment, second: Moment, lag: int, binds: int, rule: Rule) -> None:
    room = 0 if first.selected == second.selected else first.last
    terms = second.time() + times(-1, first.time()) + [(binds, -lag - room), (ONE, room)]
    variables.program.at_least(terms, 0, rule)


RULES = (windows, even_pace, links)
