"""The personal part of a report: everything that names a person, and nothing else does."""

from dataclasses import dataclass
from functools import cached_property

from app.model.errors import InputError
from app.model.grouping import grouped
from app.model.plan import Assignment
from app.model.workspace import Person, Project, Resource, Skill
from app.report.bookings import Booking, RowGroup, bookings
from app.report.growth import NOTICEABLE, PersonGrowth, of_people
from app.report.portfolio import full_label, task_label
from app.report.totals import Ledger, PerPeriod
from app.report.workload import Workload


@dataclass(frozen=True)
class Load:
    """A person's time in each period. `time` includes `overtime`; `capacity` does not."""

    person: Person
    time: PerPeriod
    overtime: PerPeriod
    capacity: PerPeriod
    reserve: float  # the share of capacity that no plan may book


class Job(RowGroup):
    """Rows of the plan that share a task, a need and a person, or that no person does."""

    def __init__(self, ledger: Ledger, rows: list[Assignment]) -> None:
        super().__init__(ledger, rows)
        workspace, first = ledger.workspace, rows[0]
        self.project: Project = workspace.project_of[first.task]
        self.task = workspace.task_by_id[first.task]
        self.label = task_label(self.project, self.task)
        self.need: Skill | Resource = workspace.need_by_id[first.need]
        self.person = None if first.person is None else workspace.person_by_id[first.person]
        self.work = sum(row.work for row in rows)

    @property
    def title(self) -> str:
        return full_label(self.project, self.task)

    @property
    def cost(self) -> float:
        return self._ledger.cost(self.rows)


class Staff:
    def __init__(self, ledger: Ledger, people: list[Person]) -> None:
        self._ledger, self.people = ledger, people

    @cached_property
    def teams(self) -> dict[str, list[Person]]:
        """The people of each department."""
        found = grouped(self.people, lambda person: person.department)
        return {name: people for name, people in found.items() if name}

    def person(self, person_id: str) -> Person:
        if (person := self._ledger.workspace.person_by_id.get(person_id)) is None:
            raise InputError(f"There is no person with the id “{person_id}” in this plan.")
        return person

    @cached_property
    def loads(self) -> list[Load]:
        """Everyone's load, idle people's too."""
        ledger = self._ledger

        def load(person: Person) -> Load:
            rows = ledger.by_person.get(person.id, [])
            overtime = ledger.time(row for row in rows if row.source == "overtime")
            reserve = ledger.workspace.rules.reserve
            return Load(person, ledger.time(rows), overtime, ledger.capacity(person), reserve)

        return [load(person) for person in self.people]

    @cached_property
    def workloads(self) -> list[Workload]:
        return [Workload(self._ledger, person) for person in self.people]

    def bookings_on(self, project_id: str) -> list[Booking]:
        """A project's team, the busiest first."""
        found = bookings(self._ledger, self._ledger.by_project.get(project_id, []))
        return sorted(found, key=lambda booking: -booking.time)

    def jobs_of(self, person_id: str) -> list[Job]:
        return self._jobs(self._ledger.by_person.get(person_id, []))

    def jobs_on(self, task_id: str) -> list[Job]:
        return self._jobs(self._ledger.by_task.get(task_id, []))

    def _jobs(self, rows: list[Assignment]) -> list[Job]:
        groups = grouped(rows, lambda row: (row.task, row.need, row.person))
        jobs = [Job(self._ledger, group) for group in groups.values()]
        return sorted(jobs, key=lambda job: (job.when.start, job.when.end))

    def team(self, task_id: str, need_id: str | None = None) -> list[str]:
        """The names of those who work on a task, or on one need of it, the busiest first."""
        rows = (row for row in self._ledger.by_task.get(task_id, ()) if need_id in (None, row.need))
        times = {
            person: sum(row.time for row in own)
            for person, own in grouped(rows, lambda row: row.person).items()
            if person is not None
        }
        people = self._ledger.workspace.person_by_id
        return [people[person].label for person in sorted(times, key=lambda person: -times[person])]

    @cached_property
    def growth(self) -> list[PersonGrowth]:
        ids = {person.id for person in self.people}
        return [each for each in of_people(self._ledger) if each.person.id in ids]

    @property
    def trained(self) -> list[PersonGrowth]:
        """The competences that rise, the largest gain first."""
        return sorted((each for each in self.growth if each.gain >= NOTICEABLE), key=lambda each: -each.gain)

    @property
    def rusty(self) -> list[PersonGrowth]:
        """The competences that fade, the largest loss first."""
        return sorted((each for each in self.growth if each.gain <= -NOTICEABLE), key=lambda each: each.gain)
