import pytest

from app.advise.conflict.impossible import impossible_projects
from tests.builders import person, project, task, workspace

ANA = person("ana", {"web": 0.5}, rate=10)


@pytest.mark.parametrize(
    ("proposal", "reason"),
    [
        (project("P", work={"law": 1}), "P.1 needs law, which nobody has and nobody sells."),
        (
            project("P", task("a", duration=3), task("b", duration=2, after=[{"task": "a"}])),
            "does not fit its dates",
        ),
        (
            project("P", task("a", work={"web": 1.5}, deadline=2)),
            "needs 1.5 of web, and at most 1 can be had",
        ),
        (
            project("P", profile={"web": [0.6, 0]}),
            "needs 0.6 of web in one month, and at most 0.5 can be had",
        ),
        (project("P", work={"cash": 8}), "It needs 8 of cash, and there is 5 in all."),
        (project("P", work={"web": 1}, budget=15), "It costs at least 20, and its own budget is 15."),
    ],
)
def test_a_project_that_can_never_be_done_says_why(proposal, reason):
    space = workspace(
        proposal, project("fine", work={"web": 2}), people=[ANA], resources=[{"id": "cash", "total": 5}]
    )
    found = impossible_projects(space)
    assert [*found] == ["P"]
    assert reason in found["P"]


def test_it_spreads_to_the_projects_that_need_it():
    space = workspace(
        project("C", requires=["B"]), project("B", requires=["A"]), project("A", decision="out")
    )
    assert impossible_projects(space) == {
        "C": "It needs B, which can never be done.",
        "B": "It needs A, which is marked won't do.",
    }


def test_a_project_is_not_blamed_for_the_deadline_of_one_that_waits_for_it():
    late = project("B", task("b", duration=1, deadline=2, after=[{"task": "a"}]), decision="in")
    assert [*impossible_projects(workspace(project("A", task("a", duration=2)), late))] == ["B"]


def test_learning_gets_the_benefit_of_the_doubt():
    skill = {"id": "web", "learning": {"curve": "linear", "low": 0, "high": 1, "rate": 1}}
    assert impossible_projects(workspace(project("P", work={"web": 3.5}), people=[ANA], skills=[skill])) == {}
