import pytest

from app.model.calendar import Calendar
from app.model.plan import Measures, Plan, Result
from app.report.columns import Columns
from app.report.summary import certainty
from app.report.usage import Usage, demand_rows, load_rows
from tests.builders import plan, project, row, workspace
from tests.fixtures.plans import dedicated_case, reported, shared_case


def test_the_figures_are_those_that_the_workspace_uses(shared_report, dedicated_report):
    assert [(each.label, each.text) for each in shared_report.figures] == [
        ("Net benefit", "€22,800"),
        ("Value", "€29,000"),
        ("Cost", "€6,200"),
        ("Duration", "4 months"),
    ]
    assert "Competence growth" in [each.label for each in dedicated_report.figures]
    assert shared_report.costs == {"Staff": 2900, "Overtime": 300, "Outsourcing": 3000}


def test_without_value_the_headline_gives_the_finish_and_the_cost():
    data = workspace(project("A", work={"lab": 2}, decision="in"), resources=[{"id": "lab", "rate": 50}])
    report = reported(data, plan("A", {"A.1": (0, 1)}, row("A.1", "lab", "resource", 1, 2)))
    assert report.headline == "Do “A” by 29 Jan 2027, at a cost of 100."


@pytest.mark.parametrize(
    ("result", "sentence"),
    [
        ({"status": "optimal"}, "This is the best possible plan."),
        ({"bound": 100}, "This plan is at most 2.1% from the best."),
        ({"bound": 258}, "The search ended before it could rule out a plan up to 164% better."),
        ({"bound": 1e6}, "The search ended before it could rule out a much better plan."),
        ({}, "This is the best plan found; a better one may exist."),
    ],
)
def test_only_what_is_proved_is_claimed(result, sentence):
    assert certainty(workspace(), Result(plans=[Plan(measures=Measures(score=98))], **result)) == sentence


def test_discounted_values_of_projects_add_up_to_the_plans():
    report = reported(*shared_case(discount_rate=0.1))
    assert [each.value for each in report.chosen] == pytest.approx([20000 / 1.1**4, 9000 / 1.1**3])
    assert sum(each.value for each in report.chosen) == pytest.approx(report.measures.value)


def test_proposals_left_out_have_the_reasons_that_need_no_solver(shared_report):
    assert [(each.project.label, each.reason) for each in shared_report.left_out] == [
        ("Terrace", "Depends on Café, also left out"),
        ("Café", "Marked “won’t do”"),
    ]


def test_a_task_knows_its_pauses_and_its_team(shared_report):
    build = shared_report.tasks[1]
    assert (build.pauses, build.work, build.follows) == ([(2, 3)], 2, ["Sketch"])
    assert shared_report.staff.team(build.id) == ["Zoë", "Ben"]


def test_a_skills_capacity_stays_whatever_else_its_people_do(shared_report):
    web = next(each for each in shared_report.demand if each.need.id == "web")
    assert web.work.tolist() == [0, 1.75, 1, 0.25, 0, 0]
    assert web.capacity.tolist() == [1.5] * 6
    assert web.spare.tolist() == [1, 0, 1.5, 1.25, 1.5, 1.5]
    assert (web.overtime.sum(), web.outsourced.sum()) == (0.25, 1)


def test_dedicated_work_is_shared_among_the_periods_that_it_touches(dedicated_report):
    assert dedicated_report.staff.loads[1].time[:3].tolist() == pytest.approx([0.6, 0.7, 0])


def test_merged_columns_keep_the_totals(shared_report):
    columns = Columns.of(shared_report.workspace.calendar, shared_report.periods, 2)
    assert [column.label for column in columns.each] == ["Q1 2027", "Q2 2027"]
    assert [cell.percent for cell in load_rows(shared_report.staff.loads, columns)[0].cells] == ["67%", "17%"]
    assert [each.subject.id for each in demand_rows(shared_report.demand, columns)] == [
        "web",
        "design",
        "lab",
    ]


@pytest.mark.parametrize(("period", "count"), [("day", 5000), ("week", 53), ("month", 37), ("year", 300)])
def test_columns_cover_every_period_once_however_many_there_are(period, count):
    periods = range(1, count + 1)
    columns = Columns.of(Calendar(start="2027-03-17", period=period, periods=count), periods, 24).each
    assert len(columns) <= 24
    assert [each for column in columns for each in range(column.first, column.last + 1)] == list(periods)


def test_the_heat_scale_tells_full_from_over():
    assert [Usage(amount, 2).heat for amount in (0, 1, 1.5, 2, 2.2, 4)] == [0, 1, 2, 3, 4, 5]


def test_growth_names_who_is_trained(dedicated_report):
    (zoe,) = dedicated_report.staff.trained
    assert (zoe.person.label, zoe.start, zoe.end) == ("Zoë", 0.8, 1)
    assert dedicated_report.growth_summary == "1 person grows in a skill, and nobody gets rusty."


def test_an_anonymous_report_gives_away_no_competence_or_rate():
    report = reported(*shared_case(), personal=False)
    assert report.staff is None
    assert all(each.person is None and each.time == each.work for each in report.plan.assignments)
    assert [each.capacity for each in report.demand if each.need.id != "lab"] == [None, None]
    assert [each.cost for each in report.outsourcing] == [None]
    assert reported(*dedicated_case(), personal=False).skill_growth == []
