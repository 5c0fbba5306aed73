"""What the checker's tests share: a workspace of one task, and plans for it."""

from app.model.checker import check
from tests.builders import person, plan, project, row, task, workspace

ANA = person("ana", {"web": 1, "design": 0.5}, rate=10)
BEN = person("ben", {"web": 1})
SOLD = {"id": "web", "external_rate": 30}


def broken(space, candidate):
    return {violation.rule for violation in check(space, candidate).violations}


def one_task(*, staff=(ANA, BEN), rules=None, skills=(), resources=(), owner=None, **fields):
    only = project("P", task("T", **fields), **(owner or {}))
    return workspace(only, people=[*staff], rules=rules or {}, skills=[*skills], resources=[*resources])


def doing(*rows, span=(0, 2)):
    """Task T, with rows of (need, by, when, work[, time[, source]])."""
    return plan(["P"], {"T": span}, *(row("T", *each) for each in rows))


def judge(space, rule, *, keeps, breaks):
    assert broken(space, keeps) == set()
    assert broken(space, breaks) == {rule}
