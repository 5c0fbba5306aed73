import pytest

from app.advise.rules import WAIVABLE
from app.advise.scenarios.overrides import Overrides, apply
from app.model.conditions import Conditions
from tests.builders import person, project, task, workspace
from tests.random_workspaces import random_workspace

OWN = workspace(
    project("Law", task("Law.1", work={"web": 1}, deadline=2), value=5, decision="in"),
    project("App", work={"web": 1}, value=70),
    project("Logo", work={"web": 1, "lab": 1}, value=20),
    project("Toy", work={"web": 1}, decision="out"),
    people=[person("Ana", {"web": 0.5})],
    skills=[{"id": "web", "target": 0.5}],
    resources=[{"id": "lab", "total": 10}],
    rules={"budget": 30},
)
CASES = [
    ({"decisions": {"App": "in", "Logo": "in"}}, "The proposals were picked by hand.", False),
    ({"decisions": {"App": "in"}}, "App is forced in.", False),
    ({"decisions": {"App": "out"}}, "App is ruled out.", False),
    ({"decisions": {"Law": "out"}}, "Law is left out, although marked “must do”.", True),
    ({"decisions": {"Law": "open"}}, "“Must do” is waived for Law.", True),
    ({"decisions": {"Toy": "in"}}, "Toy is forced in, although marked “won’t do”.", True),
    ({"starts": {"App": 3}}, "App is pinned to start in Mar 2027.", False),
    ({"deadlines": {"Law": 3}}, "The deadline of Law is put off to 31 Mar 2027.", True),
    ({"deadlines": {"App": 3}}, "The deadline of App is brought forward to 31 Mar 2027.", False),
    ({"deadlines": {"App": 3, "Logo": 3}}, "All work must end by 31 Mar 2027.", False),
    ({"budget": 45}, "The budget is 45 instead of 30.", True),
    ({"budget": 20}, "The budget is 20 instead of 30.", False),
    ({"goal": {"cost": 0}}, "In the goal, cost weighs 0 instead of 1.", False),
    ({"values": {"App": 90}}, "App is worth 90 instead of 70.", False),
    ({"targets": {"web": 0}}, "The target for web is waived.", True),
    ({"resources": {"lab": 1.1}}, "lab is at 110% of its limit.", True),
    ({"absences": [{"person": "Ana", "first": 4}]}, "Ana is away in Apr 2027.", False),
    ({"hires": [{"id": "Ben"}]}, "Ben joins.", False),
    ({"competences": {"Ana": {"web": 0.7}}}, "Ana is trained in web.", False),
]


def under(overrides):
    return Conditions.of(OWN, apply(OWN, Overrides.model_validate(overrides)))


@pytest.mark.parametrize(("overrides", "text", "waives"), CASES)
def test_each_override_is_put_into_words(overrides, text, waives):
    found = under(overrides)
    assert (found.text, found.waives) == (text, waives)
    assert not {"Ana", "Ben"} & set(found.impersonal().text.split())


@pytest.mark.parametrize("name", WAIVABLE)
def test_each_rule_that_a_mend_can_waive_is_put_into_words(name):
    rule = WAIVABLE[name]
    drawn = (random_workspace(seed, teams=True) for seed in range(200))
    own = next(each for each in drawn if list(rule.subjects(each)))
    found = Conditions.of(own, apply(own, Overrides(waivers={name: list(rule.subjects(own))})))
    assert found.waives
    assert "is changed" not in found.text


def test_an_override_that_changes_nothing_is_no_condition():
    assert under({"budget": 30, "decisions": {"Law": "in"}}).lines == []


def test_waivers_come_first():
    assert under({"decisions": {"App": "in"}, "budget": 45}).lines[0] == "The budget is 45 instead of 30."


def test_a_change_that_has_no_words_yet_is_still_reported():
    projects = [OWN.projects[0].replace(department="Legal"), *OWN.projects[1:]]
    solved = OWN.replace(projects=projects, rules=OWN.rules.replace(extra_work=True))
    assert Conditions.of(OWN, solved).lines == [
        "The data of Law is changed.",
        "The workspace’s settings are changed.",
    ]


def test_a_tasks_later_deadline_is_not_put_down_to_its_project():
    own = workspace(project("Shop", task("Sketch", deadline=1), task("Build", deadline=4)))
    solved = apply(own, Overrides(waivers={"deadline": ["Sketch"]}))
    assert Conditions.of(own, solved).text == "The deadline of Sketch (in Shop) is put off to 30 Apr 2027."


@pytest.mark.parametrize(
    ("overrides", "text", "waives"),
    [
        ({"rules": {"max_projects": 3}}, "The limit on projects at a time is 3 instead of 2.", True),
        ({"rules": {"unevenness": 0}}, "The limit on how far the pace varies is 0% instead of 50%.", False),
        ({"rules": {"reserve": 0.2}}, "The time kept free is 20% instead of none.", False),
        (
            {"waivers": {"min_allocation": ["workspace"]}},
            "The least share of someone’s time is waived.",
            True,
        ),
        ({"waivers": {"unevenness": ["A.1"]}}, "The limit on how far the pace varies is waived for A.", True),
        ({"waivers": {"max_projects": ["Ana"]}}, "The limit on projects at a time is waived for Ana.", True),
    ],
)
def test_a_change_to_teams_and_pace_is_put_into_words(overrides, text, waives):
    own = workspace(
        *(project(name, work={"web": 1}) for name in "AB"),
        people=[person(name, {"web": 1}) for name in ("Ana", "Ben")],
        rules={"max_projects": 2, "unevenness": 0.5, "min_allocation": 0.2},
    )
    found = Conditions.of(own, apply(own, Overrides.model_validate(overrides)))
    assert (found.text, found.waives) == (text, waives)
    assert "Ana" not in found.impersonal().text
