"""Each rule, with a plan that keeps it and one that breaks it."""

import pytest

from app.model.checker import check
from tests.builders import person, plan, project, row, task, workspace
from tests.model.checker.judging import ANA, BEN, SOLD, broken, doing, judge, one_task


def choosing(*projects):
    return plan(projects, {f"{name}.1": (0, 0) for name in projects})


def test_a_project_that_is_in_must_be_selected():
    judge(workspace(project("A", decision="in")), "decision", keeps=choosing("A"), breaks=choosing())


def test_a_project_that_is_out_must_not_be_selected():
    judge(workspace(project("A", decision="out")), "decision", keeps=choosing(), breaks=choosing("A"))


@pytest.mark.parametrize(
    "dependant",
    [
        project("B", requires=["A"]),
        project("B", after=[{"project": "A"}]),
        project("B", task("B.1", after=[{"task": "A.1"}])),
    ],
)
def test_a_project_needs_those_it_requires_or_follows(dependant):
    judge(workspace(project("A"), dependant), "requires", keeps=choosing("A", "B"), breaks=choosing("B"))


@pytest.mark.parametrize("chosen", [(), ("A", "B")])
def test_a_group_has_a_least_and_a_most(chosen):
    space = workspace(
        project("A"), project("B"), groups=[{"id": "G", "projects": ["A", "B"], "min": 1, "max": 1}]
    )
    judge(space, "groups", keeps=choosing("B"), breaks=choosing(*chosen))


@pytest.mark.parametrize("payer", ["rules", "owner"])
def test_cost_stays_within_a_budget(payer):
    space = one_task(work={"web": 1}, **{payer: {"budget": 9}})
    judge(space, "budget", keeps=doing(("web", "ben", 1, 1)), breaks=doing(("web", "ana", 1, 1)))


@pytest.mark.parametrize(
    ("fields", "rule", "kept", "missed"),
    [
        ({"earliest": 2, "duration": 1}, "earliest", (1, 2), (0, 1)),
        ({"latest_start": 2, "duration": 1}, "latest_start", (1, 2), (2, 3)),
        ({"deadline": 2, "duration": 1}, "deadline", (1, 2), (2, 3)),
        ({"deadline": 9, "duration": 1}, "deadline", (3, 4), (4, 5)),
        ({"duration": 2}, "duration", (0, 2), (0, 3)),
        ({}, "duration", (2, 2), (1, 2)),
        ({"duration": 1}, "staffing", (1, 2), (0.5, 1.5)),
    ],
)
def test_a_span_keeps_its_window_and_length(fields, rule, kept, missed):
    judge(one_task(**fields), rule, keeps=doing(span=kept), breaks=doing(span=missed))


@pytest.mark.parametrize(("kind", "start"), [("FS", 6), ("SS", 4), ("FF", 5), ("SF", 3)])
@pytest.mark.parametrize("level", ["task", "project"])
def test_a_link_keeps_its_lags(kind, start, level):
    """A runs from 3 to 5, and B, of length 1, follows with a lag of exactly 1."""
    link = {"type": kind, "min_lag": 1, "max_lag": 1}
    second = (
        project("B", task("b", duration=1, after=[link | {"task": "a"}]))
        if level == "task"
        else project("B", task("b", duration=1), after=[link | {"project": "A"}])
    )
    space = workspace(project("A", task("a", duration=2)), second, periods=9)

    def starting(time):
        return plan("AB", {"a": (3, 5), "b": (time, time + 1)})

    judge(space, "min_lag", keeps=starting(start), breaks=starting(start - 1))
    judge(space, "max_lag", keeps=starting(start), breaks=starting(start + 1))


def test_a_project_link_uses_the_hull_of_the_tasks():
    first = project("A", task("a1", duration=1), task("a2", duration=1))
    space = workspace(first, project("B", task("b", duration=1), after=[{"project": "A"}]))
    spans = {"a1": (0, 1), "a2": (2, 3)}
    judge(space, "min_lag", keeps=plan("AB", spans | {"b": (3, 4)}), breaks=plan("AB", spans | {"b": (1, 2)}))


def test_work_lies_inside_the_span():
    judge(
        one_task(work={"web": 1}),
        "span",
        keeps=doing(("web", "ana", 2, 1)),
        breaks=doing(("web", "ana", 3, 1)),
    )


@pytest.mark.parametrize("done", [0.4, 0.6])
def test_work_is_exact(done):
    space = one_task(work={"web": 0.5})
    judge(space, "work", keeps=doing(("web", "ana", 1, 0.5)), breaks=doing(("web", "ana", 1, done)))


