"""Rules on when work is done."""

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

from app.advise.pins import FixedDates, Pins, unpinned
from app.advise.rules.base import CandidateMend, Rule, Situation, TaskRule, clauses, project_names
from app.advise.variants import with_projects
from app.model import wording
from app.model.hand_edits.dates import clause
from app.model.measures import project_span
from app.model.tolerance import at_most
from app.model.workspace import Project, Workspace


class _Date(TaskRule):
    def ways(self, workspace: Workspace, subjects: list[str]) -> list[list[str]]:
        """A project's date is often repeated on its tasks, so they move together. The latest comes first."""
        dated = set(self.subjects(workspace))
        latest_first = sorted(subjects, key=lambda task: -getattr(workspace.task_by_id[task], self.name))
        projects = dict.fromkeys(workspace.project_of[task].id for task in latest_first)
        return [[t.id for t in workspace.project_by_id[each].tasks if t.id in dated] for each in projects]


class Deadline(_Date):
    def subjects(self, workspace: Workspace) -> Iterable[str]:
        tasks = workspace.task_by_id.values()
        return (task.id for task in tasks if workspace.deadline(task) < workspace.periods)

    def mends(self, situation: Situation, subjects: list[str]) -> Iterator[CandidateMend]:
        """End the projects as soon as can be, and move their deadlines there."""
        workspace = situation.workspace
        cut_short = {workspace.project_of[task].id for task in subjects}
        variant = with_projects(
            self.waive(workspace, subjects), lambda p: p.replace(value=int(p.id in cut_short))
        )
        falling = [1 - period / workspace.periods for period in range(workspace.periods)]
        calendar = workspace.calendar.replace(discount_rate=None, discount_factors=falling)
        plan = situation.best(variant.replace(calendar=calendar), "value")
        late = [
            task
            for task in subjects
            if (span := plan.span_of.get(task))
            and not at_most(span.end, workspace.deadline(workspace.task_by_id[task]))
        ]
        if not late:
            return
        projects = {workspace.project_of[task].id: workspace.project_of[task] for task in late}
        ends = {
            id: max(math.ceil(project_span(plan, project)[1] - 1e-6), 1) for id, project in projects.items()
        }
        moves = (
            f"of {projects[id].label} to {wording.day(workspace.calendar.last_day(end))}"
            for id, end in ends.items()
        )
        yield CandidateMend(f"move the deadline {wording.listing(moves)}", {"deadlines": ends}, plan)
        # That override moves only a project's last deadline, which need not be the one in the way.
        last = wording.day(workspace.calendar.last_day(plan.hull(late)[1]))
        text = f"{self.waiver(workspace, late)}, which can be done by {last}"
        yield CandidateMend(text, {"waivers": {self.name: late}}, plan)


@dataclass(eq=False)
class Pinned(Rule):
    """The dates that steering or a scenario has fixed. It is not in `RULES`, as each search has its own."""

    pins: Pins
    role = "timing"
    in_general = "some dates are pinned"

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        return (project for project in self.pins if project in workspace.project_by_id)

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        return unpinned(workspace, self.pins, subjects)

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        def words(project: Project) -> str:
            if isinstance(pin := self.pins[project.id], FixedDates):
                return clause(workspace, project, pin.periods)
            return f"{project.label} is pinned to start in {wording.period(workspace.calendar, pin.period)}"

        return clauses(words(workspace.project_by_id[each]) for each in subjects)

    def mends(self, situation: Situation, subjects: list[str]) -> Iterator[CandidateMend]:
        """The nearest start that fits, or else none in particular."""
        workspace, names = situation.workspace, project_names(situation.workspace, subjects)
        if len(subjects) == 1 and subjects[0] in situation.plan.selected:
            project, pin = workspace.project_by_id[subjects[0]], self.pins[subjects[0]]
            pinned = pin.period
            if isinstance(pin, FixedDates) and len(pin.periods) == len(project.tasks):
                text = (
                    f"start {names} in {wording.period(workspace.calendar, pinned)}, and leave its end open"
                )
                yield CandidateMend(text, {"starts": {project.id: pinned}})
            fitting = math.floor(project_span(situation.plan, project)[0]) + 1
            for distance in range(1, abs(fitting - pinned) + 1):
                for period in (
                    p for p in (pinned - distance, pinned + distance) if 1 <= p <= workspace.periods
                ):
                    text = f"start {names} in {wording.period(workspace.calendar, period)} instead"
                    yield CandidateMend(text, {"starts": {project.id: period}})
        # Any new decision on a project lifts its pin.
        decisions = {each: workspace.project_by_id[each].decision for each in subjects}
        yield CandidateMend(f"lift the pin of {names}", {"decisions": decisions})


DEADLINE = Deadline(
    "deadline",
    lambda workspace, task: f"must end by {wording.day(workspace.calendar.last_day(task.deadline or 0))}",
    "lift the deadline of {}",
    "timing",
    "there are deadlines",
)
MIN_DURATION = TaskRule(
    "min_duration",
    lambda workspace, task: (
        f"must last at least {wording.count(task.min_duration or 0, workspace.calendar.period)}"
    ),
    "let {} take less time",
    "timing",
    "some tasks have a least duration",
)
RULES = (
    DEADLINE,
    _Date(
        "earliest",
        lambda workspace, task: f"cannot start before {wording.period(workspace.calendar, task.earliest)}",
        "let {} start earlier",
        "timing",
        "some tasks cannot start at once",
    ),
    _Date(
        "latest_start",
        lambda workspace, task: (
            f"must start by {wording.day(workspace.calendar.begins(task.latest_start or 1))}"
        ),
        "let {} start later",
        "timing",
        "some tasks must start by a set date",
    ),
    MIN_DURATION,
)
