"""Small cases whose answers can be worked out by hand."""

import pytest

import muster
from app.advise.questions.departments import Departments
from app.advise.questions.kinds import Reply, ask
from app.advise.questions.lacking import lacking
from app.advise.questions.remedies import Training, WhatWouldHelp
from app.advise.questions.savings import Savings
from app.advise.questions.specialisation import specialisation
from app.advise.questions.sweep import Sweep
from app.advise.questions.why_not import Because, WhyNot
from app.model.errors import InputError
from app.solve.core.stop import Stop
from tests.builders import person, plan, project, row, task, workspace

ANA = person("Ana", {"web": 1}, rate=10)
# Ana has two months: enough for one of these.
RIVALS = workspace(
    project("A", work={"web": 2}, value=100), project("B", work={"web": 2}, value=70), people=[ANA], periods=2
)


def answer(space, question, **fields):
    best = muster.solve(space, time_limit=60).plans[0]
    return ask(space, question.replace(time_limit=300), start=best, **fields).answer


def test_why_not_names_the_loss_the_displaced_project_and_the_skill():
    because = answer(RIVALS, WhyNot(project="B"))
    assert because.summary == "Doing B would lower net benefit by 30. It would displace A."
    assert (because.proven, because.loss) == (True, pytest.approx(30))
    assert [(each.kind, each.subject, each.amount) for each in because.binding] == [
        ("skill", "web", pytest.approx(2))
    ]
    assert set(because.binding[0].periods) <= {1, 2}


def test_why_not_says_when_a_project_fits_but_does_not_pay():
    space = workspace(
        project("A", profile={"web": [1]}, value=5), skills=[{"id": "web", "external_rate": 8}], periods=1
    )
    because = answer(space, WhyNot(project="A"))
    assert because.summary.endswith("by 3. It fits, but does not pay: value rises by 5 and cost rises by 8.")
    assert because.reasons == ["web would take 1 more of overtime or outsourcing, in Jan 2027."]


def test_why_not_explains_a_project_that_a_required_one_shuts_out():
    space = workspace(
        project("A", work={"web": 2}, decision="in"), project("B", work={"web": 1}), people=[ANA], periods=2
    )
    because = answer(space, WhyNot(project="B"))
    assert (because.summary, because.proven) == ("No plan fits with B in it.", True)
    assert because.reasons[0].startswith("A and B are both required; the time of Ana")


def short(because):
    return {each.subject or each.kind: round(each.amount, 3) for each in because.binding}


def test_why_not_blames_only_the_skills_that_the_proposal_uses():
    # Ana is slow at web. The least work goes missing if she does B's, and leaves A's data undone.
    space = workspace(
        project("A", work={"data": 0.5}, value=100),
        project("B", work={"web": 1}, value=70),
        people=[person("Ana", {"web": 1, "data": 0.5})],
        periods=1,
    )
    assert short(answer(space, WhyNot(project="B"))) == {"web": 1}


def test_why_not_calls_no_skill_short_that_is_only_dear():
    space = workspace(
        project("A", work={"web": 1}, value=300),
        project("B", work={"web": 1}, value=200),
        people=[ANA],
        skills=[{"id": "web", "external_rate": 90}],
        rules={"budget": 10},
        periods=1,
    )
    assert short(answer(space, WhyNot(project="B"))) == {"budget": 90}


def test_why_not_names_the_prerequisites_that_count_toward_a_shortfall():
    space = workspace(
        project("A", work={"web": 2}, value=100),
        project("Base", work={"web": 1}),
        project("B", work={"web": 1}, value=70, requires=["Base"]),
        people=[ANA],
        periods=2,
    )
    because = answer(space, WhyNot(project="B"))
    assert (because.prerequisites, short(because)) == (["Base"], {"web": 2})


