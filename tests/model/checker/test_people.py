"""The rules on teams and pace, each with a plan that keeps it and one that breaks it."""

import pytest

from app.model.checker import check
from tests.builders import person, plan, project, row, task, workspace
from tests.model.checker.judging import ANA, BEN, SOLD, broken, doing, judge, one_task

DEDICATED = {"staffing": "dedicated"}


@pytest.mark.parametrize(("rules", "when"), [({}, 1), (DEDICATED, (0, 1))])
@pytest.mark.parametrize(
    ("fields", "rule"),
    [
        ({"owner": {"excluded": ["ben"]}}, "excluded"),
        ({"people": {"web": ["ana"]}}, "people"),
        ({"named_work": {"web": {"ana": 0.5}}}, "named_work"),
        ({"min_efficiency": {"web": 1}}, "min_efficiency"),
    ],
)
def test_work_goes_to_those_who_may_do_it(fields, rule, rules, when):
    staff = [ANA, person("ben", {"web": 0.5})]
    space = one_task(work={"web": 0.5}, staff=staff, rules=rules, **fields)
    own = (0, 0.5) if rules else when
    judge(space, rule, keeps=doing(("web", "ana", own, 0.5)), breaks=doing(("web", "ben", when, 0.5, 1)))


@pytest.mark.parametrize(
    ("fields", "rules"),
    [
        ({"people": {"web": ["ana"]}}, {"people"}),
        ({"min_efficiency": {"web": 2}}, set()),
        ({"owner": {"excluded": ["ana", "ben"]}}, set()),
    ],
)
def test_only_named_people_rule_out_outsourcing(fields, rules):
    assert (
        broken(one_task(work={"web": 1}, skills=[SOLD], **fields), doing(("web", "external", 1, 1))) == rules
    )


def test_named_work_adds_up_over_periods_and_overtime():
    space = one_task(work={"web": 1}, named_work={"web": {"ana": 0.75}}, staff=[ANA | {"overtime": 1}, BEN])
    keeps, breaks = (
        doing(("web", "ana", 1, 0.5), ("web", "ana", 2, own, own, "overtime"), ("web", "ben", 2, 0.5 - own))
        for own in (0.25, 0.2)
    )
    judge(space, "named_work", keeps=keeps, breaks=breaks)


def test_a_least_competence_is_that_at_the_start_of_the_plan():
    """A period of practice takes Ana from 0.5 to 0.75."""
    skill = {"id": "web", "learning": {"curve": "linear", "low": 0, "high": 4, "rate": 1}}
    tasks = task("a", work={"web": 0.5}), task("b", work={"web": 0.75}, min_efficiency={"web": 0.7})
    space = workspace(project("P", *tasks), people=[person("ana", {"web": 0.5})], skills=[skill])
    rows = row("a", "web", "ana", 1, 0.5, 1), row("b", "web", "ana", 2, 0.75, 1)
    assert broken(space, plan("P", {"a": (0, 1), "b": (1, 2)}, *rows)) == {"min_efficiency"}


def two_projects(*, own=None, **fields):
    first = project("A", task("a", work={"web": 0.25}), task("b", work={"web": 0.25}))
    second = project("B", task("c", work={"web": 0.25}))
    return workspace(first, second, people=[ANA | (own or {}), BEN], **fields)


def staffing(**lines):
    """For each task of `two_projects`, who does it and in which period."""
    rows = (row(name, "web", who, period, 0.25) for name, (who, period) in lines.items())
    return plan("AB", dict.fromkeys(lines, (0, 2)), *rows)


TOGETHER = staffing(a=("ana", 1), b=("ana", 1), c=("ana", 1))
IN_TURN = staffing(a=("ana", 1), b=("ana", 1), c=("ana", 2))


@pytest.mark.parametrize(
    "fields", [{"rules": {"max_projects": 1}}, {"rules": {"max_projects": 5}, "own": {"max_projects": 1}}]
)
def test_a_person_has_a_most_projects_in_a_period(fields):
    judge(two_projects(**fields), "max_projects", keeps=IN_TURN, breaks=TOGETHER)


def test_a_persons_own_most_may_be_the_higher():
    assert broken(two_projects(rules={"max_projects": 1}, own={"max_projects": 2}), TOGETHER) == set()


