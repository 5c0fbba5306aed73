from datetime import date

import pytest

from app.model.base import expand
from app.model.calendar import Calendar
from app.model.calendar_change import convert_calendar
from app.model.competence_scales import progress_of
from app.model.errors import InputError
from app.model.parsing import parse_workspace
from tests.builders import person, project, task, workspace
from tests.random_workspaces import random_workspace

WEEKS = {"period": "week", "periods": 52}
QUARTERS = {"period": "quarter", "periods": 4}


def converted(before, **calendar):
    after, losses = convert_calendar(before, Calendar(**before.calendar.to_data() | calendar))
    return parse_workspace(after.to_data()), list(map(str, losses))


def year(*projects, **fields):
    return workspace(*projects, periods=12, **fields)


def one_task(**fields):
    return year(project("Audit", task("T", **fields)))


def test_dates_and_leave_stay_when_the_start_moves():
    before = year(
        project("Audit", task("T", work={"law": 1}, earliest=5, latest_start=5, deadline=6)),
        people=[person("Ana", {"law": 1}, capacity=[1] * 7 + [0] + [1] * 4)],
    )
    after, losses = converted(before, start="2027-04-01")
    moved = after.task_by_id["T"]
    assert (moved.earliest, moved.latest_start, moved.deadline, losses) == (2, 2, 3, [])
    assert after.people[0].capacity == [1] * 4 + [0] + [1] * 7
    assert converted(after, start="2027-01-01") == (before, [])


def test_any_time_stays_any_time_when_the_start_is_sooner():
    after, _ = converted(one_task(work={"law": 1}), start="2026-10-01")
    assert after.task_by_id["T"].to_data() == {"id": "T", "work": {"law": 1}}


def test_what_lies_before_the_new_start_is_listed():
    before = year(
        project("Audit", task("T", work={"law": 1}, earliest=2, deadline=3)),
        people=[person("Ana", {"law": 1}, capacity=[1, 0] + [1] * 10)],
    )
    assert converted(before, start="2027-04-01")[1] == [
        "Ana loses the changes in availability in Feb 2027.",
        "Audit: the earliest start, 1 Feb 2027, is dropped.",
        "Audit: the deadline moves from 31 Mar 2027 to 30 Apr 2027.",
    ]


def test_a_deadline_falls_in_the_week_that_holds_it_and_comes_back():
    before = one_task(work={"law": 1}, earliest=3, deadline=6, duration=2)
    after, losses = converted(before, **WEEKS)
    assert after.task_by_id["T"].deadline == after.calendar.period_of(date(2027, 6, 30))
    assert losses == [
        "Audit: the earliest start moves from 1 Mar 2027 to 26 Feb 2027.",
        "Audit: the deadline moves from 30 Jun 2027 to 1 Jul 2027.",
        "Audit: the length of 2 months becomes 9 weeks.",
    ]
    assert converted(after, period="month", periods=12)[0].projects == before.projects


def test_a_window_of_one_week_across_two_months_stays_open():
    before = workspace(
        project("P", task("T", work={"law": 1}, earliest=26, deadline=26)), calendar={"period": "week"}
    )
    moved = converted(before, period="month")[0].task_by_id["T"]
    assert (moved.earliest, moved.deadline) == (7, 7)


