import json

import pytest

from tests.importing.reading import EXAMPLE, PEOPLE
from tests.web.browsing import Screen

LIKED = {"ideas.csv": "Project,Cost,Likes\nRoof,10,30\nBoiler,20,25\n"}


def upload(client, files, to="/import"):
    sent = [("files", (name, content)) for name, content in files.items()]
    return Screen(client, client.post(to, files=sent))


def stored(client):
    return [
        client.get(f"/api/v1/workspaces/{each['id']}").json()
        for each in client.get("/api/v1/workspaces").json()
    ]


def read_as(screen, heading):
    return screen.texts(f"//select[@aria-label='Read {heading} as']/option[@selected]")[0]


def correct(screen, *place, to):
    return screen.fill({json.dumps(place): to}).press("Apply")


def test_clean_sheets_are_one_button_from_a_search_and_nothing_is_saved_before(client):
    preview = upload(client, EXAMPLE)
    assert "6 proposals, 9 tasks, 3 people and 3 skills, over 6 months from 1 Jan 2027" in preview.text
    assert (read_as(preview, "Software"), stored(client)) == ("Competence in this skill", [])
    assert {"EUR 96,000", "must do", "28 Feb 2027", "55%"} <= set(preview.texts("//td"))
    assert preview.press("Save and find the best plan").path.startswith("/runs/")
    assert [len(each["projects"]) for each in stored(client)] == [6]
    assert client.get(preview.path).status_code == 404


def test_pasted_cells_with_a_name_and_a_budget(client):
    page = Screen.open(client, "/import")
    assert page.press("Continue").status == 422
    preview = page.fill({"proposals": "Name\tCost\tValue\r\n<b>Roof</b>\t10\t30\r\n"}).press("Continue")
    saved = preview.fill({"name": "Repairs", "rules.budget": "25", "goal.cost": "0"}).press("Save")
    assert saved.row_names == ["<b>Roof</b>"]
    assert [(each["name"], each["rules"], each["goal"]) for each in stored(client)] == [
        ("Repairs", {"budget": 25}, {"cost": 0})
    ]


def test_errors_stand_in_their_cells_and_a_corrected_file_takes_the_place_of_the_bad_one(client):
    preview = upload(client, EXAMPLE | {"tasks.csv": EXAMPLE["tasks.csv"].replace(",3.5,", ",lots,")})
    assert "tasks.csv, row 10, column D (Effort): “lots” is not a number" in preview.text
    assert preview.texts("//td[contains(@class, 'bad')]/small") == ["“lots” is not a number"]
    assert (client.post(preview.path, data={"action": "save"}).status_code, stored(client)) == (422, [])
    upload(client, {"tasks.csv": EXAMPLE["tasks.csv"]}, f"{preview.path}/files").press("Save")
    assert len(stored(client)) == 1


def test_an_unreadable_file_can_be_taken_away(client):
    preview = upload(client, LIKED | {"photo.png": b"\x89PNG\x00\x01\x02"})
    assert "photo.png: the file is damaged" in preview.text
    assert preview.press("Remove", "photo.png").texts("//h1") == ["Ready to import"]


def test_an_ambiguous_date_is_asked_about(client):
    tasks = "Project,Value,Skill,Effort,Start,Deadline\nA,9,Web,1,1/1/2027,3/1/2027\n"
    preview = upload(client, {"people.csv": PEOPLE, "tasks.csv": tasks})
    assert preview.texts("//h1 | //legend") == ["One question first", "Which comes first in dates?"]
    answered = Screen(client, client.post(preview.path, data={"date_order": "month-first"}))
    assert ("over 3 months" in answered.text, answered.value("date_order")) == (True, "month-first")


def test_the_code_page_can_be_chosen(client):
    preview = upload(client, {"list.csv": "Project,Cost,Value\nŁódź,1,2\n".encode("windows-1250")})
    assert preview.fill({"encoding": "windows-1250"}).press("Save").row_names == ["Łódź"]


def test_a_corrected_column_is_remembered_until_it_is_forgotten(client):
    preview = upload(client, LIKED)
    assert read_as(preview, "Likes") == "Not used"
    correct(preview, "ideas.csv", "Likes", to="value").press("Save")
    assert [each["value"] for each in stored(client)[0]["projects"]] == [30, 25]
    again = upload(client, {"more.csv": "Project,Cost,Likes\nDoor,1,2\n"})
    assert read_as(again, "Likes") == "Value"
    again.press("Forget my corrections").press("Save")
    assert read_as(upload(client, LIKED), "Likes") == "Not used"


def test_a_sheet_that_is_not_recognised_can_be_told_what_it_is(client):
    preview = correct(upload(client, {"x.csv": "Thing,Outgo\nRoof,10\n"}), "x.csv", to="projects")
    preview.fill({json.dumps(["x.csv", "Thing"]): "name"})
    assert correct(preview, "x.csv", "Outgo", to="cost").press("Save").row_names == ["Roof"]


def test_cancelling_keeps_nothing(client):
    preview = upload(client, EXAMPLE)
    assert Screen(client, client.post(f"{preview.path}/cancel")).path == "/"
    assert (client.get(preview.path).status_code, stored(client)) == (404, [])


UPDATE = {"projects.csv": "ID,Name,Value\nP1,Portal,9500\nP2,App,12000\n"}


def test_an_update_shows_its_changes_and_then_makes_them(client, studio):
    before = studio.data
    preview = upload(client, UPDATE, f"{studio.url}/import")
    assert "Changes 1 proposal. Removes 1 proposal." in preview.text
    assert ("Value: 9,000 → 9,500" in preview.text, studio.data) == (True, before)
    preview.press("Save changes")
    assert [(each["id"], each["value"]) for each in studio.data["projects"]] == [("P1", 9500), ("P2", 12000)]


def test_only_the_changes_that_were_shown_are_saved(client, studio):
    preview = upload(client, UPDATE, f"{studio.url}/import")
    client.put(studio.api, json=studio.data | {"name": "Renamed"})
    preview = preview.press("Save changes")
    assert (preview.status, len(studio.data["projects"])) == (409, 3)
    preview = preview.fill({"missing": "keep"}).press("Save changes")
    assert (preview.status, "Removes" in preview.text) == (409, False)
    preview.press("Save changes")
    assert (studio.data["name"], [each["value"] for each in studio.data["projects"]]) == (
        "Renamed",
        [9500, 12000, 500],
    )


@pytest.mark.parametrize("format", ["xlsx", "json"])
def test_a_download_imports_back_unchanged(client, studio, format):
    download = client.get(f"{studio.url}/export.{format}")
    assert f'filename="studio.{format}"' in download.headers["content-disposition"]
    preview = upload(client, {f"studio.{format}": download.content}, f"{studio.url}/import")
    assert preview.texts("//h1") == ["These files change nothing"]


def test_the_template_is_ready_to_import(client):
    assert upload(client, {"t.xlsx": client.get("/template.xlsx").content}).texts("//h1") == [
        "Ready to import"
    ]
