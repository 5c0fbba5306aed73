import pytest

from benchmarks.papers.qualification import TABLE_4_3, instance
from tests.builders import person, project, searched, workspace

LINEAR = {"curve": "linear", "low": 0, "high": 4, "rate": 1}


def training(target):
    """Outsourcing is cheaper than Ann, and each day that she works adds a quarter to her competence."""
    return workspace(
        project("P", profile={"web": [1]}, decision="in"),
        skills=[
            {"id": "web", "name": "Web design", "external_rate": 1, "learning": LINEAR, "target": target}
        ],
        people=[person("ann", {"web": 0.5}, rate=10)],
        periods=1,
    )


def test_a_person_practises_just_enough_to_reach_the_target():
    best = searched(training(0.6), "multistart", iterations=2).best
    assert best.measures.cost == pytest.approx(0.4 * 10 + 0.8 * 1)


def test_a_target_out_of_reach_is_named():
    search = searched(training(0.9), "multistart")
    assert search.status == "infeasible"
    assert "Web design" in search.reasons[0]


@pytest.mark.parametrize("number", [3, 14, 15])
def test_it_reaches_the_cost_printed_in_the_thesis(number):
    search = searched(instance(number), "multistart", iterations=12, options={"specialists": 0.5})
    assert search.best.measures.cost == pytest.approx(TABLE_4_3[number - 1], rel=5e-4)
    assert search.status == "feasible"
