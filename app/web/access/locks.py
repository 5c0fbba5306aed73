"""A workspace's locked teams and dates."""

from collections.abc import Collection

from app.advise.replan.locks import Lock, joined, locks_in, misfit, only
from app.advise.scenarios.overrides import Overrides
from app.advise.scenarios.updates import on_calendar, without_deleted
from app.model.errors import InputError
from app.model.workspace import Workspace
from app.store import workspaces
from app.web.access.workspaces import OpenWorkspace


class OpenLocks:
    """Anyone may know what is locked. Only planners may know who is on a locked team."""

    def __init__(self, workspace: OpenWorkspace) -> None:
        self._workspace, self._row, self._viewer = workspace, workspace.row, workspace.viewer

    @property
    def each(self) -> list[Lock]:
        return locks_in(Overrides.model_validate(self._row.locks or {}))

    @property
    def overrides(self) -> Overrides:
        self._viewer.require("plan")
        return Overrides.model_validate(self._row.locks or {})

    def add(self, held: Overrides, snapshot: Workspace) -> None:
        """`held` uses the ids and periods of a plan's `snapshot`, which may be older than today's data."""
        workspaces.lock_workspace(self._viewer.session, self._row)
        data = self._workspace.data
        today = on_calendar(snapshot, data.calendar, without_deleted(snapshot, data, held)[0])[0]
        for lock in locks_in(held):
            cause = misfit(data, today, lock) if lock in locks_in(today) else "the proposal is deleted"
            if cause:
                raise InputError(f"The data has changed since this plan was made: {cause}.")
            self._workspace.record(f"Locked {lock.label(data)}", personal=False)
        self._save(joined(self.overrides, today))

    def lift(self, locks: Collection[Lock]) -> None:
        workspaces.lock_workspace(self._viewer.session, self._row)
        for lock in (each for each in self.each if each in locks):
            self._workspace.record(f"Lifted the lock on {lock.label(self._workspace.data)}", personal=False)
        self._save(only(self.overrides, (each for each in self.each if each not in locks)))

    def _save(self, overrides: Overrides) -> None:
        self._row.locks = overrides.to_data()
