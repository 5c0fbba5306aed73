"""Project B runs in March, beside project A. Each test changes what holds it there."""

import pytest

from app.model.conditions import Conditions
from app.model.plan import Result
from app.report import Report
from tests.builders import person, plan, project, row, task, workspace
from tests.fixtures.plans import dedicated_case, reported


def case(before=(0, 0), *, own=None, links=None, followed=None, ana=None, personal=True, **fields):
    """`before` is Ana's time on A in January and February. B takes half of her March."""
    work = [row("A.1", "code", "E1", period, time) for period, time in enumerate(before, 1) if time]
    data = workspace(
        project("A", task("A.1", duration=2, work={"code": sum(before)} if work else {}), **(followed or {})),
        project("B", task("B.1", work={"code": 0.5}, **(own or {})), value=9, **(links or {})),
        periods=6,
        skills=[{"id": "code"}],
        people=[person("E1", {"code": 1}, name="Ana", **(ana or {}))],
        **fields,
    )
    found = plan(["A", "B"], {"A.1": (0, 2), "B.1": (2, 3)}, *work, row("B.1", "code", "E1", 3, 0.5))
    return reported(data, found, personal=personal)


def said(answer):
    return [answer.verdict, *map(str, answer.reasons)]


def sooner(report, id="B"):
    return said(report.project(id).timing.why_not_sooner)


def later(report, id="B"):
    return said(report.project(id).timing.why_not_later)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"own": {"earliest": 3}}, "It may not start before 1 Mar 2027."),
        (
            {"links": {"after": [{"project": "A"}]}},
            "It may not start before A ends, which is on 26 Feb 2027.",
        ),
        (
            {"own": {"after": [{"task": "A.1", "type": "SF", "min_lag": 3}]}},
            "It may not end until 3 months after A starts, which is on 1 Jan 2027.",
        ),
        (
            {"followed": {"after": [{"project": "B", "type": "SS", "min_lag": -4, "max_lag": -2}]}},
            "A, which starts on 1 Jan 2027, must start by 2 months before this project starts.",
        ),
    ],
)
def test_a_window_or_a_link_holds_it(changes, reason):
    assert sooner(case(**changes)) == ["A date or a link keeps it from moving any sooner.", reason]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"before": (1, 1)}, "Ana is fully booked in Feb 2027, working on A."),
        ({"before": (0.6, 0.6)}, "Ana has too little time left in Feb 2027, working on A."),
        ({"before": (0.5, 0.5), "rules": {"reserve": 0.5}}, "Ana is fully booked in Feb 2027, working on A."),
        (
            {"before": (0.1, 0.1), "rules": {"max_projects": 1}},
            "Ana is on as many projects as allowed in Feb 2027, working on A.",
        ),
        ({"ana": {"capacity": [0, 0, 1, 1, 1, 1]}}, "Ana is away in Feb 2027."),
        (
            {"ana": {"capacity": [0, 0, 1, 1, 1, 1]}, "personal": False},
            "Not all of its people are free for it in Feb 2027.",
        ),
    ],
)
def test_its_people_hold_it(changes, reason):
    verdict, *reasons = sooner(case(**changes))
    assert "start on 1 Jan 2027, but with the same people and pace no earlier start fits" in verdict
    assert reasons[-1] == reason


@pytest.mark.parametrize(
    ("changes", "day"),
    [
        ({}, "1 Jan 2027"),
        ({"own": {"earliest": 2}}, "1 Feb 2027"),
        ({"before": (1, 0.5)}, "1 Feb 2027"),
        ({"before": (0.5, 1)}, "1 Jan 2027"),  # a full February does not rule out January
    ],
)
def test_where_nothing_holds_it_the_page_says_so(changes, day):
    assert sooner(case(**changes)) == [
        "No date, link or booking holds it here. "
        f"With the same people and pace, there is room for it from {day}."
    ]


def test_it_says_when_nobody_else_could_step_in():
    nobody = "Nobody with the skill code can take on another project in Feb 2027."
    assert sooner(case((1, 1)))[1] == nobody
    assert nobody not in sooner(case((0.6, 0.6))) + sooner(case((1, 1), personal=False))


def test_a_resource_holds_it():
    data = workspace(
        project("A", work={"lab": 1}), project("B", work={"lab": 1}), resources=[{"id": "lab", "capacity": 1}]
    )
    rows = row("A.1", "lab", "resource", 1, 1), row("B.1", "lab", "resource", 2, 1)
    report = reported(data, plan(["A", "B"], {"A.1": (0, 1), "B.1": (1, 2)}, *rows))
    assert sooner(report)[1:] == ["Nothing of lab is left in Jan 2027, after A."]
    assert sooner(report, "A") == ["It starts as soon as the plan begins."]


def test_what_keeps_it_from_slipping():
    assert later(case(own={"deadline": 3})) == [
        "It has no room to slip.",
        "It has a deadline of 31 Mar 2027.",
    ]
    assert later(case(links={"after": [{"project": "A"}]}), "A") == [
        "It has no room to slip.",
        "B, which starts on 1 Mar 2027, may not start before this project ends.",
    ]
    assert later(case(calendar={"discount_rate": 0.01})) == [
        "Dates and links would let it end as late as 30 Jun 2027.",
        "All work in the plan must be done by 30 Jun 2027.",
        "Its value is discounted, so it is worth less if it ends later.",
    ]


def test_a_pin_is_named_as_one():
    own, pinned = case(), case(own={"earliest": 3, "latest_start": 3})
    conditions = Conditions.of(own.workspace, pinned.workspace)
    report = Report(pinned.workspace, Result(plans=[pinned.plan]), pinned.plan, conditions=conditions)
    assert report.project("B").timing.pin == "It is pinned to start on 1 Mar 2027."
    assert not pinned.project("B").timing.pin


def test_dedicated_staff_come_from_other_work():
    data, found = dedicated_case()
    data = data.replace(projects=[each.replace(after=[]) for each in data.projects])
    assert sooner(reported(data, found), "P2")[1:] == ["Zoë comes to it straight from Probe, on 16 Mar 2027."]
    assert sooner(reported(data, found, personal=False), "P2") == [
        "Dates and links would let it start on 1 Jan 2027. A planner can see whether it waits for its people."
    ]
