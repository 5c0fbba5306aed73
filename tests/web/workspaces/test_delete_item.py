import pytest

from tests.builders import project, workspace


def losses(question):
    return question.texts("//form//li")


def test_deleting_a_proposal_lists_what_depends_on_it_and_then_frees_that(studio):
    question = studio.open("proposals/edit", id="P1").follow("Delete…")
    assert losses(question) == [
        "App will no longer require Portal.",
        "The group Digital will lose Portal.",
        "Port (in App) will no longer wait for Build.",
    ]
    assert question.press("Delete proposal").row_names == ["App", "Café"]
    app = studio.item("projects", "P2")
    assert (app["requires"], app["tasks"][0]["after"]) == ([], [])
    assert studio.item("groups", "G1")["projects"] == ["P2"]


def test_deleting_a_skill_takes_it_from_people_and_tasks(studio):
    question = studio.open("settings/skills/delete", id="web")
    assert losses(question)[0].endswith(" and Ben will lose their competence in Web.")
    assert "Build (in Portal) will no longer need Web." in losses(question)
    question.press("Delete skill")
    assert studio.item("people", "E1")["skills"] == {"design": 1}
    assert studio.item("projects", "P1")["tasks"][1]["work"] == {"lab": 1}


def test_a_task_keeps_its_length_when_its_only_resource_goes(site_of):
    site = site_of(workspace(project("P1", profile={"lab": [1, 1, 1]}), resources=[{"id": "lab"}]))
    site.open("settings/resources/delete", id="lab").press("Delete resource")
    assert site.item("projects", "P1")["tasks"][0]["duration"] == 3


def test_deleting_the_only_holder_of_a_needed_skill_warns(studio):
    assert "Nobody else has Design" in studio.open("people/delete", id="E1").text
    assert "Nobody else has" not in studio.open("people/delete", id="E2").text


def test_deleting_a_person_names_the_proposals_that_can_no_longer_be_done(studio):
    question = studio.open("people/delete", id="E1")
    assert "Café, which must be done, can no longer be done." in question.text
    assert "Nothing else depends" not in question.text


def test_a_group_that_no_plan_could_meet_is_warned_of(client, studio):
    client.put(f"{studio.api}/groups/G1", json={"name": "Digital", "projects": ["P1", "P2"], "min": 2})
    warning = (
        "No plan will fit: the group Digital needs at least 2 proposals, and will have 1 to choose from."
    )
    assert warning in studio.open("proposals/delete", id="P2").text
    assert warning in client.delete(f"{studio.api}/projects/P2").json()["detail"]
    assert warning in studio.open("proposals/edit", id="P2").fill({"decision": "out"}).press("Save").text
    assert "No plan will fit" not in studio.open("proposals/delete", id="P3").text


def test_a_proposal_that_is_left_with_no_work_is_warned_of(studio):
    question = studio.open("settings/skills/delete", id="design")
    assert "Café will have no work left" in question.text
    assert "Portal will have no work" not in question.text


@pytest.mark.parametrize(
    ("path", "kind", "id", "noun"),
    [("proposals", "projects", "P3", "proposal"), ("settings/groups", "groups", "G1", "group")],
)
def test_an_item_that_nothing_depends_on_says_so(studio, path, kind, id, noun):
    question = studio.open(f"{path}/delete", id=id)
    assert "Nothing else depends" in question.text
    question.press(f"Delete {noun}")
    assert studio.item(kind, id) is None


def test_a_dependent_added_since_the_question_is_asked_about_again(studio):
    question = studio.open("proposals/delete", id="P3")
    studio.open("proposals/edit", id="P2").fill({"requires.0": "P3"}).press("Save")
    again = question.press("Delete proposal")
    assert (again.status, losses(again)) == (409, ["App will no longer require Café."])
    assert studio.item("projects", "P3")
