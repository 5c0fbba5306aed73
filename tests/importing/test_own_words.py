"""Sheets in a trade's own words, with columns that look like something else."""

import pytest

from tests.importing.reading import PEOPLE, load, proposals, read, refusal, warnings


@pytest.mark.parametrize("noun", ["Job", "Campaign", "Gig", "Deliverable"])
def test_rows_that_each_have_a_fee_are_proposals(noun):
    sheet = f"{noun},Fee (£),3rd party costs,Design days\nA,900,50,4\nB,700,20,3\n"
    assert proposals(read({"a.csv": sheet, "b.csv": PEOPLE})) == {
        "A": (900, {"Design": 4, "money": 50}),
        "B": (700, {"Design": 3, "money": 20}),
    }


def test_a_daily_fee_is_a_persons_rate():
    files = {"a.csv": "Name,Fee,Web (days)\nA,900,1\n", "b.csv": "Name,Daily fee,Web\nAnn,400,80%\n"}
    workspace = read(files)
    assert (workspace.people[0].rate, workspace.projects[0].value) == (400, 900)


def test_proposals_keep_their_ids_on_a_sheet_that_is_called_demand():
    workspace = read(
        {"Demand.csv": "ID,Initiative,Benefit,Web (days)\nP1,A,9,4\nP2,B,7,3\n", "b.csv": PEOPLE}
    )
    assert [(each.id, each.name) for each in workspace.projects] == [("P1", "A"), ("P2", "B")]


@pytest.mark.parametrize("noun", ["Task", "Phase"])
def test_a_job_beside_a_task_is_its_project(noun):
    sheet = f"Job,{noun},Skill,Days\nA,Draw,Design,4\nA,Build,Web,2\nB,Draw,Design,1\n"
    workspace = read({"a.csv": sheet, "b.csv": PEOPLE})
    assert {each.label: len(each.tasks) for each in workspace.projects} == {"A": 2, "B": 1}


def test_a_column_of_money_is_not_effort():
    workspace = read({"a.csv": "Project,Task,Web,Licences (€)\nA,Build,2,900\n", "b.csv": PEOPLE})
    assert workspace.projects[0].tasks[0].needs == {"Web": 2}


def test_a_column_of_shares_beside_levels_is_not_a_skill():
    files = {"a.csv": "Project,Value,Web\nA,9,1\n", "b.csv": "Name,Support load,Web\nAnn,0.2,4\nBo,0.4,3\n"}
    workspace, remarks = load(files)
    assert [each.id for each in workspace.skills] == ["Web"]
    assert "not used: Support load" in "\n".join(map(str, remarks))


def test_a_status_that_is_not_heeded_is_pointed_out_and_can_be_the_decision():
    sheet = "Project,Value,Cost,Status\nA,9,1,Signed\nB,9,1,Cancelled\nC,9,1,Idea\n"
    assert "marked “Cancelled” may still be chosen" in warnings(sheet)
    decided = read(sheet, mapping=["decision=Status"])
    assert [each.decision for each in decided.projects] == ["in", "out", "open"]


def test_months_beside_skills_are_the_duration_and_a_monthly_value_is_pointed_out():
    files = {"a.csv": "Project,Monthly revenue,Months,Web days\nA,400,6,30\n", "b.csv": PEOPLE}
    (task,) = read(files).projects[0].tasks
    assert (task.duration, task.needs) == (6, {"Web": 30})
    assert "counted once, not for each month" in warnings(files)


def test_a_job_title_is_a_persons_skill():
    files = {
        "a.csv": "Project,Value,Designer\nA,9,1\n",
        "b.csv": "Name,Job title,Hours/week\nJo,Designer,40\n",
    }
    assert read(files).people[0].skills == {"Designer": 1}


def test_dates_in_words():
    sheet = (
        "Project,Value,Cost,Kick-off,Need by\nA,9,1,ASAP,end of June 2027\nB,9,1,start of Q2 2027,May 2027\n"
    )
    workspace = read(sheet, settings=["calendar.start=2027-01-01"])
    windows = [(each.tasks[0].earliest, each.tasks[0].deadline) for each in workspace.projects]
    assert windows == [(1, 6), (4, 5)]


@pytest.mark.parametrize(
    ("row", "advice"), [("100-140,May 2027", "is a range"), ("100,end of June", "needs its year")]
)
def test_a_vague_cell_is_told_what_it_lacks(row, advice):
    assert advice in refusal(f"Project,Value,Cost,Due\nA,900,{row}\n")
