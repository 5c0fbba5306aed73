"""Backups. One is itself a Muster database, in a SQLite file, whichever kind it was taken from.

So an old backup is brought up to date by the same migrations as an old database, and every table is copied
without being named here.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import JSON, URL, Connection, MetaData, Table, func, select, text, update
from sqlalchemy.orm import Session

from app.store import attempts
from app.store.database import Database, explained, open_database
from app.store.errors import DatabaseError
from app.store.organizations import DEFAULT_ORGANIZATION
from app.store.schema import require_known, revision_of, upgrade
from app.store.tables import ACTIVE, GuessRow, LinkRow, OrganizationRow, Row, RunRow

_ROWS_AT_ONCE = 200  # some hold whole uploads and plans


def back_up(address: str, file: Path) -> dict[str, int]:
    """Copy the database as it is at one moment, while others write to it. Gives each table's count of rows.

    The database is not upgraded first, so that a new release can take the backup that precedes its own start.
    """
    if file.exists():
        raise DatabaseError(f"{file} exists already. Give the backup a new name.")
    with (
        explained(f"The backup {file} cannot be made"),
        closing(Database(address)) as database,
        _consistent_read(database) as source,
        TemporaryDirectory(dir=file.parent, prefix=".muster-") as folder,
    ):
        if (revision := revision_of(source)) is None:
            raise DatabaseError(f"The database {database.url} holds no data of Muster's.")
        require_known(revision, "database")
        draft = Path(folder) / file.name
        with closing(_file_database(draft)) as backup:
            upgrade(backup.engine, revision)
            with backup.engine.begin() as target:
                counts = _replace(_tables_in(target), source, target)
        with closing(sqlite3.connect(draft)) as connection:
            connection.execute("PRAGMA journal_mode = DELETE")  # so that it can be read from a read-only disk
        draft.chmod(0o600)
        draft.rename(file)
    return counts


def restore(address: str, file: Path, *, replace: bool = False) -> dict[str, int]:
    """Put a backup's data in place of the database's, all or nothing. Servers and workers may stay up."""
    with (
        _upgraded_copy(file) as source,
        closing(open_database(address)) as database,
        explained("Nothing has been restored"),
        database.transaction() as session,
    ):
        target, tables = session.connection(), Row.metadata.sorted_tables
        _keep_writers_out(target, tables)
        if not replace and _holds_data(target, tables):
            raise DatabaseError(
                f"The database {database.url} holds data. To overwrite all of it, add --replace."
            )
        highest_attempt = session.scalar(select(func.max(RunRow.attempt))) or 0
        counts = _replace(tables, source, target)
        _requeue(session, highest_attempt)
    return counts


def _file_database(file: Path) -> Database:
    return Database(URL.create("sqlite", database=str(file)))


@contextmanager
def _consistent_read(database: Database) -> Iterator[Connection]:
    if database.embedded and not Path(str(database.url.database)).exists():
        raise DatabaseError(f"There is no database at {database.url.database}. See --data.")
    with database.engine.connect() as connection:
        if database.embedded:
            connection.exec_driver_sql("BEGIN")
        else:
            connection.execution_options(isolation_level="REPEATABLE READ", postgresql_readonly=True)
        yield connection


@contextmanager
def _upgraded_copy(file: Path) -> Iterator[Connection]:
    """The backup itself is only read."""
    if not file.is_file():
        raise DatabaseError(f"There is no file {file}.")
    with TemporaryDirectory() as folder, closing(_file_database(Path(folder) / "copy")) as copy:
        with explained(f"{file} is damaged, or is not a backup of Muster"):
            with (
                closing(sqlite3.connect(f"{file.absolute().as_uri()}?mode=ro", uri=True)) as original,
                closing(sqlite3.connect(str(copy.url.database))) as duplicate,
            ):
                original.backup(duplicate)
                if (verdict := duplicate.execute("PRAGMA integrity_check(1)").fetchone()[0]) != "ok":
                    raise sqlite3.DatabaseError(verdict)
            with copy.engine.connect() as connection:
                if (revision := revision_of(connection)) is None:
                    raise sqlite3.DatabaseError("it has none of Muster's tables")
            require_known(revision, "backup")
            upgrade(copy.engine)
        with copy.engine.connect() as connection:
            yield connection


def _tables_in(connection: Connection) -> list[Table]:
    """As they are, which may be as an earlier release had them, and in types that suit either database."""
    metadata = MetaData()
    metadata.reflect(connection, only=lambda name, _: name != "alembic_version")
    for column in (column for table in metadata.tables.values() for column in table.columns):
        column.type = JSON(none_as_null=True) if isinstance(column.type, JSON) else column.type.as_generic()
    return metadata.sorted_tables


def _replace(tables: list[Table], source: Connection, target: Connection) -> dict[str, int]:
    for table in reversed(tables):
        target.execute(table.delete())
    return {table.name: _copy(table, source, target) for table in tables}


def _copy(table: Table, source: Connection, target: Connection) -> int:
    count = 0
    rows = source.execute(select(table), execution_options={"yield_per": _ROWS_AT_ONCE})
    for batch in rows.mappings().partitions():
        target.execute(table.insert(), list(map(dict, batch)))
        count += len(batch)
    if target.dialect.name == "postgresql" and (counter := table.autoincrement_column) is not None:
        sequence = func.pg_get_serial_sequence(table.name, counter.name)
        target.execute(select(func.setval(sequence, func.max(counter))))
    return count


def _keep_writers_out(connection: Connection, tables: list[Table]) -> None:
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        names = ", ".join(map(connection.dialect.identifier_preparer.format_table, tables))
        connection.execute(text(f"LOCK TABLE {names} IN EXCLUSIVE MODE"))


def _holds_data(connection: Connection, tables: list[Table]) -> bool:
    """Anything but what a first start, or a try at signing in, puts there."""
    incidental = (OrganizationRow.__table__, LinkRow.__table__, GuessRow.__table__)
    queries = [select(table) for table in tables if table not in incidental]
    queries.append(select(OrganizationRow).where(OrganizationRow.id != DEFAULT_ORGANIZATION))
    return any(connection.scalar(select(query.exists())) for query in queries)


def _requeue(session: Session, highest_attempt: int) -> None:
    """Unfinished runs go on from their best plans, under numbers that no worker has had."""
    session.execute(
        update(RunRow).where(RunRow.state.in_(ACTIVE)).values(attempt=RunRow.attempt + highest_attempt)
    )
    for run in attempts.active_runs(session):
        attempts.release(session, run.attempt)
