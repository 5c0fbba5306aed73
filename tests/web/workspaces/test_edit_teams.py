"""The forms' fields on who works on what, and how fast."""

import pytest

from app.model.calendar import Calendar
from app.model.fields import FIELDS
from app.model.workspace import Goal, Group, Person, Project, Resource, Rules, Skill, Task, Workspace

TASK = "tasks.1"  # Build, with work in Web and the lab


def with_rows(studio, **fields):
    """The form of Portal, with a row more for each (key, name, value) that is given."""
    form = studio.open("proposals/edit", id="P1")
    for field, rows in fields.items():
        for index, row in enumerate(rows):
            (button,) = form.texts(f"//button[@name='_add'][@value='{TASK}.{field}']")
            typed = zip(("key", "name", "value"), row, strict=True)
            form = form.press(button, f"{TASK}.{field}")
            form.fill({f"{TASK}.{field}.{index}.{part}": text for part, text in typed if text})
    return form


@pytest.fixture
def named(studio):
    form = with_rows(
        studio,
        named_work=[("web", "E2", "0.5")],
        people=[("web", "E1", ""), ("web", "E2", "")],
        min_efficiency=[("web", "", "Senior")],
    )
    form = form.press("+ Add a person").fill({"excluded.0": "E1", f"{TASK}.min_duration": "1 quarter"})
    assert "Saved" in form.fill({f"{TASK}.unevenness": "25"}).press("Save").text
    return studio


def test_a_manager_names_a_lead_a_team_and_a_level(named):
    saved = named.item("projects", "P1")
    assert saved["excluded"] == ["E1"]
    assert {
        key: saved["tasks"][1][key] for key in saved["tasks"][1].keys() - {"id", "name", "work", "after"}
    } == {
        "named_work": {"web": {"E2": 0.5}},
        "people": {"web": ["E1", "E2"]},
        "min_efficiency": {"web": 0.85},
        "min_duration": 3,
        "unevenness": 0.25,
    }
    form = named.open("proposals/edit", id="P1")
    assert form.value(f"{TASK}.min_efficiency.0.value") == "senior"
    assert form.document.xpath("//details[@open][contains(@class, 'whole')]/@id") == [
        f"team-{TASK}",
        f"pace-{TASK}",
        "team-",
    ]
    history = named.open("history").text
    assert "Build, done only by, Web: none → Zoë; Ben" in history and "Excluded people: none → Zoë" in history


@pytest.mark.parametrize(
    ("fields", "field", "message"),
    [
        ({"people": [("design", "E1", "")]}, "people.0.key", "no work in Design"),
        ({"people": [("web", "E1", ""), ("web", "E1", "")]}, "people.1.name", "listed twice"),
        ({"named_work": [("web", "E1", "")]}, "named_work.0.value", "required"),
        ({"named_work": [("web", "E1", "-1")]}, "named_work.0.value", "negative"),
        ({"min_efficiency": [("web", "", "wizard")]}, "min_efficiency.0.value", "wizard"),
    ],
)
def test_a_fault_stands_beside_its_field(studio, fields, field, message):
    errors = with_rows(studio, **fields).press("Save").errors
    assert list(errors) == [f"{TASK}.{field}"] and message in errors[f"{TASK}.{field}"]


def test_someone_without_the_skill_cannot_be_named(studio):
    form = studio.open("proposals/edit", id="P1").press("+ Name a person", "tasks.0.people")
    errors = form.fill({"tasks.0.people.0.key": "design", "tasks.0.people.0.name": "E2"}).press("Save").errors
    assert errors == {"tasks.0.people.0.name": "Ben has no competence in Design"}


def test_deleting_a_person_says_what_names_them_and_releases_it(named):
    page = named.open("people/delete", id="E2")
    assert "Ben will no longer lead Build (in Portal)." in page.text
    assert named.client.delete(f"{named.api}/people/E2").status_code == 409
    page.press("Delete person")
    build = named.item("projects", "P1")["tasks"][1]
    assert (build["people"], build["named_work"]) == ({"web": ["E1"]}, {})


def test_taking_a_skill_from_the_last_one_named_opens_the_work(named):
    assert named.client.delete(f"{named.api}/people/E2?cascade=true").is_success
    zoe = named.item("people", "E1") | {"skills": {"design": 1}}
    assert "will be open to anyone who has Web" in named.client.put(f"{named.api}/people/E1", json=zoe).text
    assert named.client.put(f"{named.api}/people/E1?cascade=true", json=zoe).is_success
    saved = named.item("projects", "P1")
    assert (saved["tasks"][1]["people"], saved["excluded"]) == ({}, ["E1"])


def test_deleting_a_skill_takes_its_rules_along(named):
    assert named.client.delete(f"{named.api}/skills/web?cascade=true").is_success
    build = named.item("projects", "P1")["tasks"][1]
    assert [build[key] for key in ("people", "named_work", "min_efficiency")] == [{}, {}, {}]


def test_the_rules_for_everyone_and_one_persons_own(studio):
    typed = {
        "rules.max_projects": "2",
        "rules.min_allocation": "20%",
        "rules.reserve": "10",
        "goal.bookings": "1k",
    }
    assert "Saved" in studio.open("settings/rules").fill(typed).press("Save").text
    studio.open("people/edit", id="E1").fill({"max_projects": "1"}).press("Save")
    assert studio.data["rules"] == {"max_projects": 2, "min_allocation": 0.2, "reserve": 0.1}
    assert (studio.data["goal"], studio.item("people", "E1")["max_projects"]) == ({"bookings": 1000}, 1)
    asked = studio.open("settings/rules").fill({"rules.reserve": "0.2"}).press("Save")
    assert "“0.2” is read as 0.2%. For 20%, type 20." in asked.text
    too_much = studio.open("settings/rules").fill({"rules.reserve": "120"}).press("Save")
    assert too_much.errors == {"rules.reserve": "Must be at most 1, which is 100%"}


def test_a_scenario_tries_other_rules(studio):
    studio.open("settings/rules").fill({"rules.unevenness": "50"}).press("Save")
    typed = {"max_projects": "2", "unevenness": "no limit", "reserve": "10"}
    form = studio.open("scenarios/new").fill(
        {f"overrides.rules.{name}": text for name, text in typed.items()}
    )
    listed = form.fill({"name": "Focus"}).press("Save").text
    (saved,) = studio.client.get(f"{studio.api}/scenarios").json()
    assert saved["overrides"] == {"rules": {"max_projects": 2, "unevenness": "none", "reserve": 0.1}}
    assert "The limit on projects at a time is 2" in listed and "the pace varies is lifted" in listed


@pytest.mark.parametrize(
    ("path", "prefixes"),
    [
        ("settings", {Workspace: "", Calendar: "calendar."}),
        ("settings/rules", {Rules: "rules.", Goal: "goal."}),
        ("proposals/edit", {Project: "", Task: "tasks.0."}),
        ("people/edit", {Person: ""}),
        ("settings/skills/edit", {Skill: ""}),
        ("settings/resources/edit", {Resource: ""}),
        ("settings/groups/edit", {Group: ""}),
    ],
)
def test_a_form_shows_every_field_that_is_described(studio, path, prefixes):
    """A field in a section that no template shows would be lost at the next save."""
    names = studio.open(path).document.xpath("//*/@name | //button[@name='_add']/@value")
    described = {
        start + key for model, start in prefixes.items() for key, field in FIELDS[model].items() if field.form
    }
    assert described - {name.removesuffix(".usual") for name in names} == set()
