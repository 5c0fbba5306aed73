"""Fields that have no meaning in the workspace's kind of staffing. They are refused, never ignored."""

from collections.abc import Iterator

from app.model.base import varies
from app.model.errors import Location
from app.model.learning import Power
from app.model.validation import places
from app.model.validation.places import Findings
from app.model.workspace import Workspace


def findings(workspace: Workspace) -> Findings:
    for at, curve in places.curves(workspace):
        if isinstance(curve, Power) != workspace.dedicated:
            yield at, f"the {curve.curve} curve cannot be used with {workspace.rules.staffing} staffing"
    yield from _dedicated(workspace) if workspace.dedicated else _shared(workspace)


def _shared(workspace: Workspace) -> Findings:
    for at, task in places.tasks(workspace):
        if task.duration is not None and task.duration % 1:
            yield (*at, "duration"), "must be a whole number of periods with shared staffing"


def _dedicated(workspace: Workspace) -> Findings:
    for at in _shared_only_fields(workspace):
        yield at, "cannot be used with dedicated staffing"
    for at, values in places.series(workspace):
        if varies(values):
            yield at, "cannot vary by period with dedicated staffing"


def _shared_only_fields(workspace: Workspace) -> Iterator[Location]:
    yield from (at for at, _, field, _ in places.given(workspace) if field.shared_only)
    for at, task in places.tasks(workspace):
        if task.work and task.duration is not None:
            yield *at, "duration"
