"""Single updates with a known outcome. `remembers=False` is a workspace whose earlier sheets are unknown."""

import io
import json
from datetime import date

import openpyxl
import pytest

from app.export.workspace_sheets import template_workbook, workspace_workbook
from app.importing.changes import Difference, changes_between
from tests.builders import person, project, task, workspace
from tests.importing.reading import (
    EXAMPLE,
    PEOPLE,
    activity,
    as_csv_files,
    as_msproject,
    imported,
    load,
)

either_way = pytest.mark.parametrize("remembers", [True, False])
TASKS = "Project,Task,Skill,Effort\nRoof,Draw,Design,1\nRoof,Build,Web,2\n"
YEAR = {"settings": ["calendar.start=2027-01-01", "calendar.periods=12"]}


def roof(deadline="2027-03-31", cost=500):
    return {"projects.csv": f"Name,Value,Cost,Deadline\nRoof,900,{cost},{deadline}\n"}


def deadlines(preview):
    return [each.deadline for each in preview.workspace.task_by_id.values()]


def costs(preview):
    return [each.needs.get("money") for each in preview.workspace.task_by_id.values()]


def said(preview):
    findings = preview.findings
    return "\n".join(map(str, [*findings.errors, *findings.warnings, *findings.losses]))


@either_way
@pytest.mark.parametrize("beside", [{}, {"tasks.csv": TASKS}])
def test_a_proposals_deadline_can_move_later_and_its_cost_can_be_emptied(remembers, beside):
    first = imported(roof() | {"tasks.csv": TASKS, "people.csv": PEOPLE}, **YEAR)
    assert (deadlines(first), costs(first)) == ([3, 3], [500, None])
    later = imported(roof("2027-09-30", "") | beside, first, remembers=remembers)
    assert (deadlines(later), costs(later)) == ([9, 9], [None, None])


@either_way
def test_a_proposal_keeps_its_cost_when_the_task_that_held_it_goes(remembers):
    first = imported(roof() | {"tasks.csv": TASKS, "people.csv": PEOPLE}, **YEAR)
    assert imported({"tasks.csv": TASKS}, first, remembers=remembers).workspace is first.workspace
    assert costs(imported({"tasks.csv": TASKS.replace("Draw", "Sketch")}, first, remembers=remembers)) == [
        500,
        None,
    ]


def test_tasks_that_come_later_take_the_dates_and_cost_of_a_bare_list():
    detailed = imported({"tasks.csv": TASKS}, imported(roof(), **YEAR))
    assert (deadlines(detailed), costs(detailed)) == ([3, 3], [500, None])


def test_a_date_that_gives_way_to_another_sheets_is_reported_and_remembered():
    tasks = "Project,Task,Skill,Effort,Deadline\nRoof,Draw,Design,1,2027-02-28\nRoof,Build,Web,2,{}\n".format
    state = imported(roof() | {"tasks.csv": tasks(""), "people.csv": PEOPLE}, **YEAR)
    state = imported({"tasks.csv": tasks("2027-06-30")}, state)
    assert deadlines(state) == [2, 3]
    assert "gives way to the deadline of “Roof” in the sheet of proposals, Mar 2027" in said(state)
    state = imported(roof("2027-09-30"), state)
    assert (deadlines(state), "does not move “Roof”" in said(state)) == ([2, 6], True)


def test_a_horizon_that_followed_from_the_dates_goes_on_following_them_unless_it_is_set():
    sheets = roof() | {"tasks.csv": TASKS, "people.csv": PEOPLE}
    start = {"settings": YEAR["settings"][:1]}
    first = imported(sheets, **start)
    assert [each.workspace.periods for each in (first, imported(roof("2027-09-30"), first))] == [3, 9]
    fixed = imported(roof("2027-09-30"), first, settings=["calendar.periods=3"])
    assert "The plan ends on 31 Mar 2027, so all work must be done by then" in said(fixed)
    assert imported(roof("2027-10-31"), fixed).workspace.periods == 3


def test_a_deadline_past_the_horizon_is_listed_as_a_date():
    first = imported(roof(), **YEAR)
    (change,) = changes_between(first.workspace, imported(roof("2028-06-30"), first).workspace)
    assert change.differences == [Difference("Deadline", "Mar 2027", "Jun 2028")]


