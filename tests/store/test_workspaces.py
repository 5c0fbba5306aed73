import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import event, func, select

from app.model.parsing import parse_workspace
from app.model.plan import Plan, Result
from app.store import workspaces
from app.store.errors import ConflictError, NotFoundError
from app.store.organizations import DEFAULT_ORGANIZATION as OURS
from app.store.organizations import create_organization
from app.store.tables import Row
from app.store.workspaces import (
    create_workspace,
    delete_workspace,
    get_workspace,
    load_workspace,
    lock_workspace,
    read_workspace,
    update_workspace,
    workspace_sizes,
)
from tests.builders import person, project, task, workspace
from tests.random_workspaces import random_workspace

CALENDAR = {"start": "2027-01-01", "period": "month", "periods": 2}


def spelled(workspace):
    """As text, so that the order of keys counts too."""
    return json.dumps(workspace.to_data())


@pytest.fixture
def writes(database):
    """The first three words of each statement that changes something."""
    seen = []

    def note(connection, cursor, statement, parameters, context, many):
        if not statement.startswith("SELECT"):
            seen.extend([" ".join(statement.split()[:3])] * (len(parameters) if many else 1))

    event.listen(database.engine, "before_cursor_execute", note)
    yield seen
    event.remove(database.engine, "before_cursor_execute", note)


@pytest.mark.slow
def test_any_workspace_can_be_saved_over_any_other(session):
    row = create_workspace(session, OURS, workspace())
    for seed in range(20):
        wanted = random_workspace(
            seed, dedicated=seed % 4 == 0, projects=1 + seed % 5, people=1 + seed % 3, teams=True
        )
        update_workspace(session, row, wanted)
        assert spelled(read_workspace(session, row)) == spelled(wanted)


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"people": [], "groups": [], "rules": {}},
        {"people": [{"id": "E1"}, {"id": "E2", "skills": {}, "name": "", "external": False}]},
        {
            "skills": [{"id": "b"}, {"id": "a"}],
            "people": [person("E", {"a": {"efficiency": 1}, "b": 0.1 + 0.2})],
        },
        {"projects": [project("007", value=1e15), project("7", name="Ünï 🎉 '); --", value=1e-300)]},
    ],
)
def test_what_was_given_and_what_was_left_out_both_survive(session, fields):
    given = parse_workspace({"calendar": CALENDAR} | fields)

    assert spelled(read_workspace(session, create_workspace(session, OURS, given))) == spelled(given)


def test_a_new_order_of_keys_is_saved(session):
    row = create_workspace(session, OURS, workspace(project("P", work={"a": 1, "b": 1})))

    update_workspace(session, row, workspace(project("P", work={"b": 1, "a": 1})))

    assert list(read_workspace(session, row).task_by_id["P.1"].work) == ["b", "a"]


def test_a_task_can_move_out_of_a_project_that_goes(session):
    row = create_workspace(session, OURS, workspace(project("Old", task("T"))))

    update_workspace(session, row, workspace(project("New", task("T"))))

    assert read_workspace(session, row).project_of["T"].id == "New"


def test_only_the_changed_row_is_written_and_in_place(session, writes):
    row = create_workspace(session, OURS, workspace(project("P1", value=0.1), project("P2"), project("P3")))
    writes.clear()

    update_workspace(session, row, workspace(project("P1", value=0.1), project("P2", value=5), project("P3")))

    assert writes == ["UPDATE workspaces SET", "UPDATE projects SET"]
    assert row.revision == 2


def test_saving_the_same_data_makes_no_revision(session):
    row = create_workspace(session, OURS, workspace(project("P1")))

    update_workspace(session, row, workspace(project("P1")))

    assert row.revision == 1


def test_the_second_of_two_saves_from_one_revision_is_refused(database, store_workspace):
    id = store_workspace(workspace())
    with database.transaction() as slow:
        row = get_workspace(slow, OURS, id)
        with database.transaction() as quick:
            update_workspace(quick, get_workspace(quick, OURS, id), workspace(name="Quick"))

        with pytest.raises(ConflictError):
            update_workspace(slow, row, workspace(name="Slow"))


def test_edits_under_the_lock_all_land(database, store_workspace):
    id = store_workspace(workspace())

    def add(name):
        with database.transaction() as session:
            row = get_workspace(session, OURS, id)
            lock_workspace(session, row)
            data = load_workspace(session, row)
            update_workspace(
                session, row, data.replace(projects=data.projects + workspace(project(name)).projects)
            )

    with ThreadPoolExecutor(6) as threads:
        list(threads.map(add, "ABCDEF"))

    with database.transaction() as session:
        assert sorted(read_workspace(session, get_workspace(session, OURS, id)).project_by_id) == list(
            "ABCDEF"
        )


def test_a_save_during_a_load_is_never_seen_in_part(database, store_workspace, monkeypatch):
    id = store_workspace(workspace(project("Before"), name=f"Never cached for {database.url}"))
    after, read_parts = workspace(project("After")), workspaces.read_parts

    def save_first(*arguments):
        monkeypatch.undo()
        with database.transaction() as other:
            update_workspace(other, get_workspace(other, OURS, id), after)
        return read_parts(*arguments)

    monkeypatch.setattr(workspaces, "read_parts", save_first)
    with database.transaction() as session:
        row = get_workspace(session, OURS, id)
        assert (spelled(load_workspace(session, row)), row.revision) == (spelled(after), 2)


def test_a_save_that_is_rolled_back_leaves_nothing_in_the_cache(database, store_workspace):
    id = store_workspace(workspace(name="Kept"))
    for name in ("Undone", "Second"):
        with database.transaction() as session:
            row = get_workspace(session, OURS, id)
            update_workspace(session, row, workspace(name=name))
            assert (row.revision, load_workspace(session, row).name) == (2, name)
            session.rollback()


def test_a_workspace_is_parsed_once_for_many_loads(session):
    row = create_workspace(session, OURS, workspace(project("P1")))

    assert load_workspace(session, row) is load_workspace(session, row)


def test_an_organization_sees_only_its_own(session):
    theirs = create_workspace(session, create_organization(session, "Other").id, workspace())
    ours = create_workspace(session, OURS, workspace(project("P1"), project("P2"), people=[person("E", {})]))

    assert workspace_sizes(session, OURS) == {ours.id: (2, 1)}
    with pytest.raises(NotFoundError):
        get_workspace(session, OURS, theirs.id)


def test_deleting_a_workspace_leaves_no_row_behind(database, store_workspace, store_result):
    id = store_workspace(random_workspace(1))
    store_result(id, Result(plans=[Plan()]))

    with database.transaction() as session:
        delete_workspace(session, get_workspace(session, OURS, id))
        left = [
            t.name for t in Row.metadata.sorted_tables if session.scalar(select(func.count()).select_from(t))
        ]

    assert left == ["organizations"]
