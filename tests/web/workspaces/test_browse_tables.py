import pytest

from app import paths
from app.report.palette import COLOURS
from tests.builders import person, project, workspace


def test_a_proposal_shows_its_value_work_and_decision(studio):
    page = studio.open("proposals")
    assert page.texts("//tbody/tr[1]/*") == ["Portal", "€9,000", "2", "3", "1", "Web, Design", "Open"]
    assert page.texts("//tbody/tr[3]/td[last()]") == ["Must do"]


def test_columns_that_a_workspace_does_not_use_are_left_out(site_of):
    page = site_of(workspace(project("P1"))).open("proposals")
    assert page.texts("//thead//th") == ["Proposal", "Decision"]


def test_a_proposal_that_can_never_be_done_is_flagged_with_the_reason(site_of):
    page = site_of(workspace(project("P1", work={"welding": 1}), project("P2"))).open("proposals")
    assert "1 proposal can never be done" in page.text
    assert "welding" in page.texts("//tbody/tr[1]/td[last()]")[0]
    assert page.texts("//tbody/tr[2]/td[last()]") == ["Open"]


@pytest.mark.parametrize(
    ("path", "query", "found"),
    [
        ("proposals", "CAFE", ["Café"]),
        ("proposals", "web sketch", ["Portal"]),
        ("people", "zoe", ["Zoë"]),
        ("people/time", "design", ["Zoë"]),
        ("settings/skills", "we", ["Web"]),
        ("settings/resources", "lab", ["Lab"]),
        ("settings/groups", "nothing", []),
    ],
)
def test_search_ignores_case_and_accents(studio, path, query, found):
    assert studio.open(path, q=query).row_names == found


def test_a_column_of_figures_sorts_from_the_largest_and_then_back(studio):
    largest_first = studio.open("proposals").follow("Value")
    assert largest_first.row_names == ["App", "Portal", "Café"]
    assert largest_first.follow("Value").row_names == ["Café", "Portal", "App"]


def test_people_sort_by_their_competence_in_a_skill(studio):
    assert studio.open("people").follow("Web").row_names == ["Ben", "Zoë"]


def test_paging_keeps_the_search_and_the_order(site_of):
    site = site_of(
        workspace(*(project(f"P{n}", value=n) for n in range(1, 61)), project("other", decision="in"))
    )
    second = site.open("proposals", q="p", sort="-value").follow("Next")
    assert second.row_names == [f"P{n}" for n in range(10, 0, -1)]
    assert "51–60 of 60" in second.text


@pytest.mark.parametrize("query", [{"page": "99"}, {"page": "-1"}, {"page": "two"}, {"sort": "nonsense"}])
def test_a_stale_address_shows_the_nearest_page(studio, query):
    assert studio.open("proposals", **query).row_names == ["Portal", "App", "Café"]


def test_the_matrix_shades_competence(studio):
    cells = studio.open("people").document.xpath("//tbody//td")
    assert [(cell.text, cell.get("class")) for cell in cells] == [
        ("100%", "heat-5"),
        ("50%", "heat-2"),
        (None, "heat-0"),
        ("80%", "heat-4"),
    ]


def test_many_skills_are_paged_and_a_search_brings_one_to_the_front(site_of):
    site = site_of(workspace(people=[person("E1", {f"skill {n}": 1 for n in range(40)})]))
    assert site.open("people").follow("Next").texts("//thead//th")[1:3] == ["skill 30", "skill 31"]
    assert site.open("people", q="skill 37").texts("//thead//th")[1] == "skill 37"


def test_time_that_varies_is_shown_as_a_range(studio):
    assert studio.open("people/time").texts("//tbody/tr[2]/*") == ["Ben", "0.5 to 1", "€0"]


def test_names_and_ids_stay_text_and_still_open(site_of):
    odd = 'a/b?c=<i>&"d" #1'
    site = site_of(workspace(project(odd, work={odd: 1}), people=[person(odd, {odd: 1})]))
    for path in ("proposals", "people", "settings/skills"):
        form = site.open(path).follow(odd) if path != "people" else site.open("people/time").follow(odd)
        assert form.texts("//h1") == [odd]
        assert not form.document.xpath("//i")
        assert form.press("Save").row_names == [odd]


def test_pages_use_the_colours_of_the_exports():
    sheet = (paths.STATIC / "common" / "palette.css").read_text()
    assert all(f".colour-{index} {{ --colour: {colour}; }}" in sheet for index, colour in enumerate(COLOURS))