def test_an_emptied_cost_in_a_bare_list_is_refused_as_it_is_anew():
    assert "“Roof” has no tasks, effort or cost" in said(imported(roof(cost=""), imported(roof(), **YEAR)))


@either_way
def test_a_sheet_of_people_leaves_learning_paces_and_absences_that_it_cannot_give(remembers):
    sheet = "Name,Availability,Web\nAnn,{},{}\n".format
    others = {
        "competences.csv": "Person,Skill,Level,Learning\nAnn,Data,50%,fast\n",
        "availability.csv": "Person,Feb 2027,Mar 2027\nAnn,0%,\n",
    }
    first = imported({"people.csv": sheet("80%", "60%")} | others, **YEAR)
    ann = first.workspace.people[0]
    paced = ann.replace(skills=ann.skills | {"Web": ann.skills["Data"].replace(efficiency=0.6)})
    first.workspace = first.workspace.replace(people=[paced])  # as the form for a pace would
    assert (
        imported({"people.csv": sheet("80%", "60%")}, first, remembers=remembers).workspace is first.workspace
    )
    (ann,) = imported({"people.csv": sheet("50%", "70%")}, first, remembers=remembers).workspace.people
    assert (ann.capacity[:3], ann.skills["Web"]) == (
        [0.5, 0, 0.5],
        paced.skills["Web"].replace(efficiency=0.7),
    )


def test_a_task_without_a_name_keeps_its_id():
    sheet = {"tasks.csv": "Project,Skill,Effort\nRoof,Web,2\n"}
    unnamed = imported(sheet, imported(roof() | {"tasks.csv": TASKS}, **YEAR))
    assert imported(sheet, unnamed).workspace is unnamed.workspace


def test_one_of_several_lists_removes_only_its_own():
    north, south = "Name,Cost,Value\nA,1,2\nB,1,2\n", "Name,Cost,Value\nC,1,2\n"
    first = imported({"north.csv": north, "south.csv": south})
    updated = imported({"north.csv": north.replace("B,1,2\n", "")}, first)
    assert (list(updated.workspace.project_by_id), said(updated)) == (
        ["A", "C"],
        "What came from the sheet “south” stays: C",
    )
    assert list(imported({"all.csv": north}, first).workspace.project_by_id) == ["A", "B"]


def test_empty_settings_keep_the_unit_and_the_currency_that_figures_are_in():
    settings = {"Settings.csv": as_csv_files(template_workbook())["Settings.csv"]}
    first = imported(EXAMPLE | settings)
    assert imported(settings, first).workspace is first.workspace
    days = imported({"settings.csv": "Setting,Value\nUnit of work,days\n"}, first)
    assert "A new unit converts nothing: work of 10 person-months becomes 10 days" in said(days)


def test_a_schedule_and_its_proposals_row_can_each_be_imported_again():
    files = roof("2027-01-29") | {"Roof.xml": as_msproject(activity(1, "Strip", 2), activity(2, "Tile", 3))}
    first = imported(files)
    assert (deadlines(first), costs(first)) == ([20, 20], [500, None])
    assert all(imported({name: text}, first).workspace is first.workspace for name, text in files.items())


@pytest.fixture(scope="module")
def example():
    return imported(EXAMPLE)


@pytest.mark.parametrize("beside", [{}, EXAMPLE])
def test_removing_a_required_proposal_lists_the_lost_link(example, beside):
    rows = EXAMPLE["projects.csv"].splitlines(keepends=True)
    files = beside | {"projects.csv": "".join(row for row in rows if not row.startswith("ORDER"))}
    updated = imported(files, example)
    assert list(map(str, updated.findings.losses)) == [
        "Loyalty scheme will no longer require Online ordering."
    ]
    assert [(each.action, each.id) for each in changes_between(example.workspace, updated.workspace)] == [
        ("removed", "ORDER"),
        ("changed", "LOYAL"),
    ]
    assert (
        imported(files, example, keep_missing=True).workspace.project_by_id == example.workspace.project_by_id
    )


