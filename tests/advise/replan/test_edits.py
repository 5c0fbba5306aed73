"""What each edit becomes in the model, what the plan's conditions then say, and why one is refused."""

import pytest

from app.advise.pins import pins_in
from app.advise.replan.edits.actions import AddLock, PutOn, Reschedule, Swap, TakeOff
from app.advise.replan.edits.draft import Draft
from app.advise.replan.locks import Lock, lifted, locked
from app.advise.replan.steering import amended
from app.advise.scenarios.ids import NewIds, with_ids
from app.advise.scenarios.updates import on_calendar, without_deleted
from app.model.checker import check
from app.model.conditions import Conditions
from app.model.errors import InputError
from tests.builders import person, plan, project, row, task, workspace
from tests.fixtures.small_office import office, office_plan

OWN = office()
PLAN = office_plan(OWN)
LOCK_TEAM, LOCK_DATES = (AddLock(project="portal", aspect=aspect) for aspect in ("team", "dates"))


def edited(*edits, own=OWN, found=PLAN, locks=()):
    data = own
    for edit in edits:
        data = amended(data, pins_in(data, own), edit.overrides(Draft(found, data, own, locks)))
    return data


def said(data, own=OWN):
    return Conditions.of(own, data).lines


def test_a_newcomer_takes_an_equal_share_or_the_amount_given():
    data = edited(PutOn(project="portal", person="Bo"))
    assert data.task_by_id["build"].named_work == {"web": {"Bo": 0.5}}
    assert said(data) == ["Portal is to be done with Bo (at least 0.5 months)."]
    more = edited(PutOn(project="portal", person="Ana", work=1.25))
    assert more.task_by_id["build"].named_work == {"web": {"Ana": 1}, "art": {"Ana": 0.25}}


def test_a_later_edit_replaces_an_earlier_one_on_the_same_person():
    off, on = TakeOff(project="app", person="Bo"), PutOn(project="app", person="Bo", work=1)
    assert said(edited(on, off)) == ["App is to be done without Bo."]
    assert said(edited(off, on)) == ["App is to be done with Bo (at least 1 month)."]


def test_a_swap_exchanges_the_work_that_each_can_do():
    data = edited(Swap(person="Ana", other="Bo"))
    build, code = data.task_by_id["build"], data.task_by_id["code"]
    assert build.named_work == {"web": {"Bo": 1}, "art": {"Ana": 0.5}}
    assert build.people == {"web": ["Bo", "Cy"]}
    # Ana keeps the art, which takes half of her January.
    assert (code.named_work, data.project_by_id["app"].excluded) == ({"web": {"Ana": 1.5}}, ["Bo"])


def test_a_slower_person_takes_only_what_they_have_time_for():
    data = edited(Swap(person="Bo", other="Cy", projects=["app"]))
    assert data.task_by_id["code"].named_work == {"web": {"Cy": 1}}


def test_a_moved_project_keeps_its_length_and_can_be_moved_back():
    late = Reschedule(project="portal", first=3)
    assert said(edited(late)) == ["Portal is fixed to run from Mar 2027 to Apr 2027."]
    build = edited(late, Reschedule(project="portal", first=1, last=3)).task_by_id["build"]
    assert (build.earliest, build.latest_start, build.deadline, build.min_duration) == (1, 1, 3, 3)


def test_a_projects_tasks_move_together_and_linked_ones_may_follow_a_task():
    tasks = [
        task("a", name="Draft", duration=1),
        task("b", name="Launch", after=[{"task": "a"}]),
        task("c", name="Pay", duration=1),
    ]
    own = workspace(project("P", *tasks))
    found = plan("P", {"a": (0, 1), "b": (1, 1), "c": (1, 2)})
    data = edited(Reschedule(project="P", first=3), own=own, found=found)
    assert check(data, plan("P", {"a": (2, 3), "b": (3, 3), "c": (3, 4)})).ok
    assert not check(data, plan("P", {"a": (2, 3), "b": (4, 4), "c": (3, 4)})).ok
    held = AddLock(project="P", aspect="dates")
    data = edited(held, Reschedule(project="P", task="a", first=2), own=own, found=found)
    assert said(data, own) == [
        "Draft (in P) is fixed to run in Feb 2027 and Pay (in P) is fixed to run in Feb 2027."
    ]


@pytest.mark.parametrize(
    ("edit", "fields", "why"),
    [
        (PutOn(project="app", person="Di"), {}, "Di has none of the skills that App needs: web."),
        (PutOn(project="app", person="Bo"), {}, "Bo is already on App."),
        (PutOn(project="app", person="Ed"), {}, "There is no person Ed."),
        (PutOn(project="app", person="Cy", work=2), {}, "App has 1 month of work that Cy could do."),
        (PutOn(project="portal", person="Bo"), {"portal": {"excluded": ["Bo"]}}, "Portal rules Bo out."),
        (PutOn(project="portal", person="Bo"), {"build": {"people": {"web": ["Ana"]}}}, "for Ana alone."),
        (
            PutOn(project="portal", person="Cy"),
            {"build": {"min_efficiency": {"web": 0.8}}},
            "needs a competence of 80% in web, and Cy has 50%.",
        ),
        (TakeOff(project="portal", person="Ana"), {}, "Only Ana may do the art work of Build"),
        (TakeOff(project="portal", person="Bo"), {}, "Bo is not on Portal."),
        (
            TakeOff(project="portal", person="Ana"),
            {"build": {"named_work": {"web": {"Ana": 0.5}}}},
            "The proposal names Ana for the web work",
        ),
        (Swap(person="Bo", other="Di"), {}, "each other’s work: Di has no competence in web."),
        (Swap(person="Cy", other="Di"), {}, "Cy and Di have no work to exchange in this plan."),
        (Swap(person="Bo", other="Bo"), {}, "Choose two different people"),
        (Reschedule(project="app", first=3), {}, "App must end by 31 Mar 2027, its deadline."),
        (Reschedule(project="portal", first=4), {}, "by 30 Apr 2027, the end of the horizon."),
        (Reschedule(project="portal", first=2, last=1), {}, "would end before it starts."),
        (Reschedule(project="portal", first=2, last=2), {"build": {"min_duration": 2}}, "at least 2 months."),
    ],
)
def test_an_impossible_edit_says_why(edit, fields, why):
    with pytest.raises(InputError) as refusal:
        edited(edit, own=office(**fields))
    assert why in str(refusal.value)


