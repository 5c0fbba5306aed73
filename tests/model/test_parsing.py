import pickle

import pytest

from app.model.errors import InputError
from app.model.limits import Limits
from app.model.parsing import parse_json, parse_workspace
from tests.builders import person, project, task, workspace_data
from tests.random_workspaces import random_workspace

LOGISTIC = {"curve": "logistic", "a": 1, "b": 1, "rate": 1}
DEDICATED = {"staffing": "dedicated"}


def refusal(data, limits=None):
    with pytest.raises(InputError) as caught:
        parse_workspace(data, limits)
    return caught.value


def with_task(rules=None, **fields):
    return workspace_data(project("P", task("T", **fields)), rules=rules or {})


def with_skill(competence=0.5, rules=None, **fields):
    people = [person("ana", {"web": competence})]
    return workspace_data(skills=[{"id": "web"} | fields], people=people, rules=rules or {})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (with_task(dedline=2), "task T, dedline: is not a known field; did you mean `deadline`?"),
        (with_task(work={"web": float("nan")}), "task T, work.web: must be a finite number"),
        (with_task(work={"web": -1}), "task T, work.web: must not be negative"),
        (with_task(work={"web": "2"}), "task T, work.web: must be a number"),
        (with_task(after=[{"task": "X"}]), "task T, after[1].task: there is no task X"),
        (with_task(after=[{"task": "T"}]), "task T, after: the links form a loop: T after T"),
        (
            with_task(earliest=3, deadline=2, duration=1),
            "task T, deadline: is before the task's earliest start",
        ),
        (with_task(work={"web": 1}, profile={"web": [1]}), "task T, profile: give either"),
        (with_task(profile={"a": [1], "b": [1, 1]}), "task T, profile: its lists must be equally long"),
        (with_task(duration=1.5), "task T, duration: must be a whole number"),
        (with_task(work={"a": 1}, expert_work={"b": 1}), "task T, expert_work.b: the task has no work in b"),
        (with_task(DEDICATED, profile={"web": [1]}), "task T, profile: cannot be used with dedicated"),
        (
            with_task(DEDICATED, work={"web": 1}, duration=1),
            "task T, duration: cannot be used with dedicated",
        ),
        (
            with_skill(rules=DEDICATED, external_rate=1),
            "skill web, external_rate: cannot be used with dedicated",
        ),
        (with_skill(rules=DEDICATED, learning=LOGISTIC), "skill web, learning: the logistic curve cannot"),
        (with_skill(learning={"curve": "power", "percentage": 0.9}), "skill web, learning: the power curve"),
        (with_skill(learning=LOGISTIC | {"a": 0}), "skill web, learning.a: must be greater than 0"),
        (
            with_skill(learning={"curve": "linear", "low": 1, "high": 1, "rate": 1}),
            "skill web, learning.high",
        ),
        (with_skill(1.2, learning=LOGISTIC), "person ana, skills.web: 120.0% is beyond its learning curve"),
        (with_skill({"score": 3}), "person ana, skills.web: a score needs a logistic"),
        (with_skill(0), "person ana, skills.web: must be greater than 0"),
        (with_skill(external_lot=2), "skill web, external_lot: needs an `external_rate`"),
        (
            workspace_data(people=[person("ana", {}, rate=[1, 2])]),
            "person ana, rate: has 2 numbers, but there are 4",
        ),
        (
            workspace_data(people=[person("a", {}, rate=[1, 2, 1, 1])], rules=DEDICATED),
            "person a, rate: cannot vary",
        ),
        (
            workspace_data(skills=[{"id": "x"}], resources=[{"id": "x"}]),
            "resource x, id: another skill or resource",
        ),
        (workspace_data(project("P", requires=["Q"])), "project P, requires[1]: there is no project Q"),
        (
            workspace_data(calendar={"discount_rate": 0.1, "discount_factors": [1] * 4}),
            "calendar.discount_factors",
        ),
        (
            workspace_data(calendar={"period": "year"}, periods=9000),
            "calendar.periods: the horizon ends after",
        ),
        (workspace_data(name="a\x00b"), "name: must not hold control characters"),
        (workspace_data(format=2), "This workspace has format 2, from a newer release"),
        ([], "must be an object with fields"),
    ],
)
def test_a_fault_names_its_place_and_cause(data, message):
    assert str(refusal(data)).startswith(message)


