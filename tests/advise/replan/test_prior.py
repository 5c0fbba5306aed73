"""A baseline, a warm start and a resume point are three things."""

import pytest

import muster
from app.advise import answer
from app.advise.replan.prior import Prior
from app.solve import Request, solve
from tests.builders import plan, project, workspace

# Adding the small one gains 0.05%.
SPACE = workspace(project("large", value=10_000), project("small", value=5))
GOOD = plan(["large"], {"large.1": (0, 0)})
BEST = plan(["large", "small"], {"large.1": (0, 0), "small.1": (0, 0)})


@pytest.fixture(autouse=True)
def _nothing_is_proven(monkeypatch):
    def unproven(*given, **named):
        return solve(*given, **named).replace(status="feasible", bound=None)

    monkeypatch.setattr(answer, "solve", unproven)


@pytest.mark.parametrize(
    ("prior", "score"),
    [
        (Prior(baseline=GOOD), 10_000),
        (Prior(warm_start=GOOD), 10_005),
        (Prior(baseline=GOOD, warm_start=GOOD), 10_005),
        (Prior(baseline=GOOD, warm_start=BEST), 10_005),
        (Prior(resume_point=GOOD), 10_005),
        (Prior(baseline=GOOD, resume_point=BEST), 10_000),
    ],
)
def test_only_a_baseline_is_worth_a_slight_loss_and_never_that_of_a_warm_starts_gain(prior, score):
    result = answer.solve_and_explain(SPACE, Request(time_limit=300), prior=prior)
    assert result.plans[0].measures.score == score


def test_no_method_ends_below_its_warm_start():
    asked = Request(method="greedy", time_limit=300)
    result = answer.solve_and_explain(SPACE, asked, prior=Prior(warm_start=BEST), cancelled=lambda: True)
    assert result.plans[0].measures.score == 10_005


def test_the_start_of_the_python_interface_is_a_plan_to_stay_near():
    assert muster.solve(SPACE, start=GOOD, time_limit=300).plans[0].selected == ["large"]
