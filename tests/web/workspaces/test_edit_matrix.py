import pytest


def seen(site, row, column):
    return site.open("people").document.xpath(f"//tbody/tr[{row}]/td[{column}]/@data-seen")[0]


def type_in(site, person, skill, text, seen=""):
    return site.client.post(
        f"{site.url}/people/cell", data={"person": person, "skill": skill, "text": text, "seen": seen}
    )


@pytest.mark.parametrize(
    ("text", "efficiency"),
    [("65%", 0.65), ("65", 0.65), ("0,65", 0.65), ("1.1", 1.1), ("JUNIOR", 0.55), ("4", 0.85), ("4%", 0.04)],
)
def test_a_cell_takes_a_percentage_a_share_or_a_level(studio, text, efficiency):
    answer = type_in(studio, "E2", "design", text, seen(studio, 2, 1)).json()
    assert studio.item("people", "E2")["skills"]["design"] == efficiency
    assert (answer["text"], answer["seen"]) == (f"{round(efficiency * 100)}%", seen(studio, 2, 1))


def test_an_emptied_cell_takes_the_skill_away(studio):
    assert type_in(studio, "E1", "web", " ", seen(studio, 1, 2)).json()["heat"] == 0
    assert studio.item("people", "E1")["skills"] == {"design": 1}


@pytest.mark.parametrize(
    ("text", "message"), [("guru", "not a level"), ("0", "above 0%"), ("5x", "not a number")]
)
def test_a_refused_cell_says_why(studio, text, message):
    response = type_in(studio, "E1", "web", text)
    assert response.status_code == 422
    assert message in response.json()["error"]
    assert studio.item("people", "E1")["skills"]["web"] == 0.5


def test_levels_follow_the_edited_scale(studio):
    form = studio.open("settings/scale").press("+ Add a level")
    form.fill({"scale.levels.5.key": "Guru", "scale.levels.5.value": "120"}).press("Save")
    assert type_in(studio, "E1", "web", "guru").json()["text"] == "120%"


def test_two_cells_of_one_person_do_not_conflict(studio):
    design, web = seen(studio, 1, 1), seen(studio, 1, 2)
    type_in(studio, "E1", "design", "90", design)
    type_in(studio, "E1", "web", "60", web)
    assert studio.item("people", "E1")["skills"] == {"design": 0.9, "web": 0.6}


def test_a_cell_that_someone_else_changed_is_replaced_only_on_a_second_try(studio):
    stale = seen(studio, 1, 2)
    type_in(studio, "E1", "web", "70", stale)
    conflict = type_in(studio, "E1", "web", "90", stale)
    assert (conflict.status_code, conflict.json()["text"]) == (409, "70%")
    assert type_in(studio, "E1", "web", "90", conflict.json()["seen"]).json()["text"] == "90%"


def test_a_cell_of_a_deleted_person_says_so(studio):
    assert "may have been deleted" in type_in(studio, "E9", "web", "70").json()["error"]
