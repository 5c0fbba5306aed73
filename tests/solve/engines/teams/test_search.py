import math

import pytest

from app.advise.variants import with_decisions, with_tasks
from app.model.checker import check
from app.model.plan import Result
from app.model.wording import certainty
from app.model.workspace import Goal, Rules
from app.solve import Request, solve
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.shared.improvement.pooled_bound import prove_pooled_bound
from app.solve.engines.teams import Teams
from benchmarks.generators import capped_round, office
from tests.builders import person, project, workspace
from tests.random_workspaces import random_workspace
from tests.sweeps import seeds


def annealed(space, rounds=1, **options):
    search = Search(space, Stop(iterations=rounds), **options)
    teams = Teams(search)
    teams.draft()
    teams.anneal(search.stop)
    return search


@pytest.mark.parametrize("seed", seeds(30, quick=8))
def test_its_plans_keep_every_rule_and_are_taken_up_unchanged(seed):
    space = random_workspace(seed, teams=True)
    search = annealed(space)
    assert search.rejections == []
    if search.best and search.best.selected:
        assert check(space, search.best).ok
        again = Search(space, Stop(iterations=1), baseline=search.best)
        Teams(again).draft()
        assert again.best.measures.score >= search.best.measures.score - 1e-6


def mended(space, baseline):
    search = Search(space, Stop(iterations=2), baseline=baseline)
    teams = Teams(search)
    teams.draft()
    teams.anneal(search.stop)
    teams.settle(-math.inf)
    return search.best


def lines(plan):
    return {(row.person, row.task, row.period) for row in plan.assignments}


@pytest.fixture(scope="module")
def planned():
    space = office(12)
    return space, annealed(space, 3).best


def test_dropping_a_project_keeps_the_other_lines(planned):
    space, plan = planned
    dropped = space.project_by_id[plan.selected[0]]
    others = {line for line in lines(plan) if space.project_of[line[1]] is not dropped}
    after = mended(with_decisions(space, {dropped.id: "out"}), plan)
    assert len(others & lines(after)) >= 0.9 * len(others)


def test_a_newly_named_person_joins_without_upsetting_the_rest(planned):
    space, plan = planned
    row = min(
        (row for row in plan.assignments if row.person and row.need == "build"), key=lambda row: row.work
    )
    team = {each.person for each in plan.assignments if each.task == row.task}
    joining = next(each.id for each in space.people if row.need in each.skills and each.id not in team)
    named = with_tasks(
        with_decisions(space, {space.project_of[row.task].id: "in"}),
        lambda task: (
            task.replace(named_work={row.need: {joining: row.work}}) if task.id == row.task else task
        ),
    )
    after = mended(named, plan)
    assert joining in {each.person for each in after.assignments if each.task == row.task}
    assert len(lines(plan) & lines(after)) >= 0.8 * len(lines(plan))


def test_a_baseline_is_followed_in_whole_lots():
    skill = {"id": "web", "external_rate": 1, "external_lot": 1}
    before = workspace(
        project("A", work={"web": 2}, value=100),
        skills=[skill],
        people=[person("Ana", {"web": 1}, rate=9)],
        periods=1,
    )
    plan = solve(before, Request(iterations=1)).plans[0]
    search = Search(with_tasks(before, lambda task: task.replace(work={"web": 1.5})), Stop(), baseline=plan)
    Teams(search).draft()
    assert search.rejections == []
    assert [row.work for row in search.best.assignments if row.source == "external"] == [1]


@pytest.mark.parametrize("space", [office(12), capped_round(8, 4)], ids=lambda space: space.name)
def test_rules_on_teams_never_loosen_the_bound(space):
    free = with_tasks(space, lambda task: task.replace(max_people=None)).replace(rules=Rules(), goal=Goal())
    with_rules, without = Search(space, Stop(iterations=1)), Search(free, Stop(iterations=1))
    for search in (with_rules, without):
        prove_pooled_bound(search, search.stop)
    assert annealed(space).best.measures.score <= with_rules.bound <= without.bound * (1 + 1e-4)


@pytest.mark.parametrize("count", [2, 12], ids=["by the program", "by the teams"])
def test_at_no_price_fewer_bookings_break_ties(count):
    """Each project's two skills can come from two people, or from one who has both."""
    people = [person(f"{skill}{n}", {skill: 1}) for skill in ("web", "art") for n in range(count)]
    people += [person(f"both{n}", {"web": 1, "art": 1}) for n in range(count)]
    projects = [project(f"P{n}", work={"web": 1, "art": 1}, value=9) for n in range(count)]
    space = workspace(*projects, people=people, skills=[{"id": "web"}, {"id": "art"}], periods=2)
    assert solve(space, Request(iterations=2)).plans[0].measures.bookings == count


def test_only_a_search_that_ran_its_course_is_more_than_a_first_plan(planned):
    space, plan = planned
    assert not annealed(space, 1).thorough
    assert annealed(space, 4).thorough
    wide = Result(plans=[plan], bound=2 * plan.measures.score)
    assert [certainty(wide.replace(thorough=each)) for each in (False, True)] == [
        "a first plan",
        "best found",
    ]
