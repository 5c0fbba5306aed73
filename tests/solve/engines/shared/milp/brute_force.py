"""The best score by trying every portfolio and schedule, each staffed task by task with a plain program.

It shares no code with the model under test: the checker says which schedules are allowed.
"""

from collections import defaultdict
from itertools import combinations, product

import highspy

from app.model.base import in_period
from app.model.checker import check
from tests.builders import plan

_ON_SCHEDULES = {
    "decision",
    "requires",
    "groups",
    "earliest",
    "latest_start",
    "deadline",
    "min_lag",
    "max_lag",
    "min_duration",
}
_BIG = 20


def best_score(workspace):
    scores = []
    for candidate in _schedules(workspace):
        verdict = check(workspace, candidate)
        if not any(each.rule in {*_ON_SCHEDULES, "target"} for each in verdict.violations):
            cost = _Staffing(workspace, candidate).least_cost()
            scores += [] if cost is None else [verdict.measures.score - cost]
    return max(scores, default=None)


def _schedules(workspace):
    times = range(workspace.periods + 1)
    for size in range(len(workspace.projects) + 1):
        for projects in combinations(workspace.projects, size):
            tasks = {
                task.id: [(a, b) for a in times for b in times[a:] if task.length in (None, b - a)]
                for project in projects
                for task in project.tasks
            }
            for spans in product(*tasks.values()):
                yield plan([project.id for project in projects], dict(zip(tasks, spans, strict=True)))


