from datetime import UTC, datetime
from unittest.mock import Mock

from icalendar import Calendar

from app.export import write
from app.model.plan import Plan
from tests.fixtures.plans import reported, shared_case


def events(report, **options):
    return Calendar.from_ical(write(report, "ics", **options)).subcomponents


def test_a_later_export_supersedes_an_earlier_one(shared_report, monkeypatch):
    times = [datetime(2090, 1, 1, 9, 0, second, tzinfo=UTC) for second in (0, 1)]
    monkeypatch.setattr("app.export.events.datetime", Mock(now=Mock(side_effect=times)))

    for earlier, later in zip(events(shared_report), events(shared_report), strict=True):
        assert earlier["uid"] == later["uid"]
        assert 0 <= earlier["sequence"] < later["sequence"] < 2**31


def test_a_calendar_with_no_work_says_so():
    data = shared_case()[0]
    report = reported(
        data.replace(projects=[each.replace(decision="open") for each in data.projects]), Plan()
    )

    (whole,), (own,) = events(report), events(report, person="E1")

    assert whole["summary"].endswith("no project is planned")
    assert own["summary"].endswith("no work is planned for Zoë")