def test_a_booking_is_a_person_on_a_project_and_has_a_price():
    space = two_projects(goal={"cost": 0, "bookings": 7})
    split = staffing(a=("ana", 1), b=("ben", 1), c=("ana", 2))
    measures = [check(space, each).measures for each in (IN_TURN, split)]
    assert [(each.bookings, each.score) for each in measures] == [(2, -14), (3, -21)]


def test_a_least_allocation_is_for_the_whole_project():
    apart = staffing(a=("ana", 1), b=("ana", 2), c=("ana", 2))
    judge(two_projects(rules={"min_allocation": 0.5}), "min_allocation", keeps=IN_TURN, breaks=apart)


def test_only_the_last_line_may_be_small():
    space = one_task(work={"web": 0.6}, rules={"min_allocation": 0.5})
    keeps, breaks = (doing(("web", "ana", 1, first), ("web", "ana", 2, 0.6 - first)) for first in (0.5, 0.1))
    judge(space, "min_allocation", keeps=keeps, breaks=breaks)


def test_a_least_allocation_counts_overtime_and_comes_before_the_reserve():
    rules = {"min_allocation": 0.6, "reserve": 0.5}
    space = one_task(work={"web": 1}, rules=rules, staff=[ANA | {"overtime": 1}])
    keeps = doing(("web", "ana", 1, 0.5), ("web", "ana", 1, 0.1, 0.1, "overtime"), ("web", "ana", 2, 0.4))
    judge(space, "min_allocation", keeps=keeps, breaks=doing(("web", "ana", 1, 0.5), ("web", "ana", 2, 0.5)))


@pytest.mark.parametrize("source", ["regular", "overtime"])
def test_the_reserve_is_not_booked(source):
    space = one_task(work={"web": 1}, rules={"reserve": 0.25}, staff=[ANA | {"overtime": 1}])
    keeps, breaks = (
        doing(("web", "ana", 1, first, first, source), ("web", "ana", 2, 1 - first)) for first in (0.75, 0.8)
    )
    judge(space, "reserve", keeps=keeps, breaks=breaks)


@pytest.mark.parametrize(("rules", "when", "short"), [({}, 1, 1), (DEDICATED, (0, 1), 1.4)])
def test_a_least_duration_includes_idle_time(rules, when, short):
    space, work = one_task(work={"web": 1}, min_duration=1.5, rules=rules), ("web", "ana", when, 1)
    judge(space, "min_duration", keeps=doing(work), breaks=doing(work, span=(0, short)))


def paced(*amounts, need="web", by="ana"):
    rows = ((need, by, period, work) for period, work in enumerate(amounts, 1) if work)
    return doing(*rows, span=(0, len(amounts)))


@pytest.mark.parametrize("place", ["task", "rules"])
@pytest.mark.parametrize(
    ("share", "kept", "missed"),
    [
        (0, (0.4, 0.4, 0.4), (0.4, 0.41, 0.39)),
        (0.5, (0.6, 0.3, 0.3), (0.7, 0.25, 0.25)),
        (0.5, (0.2, 0.5, 0.5), (0.1, 0.55, 0.55)),
        (0.9, (0.6, 0.6), (0.6, 0.6, 0)),
        (1, (0.8, 0, 0.4), (0.9, 0, 0.3)),
    ],
)
def test_work_stays_near_its_mean(share, kept, missed, place):
    fields = {"unevenness": share} if place == "task" else {"rules": {"unevenness": share}}
    judge(one_task(work={"web": 1.2}, **fields), "unevenness", keeps=paced(*kept), breaks=paced(*missed))


def test_money_keeps_the_pace_too():
    space = one_task(work={"cash": 4}, resources=[{"id": "cash"}], unevenness=0.5)
    keeps, breaks = (paced(*amounts, need="cash", by="resource") for amounts in ((3, 1), (4, 0)))
    judge(space, "unevenness", keeps=keeps, breaks=breaks)


@pytest.mark.parametrize("fields", [{"work": {"web": 1}, "unevenness": 1}, {"profile": {"web": [1, 0]}}])
def test_the_default_pace_gives_way_to_a_tasks_own_and_to_a_profile(fields):
    assert broken(one_task(rules={"unevenness": 0}, **fields), paced(1, 0)) == set()