def test_why_not_lets_the_other_projects_move():
    space = workspace(
        project("A", profile={"web": [1]}, value=300),
        project("B", task("B.1", profile={"web": [1]}, deadline=1), value=200),
        people=[ANA],
        rules={"budget": 10},
        periods=2,
    )
    assert short(answer(space, WhyNot(project="B"))) == {"budget": 10}


def test_why_not_asks_no_room_for_the_alternative_that_a_proposal_replaces():
    space = workspace(
        project("Buy", work={"web": 1}, value=90),
        project("Build", work={"web": 2}, value=100),
        project("Other", work={"web": 1}, value=50),
        groups=[{"id": "Billing", "projects": ["Buy", "Build"], "max": 1}],
        people=[ANA],
        periods=2,
    )
    because = answer(space, WhyNot(project="Build"))
    assert (because.replaces, short(because)) == (["Buy"], {"web": 1})
    assert because.reasons == ["“Billing” allows only 1 proposal, so Buy would have to go."]


def test_a_shortfall_counts_on_what_people_learn_in_the_plan():
    curve = {"curve": "linear", "low": 0, "high": 1, "rate": 0.5}
    space = workspace(
        project("A", work={"web": 1.5}, decision="in"),
        project("B", work={"web": 1}, decision="in"),
        skills=[{"id": "web", "learning": curve}],
        people=[person("Ana", {"web": 0.5})],
        periods=2,
    )
    learnt = plan("A", {"A.1": (0, 2)}, row("A.1", "web", "Ana", 1, 0.5, 1), row("A.1", "web", "Ana", 2, 1))
    lack = lacking(space, learnt, ["A", "B"], Stop(60))
    assert [(each.subject, each.amount) for each in lack.shortfalls] == [("web", pytest.approx(1))]


def test_a_hire_is_shown_with_the_outsourcing_that_it_saves():
    skills = [{"id": "web", "external_rate": 30}]
    space = workspace(project("A", work={"web": 3}, value=100), people=[ANA], skills=skills, periods=2)
    assert answer(space, WhatWouldHelp(hire=["web"])).trials[0].outsourced == pytest.approx(-1)


def test_why_not_is_only_for_a_project_that_is_out():
    with pytest.raises(InputError, match="in this plan already"):
        answer(RIVALS, WhyNot(project="A"))


def test_a_reply_reports_its_steps_and_survives_json():
    replies = []
    because = answer(RIVALS, WhyNot(project="B"), on_progress=replies.append)
    assert [reply.step.label for reply in replies] == ["Starting", "Planning with B", "Finding what is short"]
    text = Reply(step=replies[-1].step, answer=because).model_dump_json()
    assert Reply[Because].model_validate_json(text).answer == because


def test_a_hire_gains_the_second_project_less_their_pay():
    ranking = answer(RIVALS, WhatWouldHelp())
    assert [(t.remedy.kind, t.gain, t.net) for t in ranking.trials] == [
        ("hire", pytest.approx(50), pytest.approx(50))
    ]
    assert ranking.bottlenecks == [("web", pytest.approx(50))]
    assert ranking.proven


def test_a_hire_that_does_not_fit_the_budget_says_so_and_loses_no_project():
    space = RIVALS.replace(rules=RIVALS.rules.replace(budget=20))
    [trial] = answer(space, WhatWouldHelp(hire=["web"], hire_cost=50)).trials
    assert (trial.gain, trial.changes.dropped) == (pytest.approx(0), [])
    assert (trial.remedy.outlay, trial.over_budget) == pytest.approx((50, 50))


def test_a_remedy_gets_no_credit_for_what_planning_again_would_gain_anyway():
    idle = muster.solve(RIVALS.replace(projects=RIVALS.projects[1:]), time_limit=60).plans[
        0
    ]  # does B, for 50
    ranking = ask(RIVALS, WhatWouldHelp(hire=["web"], time_limit=300), start=idle).answer
    assert (ranking.trials[0].gain, ranking.trials[0].net) == pytest.approx((80, 50))
    assert ranking.summary.endswith("planning again for net benefit with no change adds 30.")


