"""The one-time links, as addresses."""

from sqlalchemy.orm import Session

from app.settings import Settings
from app.store import credentials, users
from app.store.database import Database
from app.store.tables import Purpose
from app.web.access.origins import may_be_open

_PATHS: dict[Purpose, str] = {"setup": "setup", "invitation": "join", "reset": "reset"}


def new_link(session: Session, address: str, purpose: Purpose, **columns: str | None) -> str:
    return link_address(address, purpose, credentials.create_link(session, purpose, **columns))


def link_address(site: str, purpose: Purpose, secret: str) -> str:
    return f"{site}/{_PATHS[purpose]}/{secret}"


def setup_link(database: Database, settings: Settings, address: str) -> str | None:
    """For a server that demands accounts and has none. Only whoever started it sees this."""
    with database.transaction() as session:
        if may_be_open(settings) or users.any_users(session):
            return None
        return new_link(session, settings.public_url or address, "setup")