def test_extra_work_is_only_in_a_need_that_the_task_lists():
    space = one_task(work={"web": 0.5}, rules={"extra_work": True})
    unlisted = doing(("web", "ana", 1, 0.5), ("design", "ana", 2, 0.5, 1))
    judge(space, "work", keeps=doing(("web", "ana", 1, 1)), breaks=unlisted)


def test_a_profile_is_followed_period_by_period():
    space = one_task(profile={"web": [1, 0.5]})
    keeps = doing(("web", "ana", 2, 1), ("web", "ana", 3, 0.5), span=(1, 3))
    judge(
        space, "profile", keeps=keeps, breaks=doing(("web", "ana", 2, 0.5), ("web", "ana", 3, 1), span=(1, 3))
    )


def test_work_per_period_is_capped():
    space = one_task(work={"web": 1}, max_per_period={"web": 0.5})
    spread = doing(("web", "ana", 1, 0.5), ("web", "ana", 2, 0.5))
    judge(space, "max_per_period", keeps=spread, breaks=doing(("web", "ana", 1, 0.5), ("web", "ben", 1, 0.5)))


def test_work_is_efficiency_times_time():
    space = one_task(work={"design": 0.5})
    judge(
        space,
        "efficiency",
        keeps=doing(("design", "ana", 1, 0.5, 1)),
        breaks=doing(("design", "ana", 1, 0.5)),
    )


def test_time_is_shared_between_skills_within_capacity():
    space = one_task(work={"web": 0.5, "design": 0.5})
    design = ("design", "ana", 1, 0.5, 1)
    judge(
        space,
        "capacity",
        keeps=doing(design, ("web", "ana", 2, 0.5)),
        breaks=doing(design, ("web", "ana", 1, 0.5)),
    )


def test_overtime_has_its_own_cap():
    space = one_task(work={"web": 0.5}, staff=[person("ana", {"web": 1}, overtime=[0.5, 0.2, 0, 0])])
    keeps, breaks = (doing(("web", "ana", period, 0.5, 0.5, "overtime")) for period in (1, 2))
    judge(space, "overtime", keeps=keeps, breaks=breaks)


def test_a_rule_holds_within_a_millionth():
    space = one_task(work={"web": 1})
    assert broken(space, doing(("web", "ana", 1, 1 + 9e-7))) == set()
    assert broken(space, doing(("web", "ana", 1, 1 + 2e-6))) == {"work", "capacity"}


def test_only_a_skill_with_a_price_is_outsourced():
    bought = doing(("web", "external", 1, 1))
    assert broken(one_task(work={"web": 1}, skills=[SOLD]), bought) == set()
    assert broken(one_task(work={"web": 1}), bought) == {"external_rate"}


def test_outsourcing_is_capped():
    space = one_task(work={"web": 2}, skills=[SOLD | {"external_capacity": [2, 1, 1, 1]}])
    judge(
        space,
        "external_capacity",
        keeps=doing(("web", "external", 1, 2)),
        breaks=doing(("web", "external", 2, 2)),
    )


def test_lots_count_what_the_whole_project_buys_in_a_period():
    tasks = task("a", work={"web": 0.5}), task("b", work={"web": 1.5})
    space = workspace(project("P", *tasks), skills=[SOLD | {"external_lot": 1}])

    def buying(period):
        rows = row("a", "web", "external", 1, 0.5), row("b", "web", "external", period, 1.5)
        return plan("P", {"a": (0, 2), "b": (0, 2)}, *rows)

    judge(space, "external_lot", keeps=buying(1), breaks=buying(2))


def test_unused_resource_capacity_lapses():
    space = one_task(work={"lab": 2}, resources=[{"id": "lab", "capacity": 1}])
    spread = doing(("lab", "resource", 1, 1), ("lab", "resource", 2, 1))
    judge(space, "capacity", keeps=spread, breaks=doing(("lab", "resource", 2, 2)))


def test_a_resource_has_a_total():
    space = one_task(work={"lab": 2}, resources=[{"id": "lab", "total": 1}])
    judge(
        space, "total", keeps=choosing(), breaks=doing(("lab", "resource", 1, 1), ("lab", "resource", 2, 1))
    )


@pytest.mark.parametrize(
    ("fields", "rule"), [({"max_people": 1}, "max_people"), ({"expert_work": {"web": 1.5}}, "expert_work")]
)
def test_team_rules_keep_work_with_one_person(fields, rule):
    alone, shared = (doing(("web", "ana", 1, 1), ("web", second, 2, 1)) for second in ("ana", "ben"))
    judge(one_task(work={"web": 2}, **fields), rule, keeps=alone, breaks=shared)


