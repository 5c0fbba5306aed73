"""What the decoder makes of the rules on teams and pace. That it keeps them is tested on random plans."""

import numpy as np
import pytest

from app.model.checker import check
from app.solve.engines.greedy import Decoder, Encoding
from app.solve.problem import Problem
from tests.builders import person, project, task, workspace

PAIR = [person("ann", {"web": 1}), person("bob", {"web": 1})]
LEARNING = {"curve": "linear", "low": 0, "high": 1, "rate": 0.1}


def decoded(data):
    plan = Decoder(Problem(data)).plan(Encoding(np.arange(len(data.projects))))
    assert check(data, plan).ok
    return plan


def work(plan, name=None):
    return {(row.person, row.period): row.work for row in plan.assignments if name in (None, row.task)}


@pytest.mark.parametrize(("price", "end", "bookings"), [(1, 1, 2), (20, 2, 1)])
def test_a_task_takes_longer_where_a_booking_costs_more_than_the_delay(price, end, bookings):
    proposal = project("P", work={"web": 2}, value=100)
    plan = decoded(
        workspace(proposal, people=PAIR, goal={"bookings": price}, calendar={"discount_rate": 0.1})
    )
    assert (plan.measures.duration, plan.measures.bookings) == (end, bookings)


def test_someone_who_is_on_the_project_is_preferred_to_a_cheaper_newcomer():
    people = [person("ann", {"web": 1}, rate=1), person("bob", {"web": 1, "design": 1}, rate=2)]
    tasks = task("draw", work={"design": 1}), task("build", work={"web": 1}, after=[{"task": "draw"}])
    plan = decoded(workspace(project("P", *tasks), people=people, goal={"bookings": 5}))
    assert work(plan, "build") == {("bob", 2): 1}


def test_a_rare_skill_is_staffed_before_its_holder_is_used_up():
    people = [person("ann", {"web": 1, "lead": 1}), person("bob", {"web": 1}, rate=1)]
    proposal = project("P", work={"web": 1.5, "lead": 0.5})
    assert decoded(workspace(proposal, people=people, periods=1, goal={"bookings": 1})).selected == ["P"]


def test_a_project_waits_for_someone_who_may_take_no_more_at_once():
    proposals = [project(name, work={"web": 0.25}) for name in "AB"]
    plan = decoded(workspace(*proposals, people=PAIR[:1], rules={"max_projects": 1}))
    assert work(plan, "B.1") == {("ann", 2): 0.25}


def test_only_the_last_line_of_a_booking_is_short():
    proposals = project("A", work={"web": 0.75}), project("B", work={"web": 1.25})
    plan = decoded(workspace(*proposals, people=PAIR[:1], rules={"min_allocation": 0.5}))
    assert work(plan, "B.1") == {("ann", 2): 1, ("ann", 3): 0.25}


def test_a_steady_task_starts_after_a_gap_that_it_could_not_bridge():
    people = [person("ann", {"web": 1}, capacity=[1, 0, 1, 1])]
    plan = decoded(workspace(project("P", work={"web": 2}), people=people, rules={"unevenness": 0.5}))
    assert work(plan) == {("ann", 3): 1, ("ann", 4): 1}


def test_named_work_counts_toward_expert_work():
    asked = task("T", work={"web": 1}, named_work={"web": {"bob": 0.5}}, expert_work={"web": 0.75})
    assert work(decoded(workspace(project("P", asked), people=PAIR, periods=1)))["bob", 1] >= 0.75


@pytest.mark.parametrize(("target", "who"), [(None, "ann"), (1.6, "bob")])
def test_work_goes_to_a_slower_learner_only_for_a_target(target, who):
    skills = [{"id": "web", "learning": LEARNING} | ({"target": target} if target else {})]
    people = [person("ann", {"web": 1}, rate=1), person("bob", {"web": 0.5}, rate=1)]
    plan = decoded(workspace(project("P", work={"web": 0.5}), people=people, skills=skills))
    assert {row.person for row in plan.assignments} == {who}
