"""Runs and their plans, as one viewer may see and change them."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, Self

from app.advise.questions.specialisation import Specialisation, specialisation
from app.advise.replan.changes import Unlike, unlike
from app.advise.replan.locks import ASPECTS, Lock, in_force, locked, untouched
from app.model.base import Record
from app.model.conditions import UNRECORDED, Conditions
from app.model.grouping import grouped
from app.model.plan import Measures, Plan, Result
from app.model.workspace import Workspace
from app.report import Report
from app.runs.follow_up import compare
from app.runs.kinds import KINDS, SOLVE, Input, Kind
from app.runs.submit import submit
from app.solve import Request
from app.store import attempts, plan_names, plans, runs
from app.store.documents import Cache, digest_of
from app.store.errors import NotFoundError
from app.store.tables import PlanRow, RunRole, RunRow, ScenarioRow
from app.web.access import redaction
from app.web.access.locks import OpenLocks
from app.web.access.viewer import Viewer
from app.web.access.workspaces import OpenScenario, OpenWorkspace

_REPORTS: Cache[Report] = Cache(8)  # a whole meeting may open the same plan at once
_CONDITIONS: Cache[Conditions] = Cache(256)


class OpenRun:
    def __init__(self, workspace: OpenWorkspace, row: RunRow, found: Sequence[PlanRow] | None = None) -> None:
        self.workspace, self.id = workspace, row.id
        self._viewer, self._session = workspace.viewer, workspace.viewer.session
        self._whole, self._found = row, found
        self.row = row if self._viewer.can.plan else redaction.run(row)

    @classmethod
    def get(cls, viewer: Viewer, id: str) -> Self:
        row = runs.get_run(viewer.session, viewer.organization_id, id)
        workspace = OpenWorkspace.get(viewer, row.workspace_id)
        if not viewer.can.plan and redaction.hides(row, workspace.chosen_run_id):
            raise NotFoundError("run", "It may have been deleted, or be for planners only.")
        return cls(workspace, row)

    @classmethod
    def all(
        cls, workspace: OpenWorkspace, *, kind: str | None = runs.SOLVE, limit: int | None = None
    ) -> list[Self]:
        """Newest first, each with the rows of its plans. No plan or snapshot is loaded."""
        session = workspace.viewer.session
        rows = runs.list_runs(session, workspace.row, kind=kind, limit=limit)
        if not workspace.viewer.can.plan:
            chosen = workspace.chosen_run_id
            rows = [row for row in rows if not redaction.hides(row, chosen)]
        found = plans.plans_by_run(session, rows)
        return [cls(workspace, row, found[row.id]) for row in rows]

    @classmethod
    def submit(
        cls,
        workspace: OpenWorkspace,
        kind: Kind[Input, Any],
        input: Input,
        *,
        name: str | None = None,
        scenario: ScenarioRow | None = None,
        overrides: Callable[[Workspace], Workspace] = lambda data: data,
        start: "OpenPlan | None" = None,
        warm_start: PlanRow | None = None,
        basis: "OpenRun | None" = None,
    ) -> Self:
        """Queue a run on today's data, or on what the run `basis` read, after applying `overrides` to it.

        A search stays near `start`, and a question is about it. A search never ends below `warm_start`.
        One on today's data keeps the workspace's locks.
        """
        workspace.viewer.require("plan")
        before = basis.snapshot if basis else workspace.data
        snapshot = overrides(before)
        if basis:
            locks = untouched(basis.locks, before, snapshot)
        else:
            stored = OpenLocks(workspace).overrides
            locks, snapshot = in_force(snapshot, stored), locked(snapshot, stored)
        row = submit(
            workspace.viewer.session,
            workspace.viewer.settings,
            workspace.row,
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
            or (
                scenario is not None and redaction.changes_people(OpenScenario(workspace, scenario).overrides)
            )
        )
        if row.kind == runs.SOLVE:
            workspace.record("Started a search for plans", personal=False, details=row.name)
        run = cls(workspace, row)
        run.note_locks(locks)
        return run

    @classmethod
    def search(
        cls, workspace: OpenWorkspace, request: Request, warm_start: PlanRow | None = None
    ) -> "OpenRun":
        """Search today's data as the browser does, with a second search to follow where one is due."""
        run = cls.submit(workspace, SOLVE, request, warm_start=warm_start)
        run.row.role = "main"
        return run

    @property
    def _whole_snapshot(self) -> Workspace:
        return runs.load_snapshot(self._session, self.row)

    @cached_property
    def snapshot(self) -> Workspace:
        """The data as the run read it."""
        whole = self._whole_snapshot
        return whole if self._viewer.can.plan else redaction.workspace(whole, self.row.snapshot)

    @property
    def original(self) -> Workspace:
        """The data that the snapshot was made from, before any scenario, steering or mend."""
        self._viewer.require("plan")
        return runs.load_original(self._session, self.row)

    @property
    def overridden(self) -> bool:
        """Whether it read anything but the user's own data. Unlike `conditions`, this loads nothing."""
        return self.row.snapshot != self.row.workspace_digest

    @cached_property
    def conditions(self) -> Conditions:
        """What its plans, or its answer, were made under."""
        row, traded = self.row, tuple(self.row.input.get("front", ()))

        def find() -> Conditions:
            own, solved = runs.load_original(self._session, row), self._whole_snapshot
            return Conditions(UNRECORDED, traded) if own is solved else Conditions.of(own, solved, traded)

        if not self.overridden:
            return Conditions(traded=traded)
        whole = _CONDITIONS.get(f"{row.workspace_id} {row.workspace_digest} {row.snapshot} {traded}", find)
        return whole if self._viewer.can.plan else whole.impersonal()

    @property
    def locks(self) -> list[Lock]:
        """Those that it was made under, whether or not the workspace still has them."""
        return [
            Lock(project, aspect) for aspect in ASPECTS for project in (self.row.locks or {}).get(aspect, ())
        ]

    def note_locks(self, locks: Iterable[Lock]) -> None:
        """Record the locks that a newly queued run is made under."""
        self._viewer.require("plan")
        by_aspect = grouped(locks, lambda lock: lock.aspect)
        self.row.locks = {aspect: [each.project for each in its] for aspect, its in by_aspect.items()} or None

    @property
    def outdated(self) -> bool:
        return runs.is_outdated(self._session, self.workspace.row, self.row)

    @cached_property
    def start(self) -> "OpenPlan | None":
        """The plan that the run stays near, or was asked about, unless that has been deleted."""
        return self._open(self.row.start_plan_id)

    @property
    def step_back(self) -> "OpenPlan | None":
        """The plan that the run was steered or edited from. A scenario's first plan is no such step."""
        start = self.start
        return start if start and start.run.row.scenario_id == self.row.scenario_id else None

    @property
    def mended(self) -> bool:
        """Whether it fitted a search's plan to a change, which is too brief a search to prove much."""
        return (earlier := self.step_back) is not None and not earlier.run.row.input.get("front")

    @cached_property
    def before(self) -> "OpenPlan | None":
        """The plan that the user came from: the `start`, or else the one that the search went on from."""
        return self.start or self._open(self.row.warm_start_id)

    @property
    def warm_start(self) -> PlanRow | None:
        """The plan that the search went on from, to hand on to another search."""
        self._viewer.require("plan")
        return self._session.get(PlanRow, id) if (id := self.row.warm_start_id) else None

    def follower(self, role: RunRole) -> "OpenRun | None":
        """The second search that this one led to."""
        row = runs.follower(self._session, self.row, role)
        hidden = row and not self._viewer.can.plan and redaction.hides(row, self.workspace.chosen_run_id)
        return OpenRun(self.workspace, row) if row and not hidden else None

    def _open(self, plan_id: str | None) -> "OpenPlan | None":
        with suppress(NotFoundError):
            return OpenPlan.get(self._viewer, plan_id or "")
        return None

    @cached_property
    def plans(self) -> list["OpenPlan"]:
        """The best plan so far, or the front in order."""
        rows = plans.list_plans(self._session, self.row) if self._found is None else self._found
        return [OpenPlan(self, row) for row in rows]

    @cached_property
    def summary(self) -> Result | None:
        """A search's status, bound and reasons, and plans that hold only their measures. Cheap to poll."""
        if self.row.kind != runs.SOLVE or self._whole.output is None:
            return None
        outlines = [Plan(measures=plan.row.measures) for plan in self.plans]
        whole = Result.model_validate(self._whole.output | {"plans": outlines})
        return whole if self._viewer.can.plan else redaction.result(whole)

    @cached_property
    def output(self) -> Record | None:
        """All that the run has found so far, of its kind's type: for a search, a `Result`."""
        if (output := self._whole.output) is None:
            return None
        found = {"plans": [plan.data for plan in self.plans]} if "plans" in output else {}
        model: type[Record] = KINDS[self.row.kind].output
        whole = model.model_validate(output | found)
        return whole if self._viewer.can.plan else redaction.output(whole, self._whole_snapshot)

    @cached_property
    def version(self) -> str:
        """It changes whenever the output does."""
        plan_ids = [plan.id for plan in self.plans]
        state = self.id, self._viewer.can.plan, self.row.personal, self._whole.output, plan_ids
        return digest_of(repr(state).encode())

    @property
    def chosen_plan(self) -> "OpenPlan | None":
        """The workspace's chosen plan, if this run found it, even if it went on to find a better one."""
        row = plans.chosen_plan(self._session, self.workspace.row)
        return OpenPlan(self, row) if row and row.run_id == self.id else None

    def finish_with(self, witness: PlanRow, *, proven: bool, bound: float | None = None) -> None:
        """Finish a newly queued search with a plan that is already known to fit it."""
        self._viewer.require("plan")
        plan, attempt = plans.load_plan(self._session, witness), attempts.Attempt(self.id, self.row.attempt)
        result = Result(method="auto", bound=bound, plans=[plan])
        if proven:
            result = result.replace(status="optimal", bound=plan.measures.score)
        attempts.claim(self._session, attempt, "web")
        attempts.save_output(self._session, attempt, result)
        attempts.finish(self._session, attempt, "finished")

    def cancel(self) -> None:
        self._viewer.require("plan")
        runs.cancel_run(self._session, self.row)

    def delete(self) -> None:
        self._viewer.require("plan")
        runs.delete_run(self._session, self.row)
        if self.row.kind == runs.SOLVE:
            self.workspace.record("Deleted a search with its plans", personal=False, details=self.row.name)


