from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import inspect, text

from app.settings import Settings
from app.store.database import Database, open_database
from app.store.errors import DatabaseError
from app.store.tables import Row


def test_the_migrations_build_the_tables_as_defined(database):
    with database.engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"compare_server_default": True})
        assert compare_metadata(context, Row.metadata) == []
        # Alembic leaves primary keys out of its comparison.
        for table in Row.metadata.sorted_tables:
            stored = inspect(connection).get_pk_constraint(table.name)["constrained_columns"]
            assert stored == table.primary_key.columns.keys()


def test_several_can_start_on_an_empty_database_at_once(empty_database_url):
    with ThreadPoolExecutor(3) as threads:
        databases = list(threads.map(open_database, [empty_database_url] * 3))

    for database in databases:
        with closing(database), database.transaction() as session:
            assert session.scalar(text("SELECT count(*) FROM organizations")) == 1


def test_waiting_for_the_setup_lock_does_not_block_its_holder(database):
    """The queue's own migrations build indexes concurrently, which waits for every running statement."""
    build = "CREATE INDEX {} trial ON runs (kind)".format("" if database.embedded else "CONCURRENTLY")

    def wait_for_turn():
        with database.setup_lock():
            pass

    engine = database.engine.execution_options(isolation_level="AUTOCOMMIT")
    with ThreadPoolExecutor() as threads, database.setup_lock(), engine.connect() as connection:
        waiter = threads.submit(wait_for_turn)
        assert wait([waiter], timeout=0.3).not_done
        threads.submit(connection.execute, text(build)).result(timeout=60)
        connection.execute(text("DROP INDEX trial"))
    waiter.result()


def test_a_migration_that_fails_changes_nothing(empty_database_url):
    with closing(Database(empty_database_url)) as database:
        with database.transaction() as session:
            session.execute(text("CREATE TABLE plans (id INTEGER)"))

        with pytest.raises(DatabaseError, match="already exists"):
            open_database(empty_database_url)

        assert inspect(database.engine).get_table_names() == ["plans"]


def test_a_database_from_a_newer_release_is_refused(empty_database_url):
    with closing(open_database(empty_database_url)) as database, database.transaction() as session:
        session.execute(text("UPDATE alembic_version SET version_num = '9999'"))

    with pytest.raises(DatabaseError, match=r"newer release of Muster.*9999"):
        open_database(empty_database_url)


@pytest.mark.parametrize("address", ["nonsense", "mysql://someone:secret@localhost/db", "sqlite://"])
def test_an_unusable_address_is_refused_without_quoting_it(address):
    with pytest.raises(DatabaseError, match="must look like") as refusal:
        open_database(address)

    assert "secret" not in str(refusal.value)


def test_a_file_that_is_no_database_is_named(tmp_path):
    (tmp_path / "muster.sqlite").write_text("A shopping list. " * 20)

    with pytest.raises(DatabaseError, match=r"muster\.sqlite cannot be opened: file is not a database"):
        open_database(Settings(data=tmp_path, database_url=None).database)


def test_the_data_folder_may_have_any_name(tmp_path):
    folder = tmp_path / "100% ours? #1 é"

    open_database(Settings(data=folder, database_url=None).database).close()

    assert (folder / "muster.sqlite").is_file()


def test_an_sqlite_without_returning_is_refused_before_anything_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr("sqlite3.sqlite_version_info", (3, 34, 1))

    with pytest.raises(DatabaseError, match=r"needs SQLite 3\.35 or later"):
        open_database(Settings(data=tmp_path, database_url=None).database)

    assert list(tmp_path.iterdir()) == []
