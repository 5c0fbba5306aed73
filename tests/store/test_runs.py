from datetime import timedelta

import pytest
from sqlalchemy import func, select, update

from app.model.errors import InputError
from app.model.plan import Measures, Plan, Result, Witness
from app.store import attempts, plans, runs, scenarios
from app.store.attempts import Attempt
from app.store.errors import ConflictError, NotFoundError
from app.store.organizations import DEFAULT_ORGANIZATION as OURS
from app.store.organizations import create_organization
from app.store.tables import PlanRow, SnapshotRow, now
from app.store.workspaces import create_workspace, update_workspace
from tests.builders import project, workspace

DATA = workspace(project("P1", value=10))


def scoring(*scores):
    return Result(plans=[Plan(measures=Measures(score=score)) for score in scores])


@pytest.fixture
def stored(session):
    return create_workspace(session, OURS, DATA)


@pytest.fixture
def new_run(session, stored):
    return lambda **fields: runs.create_run(session, stored, DATA, input={}, time_limit=20, **fields)


@pytest.fixture
def run(session, new_run):
    """Running, as attempt 0."""
    return attempts.claim(session, Attempt(new_run().id, 0), "a worker")


def test_a_run_keeps_its_data_and_knows_when_that_has_changed(session, stored, run):
    assert not runs.is_outdated(session, stored, run)

    update_workspace(session, stored, workspace(project("P1", value=11)))
    assert runs.is_outdated(session, stored, run)
    assert runs.load_snapshot(session, run).to_data() == DATA.to_data()

    update_workspace(session, stored, DATA)
    assert not runs.is_outdated(session, stored, run)


def test_a_run_on_an_earlier_runs_data_is_as_outdated_as_that(session, stored, run, new_run):
    update_workspace(session, stored, workspace(project("P1", value=11)))

    assert runs.is_outdated(session, stored, new_run(basis=run))


def test_the_data_before_any_overrides_lasts_as_long_as_a_run_that_stems_from_it(session, stored):
    first = runs.create_run(session, stored, DATA.replace(name="Overridden"), input={}, time_limit=1)
    second = runs.create_run(session, stored, DATA.replace(name="Again"), input={}, time_limit=1, basis=first)
    update_workspace(session, stored, workspace(project("P1", value=11)))

    runs.delete_run(session, first)
    assert set(session.scalars(select(SnapshotRow.digest))) == {second.snapshot, second.workspace_digest}
    assert runs.load_original(session, second) == DATA

    runs.delete_run(session, second)
    assert session.scalars(select(SnapshotRow)).all() == []


def test_a_scenarios_run_is_outdated_by_new_overrides_but_not_by_a_new_name(session, stored, new_run):
    scenario = scenarios.create_scenario(session, stored, "Lean", {"budget": 5})
    run = new_run(scenario=scenario)

    scenarios.update_scenario(session, scenario, "Leaner", {"budget": 5})
    assert not runs.is_outdated(session, stored, run)
    scenarios.update_scenario(session, scenario, "Leaner", {"budget": 4}, expected_revision=1)
    assert runs.is_outdated(session, stored, run)
    with pytest.raises(ConflictError):
        scenarios.update_scenario(session, scenario, "Leanest", {"budget": 3}, expected_revision=1)


def test_a_run_outlives_its_scenario(session, stored, new_run):
    scenario = scenarios.create_scenario(session, stored, "Lean", {})
    run = new_run(scenario=scenario)

    scenarios.delete_scenario(session, scenario)
    session.refresh(run)

    assert (run.name, run.scenario_id, scenarios.list_scenarios(session, stored)) == ("Lean", None, [])


def test_runs_share_a_snapshot_until_the_last_is_deleted(session, new_run):
    for run in [new_run(), new_run()]:
        assert session.scalar(select(func.count()).select_from(SnapshotRow)) == 1
        runs.delete_run(session, run)

    assert session.scalar(select(func.count()).select_from(SnapshotRow)) == 0