class OpenPlan:
    def __init__(self, run: OpenRun, row: PlanRow) -> None:
        self.run, self.workspace, self.row, self.id = run, run.workspace, row, row.id
        self._viewer = run.workspace.viewer

    @classmethod
    def get(cls, viewer: Viewer, id: str) -> Self:
        row = plans.get_plan(viewer.session, viewer.organization_id, id)
        return cls(OpenRun.get(viewer, row.run_id), row)

    @cached_property
    def _whole(self) -> Plan:
        return plans.load_plan(self._viewer.session, self.row)

    @property
    def _whole_snapshot(self) -> Workspace:
        return runs.load_snapshot(self._viewer.session, self.run.row)

    @cached_property
    def data(self) -> Plan:
        return self._whole if self._viewer.can.plan else redaction.plan(self._whole)

    @property
    def snapshot(self) -> Workspace:
        return self.run.snapshot

    @cached_property
    def figures(self) -> Measures:
        """Its measures as pages show them, with net benefit for the score. This loads nothing."""
        return self.row.measures.before_price(self.run.row.booking_price)

    @property
    def given_name(self) -> str | None:
        """The one that a planner gave it. Where the plan changes a person, that may tell whom."""
        return self.row.name if self._viewer.can.plan or not self.run.row.personal else None

    @property
    def name(self) -> str:
        return self.given_name or plan_names.usual_name(self.run.row, self.row)

    def rename(self, name: str | None) -> None:
        self._viewer.require("plan")
        before = self.name
        plan_names.rename(self._viewer.session, self.run.row, self.row, name)
        if self.name != before:
            self.workspace.record("Renamed a plan", personal=False, details=f"{before} → {self.name}")

    @cached_property
    def result(self) -> Result:
        """The run's result with this plan alone. One that was bettered is not the one proved best."""
        result = (self.run.summary or Result()).replace(plans=[self.data])
        return result if self.row.position is not None else result.replace(status="feasible")

    @cached_property
    def report(self) -> Report:
        """What the plan's pages show. A plan of a front is described as one among the others."""
        return _REPORTS.get(self.version, self._report)

    @property
    def version(self) -> str:
        """It changes whenever the report does."""
        return f"{self.id} {self.row.position} {self.run.version}"

    def _report(self) -> Report:
        result = (self.run.summary if self.row.position is not None else None) or self.result
        run, whole = self.run, self._whole_snapshot
        if self._viewer.can.plan:
            return Report(whole, result, self.data, conditions=run.conditions, mended=run.mended)
        return redaction.report(
            whole, self.snapshot, result, self._whole, run.row, run.conditions, mended=run.mended
        )

    def compare_without_small_teams(self) -> None:
        self._viewer.require("plan")
        runs.stop_comparisons(self._viewer.session, self.workspace.row)
        compare(self._viewer.session, self.run.row, self.row)

    def unlike(self, other: "OpenPlan") -> Unlike | None:
        """What keeps the two plans' net benefits from being compared, if anything does."""
        projects = {*self._whole.selected, *other._whole.selected}
        return unlike(self._whole_snapshot, other._whole_snapshot, projects)

    @cached_property
    def specialisation(self) -> Specialisation:
        whole = specialisation(self._whole_snapshot, self._whole)
        return whole if self._viewer.can.plan else redaction.specialisation(whole)

    @property
    def chosen(self) -> bool:
        choice = self.workspace.choice
        return choice is not None and choice.plan_id == self.id

    def choose(self, note: str = "") -> None:
        """To choose the chosen plan again changes only its note: who chose it, and when, stay as they are."""
        self._viewer.require("plan")
        workspace, choice = self.workspace, self.workspace.choice
        if not choice or choice.plan_id != self.id:
            plans.choose_plan(self._viewer.session, workspace.row, self.row, note)
            text = f"Chose a plan: {self.report.headline}"
            workspace.record(text, personal=False, details=note or None, plan_id=self.id)
        elif note != choice.note:
            plans.set_note(choice, note)
            workspace.record("Changed the note on the chosen plan", personal=False, details=note or None)