def test_amounts_per_period_are_converted_and_prices_and_totals_are_not():
    curve = {"curve": "logistic", "a": 1, "b": 1, "rate": 0.2, "forgetting": 0.01}
    before = year(
        project("P", task("T", work={"law": 6}, max_per_period={"law": 2}), min_time_per_period=0.5),
        people=[person("Ana", {"law": 0.5}, overtime=0.1, rate=5000)],
        skills=[{"id": "law", "external_rate": 9000, "external_capacity": 2, "learning": curve}],
        resources=[{"id": "cash", "capacity": [10, 20, 60] + [5] * 9, "total": 99}],
        goal={"duration": 100},
        calendar={"discount_rate": 0.01},
    )
    after, losses = converted(before, **QUARTERS)
    ana, law, cash = after.people[0], after.skills[0], after.resources[0]
    assert (ana.capacity, ana.overtime, ana.rate, law.external_capacity) == (3, 0.3, 5000, 6)
    assert (cash.capacity, cash.total, after.goal.duration) == ([90, 15, 15, 15], 99, 300)
    assert (after.task_by_id["T"].max_per_period, after.projects[0].min_time_per_period) == ({"law": 6}, 1.5)
    assert (after.task_by_id["T"].work, after.unit) == ({"law": 6}, "person-months")
    assert (law.learning.forgetting, after.calendar.discount_rate) == (0.03, 0.030301)
    assert progress_of(after, law.learning) == progress_of(before, before.skills[0].learning)
    assert losses == ["cash: supply is averaged over each new quarter."]


def test_a_profile_keeps_its_total_and_never_runs_faster():
    after, losses = converted(one_task(profile={"law": [1]}), **WEEKS)
    assert after.task_by_id["T"].profile["law"] == pytest.approx([3 / 13] * 4 + [1 / 13])
    assert losses == ["Audit: the length of 1 month becomes 5 weeks."]
    assert converted(after, period="month", periods=12)[0].task_by_id["T"].profile == {"law": [1]}


@pytest.mark.parametrize(
    ("lags", "expected", "lost"), [((3, 6), (13, 26), 0), ((1, None), (13 / 3, None), 0), ((1, 1), (4, 4), 1)]
)
def test_a_lag_keeps_its_length_unless_no_whole_week_would_fit(lags, expected, lost):
    link = {"task": "A", "min_lag": lags[0], "max_lag": lags[1]}
    after, losses = converted(year(project("P", task("A"), task("B", after=[link]))), **WEEKS)
    (link,) = after.task_by_id["B"].after
    assert ((link.min_lag, link.max_lag), len(losses)) == (pytest.approx(expected), lost)


def test_discount_factors_stay_with_their_dates():
    before = workspace(calendar={"period": "year", "periods": 2, "discount_factors": [1, 0.9]})
    after, losses = converted(before, period="quarter", periods=9)
    assert after.calendar.discount_factors == [1] * 4 + [0.9] * 5
    assert losses == ["The added quarters take the nearest discount factor."]


def test_the_power_curve_keeps_the_progress_that_its_form_states():
    skills = [{"id": "law", "learning": {"curve": "power", "percentage": 0.8}}]
    before = year(skills=skills, rules={"staffing": "dedicated"})
    after, losses = converted(before, **WEEKS)
    months = [progress_of(each, each.skills[0].learning).months for each in (before, after)]
    assert (months[1], len(losses)) == (pytest.approx(months[0]), 1)


def test_periods_too_far_off_to_have_a_date_do_no_harm():
    before = one_task(work={"law": 1}, deadline=10**9)
    assert converted(before, **WEEKS)[0].task_by_id["T"].deadline == 10**9
    with pytest.raises(InputError, match="9999"):
        converted(before, start="9999-06-01")


@pytest.mark.parametrize("seed", range(24))
def test_any_workspace_stays_valid_and_keeps_its_work_and_its_time(seed):
    before = random_workspace(seed, dedicated=seed % 4 == 0, teams=True, periods=12)
    for calendar in (WEEKS, QUARTERS, {"period": "day", "periods": 260}, {"period": "year", "periods": 1}):
        after, _ = converted(before, **calendar)
        assert after.unit_hours == pytest.approx(before.unit_hours)
        for id, each in before.task_by_id.items():
            assert after.task_by_id[id].needs == pytest.approx(each.needs)
        for old, new in zip(before.people, after.people, strict=True):
            time = sum(expand(new.capacity, after.periods))
            assert time == pytest.approx(sum(expand(old.capacity, 12)), rel=0.02)
    for start in ("2026-11-14", "2027-03-01", "2031-01-31"):
        for period in ("day", "week", "month", "year"):
            converted(before, start=start, period=period, periods=3)
