import pytest

from app.model.competence_scales import progress_of
from app.model.parsing import parse_workspace
from tests.builders import person, workspace

SCORED = workspace(
    skills=[{"id": "web", "learning": {"curve": "linear", "low": 0, "high": 10, "rate": 1}}],
    people=[person("E1", {"web": {"score": 6}})],
)


def test_learning_in_own_figures_comes_back_in_those_figures(studio):
    typed = {
        "learning.pace": "own",
        "learning.start": "50",
        "learning.end": "90",
        "learning.months": "7.5",
        "learning.loss": "5",
    }
    form = studio.open("settings/skills/edit", id="web").fill(typed).press("Save").follow("Web")
    assert {name: form.value(name) for name in typed} == typed
    saved = parse_workspace(studio.data)
    assert progress_of(saved, saved.skill_by_id["web"].learning).months == pytest.approx(7.5, rel=1e-4)


@pytest.mark.parametrize("staffing", ["shared", "dedicated"])
@pytest.mark.parametrize("pace", ["slow", "fast"])
def test_a_preset_is_recognised_again(site_of, staffing, pace):
    site = site_of(workspace(rules={"staffing": staffing}))
    skills = site.open("settings/skills/edit").fill({"name": "Web", "learning.pace": pace}).press("Save")
    assert skills.follow("Web").value("learning.pace") == pace


def test_learning_that_goes_down_is_refused(studio):
    form = studio.open("settings/skills/edit", id="web").fill({"learning.pace": "own", "learning.end": "40"})
    assert "must rise" in form.press("Save").errors["learning.pace"]


def test_an_impossible_parameter_is_marked_in_plain_words(site_of):
    form = site_of(SCORED).open("settings/skills/edit", id="web")
    assert form.value("learning.pace") == "expert"
    assert form.fill({"learning.high": "-5"}).press("Save").errors == {
        "learning.high": "Must be above the low score"
    }


@pytest.mark.parametrize("pace", ["", "fast"])
def test_people_keep_their_competence_when_a_manager_replaces_a_curve(site_of, pace):
    site = site_of(SCORED)
    site.open("settings/skills/edit", id="web").fill({"learning.pace": pace}).press("Save")
    assert site.item("people", "E1")["skills"] == {"web": 0.6}


def test_people_keep_their_scores_when_an_expert_tunes_a_curve(site_of):
    site = site_of(SCORED)
    site.open("settings/skills/edit", id="web").fill({"learning.high": "20"}).press("Save")
    assert site.item("people", "E1")["skills"] == {"web": {"score": 6}}
    assert site.item("skills", "web")["learning"]["high"] == 20


def test_the_curve_is_drawn_as_it_is_typed(studio):
    typed = {"learning.pace": "own", "learning.start": "40", "learning.end": "80", "learning.months": "3"}
    drawing = studio.open("learning-curve", **typed).document
    assert "From 40% to 80% in about 3 months" in drawing.text_content()
    (marker,) = drawing.xpath("//circle")
    assert f"{marker.get('cx')},{marker.get('cy')}" in drawing.xpath("//polyline/@points")[0].split()


@pytest.mark.parametrize(
    "typed",
    [
        {"pace": "own", "start": "4"},
        {"pace": "expert", "curve": "linear", "low": "1", "high": "1", "rate": "1"},
    ],
)
def test_fields_that_make_no_curve_yet_draw_nothing(studio, typed):
    query = {f"learning.{name}": text for name, text in typed.items()}
    response = studio.client.get(f"{studio.url}/learning-curve", params=query)
    assert (response.status_code, response.text.strip()) == (200, "")


def test_an_outsourcing_limit_needs_a_rate(studio):
    form = studio.open("settings/skills/edit", id="web").fill({"external_capacity.usual": "2"}).press("Save")
    assert form.texts("//p[@class='error']")[0].startswith("Needs an outside rate")
