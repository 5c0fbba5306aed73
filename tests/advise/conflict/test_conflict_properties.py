"""On small random workspaces that have no plan: every mend gives one, and no reason blames a bystander."""

import random
from itertools import count, islice

import pytest

import muster
from app.advise.conflict.explanation import MENDING, Explanation
from app.advise.conflict.impossible import impossible_projects
from app.advise.pins import pins_in
from app.advise.replan.prior import Prior
from app.advise.replan.steering import amended
from app.advise.rules import RULES
from app.advise.scenarios.overrides import Overrides, apply
from app.advise.variants import aiming_at, with_budget, with_decisions
from app.model.errors import InputError
from app.model.parsing import parse
from app.model.plan import Result
from app.model.workspace import Group, Project, Rules, Task
from app.solve import Request, solve
from app.solve.core.features import LEARNING
from app.solve.core.stop import Stop
from tests.random_workspaces import random_workspace
from tests.sweeps import seeds


def has_plan(space):
    """Without learning, workspaces this small are always decided."""
    status = solve(aiming_at(space, None), Request(method="exact", time_limit=300)).status
    assert status != "unknown"
    return status != "infeasible"


def overloaded(seed):
    """A workspace that asks for a lot, and the pins that were put on it."""
    draw = random.Random(seed)
    kind = {"dedicated": seed % 4 == 3, "teams": seed // 100 % 3 == 2}
    space = random_workspace(seed, without=LEARNING, projects=4, periods=4, people=2, **kind)
    decisions = {project.id: draw.choice(["in", "in", "in", "open", "out"]) for project in space.projects}
    space = with_decisions(with_budget(space, draw.choice([None, None, 10, 25])), decisions)
    try:
        pinned = apply(space, Overrides(starts={"P2": draw.randint(1, 4)} if draw.random() < 0.4 else {}))
    except InputError:
        pinned = space
    return pinned, pins_in(pinned, space)


@pytest.fixture(scope="module", params=seeds(24))
def explained(request):
    candidates = map(overloaded, count(100 * request.param + request.param % 4, 4))
    space, pins = next(each for each in candidates if not has_plan(each[0]))
    explanation = Explanation(space, Result(status="infeasible"), Stop(3000), Prior(pins=pins))
    return space, pins, explanation, explanation.whole()


def test_there_is_a_mend_and_each_comes_with_a_plan_that_keeps_every_rule_under_it(explained):
    space, pins, _, result = explained
    assert result.mends
    for mend, witness in zip(result.mends, result.witnesses, strict=True):
        assert mend.overrides == witness.overrides
        assert muster.check(amended(space, pins, parse(Overrides, mend.overrides)), witness.plan).ok


def test_each_rule_that_is_blamed_takes_part_in_a_true_conflict(explained):
    explanation = explained[2]
    demands = explanation.demands
    assert explanation.conflicts
    for conflict in (each.demands for each in explanation.conflicts):
        assert not has_plan(demands.keeping(conflict))
        for left_out in conflict:
            assert has_plan(demands.keeping([each for each in conflict if each != left_out]))


def test_a_reason_names_only_projects_that_take_part(explained):
    space, _, explanation, result = explained
    members = {group.id: group.projects for group in space.groups}
    subjects = [each.subject for conflict in explanation.conflicts for each in conflict.demands]
    taking_part = " ".join(" ".join(members.get(each, [each])) for each in subjects)
    causes = " ".join(reason for reason in result.reasons if not reason.startswith(MENDING))
    for project in space.projects:
        if project.id in causes and project.id not in taking_part:
            # It can never be done, and so is a conflict by itself.
            alone = {each.id: "in" if each is project else "open" for each in space.projects}
            assert project.decision == "in"
            assert not has_plan(with_decisions(space, alone).replace(groups=[]))


@pytest.mark.parametrize("seed", seeds(12))
def test_a_project_that_can_never_be_done_has_no_plan_even_alone(seed):
    space, _ = overloaded(101 * seed)
    free = space.replace(groups=[], skills=[skill.replace(target=None) for skill in space.skills])
    optional = {project.id: "open" for project in space.projects if project.decision == "in"}
    for project in islice(impossible_projects(space), 2):
        assert not has_plan(with_decisions(free, optional | {project: "in"}))


# These describe the work, or add ways to do it. Any other field is a rule, and needs an entry in `RULES`.
FACTS = {
    Rules: {"staffing", "extra_work"},
    Group: {"id", "name", "projects"},
    Project: {"id", "name", "description", "department", "value", "tasks"},
    Task: {"id", "name", "after", "work", "profile", "duration"},
}


def test_every_rule_can_be_waived():
    """A field that is new to the model, and drawn in `random_workspace`, fails here until it is classed."""
    for seed in range(60):
        space = random_workspace(seed, teams=True)
        for rule in RULES:
            space = rule.waive(space, set(rule.subjects(space)))
        for record in (space.rules, *space.groups, *space.projects, *space.task_by_id.values()):
            left = record.model_dump(exclude_defaults=True).keys() - FACTS[type(record)]
            # A deadline beyond the horizon binds nothing.
            assert left <= {"deadline"} and (not left or record.deadline >= space.periods)
