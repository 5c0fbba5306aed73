"""Who may or must do the work, and how fast, as an office would write it in its sheets."""

import pytest

from app.importing.changes import changes_between
from tests.importing.reading import imported, read, refusal, warnings

PEOPLE = "ID,Name,Design,Web,Max projects\nE1,Maria Lopez,100%,90%,2\nE2,Tom,,60%,\nE3,Ann,80%,,\n"
PROJECTS = "Name,Value,Excluded staff\nShop,90,ann\n"


def sheets(headings, cells, **others):
    tasks = f"Project,Task,Skill,Effort (days),{headings}\nShop,Build,Web,40,{cells}\n"
    return {"people.csv": PEOPLE, "projects.csv": PROJECTS, "tasks.csv": tasks} | others


def only_task(workspace):
    (task,) = workspace.task_by_id.values()
    return task


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        ("Done by", "maria lopez; E2", "people", {"Web": ["E1", "E2"]}),
        ("Must be done by", '"Maria Lopez, Tom"', "people", {"Web": ["E1", "E2"]}),
        ("Done only by", "Tom", "people", {"Web": ["E2"]}),
        ("Done only by", "-", "people", {}),
        ("Led by", "Maria Lopez: 2 weeks; Tom (25%)", "named_work", {"Web": {"E1": 10, "E2": 10}}),
        ("Minimum level", "Senior", "min_efficiency", {"Web": 0.85}),
        ("Required seniority", "3", "min_efficiency", {"Web": 0.7}),
        ("Least competence", "80%", "min_efficiency", {"Web": 0.8}),
        ("Min. duration", "1 quarter", "min_duration", 3),
        ("Unevenness", "50", "unevenness", 0.5),
        ("Unevenness", "0.25", "unevenness", 0.25),
        ("Unevenness (%)", "1", "unevenness", 0.01),
    ],
)
def test_spellings_beside_a_task(heading, cell, field, value):
    assert getattr(only_task(read(sheets(heading, cell))), field) == value


def test_people_proposals_and_settings():
    settings = "Setting,Value\nProjects at a time,3\nMin allocation,20%\nReserve,10\nBooking price,2k\n"
    found = read(sheets("Most people", "2", **{"settings.csv": settings}))
    assert ([each.max_projects for each in found.people], found.projects[0].excluded) == (
        [2, None, None],
        ["E3"],
    )
    rules = found.rules
    assert (rules.max_projects, rules.min_allocation, rules.reserve, found.goal.bookings) == (
        3,
        0.2,
        0.1,
        2000,
    )


def test_a_row_with_several_skills_gives_each_person_those_that_they_have():
    projects = (
        "Name,Value,Design,Web,Done by,Led by,Min level,Min duration\nShop,9,2,4,Tom,Tom: 50%,junior,2\n"
    )
    files = {"people.csv": PEOPLE, "projects.csv": projects}
    task = only_task(read(files))
    assert (task.people, task.named_work, task.min_duration) == ({"Web": ["E2"]}, {"Web": {"E2": 2}}, 2)
    assert task.min_efficiency == {"Design": 0.55, "Web": 0.55}
    assert "names nobody who has Design, so that work is open to anyone" in warnings(files)


@pytest.mark.parametrize(
    ("heading", "cell", "message"),
    [
        ("Done by", "Maria Lopes", "there is no person “Maria Lopes”; did you mean"),
        ("Done by", "Ann", "Ann has no competence in Web"),
        ("Led by", "Tom", "must say how much Tom does"),
        ("Led by", "Tom: 2; Tom: 3", "names Tom twice"),
        ("Led by", "Tom: €500", "must be an amount of work"),
        ("Minimum level", "wizard", "wizard"),
        ("Unevenness", "1", "could be 1% or 100%"),
    ],
)
def test_a_fault_names_its_cell(heading, cell, message):
    said = refusal(sheets(heading, cell))
    assert message in said and "row 2, column E" in said


def test_a_heading_that_may_only_be_a_note_binds_nothing_until_it_is_mapped():
    files = sheets("Assigned to", "Tom")
    assert (only_task(read(files)).people, "not used: Assigned to" in warnings(files)) == ({}, True)
    assert only_task(read(files, mapping=["named_people=Assigned to"])).people == {"Web": ["E2"]}


def test_a_proposal_that_lists_tasks_does_not_name_their_people_in_silence():
    files = sheets("Most people", "2", **{"projects.csv": "Name,Value,Done by\nShop,90,Tom\n"})
    assert "is not used for projects that list tasks" in warnings(files)


def test_an_update_touches_only_its_columns_and_lists_changes_by_name():
    first = imported(sheets("Done by,Led by,Min level", "Tom,Tom: 5,junior"))
    second = imported({"tasks.csv": sheets("Done by,Min level", "Maria Lopez; Tom,")["tasks.csv"]}, first)
    (change,) = changes_between(first.workspace, second.workspace)
    assert [(each.field, each.before, each.after) for each in change.differences] == [
        ("Done only by (Web)", "Tom", "Maria Lopez; Tom"),
        ("Least competence in Web", "55%", ""),
    ]
    assert only_task(second.workspace).named_work == {"Web": {"E2": 5}}


@pytest.mark.parametrize("row", ["", "E2,Tom,50%,,\n"])
@pytest.mark.parametrize("is_alone", [True, False])
def test_someone_who_leaves_or_loses_the_skill_is_released(row, is_alone):
    files = sheets("Done by,Led by", "Tom,Tom: 5")
    people = {"people.csv": PEOPLE.replace("E2,Tom,,60%,\n", row)}
    second = imported(people if is_alone else files | people, imported(files))
    task = only_task(second.workspace)
    assert (task.people, task.named_work) == ({}, {})
    assert list(map(str, second.findings.losses)) == [
        "Tom will no longer lead Build (in Shop).",
        "Tom will no longer be named for Build (in Shop).",
        "Build (in Shop) will be open to anyone who has Web.",
    ]


def test_a_renamed_person_stays_named():
    files = sheets("Done by", "Tom")
    second = imported(files | {"people.csv": PEOPLE.replace("Tom", "Thomas")}, imported(files))
    assert (only_task(second.workspace).people, second.findings.losses) == ({"Web": ["E2"]}, [])


def test_set_takes_lists_levels_and_percentages():
    task = "projects.Shop.tasks.Shop.1"
    settings = [
        f"{task}.people.Web=E1; E2",
        f"{task}.min_efficiency.Web=senior",
        f"{task}.named_work.Web.E1=5",
    ]
    found = read(
        sheets("Most people", "2"), settings=[*settings, "projects.Shop.excluded=E2", "rules.reserve=10%"]
    )
    task = only_task(found)
    assert (task.people, task.min_efficiency) == ({"Web": ["E1", "E2"]}, {"Web": 0.85})
    assert (task.named_work, found.projects[0].excluded, found.rules.reserve) == (
        {"Web": {"E1": 5}},
        ["E2"],
        0.1,
    )
