"""A workspace and its scenarios, as one viewer may see and change them."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Self

from app.advise.conflict.impossible import impossible_projects
from app.advise.scenarios.overrides import Overrides, describe
from app.advise.team_size import KEPT_SIZES, TeamFigures, TeamSize, figures_for, gives_figures
from app.model.base import Record
from app.model.checker import check
from app.model.workspace import Workspace
from app.store import authors, history, plans, scenarios, workspaces
from app.store.documents import Cache
from app.store.tables import ChoiceRow, PlanRow, RunRow, ScenarioRow, WorkspaceRow
from app.web.access import differences, redaction
from app.web.access.named_people import without_names
from app.web.access.proposing import as_proposed, changeable
from app.web.access.references import References
from app.web.access.viewer import Viewer


class _Obstacles(Record):
    reasons: dict[str, str]


_OBSTACLES: Cache[_Obstacles] = Cache(32)  # a search of the proposals asks for them at every keystroke


class OpenWorkspace:
    def __init__(self, viewer: Viewer, row: WorkspaceRow) -> None:
        self.viewer, self.row, self.id = viewer, row, row.id
        self._session = viewer.session

    @classmethod
    def get(cls, viewer: Viewer, id: str) -> Self:
        return cls(viewer, workspaces.get_workspace(viewer.session, viewer.organization_id, id))

    @classmethod
    def all(cls, viewer: Viewer) -> list[Self]:
        return [
            cls(viewer, row) for row in workspaces.list_workspaces(viewer.session, viewer.organization_id)
        ]

    @classmethod
    def create(cls, viewer: Viewer, data: Workspace, team_size: TeamSize | None = None) -> Self:
        """A `team_size` gives way to any figures on teams that the data has."""
        viewer.require("plan")
        if team_size and gives_figures(data):
            team_size = "any"
        elif team_size:
            data = figures_for(data, team_size).put_in(data)
        opened = cls(viewer, workspaces.create_workspace(viewer.session, viewer.organization_id, data))
        opened.row.team_size = team_size
        opened.record("Made the workspace", personal=False)
        return opened

    @property
    def _whole(self) -> Workspace:
        return workspaces.load_workspace(self._session, self.row)

    @property
    def data(self) -> Workspace:
        whole = self._whole
        return whole if self.viewer.can.plan else redaction.workspace(whole, self.row.digest)

    @property
    def impossible(self) -> dict[str, str]:
        """Why no plan can hold a proposal, by its id."""
        whole, sees_all = self._whole, self.viewer.can.plan

        def find() -> _Obstacles:
            reasons = impossible_projects(whole)
            return _Obstacles(reasons=reasons if sees_all else redaction.impossible(reasons, whole))

        return _OBSTACLES.get(f"{self.row.digest} {sees_all}", find).reasons

    @property
    def authors(self) -> dict[str, str]:
        """The names of the proposers, by the ids of their proposals."""
        return authors.author_names(self._session, self.id)

    def may_edit(self, project_id: str | None) -> bool:
        """With no id, whether the viewer may add a proposal."""
        can = self.viewer.can
        return can.plan or (
            can.propose and (project_id is None or project_id in self._changeable(self._whole))
        )

    def _changeable(self, whole: Workspace) -> set[str]:
        account = self.viewer.account
        return changeable(
            whole, authors.projects_by(self._session, self.id, account.id) if account else set()
        )

    def save(
        self, data: Workspace, expected_revision: int | None = None, *, team_size: TeamSize | None = None
    ) -> None:
        """Replace the data, or raise `ConflictError` if it has changed since that revision."""
        self.viewer.require("plan")
        # Loading may move the row on to a later revision, which the caller has not seen.
        expected = self.row.revision if expected_revision is None else expected_revision
        self._write(self._whole, data, team_size, expected)

    def edit(self, change: Callable[[Workspace], Workspace], *, team_size: TeamSize | None = None) -> None:
        """Change the latest data while other saves wait, so that edits to different things all land.

        `change` is given the whole data, whoever the viewer is, and must not show it. For a proposer, only
        the names in proposals are left out, and they are put back afterwards.
        """
        self.viewer.require("propose")
        workspaces.lock_workspace(self._session, self.row)
        before = self._whole
        proposer = None if self.viewer.can.plan else self.viewer.account
        after = change(without_names(before) if proposer else before)
        if proposer:
            after, team_size = as_proposed(before, after, self._changeable(before)), None
        self._write(before, after, team_size)
        if proposer:
            added = after.project_by_id.keys() - before.project_by_id.keys()
            authors.set_author(self._session, self.id, added, proposer.id)

    @property
    def team_size(self) -> TeamSize | None:
        """The size that the figures on teams are kept to as the data changes, if they are."""
        return next((size for size in KEPT_SIZES if size == self.row.team_size), None)

    def team_figures(self, size: TeamSize, data: Workspace | None = None) -> TeamFigures:
        """What a size stands for in this data, which by default is today's."""
        price_so_far = self._whole.goal.bookings if size == self.team_size else 0
        return figures_for(data or self._whole, size, price_so_far)

    def _write(
        self, before: Workspace, after: Workspace, size: TeamSize | None, expected_revision: int | None = None
    ) -> None:
        """With no `size`, the one so far goes on, unless the change sets figures on teams of its own."""
        if size is None and self.team_size:
            size = self.team_size if TeamFigures.of(after) == TeamFigures.of(before) else "any"
        if size in KEPT_SIZES:
            after = self.team_figures(size, after).put_in(after)
        workspaces.update_workspace(self._session, self.row, after, expected_revision)
        self.row.team_size = size or self.row.team_size
        References(self.viewer, self.row).follow(before, after)
        if found := differences.differences(before, after):
            self.record(
                differences.summary(found),
                personal=any(each.kind == "people" for each in found),
                details=differences.details(found, before, after),
            )

    def record(self, text: str, **more: Any) -> None:
        self.viewer.record(text, self.row, **more)

    def delete(self) -> None:
        self.viewer.require("plan")
        self.record("Deleted the workspace", personal=False)
        workspaces.delete_workspace(self._session, self.row)

    def witnesses(self, promising: list[RunRow]) -> Sequence[PlanRow]:
        """The plans that back what these runs promise, best first. They are only for `warm_start`."""
        self.viewer.require("plan")
        return plans.list_witnesses(self._session, promising)

    def admits(self, plan: PlanRow) -> bool:
        """Whether a plan keeps every rule of today's data."""
        return check(self._whole, plans.load_plan(self._session, plan)).ok

    @property
    def choice(self) -> ChoiceRow | None:
        return plans.get_choice(self._session, self.row)

    @property
    def chosen_run_id(self) -> str | None:
        plan = plans.chosen_plan(self._session, self.row)
        return plan.run_id if plan else None

    @property
    def chooser(self) -> str | None:
        """Who made the choice, unless that was without accounts."""
        return history.chooser(self._session, self.id)

    def withdraw_choice(self) -> None:
        self.viewer.require("plan")
        if self.choice:
            plans.clear_choice(self._session, self.row)
            self.record("Withdrew the choice of a plan", personal=False)

    def scenarios(self) -> list["OpenScenario"]:
        return [OpenScenario(self, row) for row in scenarios.list_scenarios(self._session, self.row)]

    def scenario(self, id: str) -> "OpenScenario":
        return OpenScenario(self, scenarios.get_scenario(self._session, self.row, id))

    def create_scenario(self, name: str, overrides: Overrides) -> "OpenScenario":
        self.viewer.require("plan")
        row = scenarios.create_scenario(self._session, self.row, name, overrides.to_data())
        self.record(f"Added the scenario {name}", details="\n".join(describe(self.data, overrides)))
        return OpenScenario(self, row)


class OpenScenario:
    def __init__(self, workspace: OpenWorkspace, row: ScenarioRow) -> None:
        self.workspace, self.row, self.id, self._viewer = workspace, row, row.id, workspace.viewer
        self._viewer.require("plan")  # its overrides may hold pay and competence

    @cached_property
    def overrides(self) -> Overrides:
        return Overrides.model_validate(self.row.overrides)

    def save(self, name: str, overrides: Overrides, expected_revision: int | None = None) -> None:
        changed = (name, overrides) != (self.row.name, self.overrides)
        scenarios.update_scenario(
            self._viewer.session, self.row, name, overrides.to_data(), expected_revision
        )
        self.overrides = overrides
        if redaction.changes_people(overrides):
            # Its earlier runs bear its name, which may tell of a change that they did not have.
            scenarios.mark_namesakes_personal(self._viewer.session, self.row)
        if changed:
            details = "\n".join(describe(self.workspace.data, overrides))
            self.workspace.record(f"Changed the scenario {name}", details=details)

    def delete(self) -> None:
        self.workspace.record(f"Deleted the scenario {self.row.name}")
        scenarios.delete_scenario(self._viewer.session, self.row)
