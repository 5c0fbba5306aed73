"""What proposers and viewers learn of a what-if about a person."""

from contextlib import closing

import pytest
from alembic.operations import Operations
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import delete, select, text

from app.advise.questions.kinds import QUESTIONS
from app.advise.replan.changes import Changes
from app.advise.time_budget import Step
from app.model.plan import Measures, Result
from app.store import attempts, runs, scenarios, workspaces
from app.store.database import Database
from app.store.organizations import DEFAULT_ORGANIZATION
from app.store.schema import alembic_config, upgrade
from app.store.tables import RunRow, SnapshotRow
from tests.builders import person, plan, project, row, workspace
from tests.web.browsing import Screen, Site

DATA = workspace(
    project("P1", work={"data": 0.5}, value=10),
    project("P2", work={"data": 1, "art": 1}),
    skills=[
        {"id": "data", "name": "Data", "learning": {"curve": "linear", "low": 0, "high": 1, "rate": 0.05}},
        {"id": "art", "name": "Art"},
    ],
    people=[
        person("E1", {"data": 0.5, "art": 1}, name="Mateo Silva"),
        *(person(id, {"data": 0.5}) for id in ("E2", "E3")),
    ],
)
FOUND = Result(plans=[plan(["P1"], {"P1.1": (0, 1)}, row("P1.1", "data", "E2", 1, 0.5, 1))])
CHANGES = {
    "training": {"competences": {"E1": {"data": 0.9}}},
    "leave": {"absences": [{"person": "E1", "first": 2}]},
    "hire": {"hires": [person("new", {"data": 1})]},
}


class Planner(Site):
    """Starts runs through the API, and answers them with no solver."""

    def __init__(self, client, id, database):
        super().__init__(client, id)
        self.database = database

    def ask(self, url, body, output=FOUND):
        id = self.client.post(url, json=body).json()["id"]
        with self.database.transaction() as session:
            attempts.claim(session, attempt := attempts.Attempt(id, 0), "test")
            attempts.save_output(session, attempt, output)
            attempts.finish(session, attempt, "finished")
        return self.client.get(f"/api/v1/runs/{id}").json()

    def try_scenario(self, name, overrides):
        id = self.client.post(f"{self.api}/scenarios", json={"name": name, "overrides": overrides}).json()[
            "id"
        ]
        return self.ask(f"{self.api}/scenarios/{id}/runs", {})


@pytest.fixture
def planner(cast, store_workspace, database):
    return Planner(cast.planner, store_workspace(DATA), database)


def names_shown(client, site):
    return [run["name"] for run in client.get(f"{site.api}/runs").json()]


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_to_a_person_is_hidden_with_all_that_follows_from_it(planner, cast, change):
    planner.try_scenario("Less for Mateo Silva’s team", {"budget": 100})
    (id,) = planner.try_scenario("Plan B", CHANGES[change])["plan_ids"]
    planner.ask(f"/api/v1/plans/{id}/steer", {"overrides": {"budget": 50}})

    assert names_shown(cast.viewer, planner) == ["Less for Mateo Silva’s team"]
    assert "Plan B" not in "".join(
        cast.viewer.get(f"{planner.url}/{tab}").text for tab in ("plans", "compare")
    )
    for url in (f"/plans/{id}/growth", f"/plans/{id}/export.xlsx", f"/api/v1/plans/{id}"):
        assert (cast.planner.get(url).status_code, cast.viewer.get(url).status_code) == (200, 404)


def test_an_earlier_run_does_not_tell_what_its_scenario_has_become(planner, cast):
    run = planner.try_scenario("Tight", {"budget": 100})

    changed = {"name": "Mateo is let go", "overrides": CHANGES["leave"]}
    assert cast.planner.put(f"{planner.api}/scenarios/{run['scenario_id']}", json=changed).is_success

    assert names_shown(cast.viewer, planner) == []


def test_once_chosen_such_a_plan_is_shown_without_its_name_or_the_gain(planner, cast):
    (usual,) = planner.ask(f"{planner.api}/runs", {})["plan_ids"]
    (id,) = planner.try_scenario("Train Mateo in Data", CHANGES["training"])["plan_ids"]
    cast.planner.put(f"{planner.api}/choice", json={"plan_id": id})

    assert names_shown(cast.viewer, planner) == ["With a change to the staff", None]
    assert "1.50" in Screen.open(cast.viewer, f"/plans/{usual}/growth").text
    assert "1.90" in Screen.open(cast.planner, f"/plans/{id}/growth").text
    assert "1.90" not in Screen.open(cast.viewer, f"/plans/{id}/growth").text
    assert " of " not in " ".join(Screen.open(cast.viewer, f"/plans/{id}/staffing").texts("//td"))


