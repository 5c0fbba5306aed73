from datetime import date

import pytest

from tests.builders import person, project, workspace
from tests.importing.reading import activity, after, as_msproject, element, read, refusal, warnings

WEB = element("Resource", UID=1, Name="Web", Type=1, MaxUnits=2, StandardRate=50, Group="IT")


def works(task, hours, resource=1):
    return element("Assignment", TaskUID=task, ResourceUID=resource, Work=f"PT{hours}H0M0S")


def file(*tasks, **parts):
    return {"fit.xml": as_msproject(*tasks, **parts)}


# Ten days from 25 January, of which five are in February.
FIT_OUT = file(
    activity(1, "Draw", 2),
    activity(2, "Build", 8, after(1)),
    resources=[WEB],
    assignments=[works(1, 16), works(2, 64)],
    StartDate="2027-01-25T08:00:00",
)


def test_alone_a_file_gives_a_workspace_in_days_with_someone_for_each_resource():
    alone = read(FIT_OUT)
    assert (alone.name, alone.unit, alone.periods) == ("Fit-out", "days", 10)
    assert (alone.calendar.start, alone.calendar.period) == (date(2027, 1, 25), "day")
    assert [task.to_data() for task in alone.projects[0].tasks] == [
        {"id": "fit.1", "name": "Draw", "work": {"Web": 2}, "duration": 2},
        {"id": "fit.2", "name": "Build", "work": {"Web": 8}, "duration": 8, "after": [{"task": "fit.1"}]},
    ]
    assert alone.people[0].to_data() == person("Web", {"Web": 1}, capacity=2, rate=400, department="IT")


def test_in_longer_periods_it_is_one_task_with_its_load_and_importing_again_replaces_it():
    base = workspace(project("P1", work={"web": 1}), people=[person("Ann", {"web": 1})], unit="days")
    merged = read(FIT_OUT, base=base)
    assert [task.profile for task in merged.projects[1].tasks] == [{"web": [5, 5]}]
    assert (merged.people, merged.skills) == (base.people, base.skills)
    assert read(FIT_OUT, base=merged) == merged


def test_with_dedicated_staffing_tasks_stay_apart():
    base = workspace(people=[person("Ann", {"web": 1})], unit="days", rules={"staffing": "dedicated"})
    assert [task.work for task in read(FIT_OUT, base=base).projects[0].tasks] == [{"web": 2}, {"web": 8}]


def test_a_schedule_from_another_time_moves_to_the_start_of_the_plan():
    base = workspace(calendar={"start": "2030-01-07", "period": "week"}, unit="days")
    assert read(FIT_OUT, base=base).projects[0].tasks[0].profile == {"Web": [5, 5]}
    assert "starts outside the plan, on 25 Jan 2027" in warnings(FIT_OUT, base=base)


def test_each_file_is_a_proposal_and_a_sheet_gives_their_values():
    files = FIT_OUT | {"move.xml": FIT_OUT["fit.xml"], "list.csv": "ID,Value\nfit,900\nmove,700\n"}
    both = read(files, settings=["projects.move.decision=out"])
    assert [(each.id, each.value, each.decision, len(each.tasks)) for each in both.projects] == [
        ("fit", 900, "open", 2),
        ("move", 700, "out", 2),
    ]
    assert (both.calendar.period, warnings(files)) == ("day", "")


@pytest.mark.parametrize(
    ("link", "expected"),
    [
        (after(1, 0), {"type": "FF"}),
        (after(1, 2), {"type": "SF"}),
        (after(1, 3, 9600), {"type": "SS", "min_lag": 2}),
        (after(1, 1, -4800), {"min_lag": -1}),
        (after(1, 1, 50, format=19), {"min_lag": 2}),
        (after(1, 1, 7 * 14_400, format=8), {"min_lag": 5}),
    ],
)
def test_links_keep_their_types_and_lags(link, expected):
    second = read(file(activity(1, "A", 4), activity(2, "B", 1, link))).task_by_id["fit.2"]
    assert second.after[0].to_data() == {"task": "fit.1"} | expected


