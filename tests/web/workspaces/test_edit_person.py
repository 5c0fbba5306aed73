import pytest

from tests.builders import person, workspace


def test_a_new_person_with_a_level_and_some_leave(studio):
    form = studio.open("people/edit").press("+ Different in some months", "capacity.changes")
    form.fill({"name": "Ana", "skills.0.key": "web", "skills.0.value": "Senior", "rate.usual": "6k"})
    form.fill(
        {"capacity.changes.0.first": "2", "capacity.changes.0.last": "3", "capacity.changes.0.value": "0"}
    )
    assert form.press("Save and add another").texts("//h1") == ["New person"]
    assert studio.item("people", "E3") == {
        "id": "E3",
        "name": "Ana",
        "capacity": [1, 0, 0, 1],
        "rate": 6000,
        "skills": {"web": 0.85},
    }


def test_a_new_person_starts_at_full_time_in_the_unit_of_work(site_of):
    site = site_of(workspace(unit="hours", calendar={"period": "week"}))
    assert site.open("people/edit").value("capacity.usual") == "40"


def test_converted_figures_are_shown_rounded_and_time_may_be_typed_as_a_share(site_of):
    staff = [person("ann", {}, rate=323.0769231)]
    site = site_of(workspace(unit="hours", calendar={"period": "week"}, people=staff))
    form = site.open("people/edit", id="ann")
    assert form.value("rate.usual") == "323.08"
    form.fill({"capacity.usual": "60%"}).press("Save")
    saved = site.item("people", "ann")
    assert (saved["capacity"], saved["rate"]) == (24, 323.0769231)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"first": "3", "last": "2", "value": "0"}, "last"),
        ({"first": "3", "last": "4", "value": "0"}, "first"),
        ({"first": "2", "value": "-1"}, "value"),
        ({"first": "2"}, "value"),
    ],
    ids=["backwards", "overlapping", "negative", "without a value"],
)
def test_a_wrong_change_of_availability_is_marked(studio, change, field):
    form = studio.open("people/edit", id="E2").press("+ Different in some months", "capacity.changes")
    form = form.fill({f"capacity.changes.1.{name}": text for name, text in change.items()}).press("Save")
    assert list(form.errors) == [f"capacity.changes.1.{field}"]


def test_competence_from_weighted_ratings(studio):
    studio.open("settings/scale").fill({"scale.ratings.3.value": "3"}).press("Save")
    form = studio.open("people/edit", id="E2").follow("Ratings and learning")
    form.fill({"how": "ratings", "ratings.1": "expert", "ratings.3": "60%"}).press("Save")
    assert studio.item("people", "E2")["skills"] == {"web": 0.7}


def test_ratings_need_at_least_one(studio):
    form = studio.open("people/competence", person="E2", skill="web").fill({"how": "ratings"}).press("Save")
    assert (form.status, "at least one rating" in form.text) == (422, True)


def test_a_personal_curve_survives_a_new_percentage(studio):
    studio.open("people/competence", person="E2", skill="web").fill({"learning.pace": "fast"}).press("Save")
    curve = studio.item("people", "E2")["skills"]["web"]["learning"]
    studio.open("people/edit", id="E2").fill({"skills.0.value": "65"}).press("Save")
    assert studio.item("people", "E2")["skills"]["web"] == {"efficiency": 0.65, "learning": curve}


def test_a_competence_beyond_its_curve_is_marked(site_of):
    curve = {"curve": "linear", "low": 0, "high": 10, "rate": 1}
    site = site_of(workspace(skills=[{"id": "web", "learning": curve}], people=[person("E1", {"web": 0.5})]))
    form = site.open("people/edit", id="E1").fill({"skills.0.value": "120%"}).press("Save")
    assert "beyond its learning curve" in form.errors["skills.0.value"]
    form = site.open("people/competence", person="E1", skill="web").fill({"level": "120%"}).press("Save")
    assert "beyond its learning curve" in form.text


def test_availability_that_changes_every_day_for_years_can_be_saved(site_of):
    capacity = [day % 7 / 7 for day in range(500)]
    site = site_of(
        workspace(people=[person("E1", {}, capacity=capacity)], periods=500, calendar={"period": "day"})
    )
    assert "Saved" in site.open("people/edit", id="E1").press("Save").text
    assert site.item("people", "E1")["capacity"] == capacity
