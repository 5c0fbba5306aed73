"""The compile step, and that engines read its tables in place of the fields behind them."""

import ast
from pathlib import Path

import pytest

import app.solve
from app.solve.problem import Problem
from tests.builders import person, project, searched, task, workspace

COMPILED_FIELDS = {
    "decision", "discount_factors", "discount_rate", "external_capacity", "external_rate", "max_lag",
    "max_per_period", "min_lag", "overtime_pay", "requires", "deadline",
}  # fmt: skip


def test_no_engine_reads_a_field_that_is_compiled():
    root = Path(app.solve.__file__).parent
    sources = [path for path in root.rglob("*.py") if "problem" not in path.parts and path.stem != "features"]
    read = {
        f"{path.relative_to(root)}: {node.attr}"
        for path in sources
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Attribute) and node.attr in COMPILED_FIELDS
    }
    assert len(sources) > 100
    assert read == set()


def test_decisions_and_impossible_dates_pass_along_prerequisites():
    selection = Problem(
        workspace(
            project("base"),
            project("must", decision="in", requires=["base"]),
            project("long", task("long.1", duration=9)),
            project("waiting", requires=["long"]),
        )
    ).selection
    assert selection.committed.tolist() == [True, True, False, False]
    assert selection.barred.tolist() == [False, False, True, True]


@pytest.mark.parametrize(
    ("calendar", "expected"), [({"discount_rate": 0.1}, 100 / 1.1**1.5), ({"discount_factors": [1, 0.5]}, 50)]
)
def test_worth_between_whole_ends(calendar, expected):
    worth = Problem(workspace(project("A", value=100), periods=2, calendar=calendar)).worth
    assert worth.at(0, 1.5) == pytest.approx(expected)


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("staffing", ["shared", "dedicated", "resources"])
def test_a_project_waits_for_the_end_at_which_it_is_worth_most(method, staffing):
    fields = {"people": [person("E", {"web": 1})], "rules": {"staffing": staffing}}
    space = workspace(
        project("A", value=100, work={"web": 1}),
        calendar={"discount_factors": [0.5, 0.6, 1, 0.7]},
        **({"resources": [{"id": "web", "capacity": 1}]} if staffing == "resources" else fields),
    )
    assert searched(space, method).best.measures.score == pytest.approx(100)
