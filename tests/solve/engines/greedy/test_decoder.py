import numpy as np
import pytest

from app.model.checker import check
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.greedy import Decoder, Encoding, first_plan
from app.solve.problem import Problem
from tests.builders import person, project, task, workspace

ANN = person("ann", {"web": 1})
LAB = [{"id": "lab", "capacity": 1}]


def decoded(data, *order, **encoding):
    plan = Decoder(Problem(data)).plan(Encoding(np.array(order or range(len(data.projects))), **encoding))
    assert check(data, plan).ok
    return plan


def spans(plan):
    return {span.task: (span.start, span.end) for span in plan.tasks}


def rows(plan):
    return [(row.person or row.source, row.period, pytest.approx(row.work)) for row in plan.assignments]


def test_the_most_efficient_person_works_through_the_whole_window_before_the_next():
    people = [person("bob", {"web": 0.5}), ANN]
    plan = decoded(workspace(project("P", work={"web": 2.25}), people=people, periods=2))
    assert rows(plan) == [("ann", 1, 1), ("bob", 1, 0.25), ("ann", 2, 1)]


def test_people_can_be_asked_in_a_given_order_instead():
    decoder = Decoder(
        Problem(workspace(project("P", work={"web": 0.5}), people=[ANN, person("bob", {"web": 0.5})]))
    )
    assert rows(decoder.plan(Encoding(np.array([0])))) == [("ann", 1, 0.5)]
    decoder.fix_source_order(np.array([2.0, 1.0]))
    assert rows(decoder.plan(Encoding(np.array([0])))) == [("bob", 1, 0.5)]


def test_everybody_works_at_once_where_an_early_end_pays():
    people = [person("bob", {"web": 0.5}), ANN]
    data = workspace(project("P", value=9, work={"web": 1.5}), people=people, calendar={"discount_rate": 0.1})
    assert spans(decoded(data)) == {"P.1": (0, 1)}


def test_the_earlier_project_of_the_order_gets_the_capacity():
    data = workspace(*(project(name, profile={"lab": [1, 1]}) for name in "ABC"), resources=LAB)
    assert spans(decoded(data, 2, 0, 1)) == {"C.1": (0, 2), "A.1": (2, 4)}


def test_a_prerequisite_is_pulled_in_and_leaves_again_if_its_dependant_does_not_fit():
    def data(periods):
        wanted = project("B", profile={"lab": [1]}, after=[{"project": "A"}])
        return workspace(project("A", profile={"lab": [1]}), wanted, resources=LAB, periods=periods)

    assert decoded(data(2), 1).selected == ["A", "B"]
    assert decoded(data(1), 1).selected == []


def test_projects_that_require_each_other_come_together():
    data = workspace(project("A", requires=["B"]), project("B", requires=["C"]), project("C", requires=["A"]))
    assert decoded(data, 1).selected == ["A", "B", "C"]


def test_a_longest_lag_postpones_the_predecessor():
    blocker = project("A", profile={"lab": [1, 1, 1]})
    second = task("B.2", profile={"lab": [1]}, after=[{"task": "B.1", "max_lag": 0}])
    data = workspace(
        blocker, project("B", task("B.1", profile={"web": [1]}), second), resources=LAB, people=[ANN]
    )
    assert spans(decoded(data)) == {"A.1": (0, 3), "B.1": (2, 3), "B.2": (3, 4)}


def test_task_keys_order_the_tasks_of_a_project():
    tasks = [task(name, profile={"lab": [1]}) for name in "ab"]
    plan = decoded(workspace(project("P", *tasks), resources=LAB), task_keys=np.array([1.0, 0.0]))
    assert spans(plan) == {"a": (1, 2), "b": (0, 1)}


def test_a_whole_lot_is_bought_and_staff_do_the_rest():
    skills = [{"id": "web", "external_rate": 5, "external_lot": 1}]
    plan = decoded(workspace(project("P", profile={"web": [1.25]}), skills=skills, people=[ANN]))
    assert rows(plan) == [("ann", 1, 0.25), ("external", 1, 1)]


def test_cheap_outsourcing_stops_at_the_internal_ratio():
    skills, people = [{"id": "web", "external_rate": 1}], [ANN | {"rate": 9}]
    plan = decoded(
        workspace(project("P", work={"web": 1}, min_internal_ratio=3), skills=skills, people=people)
    )
    assert rows(plan) == [("external", 1, 0.25), ("ann", 1, 0.75)]


def test_work_is_spread_evenly_to_keep_the_least_time_per_period():
    plan = decoded(workspace(project("P", work={"web": 1.2}, min_time_per_period=0.5), people=[ANN]))
    assert rows(plan) == [("ann", 1, 0.6), ("ann", 2, 0.6)]


def test_extra_work_makes_up_the_least_time_per_period():
    thin = project("P", profile={"web": [0.1]}, min_time_per_period=0.5)
    assert rows(decoded(workspace(thin, people=[ANN], rules={"extra_work": True}))) == [("ann", 1, 0.5)]


def test_the_expert_is_the_best_person_who_has_the_time():
    people = [ANN | {"capacity": 0.25}, person("bob", {"web": 0.8})]
    job = task("P.1", work={"web": 0.75}, expert_work={"web": 0.5})
    plan = decoded(workspace(project("P", job), people=people, periods=1))
    assert rows(plan) == [("ann", 1, 0.25), ("bob", 1, 0.5)]


def test_earlier_practice_shortens_work_that_was_booked_before_it():
    skills = [{"id": "web", "learning": {"curve": "linear", "low": 0, "high": 1, "rate": 0.5}}]
    late, early = project("A", task("A.1", work={"web": 0.5}, earliest=2)), project("B", work={"web": 0.5})
    plan = decoded(workspace(late, early, skills=skills, people=[person("ann", {"web": 0.5})]))
    assert {row.task: row.time for row in plan.assignments} == pytest.approx({"B.1": 1, "A.1": 0.5})


def test_a_plan_may_have_more_rows_than_the_ledger_began_with():
    plan = decoded(workspace(project("P", work={"web": 1500}), people=[ANN], periods=1500))
    assert len(plan.assignments) == 1500


def test_the_first_plan_takes_the_mandatory_projects_and_skips_what_does_not_pay():
    prices = {"loss": 1, "duty": 0, "either": 2, "or": 3, "gain": 9}
    projects = [project(name, work={"web": 1}, value=value) for name, value in prices.items()]
    projects[1]["decision"] = "in"
    groups = [{"id": "G", "projects": ["either", "or"], "min": 1}]
    search = Search(workspace(*projects, people=[ANN | {"rate": 5}], groups=groups), Stop())
    assert first_plan(search).selected == ["duty", "or", "gain"]


def test_a_commitment_that_was_crowded_out_goes_first():
    short = project("A", task("A.1", profile={"lab": [1]}, deadline=3), decision="in")
    pinned = project("B", task("B.1", profile={"lab": [1] * 2}, latest_start=1), decision="in")
    pinned["tasks"].append(task("B.2", duration=0))
    search = Search(workspace(short, pinned, resources=LAB), Stop())
    assert spans(first_plan(search))["A.1"] == (2, 3)
