"""Carrying out an edit, and undoing one, for the pages and the API alike."""

from app.advise.pins import pins_in
from app.advise.replan.edits.actions import AddLock, Edit, LiftLock
from app.advise.replan.edits.draft import Draft
from app.advise.replan.locks import Lock, lifted
from app.advise.replan.prior import fitted
from app.advise.replan.steering import amended
from app.advise.time_budget import editing_seconds
from app.advise.variants import with_decisions
from app.model.conditions import Conditions
from app.model.errors import InputError
from app.model.workspace import Decision, Workspace
from app.web.access import OpenPlan, OpenRun
from app.web.access.locks import OpenLocks
from app.web.runs.steering import plan_again, steer


def draft_of(plan: OpenPlan) -> Draft:
    return Draft(plan.data, plan.snapshot, plan.run.original, plan.run.locks)


def carry_out(plan: OpenPlan, edit: Edit) -> OpenRun:
    """The search that mends the rest. A lock, or its lifting, needs none: that run has already ended."""
    if isinstance(edit, AddLock):
        return _lock(plan, edit)
    if isinstance(edit, LiftLock):
        return _lift(plan, Lock(edit.project, edit.aspect))
    return steer(plan, edit.overrides(draft_of(plan)), time_limit=editing_seconds(plan.snapshot))


def _lock(plan: OpenPlan, edit: AddLock) -> OpenRun:
    lock, held = Lock(edit.project, edit.aspect), edit.overrides(draft_of(plan))
    OpenLocks(plan.workspace).add(held, plan.snapshot)
    if lock in plan.run.locks:
        return plan.run
    pins = pins_in(plan.snapshot, plan.run.original)
    run = plan_again(plan, lambda data: amended(data, pins, held), f"with {lock.label(plan.snapshot)} locked")
    run.note_locks([*plan.run.locks, lock])
    if fitted(run.snapshot, plan.data):
        # A lock only rules plans out, so what was proven about this one still holds.
        run.finish_with(plan.row, proven=plan.result.status == "optimal", bound=plan.result.bound)
    return run


def _lift(plan: OpenPlan, lock: Lock) -> OpenRun:
    own, project = plan.run.original, draft_of(plan).project(lock.project).id

    def release(data: Workspace) -> Workspace:
        data = lifted(data, own, lock)
        conditions = Conditions.of(own, data)
        is_held = project in conditions.edited or project in conditions.pinned
        return data if is_held else with_decisions(data, {project: _decision_before_edits(plan, project)})

    OpenLocks(plan.workspace).lift([lock])
    if lock not in plan.run.locks and lifted(plan.snapshot, own, lock) == plan.snapshot:
        return plan.run
    run = plan_again(plan, release, f"with {lock.label(plan.snapshot)} released")
    run.note_locks(each for each in plan.run.locks if each != lock)
    if fitted(run.snapshot, plan.data):
        run.finish_with(plan.row, proven=False)
    return run


def _decision_before_edits(plan: OpenPlan, project: str) -> Decision:
    """An edit makes its project one that must be done, as steering may have done before."""
    run = plan.run
    while project in run.conditions.edited and (earlier := run.step_back):
        run = earlier.run
    data = run.original if project in run.conditions.edited else run.snapshot
    return "open" if data.project_by_id[project].decision == "open" else "in"


def undo(plan: OpenPlan) -> OpenPlan:
    """Give the workspace the locks that it had before this plan was made, and return the plan before it."""
    if (start := plan.run.step_back) is None:
        raise InputError("There is nothing to undo: the plan before this one is deleted, or there was none.")
    locks = OpenLocks(plan.workspace)
    locks.lift([lock for lock in plan.run.locks if lock not in start.run.locks])
    for lock in start.run.locks:
        if lock not in plan.run.locks and lock not in locks.each:
            again = AddLock(project=lock.project, aspect=lock.aspect)
            locks.add(again.overrides(draft_of(start)), start.snapshot)
    return start