def test_why_not_does_not_say_never_of_a_plans_own_conditions():
    space = workspace(project("A", decision="out"), project("B", value=5, requires=["A"]))
    assert answer(space, WhyNot(project="B")).summary == (
        "No plan fits with B in it. It needs A, which this plan was made to leave out."
    )


def test_training_a_named_person_is_net_of_its_cost():
    space = workspace(
        project("A", work={"web": 1.4}, value=100), people=[ANA | {"skills": {"web": 0.5}}], periods=2
    )
    [trial] = answer(
        space, WhatWouldHelp(train=[Training(person="Ana", skill="web")], training_cost=15)
    ).trials
    assert trial.remedy.title == "Train Ana in web, from 50% to 70%"
    assert trial.net == pytest.approx(100 - 20 - 15)


def test_a_larger_budget_is_net_of_what_it_spends():
    space = workspace(
        project("A", work={"cash": 105}, value=200),
        resources=[{"id": "cash", "rate": 1}],
        rules={"budget": 100},
    )
    assert answer(space, WhatWouldHelp()).summary.startswith(
        "Raise the budget by 10: it adds 95 of net benefit"
    )


def test_central_planning_gains_the_work_of_another_departments_idle_person():
    space = workspace(
        project("A", work={"web": 1}, value=50, department="North"),
        project("B", work={"web": 1}, value=30, department="North"),
        people=[ANA | {"department": "North"}, person("Ben", {"web": 1}, rate=10, department="South")],
        periods=1,
    )
    comparison = answer(space, Departments())
    assert (comparison.central.score, comparison.alone.score) == pytest.approx((60, 40))
    assert [(d.name, d.central.projects, d.alone.projects) for d in comparison.departments] == [
        ("North", 2, 1),
        ("South", 0, 0),
    ]


def test_ranking_by_value_for_cost_takes_the_small_project_and_loses():
    offers = {"small": (6, 18), "one": (5, 14), "two": (5, 14)}
    space = workspace(
        *(project(name, work={"cash": cost}, value=value) for name, (cost, value) in offers.items()),
        resources=[{"id": "cash", "rate": 1}],
        rules={"budget": 10},
    )
    [rival] = answer(space, Savings()).rivals
    assert (rival.selected, rival.saving) == (["small"], pytest.approx(18 - 12))


def test_staffing_rules_that_borrow_the_selection_do_not_hide_what_ranking_loses():
    offers = {"small": (3, 18), "one": (2, 11), "two": (2, 11)}
    space = workspace(
        *(project(name, work={"web": work}, value=10 * value) for name, (work, value) in offers.items()),
        people=[ANA],
    )
    assert answer(space, Savings()).summary == (
        "Taking proposals in order of value for cost does 30 worse than this plan. Given this plan’s own "
        "choice of proposals, the best rule of thumb for staffing does as well as this plan."
    )


def test_rules_of_thumb_staff_the_same_portfolio():
    people = [person("Ana", {"web": 1}), person("Ben", {"web": 1}, rate=50)]
    space = workspace(project("A", profile={"web": [1]}, decision="in"), people=people, periods=1)
    rivals = answer(space, Savings()).rivals
    assert [rival.selected for rival in rivals] == [["A"], ["A"]]
    assert {rival.saving for rival in rivals} <= {0, 50}


@pytest.mark.parametrize(
    ("setting", "values", "scores"),
    [("budget", [10, 20], [0, 80]), ("workload", [0.5, 1, 2], [150, 80, 0])],
)
def test_a_sweep_solves_at_each_setting(setting, values, scores):
    points = answer(RIVALS, Sweep(setting=setting, values=values)).points
    assert [point.measures.score for point in points] == pytest.approx(scores)


def test_a_sweep_says_where_more_stops_helping():
    assert answer(RIVALS, Sweep(setting="budget", values=[10, 20, 30])).summary == (
        "Net benefit goes from 0 to 80 as the budget goes from 10 to 30. From 20 to 30 it stays the same."
    )