def with_team(rules=None, excluded=(), own=None, **fields):
    people = [person("ana", {"web": 1}, name="Ana") | (own or {}), person("ben", {"art": 1}, name="Ben")]
    fields = fields if "profile" in fields else {"work": {"web": 1, "cash": 1}} | fields
    only = project("P", task("T", **fields), excluded=[*excluded])
    return workspace_data(only, people=people, resources=[{"id": "cash"}], rules=rules or {})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (with_team(excluded=["cy"]), "project P, excluded[1]: there is no person cy"),
        (with_team(people={"web": ["cy"]}), "task T, people.web[1]: there is no person cy"),
        (with_team(people={"web": []}), "task T, people.web: must not be empty"),
        (with_team(people={"web": ["ben"]}), "task T, people.web[1]: Ben has no competence in web"),
        (with_team(people={"art": ["ben"]}), "task T, people.art: the task has no work in art"),
        (with_team(named_work={"web": {"cy": 1}}), "task T, named_work.web.cy: there is no person cy"),
        (
            with_team(named_work={"web": {"ben": 1}}),
            "task T, named_work.web.ben: Ben has no competence in web",
        ),
        (with_team(named_work={"web": {"ana": -1}}), "task T, named_work.web.ana: must not be negative"),
        (with_team(min_efficiency={"cash": 1}), "task T, min_efficiency.cash: cash is a resource"),
        (with_team(duration=2, min_duration=3), "task T, min_duration: is more than the task's fixed length"),
        (with_team(profile={"web": [1]}, unevenness=0), "task T, unevenness: a task with a profile"),
        (with_team({"reserve": 1.5}), "rules.reserve: must be at most 1, which is 100%"),
        (with_team({"min_allocation": 20}), "rules.min_allocation: must be at most 1, which is 100%"),
        (with_team({"max_projects": 1.5}), "rules.max_projects: must be a whole number"),
        (with_team(DEDICATED, own={"max_projects": 1}), "person ana, max_projects: cannot be used with ded"),
        (with_team(DEDICATED, unevenness=0), "task T, unevenness: cannot be used with dedicated"),
        *(
            (with_team(DEDICATED | {field: figure}), f"rules.{field}: cannot be used with dedicated")
            for field, figure in {
                "max_projects": 1,
                "min_allocation": 1,
                "reserve": 1,
                "unevenness": 0,
            }.items()
        ),
    ],
)
def test_a_fault_in_teams_and_pace_names_its_place_and_cause(data, message):
    assert str(refusal(data)).startswith(message)


def test_a_loop_is_printed():
    links = {"A": "B", "B": "C", "C": "A"}
    data = workspace_data(*(project(name, after=[{"project": before}]) for name, before in links.items()))
    assert "A after B after C after A" in str(refusal(data))


def test_all_faults_come_at_once_with_their_locations_and_cross_a_process():
    error = pickle.loads(pickle.dumps(refusal(with_task(earliest=0, work={"web": -1}))))
    at = ("projects", 0, "tasks", 0)
    assert [fault.location for fault in error.faults] == [(*at, "earliest"), (*at, "work", "web")]


def test_a_long_chain_of_links_is_fine():
    tasks = [task("T0"), *(task(f"T{i}", after=[{"task": f"T{i - 1}"}]) for i in range(1, 3000))]
    assert len(parse_workspace(workspace_data(project("P", *tasks))).task_by_id) == 3000


@pytest.mark.parametrize(
    ("limit", "words"),
    [("projects", "2 projects"), ("tasks", "2 tasks"), ("periods", "4 periods"), ("model_size", "8 cells")],
)
def test_input_past_a_limit_is_refused(limit, words):
    assert words in str(refusal(workspace_data(project("A"), project("B")), Limits(**{limit: 1})))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"a": 1,\n}', "line 2"),
        ('{"id": "P", "value": 1, "value": 2}', "twice in P"),
        ("[" * 10**5, "too deeply"),
    ],
    ids=["syntax", "repeat", "depth"],
)
def test_broken_json_is_explained(text, words):
    with pytest.raises(InputError, match=words):
        parse_json(text)


def test_only_the_given_fields_come_back():
    data = workspace_data(
        project("P", work={"web": 1.5}, decision="open"), people=[person("ana", {"web": 1})]
    )
    assert parse_workspace(data).to_data() == data


@pytest.mark.parametrize("seed", range(20))
def test_any_workspace_survives_json(seed):
    space = random_workspace(seed, dedicated=seed % 2, teams=True)
    assert parse_workspace(space.to_data()) == space


def test_a_changed_copy_does_not_keep_the_originals_look_ups():
    space = parse_workspace(workspace_data(project("A"), project("B")))
    assert [*space.project_by_id] == ["A", "B"]
    assert [*space.replace(projects=space.projects[1:]).project_by_id] == ["B"]
