"""The person or script behind a request: their organization, their rights and its history."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qs, urlencode, urlsplit

from sqlalchemy.orm import Session

from app.settings import Settings
from app.store import history, workspaces
from app.store.organizations import Membership
from app.store.tables import EventRow, Role, WorkspaceRow
from app.web.access import redaction
from app.web.access.roles import CAN, Can, Right, require
from app.web.access.routes import ORGANIZATION_PARAMETER, tells_organization


@dataclass(frozen=True)
class Account:
    """Plain values, which an error page can still show after a rollback."""

    id: str
    name: str
    email: str
    organizations: list[Membership]
    sign_in_id: str = ""  # a script has none
    form_token: str = ""

    @property
    def can_create_organization(self) -> bool:
        """Whether they may start an organization. Only one who has deleted their last belongs to none."""
        return not self.organizations or any(each.role == "owner" for each in self.organizations)


@dataclass
class Viewer:
    """For the length of one request. Signed out, it has neither an account nor an organization."""

    session: Session
    settings: Settings
    organization: Membership | None = None
    account: Account | None = None

    @property
    def open_mode(self) -> bool:
        return self.account is None and self.organization is not None

    @property
    def role(self) -> Role | None:
        return self.organization.role if self.organization else None

    @property
    def can(self) -> Can:
        return CAN[self.role]

    def require(self, right: Right) -> None:
        require(self.role, right)

    @property
    def organization_id(self) -> str:
        self.require("view")
        assert self.organization is not None
        return self.organization.id

    def in_organization(self, address: str) -> str:
        """An address that stays in this organization, whichever one is opened in another tab meanwhile."""
        if not (self.account and self.organization and address.startswith("/")) or tells_organization(
            address
        ):
            return address
        parts = urlsplit(address)
        query = parse_qs(parts.query) | {ORGANIZATION_PARAMETER: [self.organization.id]}
        return parts._replace(query=urlencode(query, doseq=True)).geturl()

    def workspace_sizes(self) -> dict[str, tuple[int, int]]:
        """The number of projects and of people, by workspace id."""
        return workspaces.workspace_sizes(self.session, self.organization_id)

    def record(self, text: str, workspace: WorkspaceRow | None = None, **more: Any) -> None:
        """Add a line to the history. It is for planners only, unless `personal` is false."""
        actor = {"actor": self.account.name, "actor_email": self.account.email} if self.account else {}
        history.record(self.session, self.organization_id, text, workspace, **actor | more)

    def history(self, workspace_id: str | None, skip: int = 0, limit: int | None = None) -> list[EventRow]:
        """Of one workspace or of the whole organization, newest first."""
        events = history.list_events(
            self.session,
            self.organization_id,
            workspace_id=workspace_id,
            personal=self.can.plan,
            skip=skip,
            limit=limit,
        )
        return list(events if self.can.plan else map(redaction.event, events))

    def history_length(self, workspace_id: str | None) -> int:
        return history.count_events(
            self.session, self.organization_id, workspace_id=workspace_id, personal=self.can.plan
        )
