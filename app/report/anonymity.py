"""A plan for readers who may not know who does what, or how long anyone takes over their work."""

from app.model.grouping import grouped
from app.model.plan import Plan
from app.report.totals import Ledger

# A total over fewer people than this would give away each one's competence.
SMALLEST_TEAM = 3


def anonymous(plan: Plan) -> Plan:
    """The plan with the staff's rows merged and unnamed. Their time is given as their work, since the ratio
    of the two is a competence."""
    rows = _dated_by_task(plan).assignments
    groups = grouped(rows, lambda row: (row.task, row.need, row.source, row.interval))
    totals = [(same[0], sum(row.work for row in same)) for same in groups.values()]
    return plan.replace(assignments=[row.replace(person=None, work=work, time=work) for row, work in totals])


def masked(ledger: Ledger) -> Ledger:
    """The same totals, with no dates but those of tasks and periods."""
    if not ledger.workspace.dedicated:
        return ledger
    return Ledger(ledger.workspace, _dated_by_task(ledger.plan), practised=ledger.plan)


def _dated_by_task(plan: Plan) -> Plan:
    """With dedicated staffing, a row lasts as long as its time, so it takes the dates of its whole task."""
    spans = plan.span_of
    rows = [
        row if row.period is not None else row.replace(start=spans[row.task].start, end=spans[row.task].end)
        for row in plan.assignments
    ]
    return plan.replace(assignments=rows)
