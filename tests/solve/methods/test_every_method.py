"""What every method promises, whatever its paper."""

from functools import cache

import pytest

from app.importing.examples import load_example
from app.model.errors import InputError
from app.solve import Request, accept, solve
from app.solve.core.features import Feature, features_in
from app.solve.core.registry import METHODS
from benchmarks.generators import blocks, company, phases, roadmap
from tests.builders import searched
from tests.random_workspaces import random_workspace

pytestmark = pytest.mark.parametrize("method", METHODS)

PATIENCE = 120  # seconds that no run here should come near
SMALL = {"nsga2": {"population": 12}, "ga": {"population": 8}, "multistart": {"specialists": 1}}
BY_CHANCE = {"aco", "ga", "clonalg", "nsga2", "random-staffing", "costliest-first", "ga-tabu", "pareto-aco"}


@cache
def home_ground(method):
    """A workspace of the kind that the method is for."""
    return {
        "auto": lambda: roadmap(8),
        "exact": lambda: roadmap(8),
        "branch-and-bound": lambda: roadmap(12),
        "clonalg": lambda: roadmap(40),
        "random-staffing": lambda: blocks(4, 16),
        "costliest-first": lambda: blocks(4, 16),
        "ga-tabu": lambda: phases(2),
        "multistart": lambda: load_example("qualification"),
        "pareto-aco": lambda: load_example("terminal"),
    }.get(method, lambda: company(16))()


def request(method, **fields):
    return Request(**{"method": method, "time_limit": PATIENCE, "options": SMALL.get(method)} | fields)


@pytest.mark.slow
def test_a_seed_and_a_count_of_iterations_repeat_a_run(method):
    def plans(seed):
        return solve(home_ground(method), request(method, seed=seed, iterations=2)).plans

    first = plans(1)
    assert first
    assert plans(1) == first
    if method in BY_CHANCE:
        assert any(plans(seed) != first for seed in (2, 3))


def test_ever_better_plans_are_streamed_up_to_the_result(method):
    streamed = []
    result = solve(home_ground(method), request(method, iterations=3), on_progress=streamed.append)
    scores = [each.plans[0].measures.score for each in streamed if each.plans]
    assert scores == sorted(scores)
    assert scores[-1] == result.plans[0].measures.score


def test_a_cancelled_search_ends_and_keeps_its_plan(method):
    plans = []
    result = solve(
        home_ground(method),
        request(method),
        on_progress=lambda result: plans.extend(result.plans),
        cancelled=lambda: bool(plans),
    )
    assert result.plans
    assert result.seconds < PATIENCE


def test_a_search_with_no_time_ends_with_a_plan_or_a_reason(method):
    result = solve(home_ground(method), request(method, time_limit=1e-9))
    assert result.status != "infeasible"
    assert result.plans or result.reasons


def test_what_it_cannot_handle_is_refused_by_name(method):
    with pytest.raises(InputError, match="no option haste"):
        accept(home_ground(method), request(method, options={"haste": 1}))
    for seed in range(6):
        workspace = random_workspace(seed, dedicated=seed % 3 == 0, teams=seed > 1)
        for feature in features_in(workspace).keys() - METHODS[method].handles:
            with pytest.raises(InputError) as refusal:
                accept(workspace, request(method))
            assert feature.value in str(refusal.value)


def test_no_plan_that_it_offers_breaks_a_rule(method):
    refused, planned = set(Feature) - METHODS[method].handles, 0
    for seed in range(4 if method == "auto" else 20):
        dedicated, teams = Feature.SHARED in refused, seed % 2 == 1
        workspace = random_workspace(seed, without=refused, dedicated=dedicated, teams=teams, periods=6)
        try:
            accept(workspace, request(method))
            best = searched(workspace, method, iterations=3, options=SMALL.get(method)).best
        except InputError:  # some pairs of fields are refused together
            continue
        planned += bool(best and best.selected)
    assert planned >= 3
