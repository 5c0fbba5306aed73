"""When departments that plan alone have no plan."""

import pytest

import muster
from app.advise.questions.departments import Departments
from app.advise.questions.kinds import ask
from app.model.plan import Plan
from tests.builders import person, project, workspace

PEOPLE = [person("Ana", {"ml": 0.5}, department="Lab"), person("Ben", {"web": 1}, department="Shop")]


def compared(*projects, **fields):
    space = workspace(*projects, people=PEOPLE, periods=2, **fields)
    return ask(space, Departments(time_limit=300), start=muster.solve(space).plans[0]).answer


def test_a_target_that_only_shared_work_reaches_is_named_and_left_aside_on_both_sides():
    skill = {"id": "ml", "target": 0.6, "learning": {"curve": "linear", "low": 0, "high": 10, "rate": 1}}
    comparison = compared(
        project("Search", work={"ml": 0.5}, value=30, department="Shop"),
        project("Site", work={"web": 1}, value=10, department="Shop"),
        skills=[skill],
    )
    assert comparison.summary == (
        "Departments that plan alone cannot reach the target of ml (0.6). "
        "With no targets on either side, sharing people between departments adds 30 of net benefit."
    )
    assert (comparison.waived_targets, comparison.alone.score) == (["ml"], pytest.approx(10))


def test_required_work_that_a_department_cannot_do_is_named():
    comparison = compared(project("Search", work={"ml": 0.5}, decision="in", department="Shop"))
    assert (comparison.alone, comparison.proven) == (None, True)
    assert comparison.reasons == [
        "Search is required, and its department cannot do it. "
        "Search.1 needs ml in Shop, which nobody has and nobody sells."
    ]


def test_the_answer_says_when_together_is_not_the_plan_that_was_asked_about():
    space = workspace(project("Site", work={"web": 1}, value=10, department="Lab"), people=PEOPLE)
    assert ask(space, Departments(time_limit=300), start=Plan()).answer.summary == (
        "Sharing people between departments adds 10 of net benefit. "
        "“Together” is planned afresh, and has 10 more net benefit than this plan."
    )