def test_a_person_has_one_role_in_a_project():
    space = one_task(work={"web": 1, "design": 0.5}, rules={"one_role_per_project": True})
    keeps, breaks = (doing(("design", "ana", 1, 0.5, 1), ("web", who, 2, 1)) for who in ("ben", "ana"))
    judge(space, "one_role_per_project", keeps=keeps, breaks=breaks)


@pytest.mark.parametrize("outsider", ["external", "ben"])
def test_suppliers_and_contractors_count_against_the_internal_ratio(outsider):
    people = [ANA, BEN | {"external": True}]
    space = one_task(work={"web": 1.5}, staff=people, skills=[SOLD], owner={"min_internal_ratio": 2})
    keeps, breaks = (doing(("web", "ana", 1, own), ("web", outsider, 1, 1.5 - own)) for own in (1, 0.9))
    judge(space, "min_internal_ratio", keeps=keeps, breaks=breaks)


def test_a_project_gets_some_time_in_every_period():
    space = one_task(work={"web": 1}, owner={"min_time_per_period": 0.5})
    keeps, breaks = (doing(("web", "ana", 1, 0.5), ("web", "ana", end, 0.5), span=(0, end)) for end in (2, 3))
    judge(space, "min_time_per_period", keeps=keeps, breaks=breaks)


def test_a_target_is_reached_by_staff_alone():
    """Ana goes from 0.5 to 0.75 with one period of practice; the contractor's 1 does not count."""
    skill = {"id": "web", "target": 0.75, "learning": {"curve": "linear", "low": 0, "high": 4, "rate": 1}}
    people = [person("ana", {"web": 0.5}), BEN | {"external": True}]
    space = one_task(work={"web": 0.5}, staff=people, skills=[skill])
    judge(space, "target", keeps=doing(("web", "ana", 1, 0.5, 1)), breaks=doing(("web", "ben", 1, 0.5)))


class TestDedicated:
    RULES = {"staffing": "dedicated"}

    def test_a_package_is_done_by_one_person_in_one_piece(self):
        space = one_task(work={"web": 2}, rules=self.RULES)
        split = doing(("web", "ana", (0, 1), 1), ("web", "ben", (0, 1), 1))
        judge(space, "staffing", keeps=doing(("web", "ana", (0, 2), 2)), breaks=split)

    def test_a_package_lasts_its_time_over_the_capacity(self):
        space = one_task(work={"web": 1}, rules=self.RULES, staff=[BEN | {"capacity": 0.5}])
        judge(
            space, "capacity", keeps=doing(("web", "ben", (0, 2), 1)), breaks=doing(("web", "ben", (0, 1), 1))
        )

    def test_a_person_does_one_package_at_a_time(self):
        space, design = (
            one_task(work={"web": 0.5, "design": 0.5}, rules=self.RULES),
            ("design", "ana", (0, 1), 0.5, 1),
        )
        keeps, breaks = (doing(design, ("web", "ana", (start, start + 0.5), 0.5)) for start in (1, 0.9))
        judge(space, "staffing", keeps=keeps, breaks=breaks)

    def test_a_resource_row_covers_the_span(self):
        space = one_task(work={"cash": 5}, rules=self.RULES, resources=[{"id": "cash"}])
        judge(
            space,
            "span",
            keeps=doing(("cash", "resource", (0, 2), 5)),
            breaks=doing(("cash", "resource", (0, 1), 5)),
        )


@pytest.mark.parametrize(
    ("candidate", "words"),
    [
        (plan(["X"], {}), "no project X"),
        (plan(["P", "P"], {"T": (0, 1)}), "listed 2 times"),
        (plan(["P"], {}), "task T must be listed once"),
        (plan([], {"T": (0, 1)}), "no task of a selected project"),
        (plan([], {}, row("T", "web", "ana", 1, 1)), "no selected project"),
        (doing(("web", "ana", 1, 0)), "above 0"),
        (doing(("web", "ana", 5, 1)), "outside the horizon"),
        (doing(("web", "ana", (0, 1), 1)), "must have a period"),
        (doing(("web", "nobody", 1, 1)), "no person"),
        (doing(("design", "ben", 1, 1)), "skill that the person lacks"),
        (doing(("web", "resource", 1, 1)), "cannot have the source resource"),
        (doing(("magic", "ana", 1, 1)), "no skill or resource"),
    ],
)
def test_a_plan_that_does_not_fit_the_workspace_has_no_measures(candidate, words):
    verdict = check(one_task(work={"web": 1}), candidate)
    assert words in str(verdict.violations[0])
    assert verdict.measures is None
