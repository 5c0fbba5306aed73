"""All of an organization's data as one ZIP file, in the formats that Muster reads."""

from collections.abc import Iterator
from datetime import datetime
from tempfile import TemporaryFile
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from fastapi import Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field
from pydantic_core import to_json

from app.store import organizations
from app.store.documents import workspace_json
from app.store.tables import Row
from app.web.access import OpenPlan, OpenRun, OpenWorkspace, Viewer
from app.web.access.locks import OpenLocks
from app.web.plans.download import attachment


class Event(BaseModel, from_attributes=True):
    created_at: datetime
    actor: str | None = Field(description="Null for what was done without accounts.")
    actor_email: str | None
    workspace_id: str | None
    workspace_name: str | None
    text: str
    details: str | None = Field(description="The old and new values, for planners and owners.")
    plan_id: str | None


def download_archive(viewer: Viewer) -> Response:
    viewer.require("manage")
    assert viewer.organization is not None
    file = TemporaryFile()  # noqa: SIM115 (the response closes it)
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, content in _files(viewer):
            archive.writestr(name, content if isinstance(content, bytes) else to_json(content, indent=1))
    viewer.record("Exported the organization")
    headers = attachment(viewer.organization.name, "zip")
    return StreamingResponse(_chunks(file), media_type="application/zip", headers=headers)


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        file.seek(0)
        yield from iter(lambda: file.read(2**20), b"")


def _files(viewer: Viewer) -> Iterator[tuple[str, Any]]:
    assert viewer.organization is not None
    workspaces = OpenWorkspace.all(viewer)
    members = organizations.list_members(viewer.session, viewer.organization_id)
    overview = {
        "name": viewer.organization.name,
        "members": [_fields(each.user, "name", "email") | {"role": each.role} for each in members],
        "workspaces": [
            _fields(each.row, "id", "name", "updated_at")
            | {"choice": each.choice and _fields(each.choice, "plan_id", "note", "chosen_at")}
            | {"proposers": each.authors}
            for each in workspaces
        ],
    }
    yield "organization.json", overview
    yield "history.json", [Event.model_validate(event) for event in viewer.history(None)]
    for workspace in workspaces:
        yield from ((f"workspaces/{workspace.id}/{name}", content) for name, content in _parts(workspace))


def _parts(workspace: OpenWorkspace) -> Iterator[tuple[str, Any]]:
    yield "workspace.json", workspace_json(workspace.data)
    yield "scenarios.json", [_fields(each.row, "id", "name", "overrides") for each in workspace.scenarios()]
    if (locks := OpenLocks(workspace)).each:
        yield "locks.json", locks.overrides.to_data()
    snapshots = set()
    for id in [run.id for run in OpenRun.all(workspace, kind=None)]:
        run = OpenRun.get(workspace.viewer, id)  # one at a time, so that its plans can be forgotten again
        snapshot = f"snapshots/{run.row.snapshot[:16]}.json"
        if snapshot not in snapshots:
            snapshots.add(snapshot)
            yield snapshot, workspace_json(run.snapshot)
        facts = _fields(run.row, "kind", "name", "input", "state", "error", "scenario_id", "created_at")
        yield f"runs/{id}/run.json", facts | {"snapshot": snapshot, "plan_ids": [p.id for p in run.plans]}
        if run.output is not None:
            yield f"runs/{id}/result.json", run.output.model_dump_json().encode()
    if choice := workspace.choice:
        # It may be one that its run went on to better, and so in no run's result.
        yield (
            "chosen.result.json",
            OpenPlan.get(workspace.viewer, choice.plan_id).result.model_dump_json().encode(),
        )


def _fields(row: Row, *names: str) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}
