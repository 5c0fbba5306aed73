"""Runs and their plans, as one viewer may see and change them."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from app.advise.questions.specialisation import Specialisation, specialisation
from app.advise.replan.changes import Unlike, unlike
from app.model.base import Record
from app.model.conditions import UNRECORDED, Conditions
from app.model.plan import Measures, Plan, Result
from app.model.workspace import Workspace
from app.report import Report
from app.runs.kinds import KINDS
from app.store import attempts, plan_names, plans, runs
from app.store.documents import Cache, digest_of
from app.store.errors import NotFoundError
from app.store.tables import PlanRow, RunRow
from app.web.access import redaction

if TYPE_CHECKING:
    from app.web.access.workspaces import OpenWorkspace

_REPORTS: Cache[Report] = Cache(8)  # a whole meeting may open the same plan at once
_CONDITIONS: Cache[Conditions] = Cache(256)


class OpenRun:
    def __init__(
        self, workspace: "OpenWorkspace", row: RunRow, found: Sequence[PlanRow] | None = None
    ) -> None:
        self.workspace, self.id = workspace, row.id
        self._viewer, self._session = workspace.viewer, workspace.viewer.session
        self._whole, self._found = row, found
        self.row = row if self._viewer.can.plan else redaction.run(row)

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
    def outdated(self) -> bool:
        return runs.is_outdated(self._session, self.workspace.row, self.row)

    @cached_property
    def start(self) -> "OpenPlan | None":
        """The plan that the run stays near, or was asked about, unless that has been deleted."""
        return self._open(self.row.start_plan_id)

    @cached_property
    def before(self) -> "OpenPlan | None":
        """The plan that the user came from: the `start`, or else the one that the search went on from."""
        return self.start or self._open(self.row.warm_start_id)

    @property
    def warm_start(self) -> PlanRow | None:
        """To hand on to another search."""
        self._viewer.require("plan")
        return self._session.get(PlanRow, id) if (id := self.row.warm_start_id) else None

    def _open(self, plan_id: str | None) -> "OpenPlan | None":
        with suppress(NotFoundError):
            return self._viewer.plan(plan_id or "")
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

    def finish_with(self, witness: PlanRow, *, proven: bool) -> None:
        """End a search that was only just queued, with a plan that an answer has already found for it."""
        self._viewer.require("plan")
        plan, attempt = plans.load_plan(self._session, witness), attempts.Attempt(self.id, self.row.attempt)
        result = Result(method="auto", plans=[plan])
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
        conditions = self.run.conditions
        if self._viewer.can.plan:
            return Report(self.snapshot, result, self.data, conditions=conditions)
        whole = self._whole_snapshot
        return redaction.report(whole, self.snapshot, result, self._whole, self.run.row, conditions)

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
