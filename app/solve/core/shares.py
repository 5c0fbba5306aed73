"""Split the work that each source supplies among the tasks that need it."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from app.model.plan import Assignment, Source

NOISE = 2e-8  # less work than this gets no row


class Share(NamedTuple):
    """An amount of work from one source."""

    source: Source
    person: str | None
    unit_time: float
    work: float

    def row(self, task: str, need: str, period: int) -> Assignment:
        source, person, unit_time, work = self
        return Assignment(
            task=task,
            need=need,
            source=source,
            person=person,
            period=period,
            work=work,
            time=work * unit_time,
        )


def take(shares: deque[Share], work: float) -> Iterator[Share]:
    """Take some work from the front of a queue, splitting the last share that it needs."""
    while shares and work > NOISE:
        share = shares.popleft()
        if share.work > work + NOISE:
            shares.appendleft(share._replace(work=share.work - work))
            share = share._replace(work=work)
        work -= share.work
        if share.work > NOISE:
            yield share
