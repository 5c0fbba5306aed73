import pytest

from tests.builders import person, project, task, workspace

OVERRIDES = {
    "goal": {"duration": 10},
    "starts": {"P1": 5},
    "deadlines": {"P1": 9},
    "absences": [{"person": "E1", "first": 7, "last": 9}, {"person": "E1", "first": 1, "last": 2}],
    "hires": [{"id": "Ben", "rate": 9, "skills": {"law": 0.8}}],
}


@pytest.fixture
def firm(site_of):
    """A deadline in June, and leave in August."""
    return site_of(
        workspace(
            project("P1", task("T", work={"law": 2}, deadline=6), name="Audit"),
            people=[person("E1", {"law": 1}, name="Ana", capacity=[1] * 7 + [0] + [1] * 4)],
            periods=12,
            unit="person-months",
            calendar={"discount_rate": 0.01},
        )
    )


@pytest.fixture
def scenario(client, firm):
    address = client.post(f"{firm.api}/scenarios", json={"name": "Lean", "overrides": OVERRIDES})
    return lambda: client.get(address.headers["Location"]).json()


def deadline(site):
    return site.item("projects", "P1")["tasks"][0]["deadline"]


def test_dates_stay_when_the_start_moves(firm):
    assert "Saved." in firm.open("settings").fill({"calendar.start": "2027-04-01"}).press("Save").text
    assert firm.open("proposals").texts("//tbody//td")[-2:][0] == "Apr 2027 to Jun 2027"
    assert firm.item("people", "E1")["capacity"] == [1] * 4 + [0] + [1] * 7


def test_weeks_convert_amounts_once_what_moves_has_been_shown(firm):
    before = firm.data
    asked = firm.open("settings").fill({"calendar.period": "week", "calendar.periods": "52"}).press("Save")
    assert "Audit: the deadline moves from 30 Jun 2027 to 1 Jul 2027." in asked.text
    assert (asked.status, firm.data) == (409, before)
    saved = asked.press("Save, with these changes")
    assert (deadline(firm), saved.value("calendar.discount_rate")) == (26, "0.2299")
    assert sum(firm.item("people", "E1")["capacity"]) == pytest.approx(11, abs=0.05)


def test_only_the_losses_that_were_shown_are_agreed_to(firm):
    asked = firm.open("settings").fill({"calendar.periods": "7"}).press("Save")
    again = asked.fill({"calendar.start": "2027-07-01"}).press("Save, with these changes")
    assert "the deadline moves from 30 Jun 2027 to 30 Jul 2027" in again.text
    assert "Audit can no longer be done" in again.text
    assert firm.data["calendar"]["start"] == "2027-01-01"


def test_another_period_with_the_same_count_is_asked_about(firm):
    asked = firm.open("settings").fill({"calendar.period": "quarter"}).press("Save")
    assert "ends on 31 Dec 2029. To reach 31 Dec 2027 as before, set “How many” to 4." in asked.text


def test_a_discount_rate_is_for_the_period_on_its_label(firm):
    typed = {"calendar.period": "quarter", "calendar.periods": "4", "calendar.discount_rate": "2"}
    firm.open("settings").fill(typed).press("Save").press("Save, with these changes")
    assert firm.data["calendar"]["discount_rate"] == 0.061208


def test_a_new_unit_of_work_is_asked_about(firm):
    asked = firm.open("settings").fill({"unit": "days"}).press("Save")
    assert "work of 10 person-months becomes 10 days" in asked.text


def test_a_scenario_keeps_its_dates(firm, scenario):
    asked = firm.open("settings").fill({"calendar.start": "2027-04-01"}).press("Save")
    assert "In the scenario “Lean”, Ana: the absence in Jan 2027 to Feb 2027 is dropped." in asked.text
    asked.press("Save, with these changes")
    assert scenario()["description"][1:4] == [
        "Audit starts in May 2027",
        "Audit is due in Sep 2027",
        "Ana is away Jul 2027 to Sep 2027",
    ]


def test_the_api_converts_too_and_takes_changed_settings_as_given(client, firm, scenario):
    settings = client.get(f"{firm.api}/settings").json()
    settings["calendar"] |= {"period": "quarter", "periods": 12, "discount_rate": 0.05}
    saved = client.put(f"{firm.api}/settings", json=settings).json()
    assert (saved["calendar"], deadline(firm)) == (settings["calendar"], 2)
    converted = scenario()["overrides"]
    assert (converted["goal"], converted["hires"][0]["capacity"]) == ({"duration": 30}, 3)


def test_a_whole_workspace_on_another_calendar_takes_the_scenarios_along(client, firm, scenario):
    data = firm.data
    client.put(firm.api, json=data | {"calendar": data["calendar"] | {"start": "2026-12-01"}})
    assert scenario()["description"][2] == "Audit is due in Sep 2027"


@pytest.mark.parametrize("path", ["proposals/edit", "scenarios/new"])
def test_a_form_from_before_the_change_is_not_saved_unseen(firm, path):
    form = firm.open(path).fill({"name": "Late"})
    firm.open("settings").fill({"calendar.start": "2027-04-01"}).press("Save")
    told = form.press("Save")
    assert (told.status, "no longer mean what they did" in told.text) == (409, True)
    assert "Late" in told.press("Save").row_names
