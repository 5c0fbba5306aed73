import pytest

import muster
from app.advise.replan.changes import changes, summarise
from app.advise.scenarios.overrides import Overrides, apply, describe
from app.advise.scenarios.updates import without_deleted
from app.model.errors import InputError
from app.model.parsing import parse
from tests.builders import person, plan, project, row, task, workspace

SPACE = workspace(
    project(
        "A",
        task("a1", work={"web": 1}, deadline=2),
        task("a2", work={"web": 1}, after=[{"task": "a1"}]),
        value=50,
    ),
    project("B", work={"web": 1}, value=20),
    people=[person("Ana", {"web": 1})],
)


def under(**overrides):
    return apply(SPACE, parse(Overrides, overrides))


def test_no_overrides_change_nothing():
    assert under() == SPACE


def test_each_override_reaches_its_field():
    changed = under(
        budget=5,
        goal={"duration": 2},
        decisions={"B": "out"},
        values={"A": 7},
        deadlines={"A": 3},
        absences=[{"person": "Ana", "first": 2, "last": 3}],
        hires=[person("Ben", {"web": 0.5})],
        competences={"Ana": {"web": 1.2}},
    )
    assert (changed.rules.budget, changed.goal.duration, changed.goal.value) == (5, 2, 1)
    assert [(p.decision, p.value) for p in changed.projects] == [("open", 7), ("out", 20)]
    assert [task.deadline for task in changed.projects[0].tasks] == [2, 3]
    assert [(p.capacity, p.skills["web"]) for p in changed.people] == [([1, 0, 0, 1], 1.2), (1, 0.5)]


def test_a_rule_is_waived_only_for_the_items_named_and_goes_with_them():
    overrides = Overrides(waivers={"deadline": ["a1"]}, project_budgets={"A": 9})
    changed = apply(SPACE, overrides)
    assert (changed.task_by_id["a1"].deadline, changed.projects[0].budget) == (None, 9)
    assert changed.projects[1] == SPACE.projects[1]
    kept, lost = without_deleted(SPACE, SPACE.replace(projects=SPACE.projects[1:]), overrides)
    assert (kept, lost) == (Overrides(), ["A has a budget of 9", "Lift the deadline of a1 in A"])


def test_a_pinned_project_is_done_and_starts_then():
    best = muster.solve(under(starts={"B": 3}, values={"B": 0})).plans[0]
    assert best.span_of["B.1"].start == 2


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"decisions": {"gone": "in"}}, "there is no proposal gone"),
        ({"waivers": {"gravity": ["A"]}}, "there is no rule gravity; choose from group_min"),
        ({"waivers": {"deadline": ["A"]}}, "there is no A that the rule deadline could bind"),
        ({"starts": {"A": 3}}, "A can start in Jan 2027 to Feb 2027"),
        ({"hires": [person("Ana", {})]}, "another person has the id Ana"),
    ],
)
def test_overrides_that_do_not_fit_are_refused(overrides, words):
    with pytest.raises(InputError, match=words):
        under(**overrides)


def test_overrides_are_put_into_words():
    overrides = parse(Overrides, {"decisions": {"B": "in"}, "absences": [{"person": "Ana", "first": 3}]})
    assert describe(SPACE, overrides) == ["B must be done", "Ana is away Mar 2027 to Apr 2027"]


def test_steering_leaves_alone_what_need_not_move():
    """Any order scores the same, so A and B must stay where they were when C is forced in."""
    space = workspace(
        *(project(name, profile={"web": [1]}, value=5) for name in "ABC"),
        people=[person("Ana", {"web": 1})],
        periods=6,
    )
    rows = row("A.1", "web", "Ana", 5, 1), row("B.1", "web", "Ana", 3, 1)
    before = plan("AB", {"A.1": (4, 5), "B.1": (2, 3)}, *rows)
    before = before.replace(measures=muster.check(space, before).measures)
    forced = apply(space, Overrides(decisions={"C": "in"}, values={"C": 0}))
    after = muster.solve(forced, start=before, time_limit=60).plans[0]
    assert summarise(changes(before, after, forced), forced).startswith("Adds C. Net benefit is the same.")