def test_a_link_is_lost_with_its_task_and_does_not_pass_to_a_namesake():
    sheet = "Project,Task,Skill,Effort,After\nA,{},Web,1,\nA,Build,Web,1,Draw\nB,Draw,Web,1,\n".format
    updated = imported({"tasks.csv": sheet("Sketch")}, imported({"tasks.csv": sheet("Draw")}))
    assert list(map(str, updated.findings.losses)) == ["Build (in A) will no longer wait for Draw."]
    assert not any(each.after for each in updated.workspace.task_by_id.values())


def test_cells_may_still_use_a_name_that_the_update_changes():
    sheet = "ID,Name,Cost,Value,Requires\nP1,{},1,2,\nP2,Attic,1,2,Roof\n".format
    updated = imported({"list.csv": sheet("New roof")}, imported({"list.csv": sheet("Roof")}))
    assert (updated.workspace.projects[1].requires, said(updated)) == (["P1"], "")
    assert "there is no project “Rof”" in said(
        imported({"list.csv": sheet("X").replace("Roof", "Rof")}, updated)
    )


def test_rows_about_a_removed_person_are_left_out():
    files = {"people.csv": PEOPLE, "availability.csv": "Person,Feb 2027,Mar 2027\nBo,0%,0%\n"}
    updated = imported(files | {"people.csv": PEOPLE.replace("Bo,,100%\n", "")}, imported(files))
    assert "the rows for “Bo” are left out, as that person is no longer listed" in said(updated)
    assert list(updated.workspace.person_by_id) == ["Ann"]


MONTHLY = workspace(
    project("A", task("A.1", work={"web": 2}, earliest=4, deadline=6, duration=2), value=9),
    project("B", task("B.1", work={"web": 1}, deadline=20), value=9),
    periods=12,
    unit="days",
    people=[person("Ann", {"web": 1}, capacity=[20] * 4 + [0] + [20] * 6 + [10], rate=[5] * 6 + [6] * 6)],
    resources=[{"id": "lab", "capacity": 13}],
)


def with_settings(changes, *, exported):
    if not exported:
        return {
            "settings.csv": "Setting,Value\n" + "".join(f"{key},{value}\n" for key, value in changes.items())
        }
    book = openpyxl.load_workbook(io.BytesIO(workspace_workbook(MONTHLY)))
    for label, cell, _ in book["Settings"]:
        cell.value = changes.get(label.value, cell.value)
    book.save(file := io.BytesIO())
    return {"plan.xlsx": file.getvalue()}


@pytest.mark.parametrize("exported", [False, True])
def test_a_later_start_and_a_shorter_horizon_keep_the_dates(exported):
    updated = imported(with_settings({"Start": date(2027, 3, 1), "Periods": 9}, exported=exported), MONTHLY)
    (ann,), first = updated.workspace.people, updated.workspace.task_by_id["A.1"]
    assert (first.earliest, deadlines(updated)) == (2, [4, 18])
    assert (ann.capacity, ann.rate) == ([20, 20, 0, *[20] * 6], [5] * 4 + [6] * 5)
    assert "Ann loses the changes in availability in Dec 2027" in said(updated)


@pytest.mark.parametrize("exported", [False, True])
def test_weeks_in_place_of_months_convert_the_amounts(exported):
    updated = imported(with_settings({"Period": "week", "Periods": 52}, exported=exported), MONTHLY)
    after, first = updated.workspace, updated.workspace.task_by_id["A.1"]
    assert (after.calendar.period_of(date(2027, 6, 30)), first.duration) == (first.deadline, 9)
    assert (after.resources[0].capacity, len(after.people[0].rate)) == (pytest.approx(3), 52)
    assert sum(after.people[0].capacity) == pytest.approx(210, rel=0.02)
    assert "A: the length of 2 months becomes 9 weeks" in said(updated)


def test_no_loss_is_listed_for_what_the_sheets_give_anew():
    files = with_settings({"Periods": 9}, exported=False) | {
        "people.csv": "Name,Availability (days)\nAnn,9; 8 × 8\n"
    }
    assert "loses the changes in availability" not in said(imported(files, MONTHLY))


def test_a_workspace_file_is_converted_to_a_calendar_that_is_set():
    loaded = load(
        {"w.json": json.dumps(MONTHLY.to_data())},
        settings=["calendar.start=2027-03-01", "calendar.periods=9"],
    )
    assert loaded.workspace.task_by_id["A.1"].deadline == 4
    assert "Ann loses the changes in availability in Dec 2027." in map(str, loaded.warnings)
