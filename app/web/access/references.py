"""Keep a workspace's scenarios, locks and used ids consistent with changes to its data."""

from collections.abc import Iterator

from app.advise.scenarios.ids import NewIds, taken_over, with_ids
from app.advise.scenarios.overrides import Overrides
from app.advise.scenarios.updates import named_ids, on_calendar, without_deleted
from app.model.conversion import Loss
from app.model.workspace import Workspace
from app.store import scenarios
from app.store.former_ids import former_ids
from app.store.tables import ScenarioRow, WorkspaceRow
from app.web.access.viewer import Viewer

_TOPIC = "Scenarios"


class References:
    """A proposer's edit reaches the scenarios too, but the proposer is told nothing of what they hold."""

    def __init__(self, viewer: Viewer, workspace: WorkspaceRow, new_ids: NewIds | None = None) -> None:
        """`new_ids` holds those that some items are about to be given."""
        self._viewer, self._session, self._workspace = viewer, viewer.session, workspace
        self._new_ids = new_ids or NewIds()

    def used_ids(self, kind: str) -> set[str]:
        """Those that a new item of this kind must not be given. A scenario's hires have ids too."""
        named = (named_ids(overrides) for _, overrides in self._scenarios())
        return former_ids(self._session, self._workspace.id)[kind].union(*named)

    def losses(self, before: Workspace, after: Workspace) -> list[Loss]:
        """What `follow` would take from the scenarios."""
        texts = []
        for row, overrides in self._scenarios():
            kept, dropped = without_deleted(before, after, overrides)
            texts += [f"The scenario “{row.name}” will no longer say: {words}." for words in dropped]
            moved = on_calendar(before, after.calendar, kept)[1]
            texts += [f"In the scenario “{row.name}”, {loss}" for loss in moved]
        kept, dropped = without_deleted(before, after, self._locks())
        texts += [f"The locks will no longer say: {words}." for words in dropped]
        texts += [f"In the locks, {loss}" for loss in on_calendar(before, after.calendar, kept)[1]]
        if texts and not self._viewer.can.plan:
            texts = ["The planners’ scenarios will no longer name it."]
        return [Loss(text, _TOPIC) for text in texts]

    def takeovers(self, before: Workspace, after: Workspace) -> list[Loss]:
        """What the scenarios will say of items that a file renames, or adds under an id that they name."""
        holders = [(f"The scenario “{row.name}”", overrides) for row, overrides in self._scenarios()]
        return [
            Loss(f"{holder} will now say: {words}.", _TOPIC)
            for holder, overrides in [*holders, ("The locks", self._locks())]
            for words in taken_over(before, after, overrides)
        ]

    def save_ids(self) -> None:
        """Make the scenarios and the locks name the proposals by their new ids."""
        for row, overrides in self._scenarios():
            scenarios.update_scenario(self._session, row, row.name, overrides.to_data())
        self._save_locks(self._locks())
        self._new_ids = NewIds()

    def follow(self, before: Workspace, after: Workspace) -> None:
        """Bring the scenarios and the locks in line with data that has just been saved."""
        self._drop_deleted(before, after)
        self._free_ids_of_hires(before, after)
        self._convert(before, after)
        self._save_locks(
            on_calendar(before, after.calendar, without_deleted(before, after, self._locks())[0])[0]
        )

    def _free_ids_of_hires(self, before: Workspace, after: Workspace) -> None:
        """A file may add a person under the id of a scenario's hire, who then needs another."""
        added = after.person_by_id.keys() - before.person_by_id.keys()
        for row, overrides in self._scenarios():
            if new_ids := {hire.id: f"{hire.id} (hire)" for hire in overrides.hires if hire.id in added}:
                changed = with_ids(overrides, NewIds(people=new_ids))
                scenarios.update_scenario(self._session, row, row.name, changed.to_data())

    def _drop_deleted(self, before: Workspace, after: Workspace) -> None:
        """Take out of the scenarios whatever names an item that `after` no longer has."""
        for row, overrides in self._scenarios():
            kept, dropped = without_deleted(before, after, overrides)
            if dropped:
                self._save(row, kept, "\n".join(f"Removed: {words}" for words in dropped))

    def _convert(self, before: Workspace, after: Workspace) -> None:
        """Keep the scenarios' dates and amounts what they were, on the calendar of `after`."""
        for row, overrides in self._scenarios() if before.calendar != after.calendar else ():
            converted, losses = on_calendar(before, after.calendar, overrides)
            if converted != overrides:
                self._save(row, converted, "\n".join(["Converted to the new calendar.", *map(str, losses)]))

    def _scenarios(self) -> Iterator[tuple[ScenarioRow, Overrides]]:
        for row in scenarios.list_scenarios(self._session, self._workspace):
            yield row, with_ids(Overrides.model_validate(row.overrides), self._new_ids)

    def _locks(self) -> Overrides:
        return with_ids(Overrides.model_validate(self._workspace.locks or {}), self._new_ids)

    def _save_locks(self, locks: Overrides) -> None:
        self._workspace.locks = locks.to_data() or None

    def _save(self, row: ScenarioRow, overrides: Overrides, details: str) -> None:
        scenarios.update_scenario(self._session, row, row.name, overrides.to_data())
        self._viewer.record(f"Changed the scenario {row.name}", self._workspace, details=details)
