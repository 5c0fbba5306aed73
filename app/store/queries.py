"""The statements that every kind of row needs."""

from typing import Any, TypeVar

from sqlalchemy import Select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import InstrumentedAttribute, Session

from app.store.errors import NotFoundError
from app.store.tables import Row

Found = TypeVar("Found")


def find(
    session: Session, what: str, query: Select[Found], column: InstrumentedAttribute[str], id: str
) -> Found:
    """The row with an id that a user sent. PostgreSQL would raise an error on some text, such as a NUL."""
    found = session.scalar(query.where(column == id)) if id.isascii() and id.isalnum() else None
    if found is None:
        raise NotFoundError(what)
    return found


def upsert(session: Session, row_type: type[Row]) -> sqlite.Insert | postgresql.Insert:
    """An insert that has `on_conflict_do_update`."""
    is_sqlite = session.get_bind().dialect.name == "sqlite"
    return sqlite.insert(row_type) if is_sqlite else postgresql.insert(row_type)


def put(session: Session, row_type: type[Row], **values: Any) -> None:
    """Insert a row or overwrite the one with its key, in one statement, so that two writers cannot clash."""
    key = list(row_type.__table__.primary_key)
    statement = upsert(session, row_type).values(values)
    changes = {name: statement.excluded[name] for name in values}
    session.execute(statement.on_conflict_do_update(index_elements=key, set_=changes))
