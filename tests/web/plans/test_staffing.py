import pytest

from tests.fixtures.plans import reported, teams_case
from tests.web.browsing import Screen


@pytest.fixture
def staffing(client, plan_url):
    return lambda report, **query: Screen.open(client, f"{plan_url(report)}/staffing", **query)


def names(screen):
    return screen.texts("//*[@aria-label='Projects by person']//tbody/tr/th")


def bands(screen, name, classes="band"):
    row = f"//tr[th/a = '{name}']"
    return screen.texts(f"{row}//a[contains(@class, '{classes}')]")


def figures(screen):
    return {each[0].text: each[1].text for each in screen.document.xpath("//dl[@class='figures']/div")}


def test_people_are_grouped_by_team_with_their_projects_as_bands(staffing):
    screen = staffing(reported(*teams_case()))
    assert names(screen) == ["Apps", "Cy", "Core", "Ana", "Bo", "No team", "Di"]
    assert bands(screen, "Ana") == ["Base camp 60%", "Base camp 80%", "Summer camp 40%"]
    assert screen.texts("//tr[th/a = 'Ana']//*[contains(@class, 'remark')]") == [
        "20% free",
        "away",
        "20% free",
    ]
    places = screen.document.xpath("//tr[th/a = 'Ana']//foreignobject[a]")
    assert [(each.get("x"), each.get("width"), each.get("y")) for each in places] == [
        ("0.0%", "50.0%", "5"),
        ("75.0%", "25.0%", "5"),
        ("25.0%", "25.0%", "29"),
    ]


def test_a_band_has_its_projects_colour_and_leads_to_its_page(staffing):
    screen = staffing(reported(*teams_case()))
    assert screen.document.xpath("//a[contains(@href, '/projects/B')]/@class") == ["band colour-1"]
    assert screen.follow("Shop 60%").texts("//h1") == ["Shop"]


def test_projects_at_once_and_switches_are_counted(staffing):
    screen = staffing(reported(*teams_case()))
    counts = {row[0]: row[2:] for row in screen.table("Projects by person")}
    assert counts["Ana"] == ["80%", "2", "2", "1"]  # going on after her leave is no switch
    assert counts["Cy"] == ["50%", "2", "1", "2"]
    assert figures(screen) == {
        "Team of a project": "1 person",
        "Projects per person": "2",
        "Most projects at once": "1",
        "Switches per person": "1",
    }
    assert names(screen.follow("Switches")) == ["Cy Apps", "Ana Core", "Bo Core", "Di"]


def test_one_team_has_its_own_people_figures_and_exports(client, staffing):
    screen = staffing(reported(*teams_case())).follow("Core 2")
    assert names(screen) == ["Ana", "Bo"]
    assert figures(screen)["Most projects at once"] == "2"
    (address,) = screen.document.xpath("//*[@class='teams']//a[contains(@href, '.csv')]/@href")
    response = client.get(address)
    assert "Ana" in response.text and "Cy" not in response.text
    assert 'filename="office-core.csv"' in response.headers["content-disposition"]
    assert "No team is called “Gone”" in Screen.open(client, screen.path.split("?")[0], team="Gone").text


def test_a_search_finds_a_person_or_the_people_on_a_project(staffing):
    report = reported(*teams_case())
    assert names(staffing(report, q="ana")) == ["Core", "Ana"]
    shop = staffing(report, q="shop")
    assert names(shop) == ["Apps", "Cy"]
    assert bands(shop, "Cy", "faded") == ["Base camp 40%"] * 2
    assert "Nothing matches" in staffing(report, q="summer base").text  # words of two projects


def test_the_reserve_is_neither_free_time_nor_capacity(staffing):
    screen = staffing(reported(*teams_case(reserve=0.2)))
    assert screen.texts("//tr[th/a = 'Ana']//*[contains(@class, 'remark')]") == ["away"]
    assert "With 20% in reserve, 80% is full." in screen.text
    assert screen.table("Demand by skill and resource")[0][2] == "1.6 of 3.2 1.6 free"
    assert screen.follow("Load").document.xpath("//tr[th/a = 'Ana']/td[2]/@class") == ["cell heat-3"]


def test_load_shows_overtime_beside_demand_and_outsourcing(staffing, shared_report):
    screen = staffing(shared_report).follow("Load")
    assert screen.table("Load by person")[1][:4] == ["Ben", "21%", "", "125% with overtime"]
    assert screen.table("Demand by skill and resource")[0][0] == "Web"
    assert screen.table("Outsourced work") == [["Audit", "Web", "1 Mar 2027", "31 Mar 2027", "1", "€3,000"]]


def test_a_person_opens_into_their_tasks_and_their_calendar(client, staffing, shared_report):
    screen = staffing(shared_report).follow("Zoë")
    _, sketch, build, *_ = screen.table("Load by person")
    assert sketch[0].startswith("Portal: Sketch")
    assert build[:6] == ["Portal: Build Web, 1.5 person-months", "25%", "", "100%", "", "50%"]
    (address,) = screen.document.xpath("//a[starts-with(., 'Download calendar')]/@href")
    response = client.get(address)
    assert response.text.count("BEGIN:VEVENT") == 3
    assert 'filename="studio-zoe.ics"' in response.headers["content-disposition"]


def test_dedicated_staff_have_a_band_for_each_package(staffing, dedicated_report):
    screen = staffing(dedicated_report)
    assert bands(screen, "Zoë") == ["Probe Board", "Meter Board"]
    assert "Probe: 13 Jan 2027 to 18 Feb 2027, 1.3 of Code" in screen.document.xpath("//a/@title")
    assert "Most projects at once" not in figures(screen)
