import pytest

from app.advise.replan.changes import changes, summarise, unlike
from app.model.measures import measure
from app.report.anonymity import anonymous
from tests.builders import person, plan, project, row, workspace


def space(work=1, value=100, rate=36, **fields):
    people = [person("Ana", {"web": 1}, rate=rate)]
    return workspace(project("A", work={"web": work}, value=value), people=people, **fields)


def told(earlier, later, before=(0, 1), after=(0, 1)):
    first, second = (
        (found := plan("A", {"A.1": span}, row("A.1", "web", "Ana", 1, 1))).replace(
            measures=measure(data, found)
        )
        for data, span in ((earlier, before), (later, after))
    )
    found = changes(first, second, later, earlier).replace(staff=None)
    return summarise(found, later, earlier, unlike(earlier, later, "A"))


def test_another_goal_does_not_make_the_same_plan_better():
    assert told(space(), space(goal={"cost": 0})) == (
        "The same proposals, at the same dates. "
        "The goals differ. By the other plan’s goal, net benefit is the same."
    )


@pytest.mark.parametrize(
    ("fields", "what"),
    [
        ({"periods": 6}, "horizons"),
        ({"currency": "USD"}, "currencies"),
        ({"value": 130}, "values"),
        ({"calendar": {"discount_rate": 0.1}}, "values"),
        ({"rate": 10}, "rates"),
        ({"work": 2}, "estimates of work"),
    ],
)
def test_net_benefits_that_are_not_measured_alike_are_not_compared(fields, what):
    assert told(space(), space(**fields)).endswith(f"different {what}, so their net benefits do not compare.")


def test_other_limits_leave_net_benefits_comparable():
    assert told(space(), space(rules={"budget": 50})).endswith("Net benefit is the same.")


def test_a_project_has_moved_if_its_dates_have():
    later = space(calendar={"start": "2027-02-01"})
    assert told(space(), later).startswith("Moves A.")
    assert told(space(), later, before=(1, 2)).startswith("The same proposals, at the same dates.")
    assert told(space(), space(), after=(0, 0.999)).startswith("The same proposals, at the same dates.")


def staffed(*lines):
    """Each line is a project, a person and a month."""
    selected = sorted({project for project, _, _ in lines})
    rows = [row(f"{project}.1", "web", who, month, 0.1) for project, who, month in lines]
    return plan(selected, {f"{project}.1": (0, 4) for project in selected}, *rows)


def test_people_are_counted_and_a_dropped_project_is_not_held_against_the_others():
    people = [person(name, {"web": 1}) for name in ("Ana", "Bo", "Cy", "Di")]
    data = workspace(project("A", work={"web": 1}), project("B", work={"web": 1}), people=people)
    before = staffed(("A", "Ana", 1), ("A", "Ana", 2), ("A", "Bo", 1), ("B", "Cy", 1))
    after = staffed(("A", "Ana", 1), ("A", "Ana", 2), ("A", "Di", 1))
    found = changes(before, after, data)
    assert dict(found.staff) == {"people": 3, "joined": 1, "left": 1, "lines": 3, "lines_kept": 2}
    assert summarise(found, data) == (
        "Drops B. Net benefit is the same. 3 people have other projects or months. The projects in both "
        "plans gain 1 team member, lose 1 team member and keep 66% of their people’s booked months."
    )
    assert summarise(changes(after, after, data), data).endswith("Everyone keeps their projects and months.")
    assert changes(anonymous(before), anonymous(after), data).staff is None
