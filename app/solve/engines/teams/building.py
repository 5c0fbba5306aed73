"""A problem as the tables of the search for teams, with nothing selected."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from graphlib import TopologicalSorter
from typing import Any

import numpy as np

from app.model.plan import Measure
from app.solve.arrays import Floats, Ints, Table, boundaries, columns, table
from app.solve.backends.jit.learning import learners_of
from app.solve.core.shadow_prices import shadow_prices
from app.solve.engines.teams import state as layout
from app.solve.engines.teams.state import NONE, State
from app.solve.engines.teams.tuning import Tuning
from app.solve.problem import Demand, Problem, Sources


class Builder:
    """`demands` lists those that have work, task by task and the costliest first, each with its task."""

    def __init__(self, problem: Problem, limits: Mapping[Measure, float], tuning: Tuning) -> None:
        self.problem, self._limits, self.tuning = problem, limits, tuning
        index = problem.supply.need_index
        every = [
            (task, d)
            for task, each in enumerate(problem.demands.values())
            for d in each
            if d.work or d.expert_work or d.named_work
        ]
        task, need, work = np.array([(t, index[d.need], d.work) for t, d in every], float).reshape(-1, 3).T
        task, need = task.astype(np.int64), need.astype(np.int64)
        self._prices = shadow_prices(problem, problem.owner[task], need, work, tuning.usable)
        load = work * self._prices.work[need]
        order = np.lexsort((-load, task))
        self.demands = [every[i] for i in order]
        self._task, self._need, self._work, self._load = task[order], need[order], work[order], load[order]
        self._owner = problem.owner[self._task]
        self._indices: list[int] = []
        self.typical_worth = self._typical_worth()

    def state(self, rows_needed: Ints) -> State:
        """`rows_needed` is by project: the rows of the plans that are to be taken up."""
        problem, supply = self.problem, self.problem.supply
        self._indices = []
        demands, named, profiles = self._demands()
        tasks, gaps = self._tasks(demands)
        limits, shares, first_share = self._spend_limits()
        projects = self._projects(tasks, demands, rows_needed, first_share)
        needs, groups = self._needs(), self._groups()
        learners, practice = learners_of(problem)
        lines = np.zeros(supply.capacity.shape, layout.LINE)
        lines["least"] = supply.least_line
        spans = np.zeros((layout.COPIES, len(tasks)), layout.SPAN)
        spans["start"] = NONE
        first_holding = boundaries(supply.holder, len(lines))
        longest = max(len(tasks), len(supply.holder)) + 2 * len(demands) + 2 * len(projects) + 64
        return State(
            projects=projects,
            tasks=tasks,
            demands=demands,
            named=named,
            gaps=gaps,
            holdings=self._holdings(),
            needs=needs,
            groups=groups,
            limits=limits,
            shares=shares,
            indices=np.array(self._indices, dtype=np.int64),
            task_order=self._task_order(),
            profiles=profiles,
            worth=problem.worth.value,
            people=columns(
                layout.PERSON,
                len(lines),
                first_holding=first_holding[:-1],
                stop_holding=first_holding[1:],
                most_projects=supply.most_projects,
                overtime=supply.overtime.any(axis=1),
            ),
            lines=lines,
            projects_of=np.full((*lines.shape, 6), NONE),
            pools=self._pools(),
            unit_time=np.repeat(1 / np.maximum(supply.efficiency, 1e-6)[:, None], problem.periods, axis=1),
            learners=learners,
            practice=practice,
            periods=np.zeros(problem.periods + 1, layout.PERIOD),
            rows=np.zeros((layout.COPIES, projects["stop_row"].max(initial=0)), layout.ROW),
            spans=spans,
            statuses=np.zeros((layout.COPIES, len(projects)), layout.STATUS),
            lists=np.zeros((layout.CANDIDATES + 1, longest), dtype=np.int64),
            totals=self._totals(groups, learners),
            tuning=self.tuning,
        )

    def _listed(self, name: str, items: Iterable[int]) -> dict[str, int]:
        first = len(self._indices)
        self._indices += items
        return {f"first_{name}": first, f"stop_{name}": len(self._indices)}

    def _typical_worth(self) -> float:
        """About what a project adds to the score, or costs."""
        possible, goal = ~self.problem.selection.barred, self.problem.workspace.goal
        loads = np.bincount(self._owner, self._load, len(possible))
        sizes = np.maximum(np.abs(self._prices.gains), loads * (goal.cost > 0))[possible]
        return (float(sizes.mean() if len(sizes) else 0) + goal.duration + goal.bookings) or 1.0

    def _demands(self) -> tuple[Table, Table, Floats]:
        supply, skills = self.problem.supply, self.problem.workspace.skill_by_id
        pace = supply.efficiency * supply.capacity.mean(axis=1)[supply.holder]
        shared: dict[Sources, dict[str, Any]] = {}
        named: list[tuple[int, float]] = []
        profiles: list[float] = []

        def row(number: int, demand: Demand) -> dict[str, Any]:
            if (sources := demand.sources) not in shared:
                usual = float(pace[list(sources.holdings)].mean()) if sources.holdings else 0
                shared[sources] = self._listed("holding", sources.holdings) | {
                    "usual_pace": usual or math.inf,
                    "for_sale": sources.for_sale,
                }
            places = {"first_named": len(named), "profile": NONE if demand.profile is None else len(profiles)}
            admitted = set(sources.holdings) if demand.named_work else set()
            named.extend(demand.named_work.items())
            profiles.extend(demand.profile or ())
            return (
                shared[sources]
                | places
                | {
                    "task": self._task[number],
                    "need": self._need[number],
                    "stop_named": len(named),
                    "work": demand.work,
                    # A named person who may not do the work makes the demand impossible, which -1 ensures.
                    "most": demand.most if admitted >= demand.named_work.keys() else -1,
                    "unevenness": demand.unevenness,
                    "expert_work": demand.expert_work,
                    "load": self._load[number] + 1e-3 * self.typical_worth,
                    "skilled": demand.need in skills,
                }
            )

        demands = table(layout.DEMAND, (row(number, each) for number, (_, each) in enumerate(self.demands)))
        return demands, np.array(named, layout.NAMED), np.array(profiles, dtype=float)

    def _tasks(self, demands: Table) -> tuple[Table, Table]:
        problem, timing, count = self.problem, self.problem.timing, len(self.problem.tasks)
        gaps = sorted(self._gaps())
        first_gap, first_demand = boundaries([gap[0] for gap in gaps], count), boundaries(self._task, count)
        usual, paced = np.zeros(count), np.zeros(count, dtype=bool)
        np.maximum.at(usual, self._task, demands["work"] / demands["usual_pace"])
        paced[self._task[np.isfinite(demands["unevenness"])]] = True
        steady = np.array([bool(project.min_time_per_period) for project in problem.projects], dtype=bool)
        windows = np.array(
            [
                (w.earliest_start, w.latest_start, w.earliest_end, w.latest_end)
                for w in timing.windows.values()
            ]
        ).reshape(-1, 4)
        windows = windows.clip(-1, problem.periods + 1)
        length = np.array([NONE if task.length is None else task.length for task in problem.tasks])
        tasks = columns(
            layout.TASK,
            count,
            project=problem.owner,
            first_demand=first_demand[:-1],
            stop_demand=first_demand[1:],
            first_gap=first_gap[:-1],
            stop_gap=first_gap[1:],
            length=length.clip(NONE, problem.periods + 1),
            least_length=np.minimum(list(timing.least_length.values()), problem.periods + 1),
            max_people=[NONE if task.max_people is None else task.max_people for task in problem.tasks],
            earliest_start=windows[:, 0],
            latest_start=windows[:, 1],
            earliest_end=windows[:, 2],
            latest_end=windows[:, 3],
            usual_length=usual.clip(0, problem.periods),
            free_pace=(length == NONE) & ~paced & ~steady[problem.owner],
        )
        return tasks, np.array([gap[1:] for gap in gaps], layout.GAP)

    def _gaps(self) -> Iterator[tuple[int, ...]]:
        """Each gap twice: as its later task sees it, and as its earlier one does."""
        timing, index, reach = self.problem.timing, self.problem.task_index, self.problem.periods + 1
        for gap in (gap for link in timing.links for gap in link.gaps):
            for earlier, later, lag in timing.between_tasks(gap):
                first, second = (index[earlier.tasks[0]], earlier.end), (index[later.tasks[0]], later.end)
                yield *second, *first, 1, round(min(max(lag, -reach), reach))
                yield *first, *second, -1, round(min(max(lag, -reach), reach))

    def _task_order(self) -> Ints:
        forward = TopologicalSorter(self.problem.timing.predecessors).static_order()
        tasks = np.array([self.problem.task_index[name] for name in forward], dtype=np.int64)
        return tasks[np.argsort(self.problem.owner[tasks], kind="stable")]

    def _projects(self, tasks: Table, demands: Table, rows_needed: Ints, first_share: Ints) -> Table:
        problem, selection, count = self.problem, self.problem.selection, len(self.problem.projects)
        first_demand, load = boundaries(self._owner, count), np.bincount(self._owner, demands["load"], count)
        skilled = np.bincount(self._owner, self._work * demands["skilled"], count)
        window = np.where(
            tasks["length"] == NONE, tasks["latest_end"] - tasks["earliest_start"], tasks["length"]
        )
        # Rows to reserve: a generous estimate, capped by the most that there could be.
        room = (
            (1 + demands["skilled"]) * window[self._task].clip(0)
            + 4 * demands["work"] / demands["usual_pace"]
            + 4
        )
        most = (2 * (demands["stop_holding"] - demands["first_holding"]) + 2) * (
            window[self._task].clip(0) + 1
        )
        rows = np.bincount(self._owner, np.minimum(room, most), count) * ~selection.barred + rows_needed
        first_row = np.append(0, np.ceil(rows).cumsum())
        dependents, groups = defaultdict(list), defaultdict(list)
        for project, needed in selection.requirements.tolist():
            dependents[needed].append(project)
        for number, group in enumerate(selection.groups):
            for member in group.members:
                groups[member].append(number)
        least_lines, timed = (
            problem.supply.least_line.any(),
            problem.workspace.goal.duration or "duration" in self._limits,
        )

        def row(number: int) -> dict[str, Any]:
            project, budget = problem.projects[number], problem.spending.by_project[number]
            ratio, min_time = project.min_internal_ratio or 0, project.min_time_per_period or 0
            ranges = {
                "task": problem.first_task,
                "demand": first_demand,
                "row": first_row,
                "share": first_share,
            }
            return {
                **{f"first_{name}": first[number] for name, first in ranges.items()},
                **{f"stop_{name}": first[number + 1] for name, first in ranges.items()},
                **self._listed("needed", selection.prerequisites[number]),
                **self._listed("dependent", dependents[number]),
                **self._listed("group", groups[number]),
                "budget": budget,
                "ratio": ratio,
                "min_time": min_time,
                "allowance": skilled[number] / (1 + ratio),
                "worth_per_load": self._prices.gains[number] / max(load[number], 1e-9),
                "load": load[number],
                "committed": selection.committed[number],
                "barred": selection.barred[number],
                "dated": timed or problem.worth.dated[number],
                "has_own_rules": bool(least_lines or ratio or min_time or budget < math.inf),
            }

        return table(layout.PROJECT, map(row, range(count)))

    def _holdings(self) -> Table:
        supply, learns = self.problem.supply, self.problem.curves.learns
        return columns(
            layout.HOLDING,
            len(learns),
            person=supply.holder,
            need=supply.held_skill,
            learner=np.where(learns, learns.cumsum() - 1, NONE),
            usual_work=np.maximum(supply.capacity.mean(axis=1)[supply.holder] * supply.efficiency, 1e-6),
            contracted=supply.contracted,
            stale=learns,
        )

    def _needs(self) -> Table:
        supply, workspace = self.problem.supply, self.problem.workspace
        count, no_figure = len(supply.need_index), [0.0] * len(workspace.resources)
        competitors = np.argsort(self._need, kind="stable")
        first = (
            boundaries(self._need[competitors], count)
            + self._listed("competitor", competitors.tolist())["first_competitor"]
        )
        final = supply.efficiency.copy()
        final[self.problem.curves.learns] = learners_of(self.problem)[0]["final"]
        return columns(
            layout.NEED,
            count,
            first_competitor=first[:-1],
            stop_competitor=first[1:],
            price=self._prices.work,
            lot=[skill.external_lot or 0 for skill in workspace.skills] + no_figure,
            total_left=supply.bought_total,
            target=[skill.target or 0 for skill in workspace.skills] + no_figure,
            level=np.bincount(supply.held_skill, final * ~supply.contracted, count),
        )

    def _groups(self) -> Table:
        groups = self.problem.selection.groups
        return table(
            layout.GROUP,
            (self._listed("member", g.members) | {"least": g.least, "most": g.most} for g in groups),
        )

    def _spend_limits(self) -> tuple[Table, Table, Ints]:
        """The limits, each project's weights in them, and where each project's weights begin.

        There is at most one, on the total. The loops take any weighted sum over a range of periods.
        """
        problem, count = self.problem, len(self.problem.projects)
        most = min(problem.spending.total, self._limits.get("cost", math.inf))
        every = [(np.ones(count), 0, problem.periods, most)] if most < math.inf else []
        weights = np.array([each[0] for each in every]).reshape(len(every), count)
        project, limit = np.nonzero(weights.T)
        rows = (
            {
                "first_period": first,
                "stop_period": stop,
                "most": most,
                "hard": (own >= 0).all(),
                "scale": max(abs(most), 1) / 10,
            }
            for own, first, stop, most in every
        )
        shares = columns(layout.SHARE, len(limit), limit=limit, weight=weights[limit, project])
        return table(layout.LIMIT, rows), shares, boundaries(project, count)

    def _pools(self) -> Table:
        supply, weight, staff = (
            self.problem.supply,
            self.problem.workspace.goal.cost,
            2 * len(self.problem.supply.capacity),
        )
        pools = np.zeros((staff + len(supply.need_index), self.problem.periods), layout.POOL)
        scarcity = self.tuning.shadow * self._prices.time[:, None]
        for rows, capacity, rate in (
            (slice(0, staff, 2), supply.capacity, supply.rate),
            (slice(1, staff, 2), supply.overtime, supply.overtime_rate),
            (slice(staff, None), supply.bought_capacity, supply.bought_rate),
        ):
            pools["capacity"][rows], pools["rate"][rows] = capacity, rate
        pools["free"], pools["price"] = pools["capacity"], weight * pools["rate"]
        regular, overtime, bought = (
            pools["price"][0:staff:2],
            pools["price"][1:staff:2],
            pools["price"][staff:],
        )
        regular += scarcity
        np.maximum(overtime, regular, out=overtime)
        np.maximum(bought, self.tuning.shadow * self._prices.work[:, None], out=bought)
        return pools

    def _totals(self, groups: Table, learners: Table) -> Table:
        problem, goal, limits, tuning = self.problem, self.problem.workspace.goal, self._limits, self.tuning
        booking_price = max(goal.bookings, tuning.least_booking_price * self.typical_worth)
        totals = {
            "focus": NONE,
            "missing": problem.selection.committed.sum(),
            "group_breach": groups["least"].sum(),
            "growth": learners["weight"]
            @ (learners["final"] - problem.supply.efficiency[problem.curves.learns]),
            "best": -math.inf,
            "value_weight": goal.value,
            "cost_weight": goal.cost,
            "growth_weight": goal.growth,
            "duration_weight": goal.duration,
            "booking_weight": goal.bookings or tuning.tie_break * self.typical_worth,
            "tie_break": 0 if goal.bookings else tuning.tie_break * self.typical_worth,
            "lateness": 0.1 * tuning.tie_break * self.typical_worth,
            "least_value": limits.get("value", -math.inf),
            "least_growth": limits.get("growth", -math.inf),
            "most_duration": limits.get("duration", math.inf),
            "most_bookings": limits.get("bookings", math.inf),
            "typical_worth": self.typical_worth,
            "penalty": 3 * self.typical_worth,
            "booking_price": booking_price,
            "one_role": problem.workspace.rules.one_role_per_project,
            "least_lines": problem.supply.least_line.any(),
            "learning": len(learners) > 0,
            "targets": any(skill.target for skill in problem.workspace.skills),
            "later_pays": problem.worth.later_pays,
        }
        return table(layout.TOTALS, [totals])
