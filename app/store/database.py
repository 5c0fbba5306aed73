"""Opening SQLite or PostgreSQL, with the schema brought up to date."""

import fcntl
import sqlite3
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from sqlalchemy import URL, Engine, create_engine, event, exc, make_url, text
from sqlalchemy.orm import Session, sessionmaker

from app.store.errors import DatabaseError
from app.store.schema import upgrade

_OLDEST_SQLITE = (3, 35)  # the first with RETURNING
_SETUP_LOCK = 0x6D75_7374_6572  # any number that other users of a PostgreSQL database are unlikely to take


class Database:
    def __init__(self, address: str | URL) -> None:
        self.url = _parse(address)
        self.engine = _sqlite(self.url) if self.embedded else _postgresql(self.url)
        self._sessions = sessionmaker(self.engine, expire_on_commit=False)

    @property
    def embedded(self) -> bool:
        return self.url.get_backend_name() == "sqlite"

    @contextmanager
    def transaction(self) -> Iterator[Session]:
        """A session that commits at the end, or rolls back on any exception."""
        with self._sessions() as session:
            yield session
            session.commit()

    @contextmanager
    def setup_lock(self) -> Iterator[None]:
        """Lets one process at a time change a schema, when several start together."""
        if self.embedded:
            with Path(f"{self.url.database}.lock").open("w") as file:
                fcntl.flock(file, fcntl.LOCK_EX)
                yield
        else:
            with self.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
                # Waiting inside a statement would deadlock with DBOS's CREATE INDEX CONCURRENTLY.
                while not connection.scalar(text("SELECT pg_try_advisory_lock(:key)"), {"key": _SETUP_LOCK}):
                    time.sleep(0.1)
                try:
                    yield
                finally:
                    connection.execute(text("SELECT pg_advisory_unlock(:key)"), {"key": _SETUP_LOCK})

    def ping(self) -> None:
        with self.engine.connect() as connection:
            connection.execute(text("SELECT 1"))

    def close(self) -> None:
        self.engine.dispose()


def open_database(address: str) -> Database:
    """Connect, and create or upgrade the tables."""
    database = Database(address)
    if database.embedded and sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        raise DatabaseError(
            f"Muster needs SQLite {'.'.join(map(str, _OLDEST_SQLITE))} or later, and this Python has "
            f"{sqlite3.sqlite_version}. Use a newer one, or PostgreSQL through MUSTER_DATABASE_URL."
        )
    with ExitStack() as on_failure, explained(f"The database {database.url} cannot be opened"):
        on_failure.callback(database.close)
        if database.embedded:
            Path(str(database.url.database)).parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with database.setup_lock():
            upgrade(database.engine)
        on_failure.pop_all()
    return database


@contextmanager
def explained(what_failed: str) -> Iterator[None]:
    """Turn a fault of the database or the disk into one line for the operator."""
    try:
        yield
    except (exc.DBAPIError, sqlite3.Error, OSError) as error:
        cause = getattr(error, "orig", None) or getattr(error, "strerror", None) or error
        raise DatabaseError(f"{what_failed}: {str(cause).strip().splitlines()[0]}") from None


def _parse(address: str | URL) -> URL:
    try:
        url = make_url(address)
    except (exc.ArgumentError, ValueError):
        url = None
    if url and url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url and url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url
    raise DatabaseError(
        "MUSTER_DATABASE_URL must look like postgresql://user:password@host/name or sqlite:///path/to/file."
    )


def _sqlite(url: URL) -> Engine:
    # The driver begins a transaction at the first write. So reads see the latest commit, as on PostgreSQL,
    # and a writer waits its turn, where one that had begun by reading would fail.
    engine = create_engine(url, connect_args={"timeout": 60}, max_overflow=-1, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA foreign_keys = ON")

    return engine


def _postgresql(url: URL) -> Engine:
    return create_engine(
        url,
        connect_args={"connect_timeout": 5},
        pool_pre_ping=True,  # a restarted database costs no request an error
        pool_size=10,
        max_overflow=20,
        hide_parameters=True,  # they would put users' data in the log
    )
