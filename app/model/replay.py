"""A plan replayed on the true learning curves."""

from collections import defaultdict
from dataclasses import dataclass

from app.model.learning import Holding, ScoreCurve
from app.model.plan import Assignment, Plan
from app.model.workspace import Workspace


@dataclass(frozen=True)
class Practice:
    """What a plan does to one person's competence in one skill.

    `history` holds (time, efficiency) pairs from time 0 to the end of the horizon. `paces` holds each row of
    the plan with the work that one unit of its time really yields.
    """

    holding: Holding
    history: list[tuple[float, float]]
    paces: list[tuple[Assignment, float]]

    @property
    def final(self) -> float:
        return self.history[-1][1]

    @property
    def gain(self) -> float:
        return self.final - self.holding.efficiency


def replay(workspace: Workspace, plan: Plan) -> dict[tuple[str, str], Practice]:
    """The practice of every competence, idle ones too, by person id and skill id."""
    rows: dict[tuple[str, str], list[Assignment]] = defaultdict(list)
    for row in plan.assignments:
        if row.person is not None:
            rows[row.person, row.need].append(row)
    return {key: _practice(holding, rows[key], workspace) for key, holding in workspace.holdings.items()}


def _practice(holding: Holding, rows: list[Assignment], workspace: Workspace) -> Practice:
    if holding.curve is None:
        history = [(0.0, holding.efficiency), (workspace.periods, holding.efficiency)]
        return Practice(holding, history, [(row, holding.efficiency) for row in rows])
    follow = _by_period if isinstance(holding.curve, ScoreCurve) else _by_package
    return follow(holding, rows, workspace.periods)


def _by_period(holding: Holding, rows: list[Assignment], periods: int) -> Practice:
    rows_in: dict[int | None, list[Assignment]] = defaultdict(list)
    for row in rows:
        rows_in[row.period].append(row)
    score, history, paces = holding.score, [(0.0, holding.efficiency)], []
    for period in range(1, periods + 1):
        busy = rows_in.get(period, ())
        work = sum(row.work for row in busy) if busy else 0.0
        time, score = holding.practise(score, period, work)
        if busy:
            paces += [(row, work / time if time else 0.0) for row in busy]
        history.append((period, holding.efficiency_at(score)))
    return Practice(holding, history, paces)


def _by_package(holding: Holding, rows: list[Assignment], periods: int) -> Practice:
    practised, history, paces = 0.0, [(0.0, holding.efficiency)], []
    for row in sorted(rows, key=lambda row: row.interval):
        start, end = row.interval
        before = holding.efficiency_after(practised)
        practised += end - start
        paces.append((row, before))
        history += [(start, before), (end, holding.efficiency_after(practised))]
    return Practice(holding, [*history, (periods, history[-1][1])], paces)
