import pytest

from app.web.access.references import References

EVERYTHING = {
    "budget": 25,
    "goal": {"cost": 0.5},
    "decisions": {"audit": "out"},
    "values": {"app": 500},
    "starts": {"logo": 2},
    "deadlines": {"portal": 2},
    "absences": [{"person": "Ana", "first": 2, "last": 3}],
    "hires": [{"id": "Ben", "rate": 9, "skills": {"web": 0.8}}],
    "competences": {"Ana": {"web": 1.2}},
    "targets": {"web": 1},
}


@pytest.fixture
def saved(client, rivals):
    body = {"name": "All", "overrides": EVERYTHING}
    return client.post(f"{rivals.api}/scenarios", json=body).headers["Location"]


def test_a_scenario_is_made_planned_and_set_against_the_best_plan(rivals, best, outcome):
    form = rivals.open("scenarios").follow("New scenario").press("+ Someone is away")
    away = {"overrides.absences.0.person": "Ana", "overrides.absences.0.first": "3"}
    plan = outcome(form.fill({"name": "Leave"} | away).press("Save and plan it"))
    assert "Against Best plan: Drops Logo" in plan.text
    listed = rivals.open("scenarios")
    assert listed.texts("//tbody/tr/td")[:3] == [
        "Ana is away Mar 2027",
        "Best possible, under its conditions",
        "€80 −€15",
    ]
    assert "Plan A has the higher net benefit" in listed.follow("Compare their plans").text


def test_saving_the_form_unchanged_changes_nothing(client, rivals, saved):
    assert rivals.open("scenarios").follow("All").press("Save").path == f"{rivals.url}/scenarios"
    scenario = client.get(saved).json()
    assert (scenario["overrides"], scenario["revision"]) == (EVERYTHING, 1)


def test_a_mistake_is_marked_and_what_was_typed_stays(rivals, saved):
    page = rivals.open("scenarios").follow("All").fill({"overrides.absences.0.last": "1", "name": "Mine"})
    page = page.press("Save")
    assert page.errors == {"overrides.absences.0.last": "The absence ends before it begins"}
    assert (page.status, page.value("name")) == (422, "Mine")
    assert rivals.open("scenarios").row_names == ["All"]


def test_someone_elses_change_is_not_overwritten_unseen(client, rivals, saved):
    form = rivals.open("scenarios").follow("All")
    client.put(saved, json={"name": "All", "overrides": {"budget": 7}})
    told = form.press("Save")
    assert (told.status, client.get(saved).json()["overrides"]) == (409, {"budget": 7})
    assert told.press("Save").status == 200


def test_a_scenario_that_no_longer_fits_the_data_opens_at_its_fault(client, rivals, saved, monkeypatch):
    """A database of the first release can hold one."""
    monkeypatch.setattr(References, "follow", lambda *_: None)
    others = [each for each in rivals.data["projects"] if each["id"] != "audit"]
    assert client.put(rivals.api, json=rivals.data | {"projects": others}).is_success
    page = rivals.open("scenarios").press("Plan it")
    assert (page.status, list(page.errors.values())) == (422, ["There is no proposal audit"])


def test_a_scenario_is_deleted_after_asking(rivals, saved):
    assert "No scenarios yet" in rivals.open("scenarios").follow("Delete…").press("Delete scenario").text
