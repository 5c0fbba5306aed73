"""Every rule case, on every engine that claims to handle what the case uses."""

from collections.abc import Callable, Container
from functools import partial
from typing import NamedTuple

import pytest

from app.solve.core import coverage
from app.solve.core.features import LEARNING, Feature
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines import dedicated, greedy, resources
from app.solve.engines.resources.heuristic import anneal_alone
from app.solve.engines.shared.milp import proof
from app.solve.engines.teams import Teams
from tests.solve.engines.dedicated.cases import anneal
from tests.solve.rules.cases import CASES


class Engine(NamedTuple):
    """No engine may offer a plan that breaks a rule. What more it `promises` is one of three things:

    "proof": the best plan, proven. "best": the best plan, but for the rules in `misses`. "plan": some plan.
    """

    handles: frozenset[Feature]
    run: Callable[[Search], object]
    promises: str
    suits: Callable[[Search], bool] = lambda search: True
    misses: Container[str] = ()

    def takes(self, case):
        return case.features <= self.handles and self.suits(self.search(case))

    def search(self, case):
        return Search(case.workspace, Stop(60, None if self.promises == "proof" else 4), limits=case.limits)


def anneal_teams(search):
    search.stop = Stop(iterations=2)
    teams = Teams(search)
    teams.draft()
    teams.anneal(search.stop)


def has_links(search):
    return bool(search.problem.timing.links)


def has_no_limits(search):
    return not search.limits


# Neither annealer on resources takes up a wait, or the end of flexible work as a goal. CP-SAT does.
NOT_ANNEALED = {
    "duration can be a limit",
    "a late window makes a late end",
    "a longest lag makes a predecessor wait",
    "a longest lag may be out of reach",
    "a least duration delays the end",
    "a least duration holds back a successor",
    "a least duration may not fit the window",
    "a least duration rounds up to whole periods",
    "money with no limit by period is spread over the span",
    "a project waits for a better discount factor",
}

# The program finds these for it.
NOT_BY_TEAMS = {
    "outsourcing has a price",
    "an internal ratio with extra work",
    "a least time per period forbids a pause",
    "expert work comes from one person",
    "named work beyond the work is extra work",
    "a least allocation counts time, over all the project's tasks",
    "a reserve holds for overtime too",
}

ENGINES = {
    "milp": Engine(coverage.PROGRAM, proof.prove, "proof"),
    "milp without cuts": Engine(coverage.PROGRAM, partial(proof.prove, link_cuts=False), "proof", has_links),
    "resources": Engine(coverage.RESOURCES_ONLY, resources.prove, "proof", resources.suits),
    "resources annealed": Engine(
        coverage.RESOURCES_ONLY, anneal_alone, "best", resources.suits, NOT_ANNEALED
    ),
    "dedicated": Engine(coverage.DEDICATED, dedicated.prove, "proof"),
    "dedicated annealed": Engine(coverage.DEDICATED, anneal, "best"),
    "teams": Engine(coverage.TEAMS, anneal_teams, "best", misses=NOT_BY_TEAMS),
    "greedy": Engine(coverage.GREEDY, greedy.first_plan, "plan", has_no_limits),
}


@pytest.mark.parametrize(
    ("engine", "case"),
    [
        pytest.param(engine, case, id=f"{name}: {case.rule} ({case.form})")
        for name, engine in ENGINES.items()
        for case in CASES
        if engine.takes(case)
    ],
)
def test_an_engine_keeps_a_rule(engine, case):
    engine.run(search := engine.search(case))
    assert search.rejections == []
    if case.score is None:
        assert search.best is None
    elif case.rule in engine.misses:
        assert search.best is None or search.best.measures.score <= case.score + 1e-6
    elif engine.promises == "plan":
        assert search.best.measures.score <= case.score + 1e-6
    else:
        assert search.best.measures.score == pytest.approx(case.score, abs=1e-6)
    assert search.status in ("optimal", "infeasible") or engine.promises != "proof"


@pytest.mark.parametrize("name", [name for name, engine in ENGINES.items() if engine.promises == "plan"])
def test_an_engine_that_promises_some_plan_mostly_finds_the_best(name):
    """Doing nothing keeps most rules too."""
    engine, found = ENGINES[name], []
    for case in (case for case in CASES if case.score and engine.takes(case)):
        engine.run(search := engine.search(case))
        found.append(search.best.measures.score == pytest.approx(case.score))
    assert sum(found) > 2 / 3 * len(found)


@pytest.mark.parametrize("name", ENGINES)
def test_each_engine_has_cases(name):
    assert any(map(ENGINES[name].takes, CASES))


def test_each_feature_has_a_case():
    """Learning has no optimum that is found by hand, and a front is no field."""
    used = {feature for case in CASES for feature in case.features}
    assert set(Feature) - used == LEARNING | {Feature.FRONT}