class _Staffing:
    def __init__(self, workspace, schedule):
        self.workspace, self.schedule = workspace, schedule
        self.highs = highspy.Highs()
        self.highs.silent()
        self.highs.setOptionValue("threads", 1)
        self.nothing = 1 * self.highs.addVariable(ub=0)
        self.rows = [row for span in schedule.tasks for row in self._rows(span)]

    def _rows(self, span):
        workspace = self.workspace
        for need, period in product(
            workspace.task_by_id[span.task].needs, self._periods(span.start, span.end)
        ):
            place = {"task": span.task, "project": workspace.project_of[span.task].id, "need": need}
            for source, person, efficiency, rate in self._sources(need):
                time = self.highs.addVariable(ub=_BIG if self._may(span.task, need, person) else 0)
                outside = source == "external" or bool(person and workspace.person_by_id[person].external)
                figures = {
                    "time": 1 * time,
                    "work": efficiency * time,
                    "cost": in_period(rate, period) * time,
                }
                who = {
                    "source": source,
                    "person": person,
                    "outside": None if source == "resource" else outside,
                }
                yield place | who | figures | {"period": period}

    def _may(self, name, need, person):
        task = self.workspace.task_by_id[name]
        if need in task.people and person not in task.people[need]:
            return False
        return person is None or (
            person not in self.workspace.project_of[name].excluded
            and self.workspace.holdings[person, need].efficiency >= task.min_efficiency.get(need, 0)
        )

    def _sources(self, need):
        if need in self.workspace.resource_by_id:
            yield "resource", None, 1, self.workspace.resource_by_id[need].rate
        elif (rate := self.workspace.skill_by_id[need].external_rate) is not None:
            yield "external", None, 1, rate
        for person in self.workspace.people:
            if holding := self.workspace.holdings.get((person.id, need)):
                yield "regular", person.id, holding.efficiency, person.rate
                yield "overtime", person.id, holding.efficiency, person.overtime_pay

    @staticmethod
    def _periods(start, end):
        return range(int(start) + 1, int(end) + 1)

    def sum(self, figure, **match):
        return sum((row[figure] for row in self.rows if match.items() <= row.items()), self.nothing)

    def cap(self, most, figure, **match):
        if most is not None:
            self.highs.addConstr(self.sum(figure, **match) <= in_period(most, match.get("period", 1)))

    def used(self, **match):
        flag = self.highs.addBinary()
        self.highs.addConstr(self.sum("work", **match) <= _BIG * flag)
        return flag

    def least_cost(self):
        """With the price of the bookings."""
        self._supply()
        for name in self.schedule.selected:
            self._project(self.workspace.project_by_id[name])
        for span in self.schedule.tasks:
            self._task(self.workspace.task_by_id[span.task], span)
            self._pace(self.workspace.task_by_id[span.task], span)
        bookings = sum((self._bookings(person) for person in self.workspace.people), self.nothing)
        self.highs.minimize(self.sum("cost") + self.workspace.goal.bookings * bookings)
        solved = self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return self.highs.getObjectiveValue() if solved else None

    def _supply(self):
        self.cap(self.workspace.rules.budget, "cost")
        limits = defaultdict(set)
        for row in self.rows:
            limits[row["source"]].add((row["person"] or row["need"], row["period"]))
        for source, field in (("regular", "capacity"), ("overtime", "overtime")):
            for name, period in limits[source]:
                most = in_period(getattr(self.workspace.person_by_id[name], field), period)
                most *= 1 - self.workspace.rules.reserve
                self.cap(most, "time", person=name, source=source, period=period)
        for source, field in (("external", "external_capacity"), ("resource", "capacity")):
            for name, period in limits[source]:
                self.cap(
                    getattr(self.workspace.need_by_id[name], field),
                    "work",
                    need=name,
                    source=source,
                    period=period,
                )
        for resource in self.workspace.resources:
            self.cap(resource.total, "work", need=resource.id)

    def _project(self, project):
        add, workspace, own = self.highs.addConstr, self.workspace, {"project": project.id}
        self.cap(project.budget, "cost", **own)
        if ratio := project.min_internal_ratio:
            add(self.sum("work", outside=False, **own) >= ratio * self.sum("work", outside=True, **own))
        for period in self._periods(*self.schedule.hull(task.id for task in project.tasks)):
            if least := project.min_time_per_period:
                add(sum(self.sum("time", outside=o, period=period, **own) for o in (True, False)) >= least)
            for skill in workspace.skills:
                if lot := skill.external_lot:
                    bought = self.sum("work", need=skill.id, source="external", period=period, **own)
                    add(bought == lot * self.highs.addIntegral())
        for person in workspace.people if workspace.rules.one_role_per_project else ():
            add(sum(self.used(person=person.id, need=skill, **own) for skill in person.skills) <= 1)

    def _task(self, task, span):
        add, people, own = self.highs.addConstr, self.workspace.people, {"task": task.id}
        asked = [(amount, {"need": need}) for need, amount in task.work.items()]
        for need, profile in task.profile.items():
            asked += [(n, {"need": need, "period": t}) for t, n in enumerate(profile, int(span.start) + 1)]
        for amount, match in asked:
            add(self.sum("work", **match, **own) >= amount)
            self.cap(None if self.workspace.rules.extra_work else amount, "work", **match, **own)
        for (need, most), period in product(task.max_per_period.items(), self._periods(span.start, span.end)):
            self.cap(most, "work", need=need, period=period, **own)
        if task.max_people is not None:
            add(sum(self.used(person=person.id, **own) for person in people) <= task.max_people)
        for skill, amount in task.expert_work.items():
            experts = [self.highs.addBinary() for _ in people]
            add(sum(experts) >= 1)
            for person, expert in zip(people, experts, strict=True):
                add(self.sum("work", person=person.id, need=skill, **own) >= amount * expert)
        for skill, amounts in task.named_work.items():
            for person, amount in amounts.items():
                add(self.sum("work", person=person, need=skill, **own) >= amount)

    def _pace(self, task, span):
        share = self.workspace.rules.unevenness if task.unevenness is None else task.unevenness
        periods = self._periods(span.start, span.end)
        for need, period in product(task.work, periods) if share is not None else ():
            mean, own = self.highs.addVariable(), {"task": task.id, "need": need}
            self.highs.addConstr(len(periods) * mean == self.sum("work", **own))
            self.highs.addConstr(self.sum("work", period=period, **own) <= (1 + share) * mean)
            self.highs.addConstr(self.sum("work", period=period, **own) >= (1 - share) * mean)

    def _bookings(self, person):
        """States the rules on a person's lines, and gives the number of their projects."""
        add, rules, projects = self.highs.addConstr, self.workspace.rules, self.schedule.selected
        most = rules.max_projects if person.max_projects is None else person.max_projects
        periods, own = self._periods(0, self.workspace.periods), {"person": person.id}
        if most is not None or rules.min_allocation:
            line = {(p, t): self.used(project=p, period=t, **own) for p, t in product(projects, periods)}
            for period in periods if most is not None else ():
                add(sum((line[project, period] for project in projects), self.nothing) <= most)
            for project, (period, later) in product(projects, combinations(periods, 2)):
                least = (rules.min_allocation or 0) * in_period(person.capacity, period)
                both = line[project, period] + line[project, later] - 1
                add(self.sum("time", project=project, period=period, **own) >= least * both)
        priced = projects if self.workspace.goal.bookings else ()
        return sum((self.used(project=project, **own) for project in priced), self.nothing)
