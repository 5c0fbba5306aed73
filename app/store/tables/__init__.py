"""The tables. A change here needs the same change in `migrations/`; a test holds the two together."""

from app.store.tables.accounts import (
    EventRow,
    GuessRow,
    LinkRow,
    MembershipRow,
    Purpose,
    Role,
    SignInRow,
    TokenRow,
    UserRow,
)
from app.store.tables.base import Json, Row, now
from app.store.tables.imports import MappingRow, UploadedFileRow, UploadRow
from app.store.tables.runs import ACTIVE, ChoiceRow, PlanRow, RunRow, SnapshotRow, State
from app.store.tables.workspaces import (
    CompetenceRow,
    FormerIdRow,
    GroupRow,
    OrganizationRow,
    PersonRow,
    ProjectRow,
    ResourceRow,
    ScenarioRow,
    SkillRow,
    TaskRow,
    WorkspaceRow,
)

__all__ = [
    "ACTIVE",
    "ChoiceRow",
    "CompetenceRow",
    "EventRow",
    "FormerIdRow",
    "GroupRow",
    "GuessRow",
    "Json",
    "LinkRow",
    "MappingRow",
    "MembershipRow",
    "OrganizationRow",
    "PersonRow",
    "PlanRow",
    "ProjectRow",
    "Purpose",
    "ResourceRow",
    "Role",
    "Row",
    "RunRow",
    "ScenarioRow",
    "SignInRow",
    "SkillRow",
    "SnapshotRow",
    "State",
    "TaskRow",
    "TokenRow",
    "UploadRow",
    "UploadedFileRow",
    "UserRow",
    "WorkspaceRow",
    "now",
]
