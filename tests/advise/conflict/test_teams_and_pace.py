"""Each rule on teams and pace as the cause of no plan: in words, and with a mend that gives a plan."""

import pytest

import muster
from app.advise.conflict.impossible import impossible_projects
from app.advise.scenarios.overrides import Overrides, apply
from app.model.parsing import parse
from tests.builders import person, project, task, workspace

ANA, BEN = person("Ana", {"web": 1}, rate=1), person("Ben", {"web": 0.5}, rate=1)
NEVER, BOTH = "A is required, but can never be done. ", "A and B are both required; "
IN_TIME = "can be had in its time (Jan 2027 to Feb 2027)"
ONLY_ANA, SENIOR = {"people": {"web": ["Ana"]}}, {"min_efficiency": {"web": 0.8}}


def must(name, work, rules=None, **fields):
    return project(name, task(name.lower(), work={"web": work}, **(rules or {})), decision="in", **fields)


def named(**amounts):
    return {"named_work": {"web": amounts}}


def office(*projects, people=(ANA, BEN), periods=2, **rules):
    return workspace(*projects, people=[*people], periods=periods, unit="months", rules=rules)


CASES = {
    "excluded": (
        office(must("A", 1, excluded=["Ana"]), must("B", 1, excluded=["Ana"])),
        f"{BOTH}the time of Ben is too short for the work in web; "
        "A must do without Ana; B must do without Ana.",
        "let anyone work on A",
    ),
    "excluded, leaving too few": (
        office(must("A", 2, excluded=["Ana"])),
        f"{NEVER}a needs 2 of web from Ben alone (Ana may not work on A), and at most 1 {IN_TIME}.",
        "take on 1 more person for web",
    ),
    "people": (
        office(must("A", 1.5, ONLY_ANA), must("B", 1, ONLY_ANA)),
        f"{BOTH}A and B must leave web to Ana; those who are named do not have the time for that.",
        "open the work on A to others",
    ),
    "people who are excluded": (
        office(must("A", 1, ONLY_ANA, excluded=["Ana"])),
        f"{NEVER}a needs web from Ana, and nobody may do it: Ana may not work on A.",
        "let anyone work on A",
    ),
    "named_work": (
        office(must("A", 2, named(Ben=1.5))),
        f"{NEVER}a needs 1.5 of web from Ben, and at most 1 {IN_TIME}.",
        "release the people who are named for A",
    ),
    "named_work beyond the work": (
        office(must("A", 1, named(Ana=1.5))),
        f"{NEVER}a must get 1.5 months of web from Ana, and has only 1 month of that work.",
        "release the people who are named for A",
    ),
    "named_work for two, dedicated": (
        office(must("A", 1, named(Ana=0.25, Ben=0.25)), staffing="dedicated"),
        f"{NEVER}a must get web from Ana and Ben, but with dedicated staffing one does it all.",
        "release the people who are named for A",
    ),
    "named_work that is too dear": (
        office(must("A", 1, named(Ben=0.5)), people=[ANA, BEN | {"rate": 9}], budget=5),
        "A is required; A must have Ben do at least 0.5 months of web; "
        "the work costs 9.5, and the budget is 5.",
        "raise the budget by 4.5, to 9.5",
    ),
    "min_efficiency": (
        office(must("A", 1.5, SENIOR), must("B", 1, SENIOR)),
        f"{BOTH}the time of Ana is too short for the work in web; "
        "A and B may take only staff with a competence of at least 80% in web.",
        "let less competent staff work on A",
    ),
    "min_efficiency that nobody has": (
        office(must("A", 0.5, SENIOR), people=[BEN]),
        f"{NEVER}a needs web, and nobody may do it: Ben would need a competence of 80%.",
        "take on 1 more person for web, as competent as the work asks",
    ),
    "min_duration": (
        office(must("A", 0.5, {"min_duration": 3})),
        "A is required; A must last at least 3 months; the tasks, with their lengths and links, "
        "do not fit into the planning horizon, which ends on 26 Feb 2027.",
        "let A take less time",
    ),
    "max_projects": (
        office(must("A", 0.25), must("B", 0.25), people=[ANA], periods=1, max_projects=1),
        f"{BOTH}the work in web falls to Ana; Ana may work on at most 1 project at once.",
        "let Ana work on more projects at once",
    ),
    "min_allocation": (
        office(project("A", profile={"web": [0.2, 0.2]}, decision="in"), people=[ANA], min_allocation=0.5),
        "A is required; the work in web falls to Ana; whoever works on a project must give it at least 50% "
        "of their time, in each of their months on it but the last.",
        "let people give a project a smaller share of their time",
    ),
    "reserve": (
        office(must("A", 1), must("B", 1), people=[ANA], reserve=0.2),
        f"{BOTH}the time of Ana is too short for the work in web; 20% of everyone’s time is kept in reserve.",
        "use the time that is kept in reserve",
    ),
    "unevenness": (
        office(must("A", 2), people=[ANA | {"capacity": [1, 0, 1]}], periods=3, unevenness=0.5),
        "A is required; the time of Ana is too short for the work in web; "
        "A must keep each month’s work within 50% of the average.",
        "let the pace of A vary freely",
    ),
}


@pytest.mark.parametrize(("space", "cause", "mend"), CASES.values(), ids=CASES)
def test_the_reason_names_the_rule_and_each_mend_gives_a_plan(space, cause, mend):
    result = muster.solve(space, time_limit=120)
    assert (result.status, result.reasons[0]) == ("infeasible", cause)
    assert any(each.text.startswith(mend) for each in result.mends)
    for each, witness in zip(result.mends, result.witnesses, strict=True):
        assert muster.check(apply(space, parse(Overrides, each.overrides)), witness.plan).ok


def test_a_hire_is_not_offered_for_work_that_is_left_to_named_people():
    result = muster.solve(office(must("A", 2.5, ONLY_ANA)), time_limit=120)
    assert [each.text for each in result.mends] == ["open the work on A to others", "make A optional"]


def test_work_that_can_be_bought_needs_nobody_who_may_do_it():
    for_sale = [{"id": "web", "external_rate": 5}]
    assert impossible_projects(workspace(must("A", 9, SENIOR), people=[BEN], skills=for_sale)) == {}


def test_lifting_one_limit_leaves_the_default_for_all_others():
    space = office(must("A", 1), must("B", 1), max_projects=1, unevenness=0.5)
    eased = apply(space, Overrides(waivers={"max_projects": ["Ana"], "unevenness": ["a"]}))
    assert [eased.max_projects(each) for each in eased.people] == [None, 1]
    assert [eased.unevenness(each) for each in eased.task_by_id.values()] == [None, 0.5]
    assert eased.rules == space.rules
