"""What an update by import does beyond the rows of its sheets: links, scenarios and proposers' proposals."""

import json

import pytest

from tests.importing.reading import EXAMPLE, read
from tests.web.browsing import Screen, Site
from tests.web.imports.test_import import stored, upload

LIST = "ID,Name,Value,Cost\nP1,Portal,9000,\nP2,App,12000,\nP3,Café,500,\n"
WITHOUT_PORTAL = {"projects.csv": LIST.replace("P1,Portal,9000,\n", "")}


def add_scenario(site, **overrides):
    made = site.client.post(f"{site.api}/scenarios", json={"name": "Bold", "overrides": overrides})
    return lambda: site.client.get(f"{site.api}/scenarios/{made.json()['id']}").json()["overrides"]


def update(site, files):
    return upload(site.client, files, f"{site.url}/import")


def test_what_one_sheet_said_is_known_when_another_comes_again(client):
    dated = "ID,Deadline\n" + "".join(
        f"{id},2027-05-31\n" for id in ("ORDER", "LOYAL", "ROUTE", "WASTE", "KIOSK", "LABEL")
    )
    upload(client, EXAMPLE | {"projects.csv": dated}).press("Save")
    site = Site(client, client.get("/api/v1/workspaces").json()[0]["id"])
    assert update(site, {"tasks.csv": EXAMPLE["tasks.csv"]}).texts("//h1") == ["These files change nothing"]
    preview = update(site, {"projects.csv": dated.replace("05-31", "09-30")})
    assert "now runs from 1 Jan 2027 to 30 Sep 2027" in preview.text
    preview.fill({"calendar.periods": "6"}).press("Apply").press("Save changes")
    (data,) = stored(client)
    assert (data["calendar"]["periods"], [each["deadline"] for each in data["projects"][0]["tasks"]]) == (
        6,
        [2, 6],
    )


def test_sheets_that_change_nothing_can_be_remembered(site_of):
    site = site_of(read(EXAMPLE))
    assert "The sheets are remembered." in update(site, EXAMPLE).press("Remember these sheets").text
    assert "already holds everything that they say" in update(site, EXAMPLE).text


def test_a_removal_lists_lost_links_and_scenarios_and_can_be_declined(studio):
    overrides = add_scenario(studio, decisions={"P1": "in", "P2": "out"})
    preview = update(studio, WITHOUT_PORTAL)
    for loss in (
        "App will no longer require Portal.",
        "Port (in App) will no longer wait for Build.",
        "The group Digital will lose Portal.",
        "The scenario “Bold” will no longer say: Portal must be done.",
    ):
        assert loss in preview.text
    assert preview.value("missing") == "remove"
    preview.press("Save changes")
    assert (studio.item("projects", "P1"), overrides()) == (None, {"decisions": {"P2": "out"}})


def test_keeping_is_offered_when_a_removal_causes_an_error(studio):
    preview = update(studio, {"projects.csv": WITHOUT_PORTAL["projects.csv"] + "P9,New,1,\n"})
    assert ("“New” has no tasks" in preview.text, preview.value("missing")) == (True, "remove")


def test_a_scenario_made_since_the_preview_is_not_changed_unseen(studio):
    preview = update(studio, WITHOUT_PORTAL)
    overrides = add_scenario(studio, decisions={"P1": "in"})
    assert (preview.press("Save changes").status, overrides()) == (409, {"decisions": {"P1": "in"}})


def test_a_scenario_whose_proposal_is_replaced_is_named(studio):
    add_scenario(studio, decisions={"P3": "out"})
    sent = [("files", ("projects.csv", LIST.replace("Café", "Garage")))]
    warnings = studio.client.post(f"{studio.api}/imports", files=sent, data={"preview": True}).json()[
        "warnings"
    ]
    assert [each["message"] for each in warnings] == [
        "The scenario “Bold” will now say: Garage won't be done (it said so of Café)."
    ]