def test_a_rule_of_thumb_that_overspends_says_by_how_much():
    # Planned, the two take turns and cost 20. Started at once, one is outsourced for 50.
    space = workspace(
        *(project(name, profile={"web": [1]}, decision="in") for name in "AB"),
        people=[ANA],
        skills=[{"id": "web", "external_rate": 50}],
        rules={"budget": 25},
    )
    rival = answer(space, Savings()).rivals[1]
    assert (rival.saving, rival.note) == (pytest.approx(40), "Goes 35 over the budget.")


def test_a_rule_of_thumb_that_misses_a_target_says_so():
    # Bought in, the work is cheaper and teaches nobody. Ana is free only in the second month.
    learning = {"curve": "linear", "low": 0, "high": 1, "rate": 0.1}
    space = workspace(
        project("A", profile={"web": [0.5]}, decision="in"),
        people=[person("Ana", {"web": 0.5}, rate=10, capacity=[0, 1])],
        skills=[{"id": "web", "external_rate": 2, "target": 0.6, "learning": learning}],
        periods=2,
    )
    assert answer(space, Savings()).summary == (
        "The best rule of thumb for staffing does 9 better than this plan, and misses 1 skill target."
    )


def test_rules_of_thumb_keep_the_rules_on_teams_and_ignore_the_price():
    space = workspace(
        *(project(name, work={"web": 0.5}, value=100, decision="in", excluded=["Ben"]) for name in "AB"),
        people=[ANA, person("Ben", {"web": 1})],
        goal={"bookings": 5},
        rules={"max_projects": 1, "unevenness": 0.5},
    )
    for rival in answer(space, Savings()).rivals:
        assert (rival.saving, rival.measures.bookings, rival.measures.duration) == (pytest.approx(0), 2, 2)


def test_a_wider_window_lets_projects_take_turns():
    both = (project(name, task(f"{name}1", profile={"web": [1]}, deadline=1), value=30) for name in "AB")
    points = answer(workspace(*both, people=[ANA]), Sweep(setting="window", values=[0, 1])).points
    assert [point.measures.score for point in points] == pytest.approx([20, 40])


LEARNER = workspace(
    project("A", profile={"web": [0.5]}, decision="in"),
    people=[person("Ana", {"web": 0.5})],
    skills=[
        {
            "id": "web",
            "weight": 100,
            "target": 0.4,
            "learning": {"curve": "linear", "low": 0, "high": 10, "rate": 2, "forgetting": 1},
        }
    ],
    periods=1,
)


@pytest.mark.parametrize(
    ("setting", "scores"), [("learning", [10, 30]), ("forgetting", [10, 0]), ("target", [10, None])]
)
def test_learning_forgetting_and_targets_can_be_swept(setting, scores):
    points = answer(LEARNER, Sweep(setting=setting, values=[1, 2])).points
    assert [point.measures and round(point.measures.score, 4) for point in points] == scores


def test_a_sweep_of_something_unused_is_refused():
    with pytest.raises(InputError, match="makes no difference"):
        answer(RIVALS, Sweep(setting="forgetting"))


def test_specialisation_follows_heimerls_measures():
    people = [person(name, {"web": 1, "data": 1}, capacity=9) for name in ("Ana", "Ben")]
    space = workspace(project("P", work={"web": 4, "data": 1}), people=people)
    rows = [
        row("P.1", *each)
        for each in [
            ("web", "Ana", 1, 2),
            ("web", "Ben", 1, 1),
            ("data", "Ben", 1, 1),
            ("web", "external", 1, 1),
        ]
    ]
    found = specialisation(space, plan("P", {"P.1": (0, 1)}, *rows))
    assert (found.internal_share, found.company, found.people) == (
        {"web": 0.75, "data": 1},
        0.5,
        {"Ana": 1, "Ben": 0},
    )
