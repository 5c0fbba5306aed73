import pytest

from app.model.checker import check
from app.solve.core.spans import tighten
from app.solve.problem import Problem, Window
from tests.builders import plan, project, row, task, workspace

CASH = {"work": {"cash": 1}}


@pytest.mark.parametrize(
    ("fields", "a", "b"),
    [
        ({}, (1, 2), (3, 4)),
        ({"latest_start": 2}, (1, 2), (1, 4)),
        ({"after": [{"task": "a", "type": "SS", "max_lag": 0}]}, (1, 2), (1, 4)),
        ({"after": [{"task": "a", "type": "FF", "max_lag": 1}]}, (1, 3), (3, 4)),
    ],
)
def test_spans_shrink_to_their_work_as_far_as_the_links_allow(fields, a, b):
    space = workspace(
        project("P", task("a", **CASH), task("b", **CASH, **fields)), resources=[{"id": "cash"}], periods=6
    )
    rows = row("a", "cash", "resource", 2, 1), row("b", "cash", "resource", 4, 1)
    tight = tighten(Problem(space), plan("P", {"a": (0, 6), "b": (0, 6)}, *rows))
    assert [(span.start, span.end) for span in tight.tasks] == [a, b]
    assert check(space, tight).ok


def test_links_pass_windows_both_ways_within_a_project():
    tasks = task("a", duration=2, earliest=2), task("b", duration=1, after=[{"task": "a", "min_lag": 0.5}])
    assert Problem(workspace(project("P", *tasks), periods=7)).timing.windows == {
        "a": Window(1, 3, 3, 5),
        "b": Window(4, 6, 5, 7),
    }


def test_an_optional_successor_does_not_narrow_its_predecessor():
    later = project("B", task("b", duration=4, after=[{"task": "a"}]))
    windows = Problem(workspace(project("A", task("a", duration=1)), later)).timing.windows
    assert windows["a"] == Window(0, 3, 1, 4)
    assert windows["b"].empty
