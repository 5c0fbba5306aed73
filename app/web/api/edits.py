"""Edits by hand, and the locks that they leave. Each edit has a route of its own, to document its fields."""

from collections.abc import Callable
from http import HTTPStatus

from fastapi import APIRouter, Response

from app.advise.replan.edits.actions import EDITS, Edit
from app.advise.replan.locks import Aspect, Lock
from app.model.parsing import parse
from app.store.errors import NotFoundError
from app.store.tables import Json
from app.web.access import PlanDep, WorkspaceDep
from app.web.access.locks import OpenLocks
from app.web.api.runs import RunSummary, queued
from app.web.common.bodies import JsonBody, takes
from app.web.editing.edits import carry_out

router = APIRouter(tags=["decisions"])


def _editing(kind: type[Edit]) -> Callable[..., RunSummary]:
    def edit(body: JsonBody, plan: PlanDep, response: Response) -> RunSummary:
        return queued(carry_out(plan, parse(kind, body)), response)

    return edit


for _name, _kind in EDITS.items():
    router.add_api_route(
        f"/plans/{{plan_id}}/steer/{_name}",
        _editing(_kind),
        methods=["POST"],
        name=f"edit_{_name.replace('-', '_')}",
        description=f"{_kind.__doc__}\n\nThe run gives the new plan. This one stays as it is.",
        status_code=HTTPStatus.ACCEPTED,
        openapi_extra=takes(_kind),
    )


@router.get("/workspaces/{workspace_id}/locks")
def list_locks(workspace: WorkspaceDep) -> Json:
    """The `teams` and `dates` that every new search keeps, as overrides."""
    return {"teams": {}, "dates": {}} | OpenLocks(workspace).overrides.to_data()


@router.delete("/workspaces/{workspace_id}/locks", status_code=HTTPStatus.NO_CONTENT)
def lift_lock(workspace: WorkspaceDep, project: str, aspect: Aspect) -> None:
    """Plans that were made under the lock keep it."""
    if (lock := Lock(project, aspect)) not in OpenLocks(workspace).each:
        raise NotFoundError("lock")
    OpenLocks(workspace).lift([lock])
