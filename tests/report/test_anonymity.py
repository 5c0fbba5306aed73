"""Two plans that differ only in how quick people are must read the same without the personal part."""

import re

import pytest

from app.export import FORMATS, write
from tests.builders import person, plan, project, row, workspace
from tests.fixtures.plans import reported


def dedicated(efficiency):
    """The slower package sets the task's dates, so the other one's can vary."""
    data = workspace(
        project("P1", work={"board": 3, "code": 1}, value=900),
        rules={"staffing": "dedicated"},
        skills=[{"id": "board"}, {"id": "code"}],
        people=[person("E1", {"board": 1}), person("E2", {"code": efficiency})],
    )
    time = 1 / efficiency
    rows = row("P1.1", "board", "E1", (0, 3), 3), row("P1.1", "code", "E2", (0, time), 1, time)
    return data, plan(["P1"], {"P1.1": (0, 3)}, *rows)


def shared(efficiency):
    data = workspace(
        project("P1", work={"code": 0.5}, value=900),
        skills=[{"id": "code"}],
        people=[person("E1", {"code": efficiency}, overtime=1)],
    )
    rows = (row("P1.1", "code", "E1", 1, 0.25, 0.25 / efficiency, source=s) for s in ("regular", "overtime"))
    return data, plan(["P1"], {"P1.1": (0, 1)}, *rows)


def all_that_it_says(report):
    texts = [write(report, format).decode() for format in FORMATS.keys() - {"pdf", "xlsx", "ics"}]
    return [
        sorted(re.sub(r"<(CreationDate|LastSaved|CurrentDate)>.*?</\1>", "", text) for text in texts),
        report.plan.to_data(),
        report.staffing_summary,
        report.overtime,
        [(each.work.tolist(), each.capacity) for each in report.demand],
        [(task.pauses, task.packages) for task in report.tasks],
    ]


@pytest.mark.parametrize("case", [dedicated, shared])
def test_nothing_follows_from_the_time_that_someone_takes(case):
    slow, quick = (all_that_it_says(reported(*case(efficiency), personal=False)) for efficiency in (0.4, 0.8))

    assert slow == quick