def test_a_scenario_keeps_its_dates_and_its_hire(studio):
    hire = {"id": "E3", "name": "Newcomer", "skills": {"web": 1}}
    overrides = add_scenario(
        studio, deadlines={"P1": 4}, hires=[hire], absences=[{"person": "E3", "first": 3}]
    )
    files = {
        "settings.csv": "Setting,Value\nStart,2027-02-01\n",
        "people.csv": "ID,Name\nE1,Zoë\nE2,Ben\nE3,Cy\n",
    }
    update(studio, files).press("Save changes")
    assert overrides() == {
        "deadlines": {"P1": 3},
        "hires": [hire | {"id": "E3 (hire)"}],
        "absences": [{"person": "E3 (hire)", "first": 2}],
    }


@pytest.fixture
def sites(studio, cast):
    """The studio as its planner and as its proposer see it. The proposer has submitted Solar, as P4."""
    planner, proposer = Site(cast.planner, studio.id), Site(cast.proposer, studio.id)
    solar = {"name": "Solar", "value": 40, "requires": ["P3"], "tasks": [{"id": "P4.1", "work": {"web": 1}}]}
    assert cast.proposer.post(f"{proposer.api}/projects", json=solar).json()["id"] == "P4"
    return planner, proposer


def may_change(proposer, id):
    return proposer.client.get(f"{proposer.url}/proposals/delete?id={id}").status_code == 200


def test_a_row_with_the_id_of_a_submitted_proposal_is_added_beside_it(sites):
    planner, proposer = sites
    overrides, files = (
        add_scenario(planner, decisions={"P4": "in"}, waivers={"max_people": ["P4.1"]}),
        {"projects.csv": LIST + "P4,CRM,70,5\nP5,Van,9,1\n"},
    )
    preview = update(planner, files)
    assert "“P4” is the ID of Solar, which The proposer submitted; that stays as P6" in preview.text
    preview.press("Save changes")
    crm, solar = (planner.item("projects", id) for id in ("P4", "P6"))
    assert (crm["name"], crm["tasks"][0]["work"], "requires" in crm) == ("CRM", {"money": 5}, False)
    assert (solar["name"], solar["value"], solar["tasks"]) == (
        "Solar",
        40,
        [{"id": "P6.1", "work": {"web": 1}}],
    )
    assert (may_change(proposer, "P4"), may_change(proposer, "P6")) == (False, True)
    assert overrides() == {"decisions": {"P6": "in"}, "waivers": {"max_people": ["P6.1"]}}
    again = update(planner, files)
    assert again.texts("//h1") == ["These files change nothing"]
    assert "stays, though the sheets do not list it: Solar (The proposer)" in again.text


def test_such_a_row_can_rename_the_proposal_instead(sites):
    planner, proposer = sites
    preview = update(planner, {"projects.csv": LIST + "P4,Solar roof,70,\n"})
    assert preview.value("shared_id") == ""
    sent, answer = (
        [("files", ("projects.csv", LIST + "P4,Solar roof,70,\n"))],
        {"shared_id": "renamed", "preview": True},
    )
    changes = planner.client.post(f"{planner.api}/imports", files=sent, data=answer).json()["changes"]
    assert [(each["action"], each["id"]) for each in changes] == [("changed", "P4")]
    Screen(planner.client, planner.client.post(preview.path, data={"shared_id": "renamed"})).press(
        "Save changes"
    )
    assert (planner.data["projects"][-1]["name"], may_change(proposer, "P4")) == ("Solar roof", True)
    assert (
        "Solar roof, which The proposer submitted, is removed."
        in update(planner, {"projects.csv": LIST}).text
    )


def test_a_proposer_does_not_own_what_a_workspace_file_puts_in_place_of_theirs(sites):
    planner, proposer = sites
    preview = update(planner, {"studio.json": json.dumps(planner.data).replace("Solar", "CRM")})
    assert "Solar, which The proposer submitted, is replaced by CRM" in preview.text
    preview.press("Save changes")
    assert (planner.item("projects", "P4")["name"], may_change(proposer, "P4")) == ("CRM", False)
