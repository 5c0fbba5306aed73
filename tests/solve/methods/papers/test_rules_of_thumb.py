import pytest

from tests.builders import person, project, searched, task, workspace

RULES = ["random-staffing", "costliest-first"]


def two_skills(**fields):
    """Ann has time for one of the two packages."""
    return workspace(
        project("cheap", profile={"web": [1]}, decision="in", **fields),
        project("dear", profile={"law": [1]}, decision="in"),
        skills=[{"id": "web", "external_rate": 10}, {"id": "law", "external_rate": 30}],
        people=[person("ann", {"web": 1, "law": 1}, rate=1)],
    )


def costs(data, method, seeds=12):
    return {searched(data, method, seed=seed).best.measures.cost for seed in range(seeds)}


@pytest.mark.parametrize("method", RULES)
def test_work_starts_at_once_and_takes_regular_time_then_overtime_then_outsourcing(method):
    data = workspace(
        project("P", task("T", earliest=2, profile={"web": [2]}), decision="in"),
        skills=[{"id": "web", "external_rate": 1}],
        people=[person("ann", {"web": 0.5}, rate=4, overtime=0.5, overtime_rate=6)],
    )
    rows = {row.source: (row.period, row.work, row.time) for row in searched(data, method).best.assignments}
    assert rows == {"regular": (2, 0.5, 1), "overtime": (2, 0.25, 0.5), "external": (2, 1.25, 1.25)}


def test_costliest_first_keeps_the_dearest_skill_inside():
    assert costs(two_skills(), "costliest-first") == {11}


def test_random_staffing_keeps_either_skill_inside():
    assert costs(two_skills(), "random-staffing") == {11, 31}


def test_a_new_try_mends_a_broken_ratio_only_where_the_list_is_random():
    data = two_skills(min_internal_ratio=1)
    assert searched(data, "random-staffing", options={"tries": 20}).best.measures.cost == 31
    failed = searched(data, "costliest-first")
    assert failed.status == "unknown"
    assert "though one may exist" in failed.reasons[0]


@pytest.mark.parametrize("method", RULES)
def test_flexible_work_is_staffed_project_by_project(method):
    projects = [project(name, work={"web": 2}, decision="in") for name in "AB"]
    best = searched(workspace(*projects, people=[person("ann", {"web": 1})]), method).best
    assert sorted((span.start, span.end) for span in best.tasks) == [(0, 2), (2, 4)]


@pytest.mark.parametrize("method", RULES)
def test_a_commitment_that_needs_a_project_ruled_out_is_explained(method):
    data = workspace(project("A", decision="in", requires=["B"]), project("B", decision="out"))
    search = searched(data, method)
    assert (search.status, search.reasons) == ("infeasible", ["A needs B, which won't be done."])