def test_a_move_against_a_link_names_the_link():
    first = project("A", task("a", duration=2))
    own = workspace(
        first, project("B", task("b", duration=1, deadline=3), after=[{"project": "A"}], decision="in")
    )
    found = plan("AB", {"a": (0, 2), "b": (2, 3)})
    with pytest.raises(InputError, match="B cannot start before Mar 2027, as it follows A"):
        edited(Reschedule(project="B", first=2), own=own, found=found)
    with pytest.raises(InputError, match="A must end by 26 Feb 2027, for the work linked to it"):
        edited(Reschedule(project="A", first=2), own=own, found=found)


def test_nobody_joins_while_they_are_away():
    late = plan(["portal"], {"build": (2, 4)}, row("build", "web", "Ana", 3, 1))
    with pytest.raises(InputError, match="Cy has no working time in Mar 2027 to Apr 2027"):
        edited(PutOn(project="portal", person="Cy"), found=late)


@pytest.mark.parametrize(
    ("edit", "aspect"),
    [
        (PutOn(project="app", person="Ana"), "team"),
        (Swap(person="Ana", other="Bo"), "team"),
        (Reschedule(project="app", first=2), "dates"),
    ],
)
def test_what_is_locked_cannot_be_edited(edit, aspect):
    with pytest.raises(InputError, match=f"The {aspect} of App (is|are) locked"):
        edited(edit, locks=[Lock("app", aspect)])


def test_a_plan_keeps_its_own_locks_and_lifting_them_leaves_the_users_rules():
    own = office({"excluded": ["Di"]}, {"named_work": {"web": {"Ana": 0.25}}, "deadline": 3})
    data = edited(LOCK_TEAM, LOCK_DATES, own=own)
    assert check(data, PLAN).ok
    assert said(data, own) == [
        "Portal is fixed to run from Jan 2027 to Feb 2027.",
        "Portal is to be done with a fixed team of Ana.",
    ]
    assert Conditions.of(own, data).impersonal().lines[1] == (
        "Portal is to be done with a team that was set by hand."
    )
    free = lifted(lifted(data, own, Lock("portal", "team")), own, Lock("portal", "dates"))
    assert said(free, own) == ["Portal is forced in."]


def test_dates_lock_with_dedicated_staffing():
    people = [person("Ana", {"web": 1})]
    own = workspace(project("P", work={"web": 1}), people=people, rules={"staffing": "dedicated"})
    found = plan("P", {"P.1": (0.5, 1.5)}, row("P.1", "web", "Ana", (0.5, 1.5), 1))
    data = edited(AddLock(project="P", aspect="dates"), own=own, found=found)
    assert check(data, found).ok
    assert said(data, own) == ["P is fixed to start in Jan 2027 and end by Feb 2027."]


def test_a_lock_shuts_out_new_staff_and_gives_way_to_wont_do():
    stored = LOCK_TEAM.overrides(Draft(PLAN, OWN, OWN))
    grown = office(people=[*OWN.to_data()["people"], person("Ed", {"web": 1})])
    assert locked(grown, stored).project_by_id["portal"].excluded == ["Bo", "Cy", "Di", "Ed"]
    assert locked(unwanted := office({"decision": "out"}), stored) == unwanted


def test_a_lock_does_not_overrule_a_later_change_to_the_data():
    team, dates = (each.overrides(Draft(PLAN, OWN, OWN)) for each in (LOCK_TEAM, LOCK_DATES))
    with pytest.raises(
        InputError, match=r"The lock on the dates of Portal does not fit: Build .* 29 Jan 2027"
    ):
        locked(office(build={"deadline": 1}), dates)
    for own in office({"excluded": ["Ana"]}), office(build={"people": {"web": ["Bo"]}}):
        with pytest.raises(InputError, match=r"The lock on the team of Portal does not fit: .*Ana"):
            locked(own, team)


def test_edits_follow_deletions_new_ids_and_a_new_calendar():
    draft = Draft(PLAN, OWN, OWN)
    both = LOCK_TEAM.overrides(draft).replace(dates=Reschedule(project="app", first=2).overrides(draft).dates)
    kept, words = without_deleted(OWN, OWN.replace(people=OWN.people[1:]), both)
    assert (kept.teams["portal"].on, words) == ([], ["Portal has Ana"])
    renamed = with_ids(both, NewIds({"app": "A"}, {"code": "c", "build": "b"}, {"Ana": "Anna"}))
    assert (list(renamed.dates["A"]), renamed.teams["portal"].people) == (["c"], ["Anna"])
    later = OWN.calendar.replace(start=OWN.calendar.begins(2))
    assert dict(on_calendar(OWN, later, both)[0].dates["app"]["code"]) == {"first": 1, "last": 2}
