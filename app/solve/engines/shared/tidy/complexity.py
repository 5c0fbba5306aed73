"""How hard a plan is to follow."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from statistics import fmean

from app.model.base import in_period
from app.model.plan import Plan
from app.model.workspace import Workspace

SLIVER = 0.1  # of a person's regular time in a period


@dataclass(frozen=True)
class Fragmentation:
    """How finely a plan splits people's time.

    `assignments` is per person and period with any work; `slivers` is the share of them below `SLIVER`.
    """

    assignments: float
    people_per_task: float
    slivers: float


def fragmentation(workspace: Workspace, plan: Plan) -> Fragmentation | None:
    """None for a plan without shared staff. Regular time and overtime on one piece of work count once."""
    times: dict[tuple[str, int, str, str], float] = defaultdict(float)
    for row in plan.assignments:
        if row.person and row.period:
            times[row.person, row.period, row.task, row.need] += row.time
    if not times:
        return None
    teams = Counter(task for _, task in {(person, task) for person, _, task, _ in times})
    return Fragmentation(
        assignments=len(times) / len({key[:2] for key in times}),
        people_per_task=fmean(teams.values()),
        slivers=fmean(
            time < SLIVER * in_period(workspace.person_by_id[person].capacity, period)
            for (person, period, _, _), time in times.items()
        ),
    )
