import pytest

from app.export import FORMATS
from app.model.plan import Result
from tests.builders import plan, project, row, task, workspace
from tests.fixtures.plans import reported, shared_case
from tests.web.browsing import Screen

TABS = "//nav[@aria-label='Plan']/a"


@pytest.fixture
def overview(client, plan_url):
    return lambda report: Screen.open(client, plan_url(report))


def test_the_overview_leads_with_the_answer(overview, shared_report):
    screen = overview(shared_report)
    assert screen.texts("//h1") == ["Do 2 of 4 proposals, for a net benefit of €22,800."]
    portal, audit = screen.table("Chosen projects")
    assert portal[:8] == ["Portal", "", "1 Jan 2027", "30 Apr 2027", "2", "€20,000", "€3,200", "€16,800"]
    assert audit[0] == "Audit"
    assert screen.table("Proposals left out")[0][:2] == ["Terrace", "Depends on Café, also left out"]


def test_chosen_projects_sort(overview, shared_report):
    assert [row[0] for row in overview(shared_report).follow("Project").table("Chosen projects")] == [
        "Audit",
        "Portal",
    ]


def test_only_what_the_workspace_uses_is_shown(overview, shared_report, dedicated_report):
    assert "Growth" not in overview(shared_report).texts(TABS)
    assert "Growth" in overview(dedicated_report).texts(TABS)
    data = workspace(project("A", work={"money": 5}, value=9), resources=[{"id": "money"}], periods=1)
    budgeting = overview(reported(data, plan("A", {"A.1": (0, 1)}, row("A.1", "money", "resource", 1, 5))))
    assert budgeting.texts(TABS)[:3] == ["Overview", "Schedule", "Resources"]
    assert not {"Start", "Cost", "Duration"} & set(budgeting.texts("//th | //dt"))


def test_a_plan_that_does_nothing_says_so_on_every_tab(overview):
    screen = overview(reported(shared_case()[0], plan([], {})))
    assert "This plan does no project" in screen.text  # which is not proven to be the best
    assert "Nothing is scheduled" in screen.follow("Schedule").text
    assert [row[1] for row in screen.follow("Staffing").follow("Load").table("Load by person")] == [
        "idle"
    ] * 3


def test_the_schedule_can_be_searched_and_cut_down_to_projects(client, overview, shared_report):
    schedule, labels = overview(shared_report).follow("Schedule"), "//ol[@class='gantt-labels']/li/span[1]"
    assert schedule.texts(labels) == ["Portal", "Sketch", "Build", "Launch", "Audit"]
    assert schedule.follow("Projects only").texts(labels) == ["Portal", "Audit"]
    assert Screen.open(client, schedule.path, q="build").texts(labels) == ["Portal", "Build"]


def test_a_long_schedule_is_paged(overview):
    spans = {f"T{number}": (0, 1) for number in range(130)}
    data = workspace(project("A", *(task(id, duration=1) for id in spans)))
    second = overview(reported(data, plan("A", spans))).follow("Schedule").follow("Next")
    assert [row[0] for row in second.table("Schedule")] == list(spans)[120:]


def test_growth_shows_who_is_trained(overview, dedicated_report):
    screen = overview(dedicated_report).follow("Growth")
    assert screen.texts("//ul[@class='movers']/li") == ["Zoë Board80% → 100%"]
    assert screen.table("Competence over time")[0][:5] == ["Zoë", "Board", "", "+20", "80%"]


@pytest.mark.parametrize(
    "path",
    [
        "?sort=x&page=99&left=-1",
        "/schedule?zoom=9&show=x",
        "/staffing?from=50&to=-3&person=x&team=x",
        "/growth",
    ],
)
def test_an_address_that_was_edited_by_hand_still_gives_a_page(client, plan_url, shared_report, path):
    assert "Do 2 of 4 proposals" in client.get(plan_url(shared_report) + path).text


def test_names_stay_text(overview):
    name = '<script>alert("x")</script>'
    screen = overview(reported(*shared_case(names=dict.fromkeys(["", "P1", "P1.2", "E1", "web"], name))))
    staffing = screen.follow("Staffing")
    for each in (screen, screen.follow(name), screen.follow("Schedule"), staffing, staffing.follow(name)):
        assert name in each.text and not each.document.xpath("//script[not(@src)]")


def test_a_plan_stays_as_it_was_when_the_data_changes(client, studio, store_result):
    _, (plan_id,) = store_result(studio.id, Result(plans=[plan(["P3"], {"P3.1": (0, 1)})]))
    studio.open("proposals/edit", id="P3").fill({"name": "Bistro"}).press("Save")
    screen = Screen.open(client, f"/plans/{plan_id}")
    assert "The data has changed" in screen.text and "Café" in screen.text and "Bistro" not in screen.text


def test_the_export_menu_offers_every_format(client, overview, shared_report):
    addresses = overview(shared_report).document.xpath("//a[contains(@href, '/export.')]/@href")
    kinds = [client.get(address).headers["content-type"].split(";")[0] for address in addresses]
    assert kinds == [each.media_type for each in FORMATS.values()]
