import numpy as np
import pytest

from app.model.checker import check
from app.solve.methods.papers.roadmap.ordering import schedule
from app.solve.methods.papers.roadmap.problem import plan_of, roadmap_of
from app.solve.problem import Problem
from tests.solve.methods.papers.roadmap.example import indices, paper_example, roadmap_workspace


def scheduled(workspace, *numbers):
    """The score, and the end year of each project that is done."""
    roadmap, years = roadmap_of(Problem(workspace)), np.empty(len(numbers), dtype=np.int64)
    score = schedule(roadmap, np.array(indices(roadmap, *numbers)), years)
    plan = plan_of(Problem(workspace), roadmap, years)
    verdict = check(workspace, plan)
    assert verdict.ok
    assert verdict.measures.score == pytest.approx(score)
    return score, {int(span.task[1:-2]): span.end for span in plan.tasks}


def test_the_papers_order_of_section_6_2_leaves_no_room_for_the_lucrative_project():
    score, ends = scheduled(paper_example(), 4, 10, 1, 2, 3, 5, 6, 7, 8, 9)
    assert ends == {4: 1, 10: 1, 1: 2, 2: 2, 3: 1, 5: 3, 6: 3}
    assert score == pytest.approx(5 + 0.8 * 2 + 0.5 * 3)


def test_a_project_pulls_its_predecessors_ahead_of_the_rest():
    _, ends = scheduled(paper_example(), 7, 4, 10, 1, 2, 3, 5, 6, 8, 9)
    assert ends.keys() == {1, 2, 3, 5, 6, 7, 8}


def test_room_is_kept_for_a_commitment_that_comes_late_in_the_order():
    data = roadmap_workspace([1, 1, 1], [9, 9, 1], capacity=1, factors=[1, 0.5], decisions={3: "in"})
    assert scheduled(data, 1, 2, 3)[1] == {1: 1, 3: 2}


def test_a_ready_project_waits_for_a_better_discount_factor():
    assert scheduled(roadmap_workspace([1], [10], capacity=1, factors=[0.5, 1, 0.2]), 1) == (10, {1: 2})
