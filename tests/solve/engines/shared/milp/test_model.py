import numpy as np
import pytest

from app.solve.core.features import LEARNING
from app.solve.core.stop import Stop
from app.solve.engines.shared.milp import Model, Pace, Scope, solve
from app.solve.problem import Problem, Rule
from tests.builders import person, plan, project, task, workspace
from tests.random_workspaces import random_workspace
from tests.sweeps import seeds

ANA = person("Ana", {"web": 1}, rate=1)


def too_late():
    late = project("A", task("a", work={"web": 3}, deadline=2), decision="in")
    return Model(Problem(workspace(late, people=[ANA])), Scope(relaxable=True))


@pytest.mark.parametrize(("rule", "score"), [(Rule("deadline", "a"), -3), (Rule("decision", "A"), 0)])
def test_a_rule_can_be_switched_off(rule, score):
    model = too_late()
    assert solve(model.matrix(), Stop()).status == "infeasible"
    assert solve(model.matrix().without(model.rows([rule])), Stop()).objective == pytest.approx(score)


def test_an_elastic_rule_tells_by_how_much_it_is_short():
    model, rule = too_late(), Rule("capacity", "Ana", 2)
    matrix = model.matrix().with_objective(0)
    values = solve(matrix.elastic(model.rows([rule])), Stop()).values
    assert model.by_rule(matrix.breaches(values)) == {rule: pytest.approx(1)}


def test_duals_are_read_by_the_name_of_their_rule():
    skills = [{"id": "web", "external_rate": 5}]
    model = Model(
        Problem(
            workspace(project("A", work={"web": 2}, decision="in"), people=[ANA], skills=skills, periods=1)
        )
    )
    assert model.by_rule(solve(model.matrix(), Stop()).duals) == {
        Rule("capacity", "Ana", 1): pytest.approx(4)
    }


def test_efficiencies_may_differ_by_period():
    model = Model(Problem(workspace(project("A", work={"web": 2}, decision="in"), people=[ANA], periods=2)))
    outcome = solve(model.matrix(Pace.steady(np.array([[1.0, 4.0]]))), Stop())
    assert outcome.objective == pytest.approx(-0.5)


def test_the_decisions_of_a_plan_can_be_fixed():
    projects = [project(name, value=10, profile={"web": [1]}) for name in "AB"]
    model = Model(Problem(workspace(*projects, people=[ANA | {"rate": [1, 2, 3, 4]}])))
    decisions = model.decisions(plan("A", {"A.1": (2, 3)}))
    assert solve(model.matrix().fixed(~np.isnan(decisions), decisions), Stop()).objective == pytest.approx(7)


def test_staff_time_is_pooled_over_tasks():
    projects = [project(f"P{i}", work={"web": 1}) for i in range(10)]
    assert len(Model(Problem(workspace(*projects, people=[ANA], periods=4))).work_columns) == 4


@pytest.mark.parametrize("seed", seeds(10))
def test_every_form_of_the_model_has_the_same_optimum(seed):
    space = random_workspace(seed, without=LEARNING, teams=seed % 2)
    scopes = Scope(), Scope(relaxable=True), Scope(link_cuts=False)
    first, *others = (solve(Model(Problem(space), scope).matrix(), Stop()).objective for scope in scopes)
    assert others == pytest.approx([first] * 2, rel=1e-3, abs=1e-4)
