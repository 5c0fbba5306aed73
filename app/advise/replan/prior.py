"""What a search takes over from earlier ones."""

from dataclasses import dataclass, field

from app.advise.pins import Pins
from app.model.checker import check
from app.model.plan import Plan
from app.model.workspace import Workspace


@dataclass(frozen=True)
class Prior:
    """Three earlier plans, with three different jobs, and the `pins` that steering has put on the data.

    `baseline` is a plan to stay near, even at a slight loss. It may break today's rules.
    `warm_start` is a plan that the user has been shown or promised, so the search never ends below it.
    `resume_point` is the best plan of an interrupted attempt. It only saves time, and binds nothing.
    """

    baseline: Plan | None = None
    warm_start: Plan | None = None
    resume_point: Plan | None = None
    pins: Pins = field(default_factory=dict)

    def head_start(self, workspace: Workspace) -> Plan | None:
        """The best of the plans that keep this workspace's rules. A baseline alone is no head start."""
        if self.warm_start is None and self.resume_point is None:
            return None
        plans = (fitted(workspace, plan) for plan in (self.resume_point, self.warm_start, self.baseline))
        return max(filter(None, plans), key=lambda plan: plan.measures.score, default=None)


def fitted(workspace: Workspace, plan: Plan | None) -> Plan | None:
    """The plan with its measures in this workspace, or None if it breaks a rule there."""
    if plan is None or not (verdict := check(workspace, plan)).ok:
        return None
    return plan.replace(measures=verdict.measures)


NO_PRIOR = Prior()
