"""Uploads that wait for their preview to be confirmed, and what earlier imports have left for later ones."""

from collections.abc import Iterable
from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.store.documents import digest_of
from app.store.queries import find, put
from app.store.tables import Json, MappingRow, OriginsRow, UploadedFileRow, UploadRow, now

UPLOAD_LIFETIME = timedelta(days=1)


def create_upload(
    session: Session,
    organization_id: str,
    files: Iterable[tuple[str, bytes]],
    *,
    workspace_id: str | None = None,
    choices: Json | None = None,
) -> UploadRow:
    """`files` are names and contents. To change the choices later, assign a new dict to `row.choices`."""
    row = UploadRow(organization_id=organization_id, workspace_id=workspace_id, choices=choices or {})
    session.add(row)
    session.flush()
    session.add_all(
        UploadedFileRow(upload_id=row.id, position=position, name=name.replace("\0", ""), content=content)
        for position, (name, content) in enumerate(files)
    )
    return row


def get_upload(session: Session, organization_id: str, upload_id: str) -> UploadRow:
    query = select(UploadRow).where(UploadRow.organization_id == organization_id)
    return find(session, "upload", query, UploadRow.id, upload_id)


def upload_files(session: Session, upload: UploadRow) -> list[tuple[str, bytes]]:
    query = select(UploadedFileRow).where(UploadedFileRow.upload_id == upload.id)
    return [(file.name, file.content) for file in session.scalars(query.order_by(UploadedFileRow.position))]


def delete_upload(session: Session, upload: UploadRow) -> None:
    session.execute(delete(UploadRow).where(UploadRow.id == upload.id))


def delete_abandoned_uploads(session: Session) -> None:
    session.execute(delete(UploadRow).where(UploadRow.created_at < now() - UPLOAD_LIFETIME))


def remember_mapping(session: Session, organization_id: str, layout: str, mapping: Json) -> None:
    """`layout` is any text that stands for a kind of sheet, such as its headers."""
    put(session, MappingRow, organization_id=organization_id, layout=_key(layout), mapping=mapping)


def recall_mapping(session: Session, organization_id: str, layout: str) -> Json | None:
    query = select(MappingRow.mapping).where(MappingRow.organization_id == organization_id)
    return session.scalar(query.where(MappingRow.layout == _key(layout)))


def remember_origins(session: Session, workspace_id: str, origins: Json) -> None:
    put(session, OriginsRow, workspace_id=workspace_id, details=origins)


def recall_origins(session: Session, workspace_id: str) -> Json:
    return session.scalar(select(OriginsRow.details).filter_by(workspace_id=workspace_id)) or {}


def _key(layout: str) -> str:
    return digest_of(layout.encode(errors="replace"))
