"""Flexible tasks' spans, made as tight as their work and the links allow."""

from collections import defaultdict

from app.model.plan import Plan, Span
from app.solve.problem import Event, Gap, Problem

_START, _END = 0, 1
_NOISE = 1e-9


Spans = dict[str, list[float]]  # each task's start and end


def holds(gap: Gap, spans: Spans) -> bool:
    return _time(gap.earlier, spans) + gap.lag <= _time(gap.later, spans) + _NOISE


def gaps_in(problem: Problem, plan: Plan) -> list[Gap]:
    """What the links of a plan's projects and tasks ask of its spans."""
    selected = {problem.project_index[each] for each in plan.selected}
    return [gap for link in problem.timing.links if link.project in selected for gap in link.gaps]


def tighten(problem: Problem, plan: Plan) -> Plan:
    """Shrink the spans of a plan that keeps every rule. No work moves, and every link still holds."""
    given = {span.task: [span.start, span.end] for span in plan.tasks}
    tight = {task: span for task, span in _tightest(problem, plan).items() if span != given[task]}
    if not tight:
        return plan
    spans = {task: list(span) for task, span in given.items()}
    gaps = gaps_in(problem, plan)
    for side in (_START, _END):
        for task, span in tight.items():
            spans[task][side] = span[side]
        while _widen(spans, given, gaps, side):
            pass
    rows = [
        row.replace(start=spans[row.task][_START], end=spans[row.task][_END])
        if row.source == "resource" and row.period is None
        else row
        for row in plan.assignments
    ]
    tasks = [Span(task=task, start=start, end=end) for task, (start, end) in spans.items()]
    return plan.replace(tasks=tasks, assignments=rows)


def _tightest(problem: Problem, plan: Plan) -> Spans:
    """The span of each flexible task's work alone."""
    busy: dict[str, list[float]] = defaultdict(list)
    for row in plan.assignments:
        if row.period is not None or row.source != "resource":
            busy[row.task] += row.interval
    spans = {}
    for name, times in busy.items():
        if problem.workspace.task_by_id[name].length is None:
            least = problem.timing.least_length[name]
            start = min(*times, problem.timing.given[name].latest_start, plan.span_of[name].end - least)
            spans[name] = [start, max(*times, start + least)]
    return spans


def _time(event: Event, spans: Spans) -> float:
    return spans[_deciding_task(event, spans)][event.end]


def _deciding_task(event: Event, spans: Spans) -> str:
    return (max if event.end else min)(event.tasks, key=lambda task: spans[task][event.end])


def _widen(spans: Spans, given: Spans, gaps: list[Gap], side: int) -> bool:
    """Move starts back, or ends on, to mend each gap: never past the given span, where all gaps held."""
    moved = False
    for gap in gaps:
        earlier, later, lag = gap
        event = earlier if side == _START else later
        if event.end != side or holds(gap, spans):
            continue
        task = _deciding_task(event, given)
        if side == _START:
            time = max(_time(later, spans) - lag, given[task][side])
        else:
            time = min(_time(earlier, spans) + lag, given[task][side])
        moved |= time != spans[task][side]
        spans[task][side] = time
    return moved
