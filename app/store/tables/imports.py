"""What the import preview keeps. The JSON columns are its own business."""

from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Created, Json, PublicId, Row, owned_by


class UploadRow(Row):
    """Files that wait for their preview to be confirmed: into a workspace, or as a new one."""

    __tablename__ = "uploads"

    id: Mapped[PublicId]
    organization_id: Mapped[str] = mapped_column(owned_by("organizations"), index=True)
    workspace_id: Mapped[str | None] = mapped_column(owned_by("workspaces"))
    choices: Mapped[Json]
    created_at: Mapped[Created]


class UploadedFileRow(Row):
    __tablename__ = "uploaded_files"

    upload_id: Mapped[str] = mapped_column(owned_by("uploads"), primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    content: Mapped[bytes]


class MappingRow(Row):
    __tablename__ = "mappings"

    organization_id: Mapped[str] = mapped_column(owned_by("organizations"), primary_key=True)
    layout: Mapped[str] = mapped_column(primary_key=True)  # a digest, since headers can be of any length
    mapping: Mapped[Json]


class OriginsRow(Row):
    """Which sheet gave what in a workspace, as of its last import."""

    __tablename__ = "origins"

    workspace_id: Mapped[str] = mapped_column(owned_by("workspaces"), primary_key=True)
    details: Mapped[Json]
