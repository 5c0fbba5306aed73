from concurrent.futures import ThreadPoolExecutor

import pytest


@pytest.mark.parametrize(
    ("path", "query", "field"),
    [("proposals/edit", {"id": "P1"}, "value"), ("settings/rules", {}, "rules.budget")],
)
def test_the_second_to_save_the_same_thing_is_told_and_loses_nothing(studio, path, query, field):
    first, second = studio.open(path, **query), studio.open(path, **query)
    first.fill({field: "111"}).press("Save")
    conflict = second.fill({field: "222"}).press("Save")
    assert (conflict.status, conflict.value(field)) == (409, "222")
    assert conflict.texts("//p[starts-with(., 'Now saved')]") == ["Now saved: 111"]
    assert studio.open(path, **query).value(field) == "111"
    conflict.press("Save")
    assert studio.open(path, **query).value(field) == "222"


def test_the_same_change_twice_is_no_conflict(studio):
    form = studio.open("proposals/edit", id="P1").fill({"value": "5"})
    assert [form.press("Save").status, form.press("Save").status] == [200, 200]


def test_edits_of_different_things_at_once_all_land(studio):
    forms = [studio.open("proposals/edit", id=f"P{n}").fill({"value": str(n)}) for n in (1, 2, 3)]
    forms += [studio.open("people/edit").fill({"name": name}) for name in ("Ana", "Ivo")]
    forms += [studio.open("settings").fill({"name": "Atelier"})]
    with ThreadPoolExecutor(len(forms)) as pool:
        assert [saved.status for saved in pool.map(lambda form: form.press("Save"), forms)] == [200] * 6
    data = studio.data
    assert [project["value"] for project in data["projects"]] == [1, 2, 3]
    assert (len(data["people"]), data["name"]) == (4, "Atelier")


def test_what_was_deleted_during_an_edit_can_be_added_again(studio):
    form = studio.open("proposals/edit", id="P3").fill({"value": "700"})
    studio.open("proposals/delete", id="P3").press("Delete proposal")
    told = form.press("Save")
    assert (told.status, "deleted this while you were editing" in told.text) == (409, True)
    told.press("Save")
    assert studio.item("projects", "P3")["value"] == 700
