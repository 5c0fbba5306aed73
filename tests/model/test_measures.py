import math

import pytest

from app.importing.examples import load_example
from app.model.checker import check
from app.model.parsing import parse_json, parse_result
from tests.builders import person, plan, project, row, task, workspace


def measures(space, candidate):
    verdict = check(space, candidate)
    assert verdict.violations == []
    return verdict.measures


@pytest.mark.parametrize(
    ("calendar", "end", "value"),
    [
        ({}, 2, 100),
        ({"discount_rate": 0.25}, 2, 64),
        ({"discount_factors": [0.9, 0.8, 0.5, 0.1]}, 2, 80),
        ({"discount_factors": [0.9, 0.8, 0.5, 0.1]}, 0, 90),
    ],
)
def test_value_is_discounted_at_the_end_of_the_project(calendar, end, value):
    space = workspace(project("P", task("a"), task("b"), value=100), calendar=calendar)
    assert measures(space, plan("P", {"a": (0, 0), "b": (end, end)})).value == pytest.approx(value)


def test_cost_adds_up_every_source_and_the_score_weighs_it():
    space = workspace(
        project("P", work={"web": 1.75, "lab": 2}, value=1000),
        people=[person("ana", {"web": 0.5}, rate=[10, 20, 0, 0], overtime=1, overtime_rate=40)],
        skills=[{"id": "web", "external_rate": 100}],
        resources=[{"id": "lab", "rate": 3}],
        goal={"cost": 2, "duration": 5},
    )
    rows = [
        row("P.1", "web", "ana", 2, 0.5, 1),
        row("P.1", "web", "ana", 2, 0.25, 0.5, "overtime"),
        row("P.1", "web", "external", 1, 1),
        row("P.1", "lab", "resource", 1, 2),
    ]
    found = measures(space, plan("P", {"P.1": (0, 2)}, *rows))
    assert (found.cost, found.duration, found.score) == (20 + 20 + 100 + 6, 2, 1000 - 2 * 146 - 5 * 2)


def learner(curve, competence, work, **fields):
    skills = [{"id": "web", "weight": 1, "learning": curve}]
    people = [person("ana", {"web": competence}, capacity=9)]
    return workspace(project("P", work={"web": work}), skills=skills, people=people, periods=2, **fields)


def two_periods(*work_and_time):
    rows = (row("P.1", "web", "ana", period, *each) for period, each in enumerate(work_and_time, 1))
    return plan("P", {"P.1": (0, 2)}, *rows)


def test_logistic_efficiency_follows_the_score_at_the_start_of_each_period():
    """With b = ln 3, the scores 0, 1 and 2 give 1/2, 3/4 and 9/10."""
    space = learner(
        {"curve": "logistic", "a": 1, "b": math.log(3), "rate": 1.5, "forgetting": 0.5}, 0.5, 1.25
    )
    assert measures(space, two_periods((0.5, 1), (0.75, 1))).growth == pytest.approx(0.4)
    assert not check(space, two_periods((0.5, 1), (0.75, 1.5))).ok


def test_linear_efficiency_is_clipped():
    space = learner({"curve": "linear", "low": 0, "high": 4, "rate": 3}, {"score": 2}, 1.5)
    assert measures(space, two_periods((0.5, 1), (1, 1))).growth == 0.5
    assert not check(space, two_periods((0.5, 1), (1, 0.8))).ok


def test_exponential_time_is_the_integral_after_forgetting():
    """With f(z) = 2^-z + 1, from z = -1 to 1 takes 2 + 1.5 / ln 2. A second period forgets back to 0."""
    space = learner(
        {"curve": "exponential", "a": 1, "b": 1, "rate": math.log(2), "forgetting": 1}, {"score": 0}, 2
    )
    assert measures(space, two_periods((2, 2 + 1.5 / math.log(2)))).growth == pytest.approx(0)
    assert not check(space, two_periods((2, 4))).ok


def test_rows_on_an_exponential_curve_share_their_time_by_work():
    space = learner({"curve": "exponential", "a": 1, "b": 1, "rate": math.log(2)}, {"score": 0}, 1)
    time = 1 + 0.5 / math.log(2)

    def split(share):
        rows = (
            row("P.1", "web", "ana", 1, 0.25, share * time),
            row("P.1", "web", "ana", 1, 0.75, (1 - share) * time),
        )
        return plan("P", {"P.1": (0, 1)}, *rows)

    assert check(space, split(0.25)).ok
    assert not check(space, split(0.3)).ok


def test_idle_holders_forget():
    space = learner({"curve": "linear", "low": 0, "high": 10, "rate": 1, "forgetting": [1, 2]}, 0.8, 1)
    assert measures(space, plan([], {})).growth == pytest.approx(-0.3)


def test_an_efficiency_that_the_curve_only_approaches_stays_constant():
    space = learner({"curve": "logistic", "a": 1, "b": 1, "rate": 1, "forgetting": 5}, 1, 1)
    assert measures(space, plan([], {})).growth == 0


def test_a_personal_curve_replaces_the_skills_whole():
    own = {"efficiency": 0.5, "learning": {"curve": "linear", "low": 0, "high": 4, "rate": 1}}
    space = learner({"curve": "linear", "low": 0, "high": 1, "rate": 0, "forgetting": 9}, own, 0.5)
    assert measures(space, two_periods((0.5, 1))).growth == 0.25


def test_power_efficiency_follows_the_periods_practised():
    """At 80%, two periods of practice lift 0.5 to 0.625, and four to 0.78125."""
    space = workspace(
        project("P", task("a", work={"web": 1}), task("b", work={"web": 1.25})),
        people=[person("ana", {"web": 0.5})],
        skills=[{"id": "web", "weight": 1, "learning": {"curve": "power", "percentage": 0.8}}],
        rules={"staffing": "dedicated"},
    )

    def taking(time):
        rows = row("a", "web", "ana", (0, 2), 1, 2), row("b", "web", "ana", (2, 2 + time), 1.25, time)
        return plan("P", {"a": (0, 2), "b": (2, 4)}, *rows)

    assert measures(space, taking(2)).growth == pytest.approx(0.28125)
    assert not check(space, taking(1.9)).ok


def test_the_published_terminal_plan_has_its_known_figures(shared):
    result = parse_result(parse_json((shared / "cases/terminal-published.result.json").read_bytes()))
    found = measures(load_example("terminal"), result.plans[0])
    assert (round(found.duration, 4), round(found.cost, 2), round(found.growth, 4)) == (
        25.9486,
        734_810.10,
        1.83,
    )
