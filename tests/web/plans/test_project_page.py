from tests.builders import plan, project, workspace
from tests.fixtures.plans import reported
from tests.web.browsing import Screen


def test_a_project_has_its_dates_team_and_cost(client, plan_url, shared_report):
    screen = Screen.open(client, plan_url(shared_report)).follow("Portal")
    assert screen.texts("//h1") == ["Portal"]
    assert screen.texts("//dl[@class='figures']//dd[1]") == [
        "1 Jan 2027",
        "30 Apr 2027",
        "2 people",
        "€20,000",
        "€3,200",
    ]
    # Person-months are given as the working days of each month.
    assert screen.table("Team by period") == [
        ["Zoë Web, Design", "52", "100% 21", "100% 20", "", "50% 11"],
        ["Ben Web", "25", "", "125% 25 with overtime", "", ""],
    ]
    assert screen.table("Cost by kind") == [["Staff", "91%", "€2,900"], ["Overtime", "9.4%", "€300"]]


def test_the_gantt_chart_leads_to_each_project(client, plan_url, shared_report):
    address = plan_url(shared_report)
    links = Screen.open(client, f"{address}/schedule").document.xpath("//ol[@class='gantt-labels']//a/@href")
    assert links == [f"{address}/projects/P1", f"{address}/projects/P2"]


def test_a_project_has_its_outsourced_work(client, plan_url, shared_report):
    screen = Screen.open(client, plan_url(shared_report)).follow("Audit")
    assert screen.table("Outsourced work") == [
        ["Web", "1 Mar 2027", "31 Mar 2027", "1 person-month", "€3,000"]
    ]


def test_a_proposal_that_is_left_out_says_why(client, plan_url, shared_report):
    screen = Screen.open(client, plan_url(shared_report)).follow("Terrace")
    assert "Depends on Café, also left out." in screen.text


def test_any_id_has_a_page_and_an_unknown_one_has_none(client, plan_url):
    ids = ["a/b", "..", "50% ?#&", "<b>"]
    data = workspace(*(project(id, {"id": f"T{n}", "duration": 1}) for n, id in enumerate(ids)))
    address = plan_url(reported(data, plan(ids, {f"T{n}": (0, 1) for n in range(len(ids))})))
    for id in ids:
        assert Screen.open(client, address).follow(id).texts("//h1") == [id]
    assert client.get(f"{address}/projects/nothing").status_code == 404
