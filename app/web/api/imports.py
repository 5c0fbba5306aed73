"""Importing files into a workspace, and exporting one."""

from dataclasses import dataclass
from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Depends, Form, Response, UploadFile
from pydantic import BaseModel, Field

from app.importing.changes import Change
from app.importing.choices import Choices, CompetenceScale, SharedId
from app.importing.findings import Finding
from app.importing.parsers.dates import DateOrder
from app.importing.parsers.numbers import DecimalMark
from app.web.access import OpenWorkspace, Viewer, ViewerDep, WorkspaceDep
from app.web.common.errors import API_PREFIX
from app.web.imports.downloads import WORKBOOK, Format, workspace_download
from app.web.imports.importing import Import, received

router = APIRouter(tags=["imports"])


@dataclass
class _Sent:
    files: list[UploadFile]
    map: Annotated[list[str] | None, Form(description="FIELD=HEADER, such as value=votes.")] = None
    set: Annotated[list[str] | None, Form(description="PATH=VALUE, such as rules.budget=8000000.")] = None
    date_order: Annotated[DateOrder | None, Form()] = None
    decimal: Annotated[DecimalMark | None, Form()] = None
    encoding: Annotated[str | None, Form(description="The code page of text that is not Unicode.")] = None
    competence: Annotated[CompetenceScale | None, Form()] = None
    keep_missing: Annotated[bool, Form(description="Keep what the sheets no longer list.")] = False
    shared_id: Annotated[
        SharedId | None,
        Form(description="What a row is that has a submitted proposal's id and another name."),
    ] = None
    preview: Annotated[bool, Form(description="Save nothing, and answer 200 even with errors.")] = False


Sent = Annotated[_Sent, Depends()]


class SheetSummary(BaseModel):
    name: str
    kind: str
    rows: int
    columns: dict[str, str] = Field(description="What each column is read as, by its heading.")


class ImportSummary(BaseModel):
    """A finding's `location` is a sheet, a row and a column. Its `topic` names a field that bears on it."""

    id: str | None = Field(description="The workspace's id, once it is saved.")
    sheets: list[SheetSummary]
    errors: list[Finding]
    warnings: list[Finding]
    changes: list[Change]


@router.post("/imports", status_code=HTTPStatus.CREATED)
def import_workspace(sent: Sent, viewer: ViewerDep, response: Response) -> ImportSummary:
    """Make a workspace from sheets, MS Project XML or workspace JSON."""
    summary = _import(sent, viewer, None)
    if summary.id:
        response.headers["Location"] = f"{API_PREFIX}/workspaces/{summary.id}"
    else:
        response.status_code = HTTPStatus.OK
    return summary


@router.post("/workspaces/{workspace_id}/imports")
def import_into_workspace(sent: Sent, workspace: WorkspaceDep) -> ImportSummary:
    """Update the workspace by id. With any error, nothing changes."""
    return _import(sent, workspace.viewer, workspace)


@router.get(
    "/workspaces/{workspace_id}/export.{format}",
    response_class=Response,
    responses={HTTPStatus.OK.value: {"content": {WORKBOOK: {}, "application/json": {}}}},
)
def export_workspace(workspace: WorkspaceDep, format: Format) -> Response:
    """The workspace as a file that imports back unchanged."""
    return workspace_download(workspace, format)


def _import(sent: _Sent, viewer: Viewer, target: OpenWorkspace | None) -> ImportSummary:
    choices = Choices(
        mapping=sent.map or (),
        settings=sent.set or (),
        date_order=sent.date_order,
        decimal=sent.decimal,
        encoding=sent.encoding,
        competence=sent.competence,
        keep_missing=sent.keep_missing,
        shared_id=sent.shared_id,
    )
    reading = Import(viewer, received(sent.files), choices, target)
    preview, changes = reading.preview, reading.changes
    warnings = [*preview.findings.warnings, *(Finding(each.text) for each in reading.consequences.all)]
    sheets = [
        SheetSummary(
            name=table.grid.name,
            kind=table.kind,
            rows=len(table.body),
            columns={each.label: each.target for each in table.fields},
        )
        for table in preview.tables
    ]
    return ImportSummary(
        id=None if sent.preview else reading.save().id,
        sheets=sheets,
        errors=preview.findings.errors,
        warnings=warnings,
        changes=changes,
    )