def test_viewers_read_a_given_name_unless_the_plan_changes_a_person(planner, cast):
    (usual,) = planner.ask(f"{planner.api}/runs", {})["plan_ids"]
    (id,) = planner.try_scenario("Plan B", CHANGES["leave"])["plan_ids"]
    cast.planner.put(f"{planner.api}/choice", json={"plan_id": id})
    for each, name in ((usual, "Draft"), (id, "Without Mateo")):
        assert cast.viewer.patch(f"/api/v1/plans/{each}", json={"name": name}).status_code == 403
        assert cast.planner.patch(f"/api/v1/plans/{each}", json={"name": name}).json()["name"] == name

    listed = Screen.open(cast.viewer, f"{planner.url}/plans").row_names
    assert listed == ["With a change to the staff", "Draft"]
    for url in (f"/plans/{id}", f"/api/v1/plans/{id}", f"{planner.url}/compare", f"{planner.url}/history"):
        assert "Without Mateo" not in cast.viewer.get(url).text


def test_a_shortfall_has_its_amount_only_where_three_people_have_the_skill(planner, cast):
    (id,) = planner.ask(f"{planner.api}/runs", {})["plan_ids"]
    short = [
        {"kind": "skill", "subject": skill, "amount": amount, "periods": [1], "text": f"Short by {amount}"}
        for skill, amount in (("data", 0.25), ("art", 0.375))
    ]
    changes = Changes(added=["P2"], dropped=["P1"], moved=[], differences=Measures())
    answer = {"summary": "No.", "proven": True, "project": "P2", "changes": changes, "binding": short}
    reply = QUESTIONS["why-not"][1](step=Step(done=1, total=1, label="Done"), answer=answer)
    run = planner.ask(f"/api/v1/plans/{id}/questions/why-not", {"project": "P2"}, reply)

    for url in (f"/answers/{run['id']}", f"/api/v1/runs/{run['id']}"):
        shown = cast.viewer.get(url).text
        assert "Short by 0.25" in shown and "Art is short" in shown and "0.375" not in shown


def test_whoever_invites_is_told_that_pay_can_be_worked_out(cast):
    assert "can estimate that person’s pay" in Screen.open(cast.owner, "/organizations/default").text


def test_runs_from_before_the_rule_are_marked_by_what_they_changed(empty_database_url):
    trained = DATA.replace(people=[DATA.people[0].replace(skills={"data": 0.9}), *DATA.people[1:]])
    poorer = DATA.replace(rules=DATA.rules.replace(budget=1))
    with closing(Database(empty_database_url)) as database:
        upgrade(database.engine)
        with database.transaction() as session:
            full, bare = (workspaces.create_workspace(session, DEFAULT_ORGANIZATION, DATA) for _ in range(2))
            budget = scenarios.create_scenario(session, bare, "budget", {"budget": 1})
            for place, data, name, scenario in [
                (full, DATA, "as it is", None),
                (full, poorer, "poorer", None),
                (full, trained, "trained", None),
                (bare, poorer, "known scenario", budget),
                (bare, poorer, "deleted scenario", None),
            ]:
                runs.create_run(session, place, data, input={}, time_limit=1, name=name, scenario=scenario)
            # The release kept the data from before the overrides only if a run had read it as it was.
            session.execute(delete(SnapshotRow).filter_by(workspace_id=bare.id, digest=bare.digest))
            session.execute(text("ALTER TABLE runs RENAME COLUMN personal TO name_is_personal"))

        rerun(database, "0004")

        with database.transaction() as session:
            marked = session.scalars(select(RunRow.name).where(RunRow.personal))
            assert set(marked) == {"trained", "deleted scenario"}


def rerun(database, revision):
    script = ScriptDirectory.from_config(alembic_config()).get_revision(revision)
    with database.engine.begin() as connection, Operations.context(MigrationContext.configure(connection)):
        script.module.upgrade()
