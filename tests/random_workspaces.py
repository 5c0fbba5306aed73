"""Small seeded workspaces that mix every field of the model. Some have no plan at all."""

import random

from app.model.parsing import parse_workspace
from app.solve.core.features import Feature
from tests.builders import workspace_data


def random_workspace(seed, *, without=(), dedicated=False, teams=False, projects=3, periods=5, people=3):
    """`without` holds features to leave out, such as `LEARNING`, or `set(Feature) - method.handles`.

    `teams` adds the rules on teams and pace to the workspace that the same seed gives without them.
    """
    draw = _Draw(seed, set(without), dedicated, periods)
    data = draw.workspace(projects, people)
    if teams:
        draw.add_teams_and_pace(data)
    return parse_workspace(data)


class _Draw:
    def __init__(self, seed, without, dedicated, periods):
        self.random = random.Random(seed)
        self.without, self.dedicated, self.periods = without, dedicated, periods
        self.skills = [] if Feature.SKILL_WORK in without else ["design", "web"]
        self.resources = ["lab"] if self.skills else ["lab", "cash"]
        self.tasks = []

    def uses(self, feature, chance, *, shared_only=False):
        allowed = feature not in self.without and not (shared_only and self.dedicated)
        return self.random.random() < chance and allowed

    def pick(self, *choices):
        return self.random.choice(choices)

    def series(self, *choices):
        varies = not self.dedicated and self.random.random() < 0.3
        return [self.pick(*choices) for _ in range(self.periods)] if varies else self.pick(*choices)

    def fields(self, *options, shared_only=False):
        """Each option is (feature, chance, field, value)."""
        return {
            field: value
            for feature, chance, field, value in options
            if self.uses(feature, chance, shared_only=shared_only)
        }

    def workspace(self, projects, people):
        rules = self.fields(
            (Feature.BUDGET, 0.25, "budget", self.pick(20, 40, 80)),
            (Feature.ONE_ROLE, 0.15, "one_role_per_project", True),
        ) | self.fields((Feature.EXTRA_WORK, 0.25, "extra_work", True), shared_only=True)
        factors = sorted((self.pick(0.5, 0.7, 0.9, 1) for _ in range(self.periods)), reverse=True)
        discount = self.pick(("discount_rate", 0.05), ("discount_factors", factors))
        names = [f"P{i}" for i in range(1, projects + 1)]
        group = {"id": "G", "projects": names[:3], "min": self.pick(0, 0, 1), "max": self.pick(1, 2)}
        return workspace_data(
            *(self.project(name, names[:i]) for i, name in enumerate(names)),
            periods=self.periods,
            calendar=self.fields((Feature.DISCOUNTING, 0.4, *discount)),
            rules=rules | {"staffing": "dedicated" if self.dedicated else "shared"},
            goal=self.fields((Feature.DURATION_GOAL, 0.25, "duration", self.pick(1, 5))),
            skills=[self.skill(name) for name in self.skills],
            people=[self.person(f"E{i}") for i in range(1, people + 1)] if self.skills else [],
            resources=[self.resource(name) for name in self.resources],
            **self.fields((Feature.GROUPS, 0.25, "groups", [group])),
        )

    def curve(self):
        fading = {"forgetting": self.series(0, 0.05, 0.1)}
        curves = [
            {"curve": "logistic", "a": 2, "b": 1, "rate": 0.6} | fading,
            {"curve": "linear", "low": 0, "high": 4, "rate": 0.5} | fading,
            {"curve": "exponential", "a": 0.6, "b": 0.9, "rate": 0.5} | fading,
        ]
        curve = {"curve": "power", "percentage": 0.85} if self.dedicated else self.pick(*curves)
        return self.fields((Feature[curve["curve"].upper()], 0.5, "learning", curve))

    def skill(self, name):
        skill = {"id": name, "weight": self.pick(0, 0, 10, 40)} | self.curve()
        skill |= self.fields((Feature.TARGET, 0.15, "target", self.pick(0.5, 1, 1.5)))
        if self.uses(Feature.OUTSOURCING, 0.5, shared_only=True):
            skill["external_rate"] = self.pick(3, 8, 12)
            skill |= self.fields(
                (Feature.EXTERNAL_CAPACITY, 0.4, "external_capacity", self.series(0.5, 1, 2)),
                (Feature.EXTERNAL_LOT, 0.3, "external_lot", self.pick(0.5, 1)),
            )
        return skill

    def person(self, name):
        held = self.random.sample(self.skills, self.pick(1, 2, 2))
        skills = {skill: self.pick(0.5, 0.6, 0.8, 1) for skill in held}
        if self.random.random() < 0.2:
            skills[held[0]] = {"efficiency": skills[held[0]]} | self.curve()
        person = {
            "id": name,
            "skills": skills,
            "capacity": self.series(0.5, 1, 1),
            "rate": self.series(0, 2, 5),
        }
        if self.uses(Feature.OVERTIME, 0.35, shared_only=True):
            person |= {"overtime": self.series(0.25, 0.5), "overtime_rate": self.pick(1, 7, 9)}
        return person | self.fields((Feature.CONTRACTOR, 0.15, "external", True))

    def resource(self, name):
        capacity = (Feature.RESOURCE_CAPACITY, 0.7, "capacity", self.series(1, 2, 3))
        return (
            {"id": name}
            | self.fields(capacity, shared_only=True)
            | self.fields(
                (Feature.RESOURCE_TOTAL, 0.4, "total", self.pick(3, 5, 8)),
                (Feature.RESOURCE_RATE, 0.5, "rate", self.series(1, 2)),
            )
        )

    def link(self, **predecessor):
        kinds = [
            kind for kind in ("FS", "FS", "SS", "FF", "SF") if Feature[f"{kind}_LINK"] not in self.without
        ]
        lags = self.fields(
            (Feature.MIN_LAG, 0.3, "min_lag", self.pick(-1, 0.5, 1)),
            (Feature.MAX_LAG, 0.25, "max_lag", self.pick(1, 2)),
        )
        return [predecessor | {"type": self.pick(*kinds)} | lags]

    def project(self, name, earlier):
        count = 2 if self.uses(Feature.SEVERAL_TASKS, 0.5) else 1
        project = {"id": name, "value": self.pick(10, 25, 40, 60)}
        project["tasks"] = [self.task(f"{name}.{i}", 0.7 if i > 1 else 0.1) for i in range(1, count + 1)]
        if not self.uses(Feature.SELECTION, 0.8):
            project["decision"] = self.pick("in", "in", "out")
        if earlier:
            project |= self.fields(
                (Feature.REQUIRES, 0.15, "requires", [self.pick(*earlier)]),
                (Feature.PROJECT_LINKS, 0.2, "after", self.link(project=self.pick(*earlier))),
            )
        return (
            project
            | self.fields(
                (Feature.PROJECT_BUDGET, 0.15, "budget", self.pick(8, 15, 30)),
                (Feature.INTERNAL_RATIO, 0.25, "min_internal_ratio", self.pick(0.5, 1, 2)),
            )
            | self.fields((Feature.MIN_TIME, 0.12, "min_time_per_period", 0.25), shared_only=True)
        )

    def task(self, name, link_chance):
        task = {"id": name} | self.work()
        task |= self.fields(
            (Feature.EARLIEST, 0.3, "earliest", 2),
            (Feature.LATEST_START, 0.1, "latest_start", self.pick(2, 3)),
            (Feature.DEADLINE, 0.3, "deadline", max(2, self.periods + self.pick(-2, -1, 1))),
        )
        if self.tasks:
            task |= self.fields((Feature.TASK_LINKS, link_chance, "after", self.link(task=self.tasks[-1])))
        self.tasks.append(name)
        return task

    def work(self):
        needs = self.random.sample([*self.skills, *self.resources], self.pick(1, 1, 2))
        if self.uses(Feature.FIXED_DURATION, 0.08):
            return {"duration": self.pick(0, 0, 1)}
        if self.uses(Feature.PROFILE, 0.4, shared_only=True) or Feature.FLEXIBLE_WORK in self.without:
            later = self.pick(0, 1)
            amounts = {need: [self.pick(0.5, 1), *[self.pick(0, 0.5, 1)] * later] for need in needs}
            work = {"profile": amounts}
        else:
            work = {"work": {need: self.pick(0.5, 1, 1.5, 2) for need in needs}}
            work |= self.fields((Feature.FIXED_DURATION, 0.15, "duration", 2), shared_only=True)
        work |= self.fields((Feature.MAX_PER_PERIOD, 0.2, "max_per_period", {needs[0]: 1}), shared_only=True)
        if needs[0] in self.skills:
            work |= self.fields(
                (Feature.EXPERT_WORK, 0.15, "expert_work", {needs[0]: 0.5}),
                (Feature.MAX_PEOPLE, 0.2, "max_people", self.pick(1, 2)),
            )
        return work

    def add_teams_and_pace(self, data):
        people = data["people"]
        data["goal"] |= self.fields((Feature.BOOKINGS_GOAL, 0.5, "bookings", self.pick(1, 3, 8)))
        data["rules"] |= self.fields(
            (Feature.MAX_PROJECTS, 0.35, "max_projects", self.pick(1, 1, 2)),
            (Feature.MIN_ALLOCATION, 0.35, "min_allocation", self.pick(0.3, 0.6, 1)),
            (Feature.RESERVE, 0.25, "reserve", self.pick(0.1, 0.25)),
            (Feature.UNEVENNESS, 0.3, "unevenness", self.pick(0, 0.5, 1)),
            shared_only=True,
        )
        for person in people:
            own = (Feature.MAX_PROJECTS, 0.12, "max_projects", self.pick(0, 1, 1, 2))
            person |= self.fields(own, shared_only=True)
        for project in data["projects"]:
            if people:
                project |= self.fields((Feature.EXCLUDED, 0.2, "excluded", [self.pick(*people)["id"]]))
            for task in project["tasks"]:
                task |= self.pace(task) | self.named(task, people)

    def pace(self, task):
        if "work" not in task:
            return {}
        own = (Feature.UNEVENNESS, 0.2, "unevenness", self.pick(0, 0.25, 0.5, 1.5))
        least = self.pick(1.5, 2) if "duration" in task else self.pick(1.5, 2, 3)
        return self.fields(own, shared_only=True) | self.fields(
            (Feature.MIN_DURATION, 0.25, "min_duration", least)
        )

    def named(self, task, people):
        skill = self.pick(*task.get("work", task.get("profile", [None])))
        holders = [person["id"] for person in people if skill in person["skills"]]
        if not holders:
            return {}
        team = self.random.sample(holders, min(len(holders), self.pick(1, 2)))
        return self.fields(
            (Feature.NAMED_PEOPLE, 0.2, "people", {skill: team}),
            (Feature.NAMED_WORK, 0.2, "named_work", {skill: {team[0]: self.pick(0.25, 0.5)}}),
            (Feature.MIN_EFFICIENCY, 0.2, "min_efficiency", {skill: self.pick(0.6, 0.8)}),
        )
