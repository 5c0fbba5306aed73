"""A workspace's demand side as the decoder's tables, with nothing placed."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from app.model.workspace import Project, Task
from app.solve.arrays import Table, table
from app.solve.engines.greedy import tables
from app.solve.engines.greedy.tables import NONE, RESOURCE, Instance, Ledger, Style
from app.solve.engines.greedy.targets import targets_of_trainees
from app.solve.problem import Demand, Event, Gap, Problem, Sources
from app.solve.problem.bundles import Bundle

Fields = dict[str, Any]


def build_instance(problem: Problem, ledger: Ledger, *, small_teams: bool) -> Instance:
    """Build the demand tables. The caller must still fill `task_order`."""
    return _Builder(problem, ledger, small_teams).build()


def _append(name: str, rows: list[Any], more: Iterable[Any]) -> Fields:
    """Add to a table, and give the range of what was added."""
    first = len(rows)
    rows.extend(more)
    return {f"first_{name}": first, f"stop_{name}": len(rows)}


class _Builder:
    def __init__(self, problem: Problem, ledger: Ledger, small_teams: bool) -> None:
        self.small_teams, self.targets = small_teams, targets_of_trainees(problem)
        self.problem, self.workspace, self.ledger = problem, problem.workspace, ledger
        self.bundle_of = {
            member: i for i, each in enumerate(problem.selection.bundles) for member in each.members
        }
        self.needs = {name: self._need(index) for name, index in problem.supply.need_index.items()}
        self.groups_of = defaultdict(list)
        for index, group in enumerate(problem.selection.groups):
            for member in group.members:
                self.groups_of[member].append(index)
        self.gaps_of: dict[str, list[Gap]] = defaultdict(list)
        for task, gap in self._gaps():
            self.gaps_of[task].append(gap)
        self.linked = {task for task, _ in problem.timing.linked}
        self.admitted: list[bool] = []
        self.first_admitted: dict[Sources, int] = {}
        self.tasks: list[Fields] = []
        self.demands: list[Fields] = []
        self.named_work: list[Fields] = []
        self.gaps: list[Fields] = []
        self.profiles: list[float] = []
        self.lists: list[int] = []
        self.task_order: list[int] = []

    def build(self) -> Instance:
        problem, selection = self.problem, self.problem.selection
        projects = [self._project(index, project) for index, project in enumerate(problem.projects)]
        bundles = [self._bundle(bundle) for bundle in selection.bundles]
        groups = [{"most": min(group.most, len(group.members))} for group in selection.groups]
        return Instance(
            tasks=table(tables.TASK, self.tasks),
            demands=table(tables.DEMAND, self.demands),
            named_work=table(tables.NAMED_WORK, self.named_work),
            profiles=np.array(self.profiles, dtype=np.float64),
            gaps=table(tables.GAP, self.gaps),
            projects=table(tables.PROJECT, projects),
            bundles=table(tables.BUNDLE, bundles),
            lists=np.array(self.lists, dtype=np.int64),
            task_order=np.array(self.task_order, dtype=np.int64),
            groups=table(tables.GROUP, groups),
            admitted=np.array(self.admitted, dtype=bool),
            worth=problem.worth.value,
            periods=np.zeros(problem.periods + 1, tables.PERIOD),
            on_offer=np.zeros((max(map(len, problem.demands.values()), default=0), problem.periods)),
            rules=self._rules(),
        )

    def _rules(self) -> Table:
        rules, spending = self.workspace.rules, self.problem.spending
        steady = any(project.min_time_per_period for project in self.problem.projects)
        timed = steady or (spending.by_project < math.inf).any()
        goal, dearest = self.workspace.goal, self.ledger.sources["price"].max(initial=0)
        most_work = max((demand["amount"] for demand in self.demands), default=0)
        stakes = (
            goal.value * np.abs(self.problem.worth.value).max(initial=0) + goal.cost * dearest * most_work
        )
        fields = {
            "budget": spending.total,
            "top_price": 10 * (stakes + self.workspace.goal.bookings) or 1,
            "extra_work": rules.extra_work,
            "one_role": rules.one_role_per_project,
            "recheck_all": timed and len(self.ledger.learners) > 0,
        }
        return table(tables.RULES, [fields | {f"{name}_weight": n for name, n in self.workspace.goal}])

    def _need(self, index: int) -> Fields:
        first, last = np.searchsorted(self.ledger.sources["need"], [index, index + 1])
        sources = self.ledger.sources[first:last]
        rates = self.ledger.pools["rate"][sources["pool"]]
        return {
            "first_source": first,
            "stop_source": last,
            "target": self.targets[index],
            "lot": sources["lot"].max(initial=0),
            "staffed": RESOURCE not in sources["kind"],
            "reranked": (sources["learner"] != NONE).any() or np.ptp(rates, axis=1).any(),
        }

    def _project(self, index: int, project: Project) -> Fields:
        windows = self.problem.timing.windows
        end = max(windows[task.id].earliest_end for task in project.tasks)
        ratio = project.min_internal_ratio or 0
        needs = (need for task in project.tasks for need in task.needs.items())
        skilled = sum(amount for need, amount in needs if need in self.workspace.skill_by_id)
        return {
            "bundle": self.bundle_of[index],
            "budget": self.problem.spending.by_project[index],
            "ratio": ratio,
            "min_time": project.min_time_per_period or 0,
            "allowance": skilled / (1 + ratio) if ratio else math.inf,
            **_append("task", self.tasks, [self._task(index, task, end) for task in project.tasks]),
            **_append("group", self.lists, self.groups_of[index]),
        }

    def _task(self, project_index: int, task: Task, project_end: float) -> Fields:
        window, horizon = self.problem.timing.windows[task.id], self.problem.periods
        possible = not window.empty and not (task.length or 0) % 1
        in_turn = sorted(self.problem.demands[task.id], key=lambda demand: -demand.work)
        if self.small_teams:  # or the few who hold a rare skill would be used up on a common one
            in_turn.sort(key=lambda demand: (demand.sources.for_sale, len(demand.sources.holdings)))
        # A demand of zero matters only as a place for extra work, which a milestone cannot take.
        listed = self.workspace.rules.extra_work and task.length != 0
        asked = (each for each in in_turn if each.work or listed or each.expert_work or each.named_work)
        demands = [self._demand(each) for each in asked]
        return {
            "project": project_index,
            "length": NONE if task.length is None else min(task.length, horizon + 1),
            "least_length": min(self.problem.timing.least_length[task.id], horizon + 1),
            "max_people": NONE if task.max_people is None else task.max_people,
            "earliest_start": window.earliest_start if possible else 0,
            "latest_start": window.latest_start if possible else 0,
            "earliest_end": window.earliest_end if possible else horizon + 1,
            "latest_end": window.latest_end if possible else horizon,
            "tail": min(project_end - window.earliest_end, horizon) if possible else 0,
            "paced": any(demand["unevenness"] < math.inf for demand in demands),
            **_append("demand", self.demands, demands),
            **_append("gap", self.gaps, (self._gap(gap) for gap in self.gaps_of[task.id])),
        }

    def _demand(self, demand: Demand) -> Fields:
        need, profile = self.needs[demand.need], _append("amount", self.profiles, demand.profile or ())
        extra_work, named = self.workspace.rules.extra_work, demand.named_work
        amount, asked = demand.work, max(demand.expert_work, sum(named.values()))
        paced = demand.unevenness < math.inf
        if extra_work and paced:  # the pace is measured against all the work that is done
            amount = max(amount, asked)
        too_much = not extra_work and asked > amount + tables.NOISE
        people = ({"person": self.problem.supply.holder[each], "work": work} for each, work in named.items())
        if demand.sources not in self.first_admitted:
            self.first_admitted[demand.sources] = len(self.admitted)
            holdings = self.ledger.sources["holding"][need["first_source"] : need["stop_source"]]
            self.admitted += list(
                np.isin(holdings, [*demand.sources.holdings, *[NONE] * demand.sources.for_sale])
            )
        return need | {
            "amount": amount,
            "most": 0 if too_much else demand.most,
            "most_total": amount if paced or (named and not extra_work) else math.inf,
            "unevenness": demand.unevenness,
            "expert": demand.expert_work if demand.expert_work > max(named.values(), default=0) else 0,
            "profile": NONE if demand.profile is None else profile["first_amount"],
            "first_admitted": self.first_admitted[demand.sources],
            **_append("named", self.named_work, people),
        }

    def _gaps(self) -> Iterator[tuple[str, Gap]]:
        """Yield each time lag with the task that enforces it.

        Every task of a project enforces the lags on the project's start, and its last task the other lags.
        """
        for link in self.problem.timing.links:
            if not link.after.end and len(link.after.tasks) > 1:
                for task in link.after.tasks:
                    yield task, Gap(link.before, Event((task,), end=False), link.least)
            yield from ((link.after.tasks[-1], gap) for gap in link.gaps)

    def _gap(self, gap: Gap) -> Fields:
        earlier, later = ((*self.problem.task_range(event), event.end) for event in (gap.earlier, gap.later))
        return dict(zip(tables.GAP.names or (), (*earlier, *later, gap.lag), strict=True))

    def _bundle(self, bundle: Bundle) -> Fields:
        first = self.problem.first_task
        tasks = (task for member in bundle.members for task in range(first[member], first[member + 1]))
        return {
            "barred": self.problem.selection.barred[bundle.members[0]],
            **_append("task", self.task_order, tasks),
            **_append("member", self.lists, bundle.members),
            **_append("needed", self.lists, bundle.needed),
            **_append("style", self.lists, self._styles(bundle.members)),
        }

    def _styles(self, members: list[int]) -> list[Style]:
        """The styles to try for a bundle: the most suitable first, then fallbacks."""
        problem, workspace = self.problem, self.workspace
        projects = [problem.projects[member] for member in members]
        tasks = [task for project in projects for task in project.tasks]
        flexible = any(task.work for task in tasks)
        linked = any(task.id in self.linked for task in tasks)
        urgent = linked or workspace.goal.duration or problem.worth.dated[members].any()
        steady_progress = any(project.min_time_per_period for project in projects)
        teams = workspace.rules.one_role_per_project or any(task.max_people is not None for task in tasks)
        outsourcing_binds = any(project.min_internal_ratio for project in projects)
        budgeted = min(problem.spending.total, *problem.spending.by_project[members]) < math.inf
        suits = {
            Style.EVEN: flexible and steady_progress,
            Style.PROMPT: flexible and urgent,
            Style.STEADY: not (flexible and urgent) or teams or budgeted,
            Style.COMPACT: teams,
            Style.RUSHED: (flexible and (linked or steady_progress)) or outsourcing_binds,
        }
        if self.small_teams:
            suits = {
                Style.BALANCED: True,
                Style.SOONEST: linked,
                Style.FEWEST: teams,
                Style.EVEN: suits[Style.EVEN],
                Style.STEADY: budgeted,
                Style.RUSHED: steady_progress or outsourcing_binds,
            }
        return [style for style, suitable in suits.items() if suitable]
