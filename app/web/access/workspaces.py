"""A workspace and its scenarios, as one viewer may see and change them."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from app.advise.conflict.impossible import impossible_projects
from app.advise.scenarios.overrides import Overrides, describe
from app.model.base import Record
from app.model.checker import check
from app.model.workspace import Workspace
from app.runs.kinds import Input, Kind
from app.runs.submit import submit
from app.store import authors, history, plans, runs, scenarios, workspaces
from app.store.documents import Cache
from app.store.tables import ChoiceRow, PlanRow, ScenarioRow, WorkspaceRow
from app.web.access import differences, redaction
from app.web.access.proposing import as_proposed, changeable
from app.web.access.references import References
from app.web.access.runs import OpenPlan, OpenRun

if TYPE_CHECKING:
    from app.web.access.viewer import Viewer


class _Obstacles(Record):
    reasons: dict[str, str]


_OBSTACLES: Cache[_Obstacles] = Cache(32)  # a search of the proposals asks for them at every keystroke


class OpenWorkspace:
    def __init__(self, viewer: "Viewer", row: WorkspaceRow) -> None:
        self.viewer, self.row, self.id = viewer, row, row.id
        self._session = viewer.session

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

    def save(self, data: Workspace, expected_revision: int | None = None) -> None:
        """Replace the data, or raise `ConflictError` if it has changed since that revision."""
        self.viewer.require("plan")
        # Loading may move the row on to a later revision, which the caller has not seen.
        expected = self.row.revision if expected_revision is None else expected_revision
        self._write(self._whole, data, expected)

    def edit(self, change: Callable[[Workspace], Workspace]) -> None:
        """Change the latest data while other saves wait, so that edits to different things all land.

        `change` is given the whole data, whoever the viewer is, and must not show it.
        """
        self.viewer.require("propose")
        workspaces.lock_workspace(self._session, self.row)
        before = self._whole
        after, proposer = change(before), None if self.viewer.can.plan else self.viewer.account
        self._write(before, as_proposed(before, after, self._changeable(before)) if proposer else after)
        if proposer:
            added = after.project_by_id.keys() - before.project_by_id.keys()
            authors.set_author(self._session, self.id, added, proposer.id)

    def _write(self, before: Workspace, after: Workspace, expected_revision: int | None = None) -> None:
        workspaces.update_workspace(self._session, self.row, after, expected_revision)
        References(self).follow(before, after)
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

    def runs(self, *, kind: str | None = runs.SOLVE, limit: int | None = None) -> list[OpenRun]:
        """Newest first, each with the rows of its plans. No plan or snapshot is loaded."""
        rows = runs.list_runs(self._session, self.row, kind=kind, limit=limit)
        if not self.viewer.can.plan:
            chosen = self.chosen_run_id
            rows = [row for row in rows if not redaction.hides(row, chosen)]
        found = plans.plans_by_run(self._session, rows)
        return [OpenRun(self, row, found[row.id]) for row in rows]

    def witnesses(self, promising: list[OpenRun]) -> Sequence[PlanRow]:
        """The plans that back what these runs promise, best first. They are only for `warm_start`."""
        self.viewer.require("plan")
        return plans.list_witnesses(self._session, [run.row for run in promising])

    def admits(self, plan: PlanRow) -> bool:
        """Whether a plan keeps every rule of today's data."""
        return check(self._whole, plans.load_plan(self._session, plan)).ok

    def submit(
        self,
        kind: Kind[Input, Any],
        input: Input,
        *,
        name: str | None = None,
        scenario: ScenarioRow | None = None,
        overrides: Callable[[Workspace], Workspace] = lambda data: data,
        start: OpenPlan | None = None,
        warm_start: PlanRow | None = None,
        basis: OpenRun | None = None,
    ) -> OpenRun:
        """Queue a run on today's data, or on what the run `basis` read, after applying `overrides` to it.

        A search stays near `start`, and a question is about it. A search never ends below `warm_start`.
        """
        self.viewer.require("plan")
        before = basis.snapshot if basis else self.data
        snapshot = overrides(before)
        row = submit(
            self._session,
            self.viewer.settings,
            self.row,
            kind,
            input,
            snapshot=snapshot,
            name=name,
            scenario=scenario,
            start=start.row if start else None,
            warm_start=warm_start,
            basis=basis.row if basis else None,
        )
        row.personal = (
            snapshot.people != before.people
            or (basis is not None and basis.row.personal)
            or (scenario is not None and redaction.changes_people(OpenScenario(self, scenario).overrides))
        )
        if row.kind == runs.SOLVE:
            self.record("Started a search for plans", personal=False, details=row.name)
        return OpenRun(self, row)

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

    def choose(self, plan: OpenPlan | None, note: str = "") -> None:
        """To choose the chosen plan again changes only its note: who chose it, and when, stay as they are."""
        self.viewer.require("plan")
        choice = self.choice
        if plan and choice and choice.plan_id == plan.id:
            if note != choice.note:
                plans.set_note(choice, note)
                self.record("Changed the note on the chosen plan", personal=False, details=note or None)
        elif plan:
            plans.choose_plan(self._session, self.row, plan.row, note)
            text = f"Chose a plan: {plan.report.headline}"
            self.record(text, personal=False, details=note or None, plan_id=plan.id)
        elif choice:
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
