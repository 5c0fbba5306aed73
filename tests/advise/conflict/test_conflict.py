import json

import pytest

import muster
from app.advise.conflict.explanation import Explanation
from app.advise.conflict.narrowing import narrow
from app.advise.conflict.trials import Trials
from app.model.parsing import parse_workspace
from app.model.plan import Result
from app.solve.core.stop import Stop
from tests.builders import person, project, task, workspace

CASH = {"id": "cash", "rate": 1}


def reasons(*projects, **fields):
    result = muster.solve(workspace(*projects, **fields), time_limit=120)
    assert (result.status, result.plans) == ("infeasible", [])
    return result.reasons


def must(name, *tasks, **fields):
    return project(name, *tasks, decision="in", **fields)


def test_narrowing_finds_the_few_items_that_conflict():
    assert narrow([*range(40)], lambda kept: {3, 17, 31} <= set(kept)) == [3, 17, 31]


@pytest.mark.parametrize("staffing", ["shared", "dedicated"])
def test_two_required_projects_over_the_budget(staffing):
    projects = must("Portal", work={"cash": 60}, value=9), must("App", work={"cash": 60}), must("Logo")
    assert reasons(*projects, resources=[CASH], rules={"budget": 100, "staffing": staffing}) == [
        "Portal and App are both required and need 120; the budget is 100.",
        "To get a plan, raise the budget by 20, to 120; or make App optional.",
    ]


def test_skills_that_are_short_only_together_are_named_with_their_people():
    people = [person("Ana", {"web": 1, "data": 1}), person("Ben", {"law": 1})]
    projects = must("A", work={"web": 1.5}), must("B", work={"data": 1}, value=1), must("C", work={"law": 1})
    conflict, mend = reasons(*projects, people=people, periods=2)
    assert (
        conflict
        == "A and B are both required; the shared time of Ana is too short for the work in web and data."
    )
    assert "is short by 0.5" in mend
    assert "make A optional" in mend


def test_a_deadline_is_named_only_where_it_matters_and_is_moved_least():
    projects = [
        must(name, task(f"{name}1", profile={"lab": [1, 1]}, deadline=due))
        for name, due in (("A", 2), ("B", 3))
    ]
    conflict, mend = reasons(*projects, resources=[{"id": "lab", "capacity": 1}], periods=6)
    assert conflict == (
        "A and B are both required; lab is limited to 1 a month; "
        "A must end by 26 Feb 2027; B must end by 31 Mar 2027."
    )
    assert "move the deadline of B to 30 Apr 2027" in mend


def test_a_group_that_allows_too_few():
    group = {"id": "Billing", "projects": ["A", "B"], "max": 1}
    assert reasons(must("A"), must("B"), groups=[group])[0].endswith("; Billing takes at most 1 of A and B.")


def test_a_target_out_of_reach_names_the_skill_and_what_can_be_reached():
    skill = {"id": "web", "target": 0.9, "learning": {"curve": "linear", "low": 0, "high": 10, "rate": 1}}
    fields = {"people": [person("Ana", {"web": 0.5})], "skills": [skill], "rules": {"extra_work": True}}
    found = reasons(must("A", work={"web": 0.5}), periods=2, **fields)
    assert "web must reach a target of 0.9" in found[0].lower()
    assert "lower the target of web to 0.7" in found[1]


def test_a_required_project_that_nobody_can_do():
    assert reasons(must("A", work={"law": 1})) == [
        "A is required, but can never be done. A.1 needs law, which nobody has and nobody sells.",
        "To get a plan, take on 1 more person for law (law is short by 1 in Jan 2027); or make A optional.",
    ]


def test_a_project_beyond_the_budget_is_offered_more_budget_as_a_page_shows_it():
    found = reasons(must("A", work={"cash": 150.2}), resources=[CASH], currency="EUR", rules={"budget": 100})
    assert found[1] == "To get a plan, raise the budget by €51, to €151; or make A optional."


def test_a_project_beyond_its_own_budget():
    found = reasons(must("A", work={"cash": 60}, budget=50), resources=[CASH])
    assert found[1] == "To get a plan, raise the budget of A to 60; or make A optional."


def test_a_prerequisite_that_is_out_can_be_allowed_and_the_others_are_not_named():
    assert reasons(
        project("Base", decision="out"), project("Logo"), must("App", requires=["Logo", "Base"])
    ) == [
        "App is required; App depends on Base; Base won't be done.",
        "To get a plan, allow Base; or make App optional.",
    ]