def test_a_summary_passes_on_its_links_dates_and_work():
    tasks = (
        read(
            file(
                activity(1, "Before"),
                activity(2, "Phase", 4, after(1), ConstraintType=4, ConstraintDate="2027-01-11T08:00:00"),
                activity(3, "Short", 1, level=2),
                element("Task", UID=9, IsNull=1),
                activity(4, "Long", 3, level=2),
                activity(5, "Last", 0, after(2)),
                resources=[WEB],
                assignments=[works(2, 32)],
            )
        )
        .projects[0]
        .tasks
    )
    assert [(each.name, each.earliest, each.work, [link.task for link in each.after]) for each in tasks] == [
        ("Before", 1, {}, []),
        ("Short", 6, {"Web": 1}, ["fit.1"]),
        ("Long", 6, {"Web": 3}, ["fit.1"]),
        ("Last", 1, {}, ["fit.3", "fit.4"]),
    ]


@pytest.mark.parametrize(
    ("fields", "window"),
    [
        ({"ConstraintType": 2, "ConstraintDate": "2027-01-06T08:00:00"}, (3, 3, None)),
        ({"ConstraintType": 3, "ConstraintDate": "2027-01-08T17:00:00"}, (4, None, 5)),
        ({"Deadline": "2027-01-12T17:00:00"}, (1, None, 7)),
        ({"Manual": 1, "Start": "2027-01-07T08:00:00"}, (4, None, None)),
    ],
)
def test_constraints_become_windows(fields, window):
    task = read(file(activity(1, "First"), activity(2, "A", 2, **fields))).task_by_id["fit.2"]
    assert (task.earliest, task.latest_start, task.deadline) == window


def test_fixed_costs_and_materials_are_money():
    paint = element("Resource", UID=2, Name="Paint", Type=0)
    used = element("Assignment", TaskUID=1, ResourceUID=2, Cost=2550)
    alone = read(file(activity(1, "A", FixedCost=10_000), resources=[paint], assignments=[used]))
    assert (alone.task_by_id["fit.1"].work, alone.skills) == ({"money": 125.5}, [])


def test_tasks_that_want_one_resource_at_once_get_time_to_take_turns():
    tasks = (activity(uid, "A", 5) for uid in (1, 2))
    assert read(file(*tasks, resources=[WEB], assignments=[works(1, 80), works(2, 80)])).periods >= 10


def test_what_is_not_carried_over_is_listed():
    holiday = element(
        "Calendars", element("Calendar", element("Exceptions", element("Exception")), Name="Ours")
    )
    listed = warnings(
        file(
            activity(1, "Half", 0.5, after(77), PercentComplete=50),
            activity(2, "Late", 3, Deadline="2027-01-04T17:00:00"),
            activity(3, "Off", Active=0),
            assignments=[works(2, 8, resource=-65535)],
            more=holiday,
        )
    )
    for loss in (
        "parts of a day",
        "links to other",
        "progress",
        "deadlines",
        "inactive",
        "to nobody",
        "days off",
    ):
        assert loss in listed


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><Project>&b;</Project>', "declares XML entities"),
        ("<Project><Tasks>", "damaged, or is not XML"),
        ("<feed/>", "not from MS Project"),
        (as_msproject(), "has no tasks"),
        (as_msproject(activity(1, "A", Start="2027-02-31T08:00:00")), "the task “A” has the Start"),
        (
            as_msproject(activity(1, "A", 1, after(2)), activity(2, "B", 1, after(1))),
            "loop: A after B after A",
        ),
        (as_msproject(activity(1, "A", 1, after(1))), "loop: A after A"),
        (as_msproject(activity(1, "A", 10**9)), "more than a century"),
    ],
    ids=range(8),
)
def test_refusals(text, message):
    assert message in refusal({"fit.xml": text})