def test_a_plan_keeps_its_id_and_still_opens_once_bettered(session, run):
    attempts.save_output(session, Attempt(run.id, 0), scoring(1, 2))
    one, two = (plan.id for plan in plans.list_plans(session, run))

    attempts.save_output(session, Attempt(run.id, 0), scoring(3, 2, 2))

    assert [(plan.id == two, plan.score) for plan in plans.list_plans(session, run)] == [
        (False, 3),
        (True, 2),
    ]
    assert plans.load_plan(session, plans.get_plan(session, OURS, one)).measures.score == 1


def test_bettered_plans_go_after_a_day_unless_chosen_or_started_from(session, stored, run, new_run):
    attempts.save_output(session, Attempt(run.id, 0), scoring(1, 2, 3, 4))
    chosen, start, _, recent = plans.list_plans(session, run)
    plans.choose_plan(session, stored, chosen)
    new_run(start=start)
    attempts.save_output(session, Attempt(run.id, 0), scoring(5))
    session.execute(
        update(PlanRow).where(PlanRow.id != recent.id).values(created_at=now() - timedelta(days=2))
    )

    plans.delete_superseded_plans(session)

    assert sorted(session.scalars(select(PlanRow.score))) == [1, 2, 4, 5]


def test_a_witness_is_kept_for_as_long_as_its_run_but_never_opens(session, run):
    promising = Result(witnesses=[Witness({"budget": 5}, Plan()), Witness({"budget": 6}, Plan())])
    for _ in range(2):
        attempts.save_output(session, Attempt(run.id, 0), promising)
    session.execute(update(PlanRow).values(created_at=now() - timedelta(days=2)))
    plans.delete_superseded_plans(session)

    kept = plans.list_witnesses(session, [run])
    assert sorted(row.witness_of["budget"] for row in kept) == [5, 6]
    assert plans.list_plans(session, run) == []
    with pytest.raises(NotFoundError):
        plans.get_plan(session, OURS, kept[0].id)


def test_one_plan_is_chosen_at_a_time_and_protects_its_run(session, stored, run):
    attempts.save_output(session, Attempt(run.id, 0), scoring(1, 2))
    first, second = plans.list_plans(session, run)

    plans.choose_plan(session, stored, first, "For now")
    plans.choose_plan(session, stored, second, "Agreed in March")

    choice = plans.get_choice(session, stored)
    assert (choice.plan_id, choice.note) == (second.id, "Agreed in March")
    with pytest.raises(ConflictError, match="chosen plan"):
        runs.delete_run(session, run)
    with pytest.raises(InputError, match="note"):
        plans.choose_plan(session, stored, first, "\0")
    with pytest.raises(NotFoundError):
        plans.choose_plan(session, create_workspace(session, OURS, DATA), first)
    plans.clear_choice(session, stored)
    assert plans.get_choice(session, stored) is None


def test_another_organization_finds_neither_run_nor_plan(session, run):
    attempts.save_output(session, Attempt(run.id, 0), scoring(1))
    other = create_organization(session, "Other").id

    with pytest.raises(NotFoundError):
        runs.get_run(session, other, run.id)
    with pytest.raises(NotFoundError):
        plans.get_plan(session, other, plans.list_plans(session, run)[0].id)


def test_an_attempt_is_claimed_once(session, run):
    assert attempts.claim(session, Attempt(run.id, 0), "another") is None


def test_a_worker_that_was_taken_for_dead_can_write_nothing(session, run):
    old, new = Attempt(run.id, 0), Attempt(run.id, 1)
    attempts.release(session, old, "interruptions")
    attempts.claim(session, new, "another")

    assert attempts.should_stop(session, old)
    assert not attempts.save_output(session, old, scoring(1))
    assert not attempts.finish(session, old, "finished")
    assert attempts.release(session, old) is None
    assert (run.state, run.output, plans.list_plans(session, run)) == ("running", None, [])
    assert [attempts.finish(session, new, "finished") for _ in range(2)] == [True, False]


def test_a_run_that_was_asked_to_stop_is_not_tried_again(session, run):
    runs.cancel_run(session, run)

    assert attempts.release(session, Attempt(run.id, 0), "interruptions") == "cancelled"


def test_a_run_that_keeps_killing_its_worker_fails_in_the_end(session, run):
    states = [attempts.release(session, Attempt(run.id, n), "interruptions", "It died.") for n in range(8)]

    assert states == ["queued"] * 7 + ["failed"]
    assert run.error == "It died. Muster gave up after 8 tries."
