"""Rules on when tasks run."""

from app.solve.backends.highs.program import ONE, ZERO, times
from app.solve.engines.shared.milp.timing import Moment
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


RULES = (windows, links)
