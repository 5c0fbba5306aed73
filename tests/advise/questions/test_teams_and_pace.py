"""The questions, on workspaces with rules on teams and pace."""

import pytest

import muster
from app.advise.questions.departments import Departments
from app.advise.questions.kinds import ask
from app.advise.questions.remedies import WhatWouldHelp
from app.advise.questions.savings import Savings
from app.advise.questions.sweep import Sweep
from app.advise.questions.why_not import WhyNot
from app.web.access import redaction
from tests.builders import person, project, task, workspace

ANA, BEN = person("Ana", {"web": 1}, department="Lab"), person("Ben", {"web": 1}, department="Shop")
ONLY_ANA = {"people": {"web": ["Ana"]}}


def job(name, work, value, rules=None, **fields):
    return project(name, task(name.lower(), work={"web": work}, **(rules or {})), value=value, **fields)


def office(*projects, people=(ANA, BEN), periods=1, **fields):
    return workspace(*projects, people=[*people], periods=periods, **fields)


def reply(space, question):
    best = muster.solve(space, time_limit=60).plans[0]
    return ask(space, question.replace(time_limit=300), start=best)


@pytest.mark.parametrize(
    ("space", "rules"),
    [
        (
            office(job("A", 0.25, 90), job("B", 0.25, 60), people=[ANA], rules={"max_projects": 1}),
            "Ana may work on at most 1 project at once",
        ),
        (office(job("A", 1, 90, ONLY_ANA), job("B", 1, 60, ONLY_ANA)), "A and B must leave web to Ana"),
        (
            office(job("A", 1, 90, {"named_work": {"web": {"Ana": 1}}}), job("B", 1, 60, excluded=["Ben"])),
            "B must do without Ben; A must have Ana do at least 1 of web",
        ),
    ],
)
def test_why_not_names_the_rule_where_there_is_time_enough_but_not_to_viewers(space, rules):
    whole = reply(space, WhyNot(project="B"))
    assert whole.answer.binding == []
    assert whole.answer.team_rules == f"It cannot join the rest of the plan, because {rules}."
    shown = redaction.output(whole, space).answer.model_dump_json()
    assert "rules on teams and pace" in shown
    assert "Ana" not in shown and "Ben" not in shown


def test_why_not_says_that_the_rules_may_call_for_more_than_what_is_short():
    space = office(
        job("A", 0.5, 90), job("B", 0.5, 60), people=[ANA], rules={"max_projects": 1, "reserve": 0.2}
    )
    because = reply(space, WhyNot(project="B")).answer
    assert [(each.subject, each.amount) for each in because.binding] == [("web", pytest.approx(0.2))]
    assert (because.teams_aside, because.team_rules) == (True, "")


def test_why_not_blames_no_rule_where_keeping_both_only_costs_too_much():
    dear = BEN | {"rate": 500}
    space = office(job("A", 1, 90), job("B", 1, 60), people=[ANA, dear], rules={"max_projects": 1})
    because = reply(space, WhyNot(project="B")).answer
    assert (because.changes.dropped, because.team_rules) == (["A"], "")


def test_viewers_are_not_told_whom_an_impossible_project_names():
    space = office(job("A", 1, 90, {"named_work": {"web": {"Ana": 1}}}, excluded=["Ana"]))
    assert redaction.impossible({"A": "Ana may not work on A."}, space) == {
        "A": "It needs more staff or money than there is, or than its rules on who may work allow."
    }


@pytest.mark.parametrize("rules", [ONLY_ANA, {"named_work": {"web": {"Ana": 0.25}}}])
def test_a_department_cannot_do_alone_what_must_have_someone_from_another(rules):
    space = office(job("A", 0.5, 90, rules, department="Shop"), job("B", 0.5, 60, rules, department="Lab"))
    comparison = reply(space, Departments()).answer
    assert (comparison.central.score, comparison.alone.score) == (150, 60)
    assert comparison.summary.endswith("can do A, which must have people from another department.")


def test_a_required_project_that_needs_an_outsider_is_the_reason_for_no_plan():
    space = office(job("A", 0.5, 90, ONLY_ANA, department="Shop", decision="in"))
    assert reply(space, Departments()).answer.reasons == [
        "A is required, and its department cannot do it. "
        "a needs web in Shop from Ana, and nobody may do it: Ana may not work on A."
    ]


@pytest.mark.parametrize("rules", [{"people": {"web": ["Ana", "Cy"]}}, {"min_efficiency": {"web": 1}}])
def test_a_department_keeps_the_rules_on_its_own_people(rules):
    people = [ANA, BEN | {"skills": {"web": 0.8}}, person("Cy", {"web": 1}, rate=20, department="Shop")]
    comparison = reply(
        office(job("A", 0.5, 90, rules, department="Shop"), people=people), Departments()
    ).answer
    assert (comparison.central.score, comparison.alone.score) == (90, 80)


def test_a_proposal_with_no_department_goes_to_that_of_its_named_people():
    space = office(job("A", 0.5, 90, {"people": {"web": ["Ben"]}}))
    assert reply(space, Departments()).answer.guessed == {"A": "Shop"}


def test_named_work_follows_the_workload():
    space = office(job("A", 1, 90, {"named_work": {"web": {"Ana": 1}}}))
    curves = reply(space, Sweep(setting="workload", values=[0.5, 1, 1.5])).answer
    assert [point.selected for point in curves.points] == [["A"], ["A"], []]


@pytest.mark.parametrize(("rules", "gain"), [({}, 60), (ONLY_ANA, 0)])
def test_a_hire_takes_no_work_that_is_left_to_named_people(rules, gain):
    space = office(job("A", 1, 90, rules), job("B", 1, 60, rules), people=[ANA], rules={"max_projects": 1})
    assert reply(space, WhatWouldHelp(hire=["web"])).answer.trials[0].gain == pytest.approx(gain)


def test_the_ranking_by_value_for_cost_keeps_the_rules():
    rules = {"max_projects": 1, "unevenness": 0.5, "min_allocation": 0.1}
    space = office(job("A", 0.5, 90, ONLY_ANA), job("B", 0.25, 60, ONLY_ANA), rules=rules)
    ranking = reply(space, Savings()).answer.rivals[-1]
    assert (ranking.selected, ranking.saving) == (["B"], pytest.approx(30))
