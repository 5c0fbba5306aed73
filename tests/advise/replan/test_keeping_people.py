"""After an edit, people keep their work."""

import pytest

from app.advise.answer import solve_and_explain
from app.advise.replan.prior import Prior, fitted
from app.advise.replan.same_dates import restaffed
from app.advise.scenarios.overrides import Overrides, apply
from app.solve import Request
from app.solve.core.stop import Stop
from tests.builders import person, plan, project, row, workspace

# Everyone is fully booked in January but Cy. Di and Ed could change places at no cost.
DATA = workspace(
    *(
        project(name, work={skill: 1}, value=10)
        for name, skill in zip("ABCD", ["web", "art", "law", "law"], strict=True)
    ),
    people=[
        person("Ana", {"web": 1}),
        person("Bo", {"web": 1, "art": 1}),
        person("Cy", {"art": 1}),
        *(person(name, {"law": 1}) for name in ("Ed", "Di")),
    ],
    periods=2,
)
ROWS = [("A.1", "web", "Ana"), ("B.1", "art", "Bo"), ("C.1", "law", "Di"), ("D.1", "law", "Ed")]
OLD = fitted(DATA, plan("ABCD", {task: (0, 1) for task, _, _ in ROWS}, *(row(*each, 1, 1) for each in ROWS)))


def under(**overrides):
    return apply(DATA, Overrides.model_validate(overrides))


def lines(found):
    return sorted((each.task[0], each.person, each.period) for each in found.assignments)


def test_room_is_made_by_a_chain_of_handovers_and_the_others_stay():
    data = under(teams={"A": {"off": ["Ana"]}})
    expected = [("A", "Bo", 1), ("B", "Cy", 1), ("C", "Di", 1), ("D", "Ed", 1)]
    assert lines(restaffed(data, OLD, Stop())) == expected
    result = solve_and_explain(data, Request(time_limit=300), prior=Prior(baseline=OLD))
    assert lines(result.plans[0]) == expected


def test_a_moved_project_keeps_its_team():
    found = restaffed(under(dates={"C": {"C.1": {"first": 2, "last": 2}}}), OLD, Stop())
    assert lines(found) == [("A", "Ana", 1), ("B", "Bo", 1), ("C", "Di", 2), ("D", "Ed", 1)]


def test_other_changes_are_left_to_the_search():
    away = [{"person": "Ed", "last": 1}]
    for data in DATA, under(decisions={"A": "out"}), under(absences=away):
        assert restaffed(data, OLD, Stop()) is None


@pytest.mark.parametrize("pair", [("Di", "Ed"), ("Ed", "Di")])
def test_dedicated_staff_keep_their_packages(pair):
    people = [
        person("Ana", {"web": 1}),
        person("Bo", {"web": 1}),
        *(person(p, {"law": 1}) for p in ("Di", "Ed")),
    ]
    needs = {"A": "web", "C": "law", "D": "law"}
    projects = (project(name, work={skill: 1}, value=10) for name, skill in needs.items())
    data = workspace(*projects, people=people, periods=1, rules={"staffing": "dedicated"})
    rows = (
        row(f"{name}.1", needs[name], who, (0, 1), 1) for name, who in zip(needs, ("Ana", *pair), strict=True)
    )
    old = fitted(data, plan("ACD", {f"{name}.1": (0, 1) for name in needs}, *rows))
    edited = apply(data, Overrides(teams={"A": {"off": ["Ana"]}}))
    new = solve_and_explain(edited, Request(time_limit=300), prior=Prior(baseline=old)).plans[0]
    assert [who for _, who, _ in lines(new)] == ["Bo", *pair]
