"""The shapes that people's own sheets have."""

from datetime import date

import pytest

from tests.importing.reading import PEOPLE, as_xlsx, load, proposals, read, refusal, warnings

BARE = {"A": (30_000, {"money": 10_000}), "B": (25_000, {"money": 20_000})}


@pytest.mark.parametrize(
    "sheet",
    [
        "Initiative,Sponsor,Est. Cost ($K),Annual Benefit ($K),ROI\nA,Sue,10,30,200%\nB,Tom,20,25,25%\n",
        "Project Title,Requested Budget,Expected Return\nA,$10k,$30k\nB,$0.02M,$25k\n",
        "Vorhaben;Entwicklungskosten (T€);Nutzen in TEUR\nA;10;30\nB;20;25\nSumme;30;55\n",
        "Projet;Coût (k€);Gain attendu (k€)\nA;10;30\nB;20;25\nTotal général;30;55\n",
        "Nombre del proyecto;Coste estimado;Beneficio esperado\nA;10.000,00;30.000\nB;20.000;25.000\n",
        "Nazwa projektu;Koszt;Wartość\nA;10 000 zł;30 000 zł\nB;20 000 zł;25 000 zł\n",
        "项目名称,成本,价值\nA,10000,30000\nB,20000,25000\n",
        "name,cost,votes\nA,10000,30000\nB,20000,25000\n",
        "#,Description,Cost,Benefit\n1,A,10000,30000\n2,B,20000,25000\n",
        "Project,Cost,Value\n,k€,k€\nA,10,30\nB,20,25\n",
        "Project,Cost,Value\nSales,,\nA,10k,30k\nSubtotal,10k,30k\nIT,,\nB,20k,25k\nGrand total,30k,55k\n",
        "| Project | Cost | Value |\n|---|--:|--:|\n| A | 10k | 30k |\n| B | 20k | 25k |\n",
        "Project   Cost   Value\nA         10k    30k\nB         20k    25k\n",
        "Project,Value,Cost 2027,Cost 2028\nA,30000,4000,6000\nB,25000,,20000\n",
        "Project,NPV,2027,2028\nA,30000,4000,6000\nB,25000,,20000\n",
    ],
)
def test_a_bare_list_of_proposals(sheet):
    assert proposals(read(sheet)) == BARE


def test_a_row_that_is_left_out_is_reported_and_a_proposal_called_total_stays():
    workspace, remarks = load("Project,Cost,Value\nA,1,5\nTotal rewards,2,9\nB,3,7\nTotal,6,21\n")
    assert list(proposals(workspace)) == ["A", "Total rewards", "B"]
    assert list(map(str, remarks)) == ["book.csv, row 5: “Total” is taken for a total, and left out"]


@pytest.mark.parametrize("sheet", ["Budget (k€):,25\n\n{}", "{}\nTotal budget,25000\n"])
def test_a_budget_beside_the_list_is_the_budget(sheet):
    workspace = read(sheet.format("Project,Cost,Value\nA,10k,30k\nB,20k,25k\n"))
    assert (workspace.rules.budget, proposals(workspace)) == (25_000, BARE)


def test_points_set_against_money_get_a_warning():
    sheet = "Project,Cost,Score\nA,100,8\nB,200,9\n"
    assert "Every proposal costs more than its value" in warnings(sheet)
    assert "Every proposal" not in warnings(sheet, settings=["goal.cost=0"])


def test_columns_and_fields_can_be_chosen():
    workspace = read(
        "Thing,Outgo,Likes\nA,10,3\nB,20,4\n",
        mapping=["name=Thing", "cost=outgo", "value=Likes"],
        settings=["rules.budget=25", "projects.B.decision=in"],
    )
    assert proposals(workspace) == {"A": (3, {"money": 10}), "B": (4, {"money": 20})}
    assert (workspace.rules.budget, workspace.projects[1].decision) == (25, "in")
    assert "no column is headed so" in refusal("Project,Cost\nA,1\n", mapping=["value=Likes"])


def test_a_sheet_without_headings_loses_no_row():
    assert "has no row of headings" in refusal("A,10k,30k\nB,20k,25k\n")
    mapping = ["name=column A", "cost=column B", "value=column C"]
    assert proposals(read("A,10k,30k\nB,20k,25k\n", mapping=mapping)) == BARE


@pytest.mark.parametrize(
    "sheet",
    [
        "Name,Design,Web\nAnn,100%,55%\nBo,,70%\n",
        "Name,Design,Web\nAnn,1,0.55\nBo,0,0.7\n",
        "Name,Design,Web\nAnn,100,55\nBo,-,70\n",
        "Name,Design,Web\nAnn,5,2\nBo,0,3\n",
        "Name,Design,Web\nAnn,Expert,junior\nBo,none,Medium\n",
        "Name,Design,Web\nAnn,★★★★★,★★☆☆☆\nBo,,★★★\n",
        "Name,Age,Design,Web\nAnn,41,5,2\nBo,29,,3\n",
        "Skill,Ann,Bo\nDesign,5,\nWeb,2,3\n",
        "Employee,Skill,Level\nAnn,Design,5\nAnn,Web,2\nBo,Web,3\n",
        "Name,Skills\nAnn,Design; Web: junior\nBo,Web (70%)\n",
    ],
)
def test_competence(sheet):
    people = {person.label: person.skills for person in read(sheet).people}
    assert people == {"Ann": {"Design": 1, "Web": 0.55}, "Bo": {"Web": 0.7}}


