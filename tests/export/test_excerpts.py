import pytest
from icalendar import Calendar

from app.export import FORMATS, write
from app.model.errors import InputError
from app.report.excerpts import excerpt
from tests.builders import person, plan, project, row, task, workspace
from tests.export.test_formats import readable, rows, workbook
from tests.fixtures.plans import dedicated_case, reported, teams_case


@pytest.fixture
def office():
    return reported(*teams_case())


def test_the_assignments_sheet_has_each_persons_team(office):
    heading, *lines = rows(workbook(office)["Assignments"])
    assert heading[3:5] == ["Person", "Team"]
    assert {tuple(line[3:5]) for line in lines} == {("Ana", "Core"), ("Bo", "Core"), ("Cy", "Apps")}


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_keeps_to_its_part(office, format):
    team, one = (readable(excerpt(office, **part), format) for part in ({"team": "Core"}, {"project": "B"}))
    assert "Summer camp" in team and "Ana" in team and "Shop" not in team and "Cy" not in team
    assert "only those of Core" in " ".join(team.replace("\r\n ", "").split())
    assert "Shop" in one and "Cy" in one and "camp" not in one and "Ana" not in one


def test_a_teams_workbook_has_its_own_figures(office):
    book = workbook(excerpt(office, team="Core"))
    summary = rows(book["Summary"])
    assert summary[:2] == [["Office: Core"], ["Core works on 2 projects."]]
    assert [line[:2] for line in summary[4:7]] == [
        ["People", 2],
        ["Time booked (person-months)", 2.8],
        ["Cost", 32],
    ]
    assert [line[0] for line in rows(book["Load"])[3:]] == ["Ana", "Bo"]
    assert "Demand" not in book.sheetnames


def test_a_projects_workbook_covers_its_own_months(office):
    book = workbook(excerpt(office, project="B"))
    summary = rows(book["Summary"])
    assert summary[1] == ["Shop runs from 1 Feb 2027 to 31 Mar 2027."]
    assert [line[:2] for line in summary[4:8]] == [
        ["People", 1],
        ["Work (person-months)", 1.2],
        ["Value", 500],
        ["Cost", 36],
    ]
    assert rows(book["Demand"])[2:] == [
        ["Skill or resource", "Capacity", "Demand", "Outsourced", "Feb", "Mar"],
        ["Code", 1.2, 0.6, 0.6],
    ]


def test_a_teams_calendar_leaves_out_other_peoples_tasks():
    data = workspace(
        project("P", task("mine", work={"code": 1}), task("theirs", work={"code": 1})),
        skills=[{"id": "code"}],
        people=[person("E1", {"code": 1}, department="Core"), person("E2", {"code": 1})],
    )
    work = row("mine", "code", "E1", 1, 1), row("theirs", "code", "E2", 1, 1)
    report = reported(data, plan(["P"], {"mine": (0, 1), "theirs": (0, 1)}, *work))
    calendar = Calendar.from_ical(write(excerpt(report, team="Core"), "ics"))
    assert [event["summary"] for event in calendar.events] == ["P: mine"]


def test_a_team_learns_as_in_the_whole_plan():
    data, found = dedicated_case()
    data = data.replace(people=[each.replace(department=each.name) for each in data.people])
    whole = reported(data, found)
    assert [(each.start, each.end) for each in excerpt(whole, team="Zoë").staff.trained] == [(0.8, 1)]
    assert not excerpt(whole, team="Ben").has_growth


@pytest.mark.parametrize("format", FORMATS)
def test_a_viewers_part_names_nobody(format):
    text = readable(excerpt(reported(*teams_case(), personal=False), project="A"), format)
    assert "Base camp" in text and not any(word in text for word in ("Ana", "Cy", "Core", "Apps"))


@pytest.mark.parametrize(
    ("part", "personal", "words"),
    [
        ({"team": "core"}, True, "no team “core” in this plan. The teams are Apps and Core."),
        ({"team": "Core"}, False, "names no people"),
        ({"project": "Z"}, True, "no project with the id “Z”"),
        ({"project": "A", "team": "Core"}, True, "not to both"),
    ],
)
def test_a_part_that_cannot_be_given_says_why(part, personal, words):
    with pytest.raises(InputError, match=words):
        excerpt(reported(*teams_case(), personal=personal), **part)


def test_a_project_that_is_left_out_has_no_export(shared_report):
    with pytest.raises(InputError, match="leaves out Café"):
        excerpt(shared_report, project="P3")