def test_a_deadline_on_the_last_task_alone_can_be_moved():
    tasks = task("a", duration=2), task("b", duration=1, deadline=2, after=[{"task": "a"}])
    assert "move the deadline of A to 31 Mar 2027" in reasons(must("A", *tasks))[1]


def test_a_second_cause_is_told_where_the_mends_have_to_deal_with_it():
    skill = {"id": "web", "target": 0.7, "learning": {"curve": "linear", "low": 0, "high": 10, "rate": 1}}
    fields = {"people": [person("Ana", {"web": 0.5}, rate=100)], "skills": [skill], "resources": [CASH]}
    projects = must("Audit", work={"cash": 60}), project("Site", profile={"web": [0.5, 0.6]})
    first, second, mends = reasons(*projects, rules={"budget": 50}, **fields)
    assert first.startswith("Audit is required, but can never be done.")
    assert second.startswith("Web must reach a target of 0.7") and "Audit" not in second
    assert mends == (
        "To get a plan, raise the budget by 210, to 260, which covers Audit and the target of web "
        "(a smaller rise may do); "
        "or make Audit optional, and lower the target of web to 0.5."
    )


def test_a_budget_that_is_not_proven_the_least_says_so(monkeypatch):
    monkeypatch.setattr(Trials, "best", lambda *_: Result(status="unknown"))
    mends = reasons(must("A", work={"cash": 60}), resources=[CASH], rules={"budget": 50})[-1]
    assert "raise the budget by 10, to 60 (a smaller rise may do)" in mends


def test_the_cost_of_a_target_is_not_put_down_to_a_required_project():
    skill = {"id": "web", "target": 0.7, "learning": {"curve": "linear", "low": 0, "high": 10, "rate": 1}}
    fields = {"people": [person("Ana", {"web": 0.5}, rate=100)], "skills": [skill], "resources": [CASH]}
    projects = must("Audit", work={"cash": 60}), project("Site", profile={"web": [0.5, 0.6]})
    cause = reasons(*projects, rules={"budget": 100}, **fields)[0]
    assert cause.startswith("Web must reach a target of 0.7 by the end;")
    assert "the work costs " in cause and "Audit" not in cause


def test_more_required_projects_than_can_be_named_are_counted():
    projects = (must(f"P{number}", work={"cash": 10}, value=number) for number in range(12))
    assert reasons(*projects, resources=[CASH], rules={"budget": 105}) == [
        "12 proposals are required and need 120; the budget is 105.",
        "To get a plan, raise the budget by 15, to 120; or make P0 and P1 optional.",
    ]


def test_when_time_runs_out_the_reason_says_so_and_names_nobody():
    space = workspace(
        must("A", work={"cash": 60}), must("B", work={"cash": 60}), resources=[CASH], rules={"budget": 100}
    )
    result = Explanation(space, Result(status="infeasible"), Stop(0)).whole()
    assert result.reasons[:2] == [
        "2 proposals are required; no plan does all of that.",
        "Time ran out before the cause could be narrowed down any further.",
    ]


@pytest.mark.parametrize(
    ("target", "mends", "plans"), [(0.9, ["lower the target of web to 0.7"], 0), (0.6, [], 1)]
)
def test_a_search_that_decided_nothing_gets_a_way_out_or_a_plan(target, mends, plans):
    skill = {"id": "web", "target": target, "learning": {"curve": "linear", "low": 0, "high": 10, "rate": 1}}
    space = workspace(
        project("A", profile={"web": [0.5, 0.6]}), people=[person("Ana", {"web": 0.5})], skills=[skill]
    )
    result = Explanation(space, Result(status="unknown"), Stop(300)).whole()
    assert ([mend.text for mend in result.mends], len(result.plans)) == (mends, plans)


@pytest.mark.slow
def test_the_agency_cannot_do_all_five_projects(shared):
    data = json.loads((shared / "cases" / "agency.json").read_text())
    data["projects"] = [each | {"decision": "in"} for each in data["projects"]]
    agency = parse_workspace(data)
    result = muster.solve(agency, time_limit=120)
    conflict = result.reasons[0]
    assert (result.status, "the shared time of" in conflict) == ("infeasible", True)
    for named in (agency.projects, agency.people, agency.skills):
        assert sum(each.label in conflict for each in named) >= 2