def test_competence_on_no_known_scale_is_asked_about():
    sheet = "Name,Design\nAnn,8\nBo,3\n"
    assert "--competence ten" in refusal(sheet)
    assert read(sheet, competence="ten").people[0].skills == {"Design": 0.8}


def test_ratings_are_averaged_on_the_workspace_s_own_scale():
    workspace = read(
        {
            "settings.csv": "Levels,green: 20%; ripe: 100%\nRating weights,self: 1; manager: 3\n",
            "ratings.csv": "Person,Skill,Self rating,Manager rating\nAnn,Web,ripe,green\n",
        }
    )
    assert workspace.people[0].skills == {"Web": 0.4}


def test_learning_in_words_becomes_a_curve_and_an_impossible_one_names_its_skill():
    files = {"people.csv": PEOPLE, "skills.csv": "Skill,Learning\nWeb,from 50% to 90% in 6 months\n"}
    curve = read(files).skill_by_id["Web"].learning
    assert curve.efficiency(curve.score(0.5) + 6 * curve.rate) == pytest.approx(0.9, abs=1e-4)
    files["skills.csv"] = "Skill,Learning\nWeb,from 90% to 50% in 6 months\n"
    assert "row 2, column B (Learning): Web: Learning must rise" in refusal(files)


@pytest.mark.parametrize(
    "sheet",
    [
        "Project,Value,Design,Web\nA,9,1.5,1.5\n",
        "Project,Value,Design effort,Web effort,Total\nA,9,1.5,1.5,3\n",
        "Project,Value,Skill,Effort\nA,9,design,1.5\nA,,WEB,1.5\n",
        'Project,Value,Required skills,Effort\nA,9,"Design, Web",3\n',
        "Project,Value,Role,Jan 2027,Feb 2027\nA,9,Design,1.5,\nA,,Web,0.5,1\n",
        "Project,Value,Role,Month,Effort\nA,9,Design,2027-01,1.5\nA,,Web,2027-01,1\nA,,Web,2027-02,0.5\n",
        "Project,Value,Duration (months),Design FTE,Web FTE\nA,9,3,0.5,0.5\n",
        "Project,Value,Skill,FTE,Start,End\nA,9,Design,0.5,Jan 2027,Mar 2027\nA,,Web,0.5,Jan 2027,Mar 2027\n",
    ],
)
def test_effort(sheet):
    assert proposals(read({"people.csv": PEOPLE, "book.csv": sheet})) == {
        "A": (9, {"Design": 1.5, "Web": 1.5})
    }


def test_availability_by_period_falls_back_on_the_usual_figure():
    workspace = read(
        {
            "people.csv": "Name,Availability,Web\nAnn,80%,1\n",
            "availability.csv": "Name,Jan 2027,Feb 2027,Mar 2027\nAnn,50%,,0\n",
        }
    )
    assert (workspace.calendar.start, workspace.people[0].capacity) == (date(2027, 1, 1), [0.5, 0.8, 0])


def test_units_in_headings_and_cells_are_brought_to_one():
    workspace = read(
        {
            "Mitarbeiter.csv": "Personalnr.;Vorname;Nachname;Wochenstunden;Stundensatz;Web\n"
            "7;Eva;Groß;24;80 €;gut\n",
            "Aufgaben.csv": "Projekt;Vorgang;Rolle;Aufwand (PT)\n"
            "A;Bau;Web;20\nA;Test;Web;2 Wochen\nA;Rest;Web;1\n",
        }
    )
    eva = workspace.people[0]
    assert (workspace.unit, workspace.currency, eva.id, eva.name, eva.rate) == (
        "days",
        "EUR",
        "7",
        "Eva Groß",
        640,
    )
    assert (eva.capacity, eva.skills) == (pytest.approx(13), {"Web": 0.85})
    assert [task.work["Web"] for task in workspace.projects[0].tasks] == [20, 10, 1]


def test_teams_without_names_are_resources():
    workspace = read(
        {"a.csv": "Role,FTE,Day rate\nWeb,3,500\n", "b.csv": "Project,Value,Web (days)\nA,9,40\n"}
    )
    (team,) = workspace.resources
    assert (team.id, team.capacity, team.rate) == ("Web", pytest.approx(65), 500)
    assert proposals(workspace) == {"A": (9, {"Web": 40})}


def test_linked_tasks_of_some_days_are_planned_in_days():
    workspace = read("ID,Task Name,Duration,Predecessors\n1,Draw,5 days,\n2,Build,2 wks?,1SS+2 days\n")
    build = workspace.task_by_id["2"]
    assert (workspace.calendar.period, build.duration) == ("day", 10)
    assert build.after[0].to_data() == {"task": "1", "type": "SS", "min_lag": 2}


def test_other_sheets_of_a_workbook_are_left_out_with_a_warning():
    sheets = {"Cover": [["Our plans"], ["By the board"]], "List": [["Project", "Cost", "Value"], ["A", 1, 2]]}
    workspace, remarks = load({"plan.xlsx": as_xlsx(sheets)})
    assert list(proposals(workspace)) == ["A"]
    assert list(map(str, remarks)) == [
        "plan.xlsx, sheet Cover: is left out, as its headings are not recognised"
    ]
