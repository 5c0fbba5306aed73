import pytest

from app.model.checker import check
from app.model.plan import MEASURES, SIGN
from app.solve.core import coverage
from app.solve.core.features import Feature
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.shared.tidy import tidied, tidy
from app.solve.engines.shared.tidy.complexity import Fragmentation, fragmentation
from app.solve.engines.shared.tidy.rebooking import Rebooking
from app.solve.methods.auto.finishing import finish
from app.solve.problem import Problem
from tests.builders import person, plan, project, row, searched, task, workspace
from tests.random_workspaces import random_workspace
from tests.sweeps import seeds

ANN, BOB = person("ann", {"web": 1}), person("bob", {"web": 1})
LATE = plan(["A"], {"A.1": (2, 3)}, row("A.1", "web", "ann", 3, 1))


def after_tidying(data, given, **options):
    search = Search(data, Stop(), **options)
    assert search.offer(given)
    tidy(search, Stop())
    assert search.rejections == []
    return search.best


def spans(found):
    return {span.task: (span.start, span.end) for span in found.tasks}


def teams(found):
    return {span.task: {r.person for r in found.assignments if r.task == span.task} for span in found.tasks}


def test_a_needless_late_start_is_brought_forward():
    data = workspace(project("A", work={"web": 1}), people=[ANN])
    assert spans(after_tidying(data, LATE)) == {"A.1": (0, 1)}


def test_a_late_start_stays_if_the_earlier_time_costs_more():
    data = workspace(project("A", work={"web": 1}), people=[ANN | {"rate": [9, 5, 5, 5]}])
    assert spans(after_tidying(data, LATE)) == {"A.1": (1, 2)}


def test_a_late_end_stays_if_it_is_worth_more():
    rising = {"discount_factors": [0.5, 0.5, 1, 1]}
    data = workspace(project("A", value=10, work={"web": 1}), people=[ANN], calendar=rising)
    assert spans(after_tidying(data, LATE)) == {"A.1": (2, 3)}


def test_a_task_keeps_the_dates_that_it_had_in_the_plan_being_revised():
    data = workspace(project("A", work={"web": 1}), people=[ANN])
    assert spans(after_tidying(data, LATE, baseline=LATE)) == {"A.1": (2, 3)}


def test_a_gap_is_closed_and_the_next_task_follows():
    tasks = task("a", work={"web": 2}), task("b", work={"web": 1}, after=[{"task": "a"}])
    data = workspace(project("A", *tasks), people=[ANN])
    rows = row("a", "web", "ann", 1, 1), row("a", "web", "ann", 3, 1), row("b", "web", "ann", 4, 1)
    assert spans(after_tidying(data, plan(["A"], {"a": (0, 3), "b": (3, 4)}, *rows))) == {
        "a": (0, 2),
        "b": (2, 3),
    }


def test_tasks_that_are_tied_together_move_together():
    tied = [{"task": "a", "max_lag": 0}]
    tasks = task("a", profile={"web": [1]}), task("b", profile={"web": [1]}, after=tied)
    data = workspace(project("A", *tasks), people=[ANN])
    given = plan(
        ["A"], {"a": (2, 3), "b": (3, 4)}, row("a", "web", "ann", 3, 1), row("b", "web", "ann", 4, 1)
    )
    assert spans(after_tidying(data, given)) == {"a": (0, 1), "b": (1, 2)}


def test_a_sliver_goes_to_somebody_who_is_on_the_task_already():
    data = workspace(project("A", profile={"web": [1]}), people=[ANN, BOB], periods=1)
    given = plan(["A"], {"A.1": (0, 1)}, row("A.1", "web", "ann", 1, 0.97), row("A.1", "web", "bob", 1, 0.03))
    assert fragmentation(data, given) == Fragmentation(assignments=1, people_per_task=2, slivers=0.5)
    assert fragmentation(data, after_tidying(data, given)) == Fragmentation(
        assignments=1, people_per_task=1, slivers=0
    )


def test_busy_people_swap_work_so_that_each_stays_with_one_task():
    projects = project("A", profile={"web": [1, 1]}), project("B", profile={"web": [1, 1]})
    data = workspace(*projects, people=[ANN, BOB], periods=2)
    rows = [row(t, "web", by, when, 0.5) for t in ("A.1", "B.1") for by in ("ann", "bob") for when in (1, 2)]
    found = after_tidying(data, plan(["A", "B"], {"A.1": (0, 2), "B.1": (0, 2)}, *rows))
    assert sorted(map(sorted, teams(found).values())) == [["ann"], ["bob"]]


def test_training_is_not_given_up_for_a_smaller_team():
    curve = {"curve": "linear", "low": 0, "high": 1, "rate": 0.1}
    people = [ANN, person("bob", {"web": 0.5})]
    skills = [{"id": "web", "weight": 100, "learning": curve}]
    data = workspace(project("A", profile={"web": [1]}), people=people, skills=skills, periods=1)
    rows = row("A.1", "web", "ann", 1, 0.5), row("A.1", "web", "bob", 1, 0.5, time=1)
    assert teams(after_tidying(data, plan(["A"], {"A.1": (0, 1)}, *rows))) == {"A.1": {"ann", "bob"}}


@pytest.mark.parametrize("seed", seeds(60, quick=10))
def test_tidying_keeps_every_rule_and_worsens_no_measure(seed):
    data = random_workspace(seed, without=set(Feature) - coverage.GREEDY, projects=5, periods=7, people=4)
    for given in searched(data, "nsga2", iterations=1, front=("value", "cost")).plans[:4]:
        verdict = check(data, tidied(Problem(data), given, Stop()))
        assert verdict.violations == []
        for name in MEASURES:
            assert SIGN[name] * (verdict.measures[name] - given.measures[name]) > -1e-6


def test_a_cancelled_search_is_tidied_only_for_a_moment_however_long_its_limit(monkeypatch):
    allowed = []
    monkeypatch.setattr(Rebooking, "run", lambda _, stop: allowed.append(stop.seconds))
    data = workspace(project("A", profile={"web": [1]}), people=[ANN])
    search = Search(data, Stop(3600, cancelled=lambda: True))
    search.offer(LATE)
    finish(search)
    assert 0 < allowed[0] < 0.5
