import pytest

from tests.builders import project, task, workspace


def test_a_new_proposal_gets_ids_and_links_between_its_new_tasks(studio):
    form = studio.open("proposals").follow("Add a proposal")
    form.fill({"name": "Shop", "value": "€12,500", "tasks.0.name": "Plan", "tasks.0.deadline": "2"})
    form.fill({"tasks.0.work.0.key": "design", "tasks.0.work.0.value": "1,5"})
    form = form.press("+ Add a task").press("+ Add a link to a task", "tasks.1.after")
    form.fill(
        {"tasks.1.name": "Launch", "tasks.1.after.0.task": "new task 1", "tasks.1.after.0.min_lag": "1"}
    )
    assert "Saved Shop." in form.press("Save").text
    assert studio.item("projects", "P4") == {
        "id": "P4",
        "name": "Shop",
        "value": 12500,
        "tasks": [
            {"id": "P4.1", "name": "Plan", "deadline": 2, "work": {"design": 1.5}},
            {"id": "P4.2", "name": "Launch", "after": [{"task": "P4.1", "min_lag": 1}]},
        ],
    }


def test_adding_or_removing_a_row_saves_nothing(studio):
    before = studio.data
    form = studio.open("proposals/edit", id="P1").fill({"name": "Changed"}).press("×", "tasks.1.work.0")
    assert (form.value("name"), form.value("tasks.1.work.1.key")) == ("Changed", "lab")
    assert studio.data == before


def test_every_unreadable_field_is_marked_and_keeps_its_text(studio):
    before = studio.data
    typed = {"value": "lots", "tasks.1.work.1.value": "", "tasks.0.max_people": "1.5", "description": "Kept"}
    form = studio.open("proposals/edit", id="P1").fill(typed).press("Save")
    assert form.status == 422
    assert set(form.errors) == set(typed) - {"description"}
    assert (form.value("value"), form.value("description").strip()) == ("lots", "Kept")
    assert studio.data == before


@pytest.mark.parametrize(
    ("typed", "field", "message"),
    [
        (
            {"tasks.1.earliest": "3", "tasks.1.deadline": "2"},
            "tasks.1.deadline",
            "before the task's earliest",
        ),
        ({"tasks.1.work.1.value": "-1"}, "tasks.1.work.1.value", "not be negative"),
        ({"tasks.1.work.1.key": "web"}, "tasks.1.work.1.key", "listed twice"),
        ({"tasks.1.after.0.max_lag": "-1"}, "tasks.1.after.0.max_lag", "less than the least lag"),
    ],
)
def test_a_broken_rule_stands_beside_its_field_after_an_earlier_row_has_gone(studio, typed, field, message):
    form = studio.open("proposals/edit", id="P1").press("×", "tasks.0.work.0").fill(typed).press("Save")
    assert list(form.errors) == [field]
    assert message in form.errors[field]


def test_links_that_form_a_loop_are_refused(studio):
    form = studio.open("proposals/edit", id="P1").press("+ Add a link to a task", "tasks.0.after")
    form = form.fill({"tasks.0.after.0.task": "P2.1"}).press("Save")
    assert form.status == 422
    assert "links form a loop" in form.text


def test_a_proposal_keeps_at_least_one_task(studio):
    form = studio.open("proposals/edit", id="P3").press("Remove this task").press("Save")
    assert (form.status, form.texts("//p[@class='error']")) == (422, ["Add at least one task"])


def test_removing_a_task_that_another_waits_for_asks_first(studio):
    form = studio.open("proposals/edit", id="P1").press("Remove this task", "tasks.1").press("Save")
    assert "Port (in App) will no longer wait for Build." in form.text
    assert len(studio.item("projects", "P1")["tasks"]) == 2
    form.press("Save, with these changes")
    assert len(studio.item("projects", "P1")["tasks"]) == 1
    assert studio.item("projects", "P2")["tasks"][0]["after"] == []


def test_a_page_of_many_tasks_leaves_the_others_alone(site_of):
    site = site_of(workspace(project("P1", *(task(f"T{n}", duration=1) for n in range(40)))))
    form = site.open("proposals/edit", id="P1").follow("Next")
    refused = form.fill({"tasks.2.duration": "-1"}).press("Save")
    assert list(refused.errors) == ["tasks.2.duration"]
    refused.fill({"tasks.2.duration": "3"}).press("Save")
    durations = {each["id"]: each["duration"] for each in site.item("projects", "P1")["tasks"]}
    assert list(durations.items()) == [(f"T{n}", 3 if n == 17 else 1) for n in range(40)]


def test_a_long_horizon_takes_dates_for_its_periods(site_of):
    data = workspace(project("P1", task("T", deadline=5)), periods=200, calendar={"period": "week"})
    form = site_of(data).open("proposals/edit", id="P1")
    assert form.value("tasks.0.deadline") == "2027-02-04"
    form = form.fill({"tasks.0.earliest": "2027-01-12"}).press("Save").follow("P1")
    assert (form.value("tasks.0.earliest"), form.value("tasks.0.deadline")) == ("2027-01-08", "2027-02-04")


def test_a_taken_id_is_refused_beside_its_field(studio):
    form = studio.open("proposals/edit").fill({"name": "Twin", "id": "P1"}).press("Save")
    assert "has the id P1" in form.errors["id"]


def test_a_limit_holds_for_forms_too(studio, configure, settings):
    configure(limits=settings.limits.model_copy(update={"projects": 3}))
    form = studio.open("proposals/edit").fill({"name": "One too many"}).press("Save")
    assert (form.status, form.value("name")) == (422, "One too many")
    assert "the limit is 3" in form.text
