"""The edits, as the API takes them."""

from pydantic import Field

from app.advise.replan.edits.dates import moved, present_dates
from app.advise.replan.edits.draft import Draft
from app.advise.replan.edits.members import closed_team, joining, leaving
from app.advise.replan.edits.swap import swapped
from app.advise.replan.locks import Aspect
from app.advise.scenarios.overrides import Overrides
from app.model.base import Count, Id, Period, Positive, Record


class PutOn(Record):
    """Put a person on a project."""

    project: Id
    person: Id
    work: Positive | None = Field(
        default=None, description="The least that they do. By default, an equal share of one skill's work."
    )

    def overrides(self, draft: Draft) -> Overrides:
        return Overrides(teams={self.project: joining(draft, self.project, self.person, self.work)})


class TakeOff(Record):
    """Take a person off a project."""

    project: Id
    person: Id

    def overrides(self, draft: Draft) -> Overrides:
        return Overrides(teams={self.project: leaving(draft, self.project, self.person)})


class Swap(Record):
    """Exchange two people's work, as far as their skills and their time allow."""

    person: Id
    other: Id
    projects: list[Id] | None = Field(default=None, description="By default, all on which either works.")

    def overrides(self, draft: Draft) -> Overrides:
        return Overrides(teams=swapped(draft, self.person, self.other, self.projects))


class Reschedule(Record):
    """Move a project, or one of its tasks, to other periods."""

    project: Id
    task: Id | None = Field(default=None, description="By default, all of its tasks move together.")
    first: Period
    last: Count | None = Field(default=None, description="By default, it keeps its length.")

    def overrides(self, draft: Draft) -> Overrides:
        return Overrides(dates={self.project: moved(draft, self.project, self.task, self.first, self.last)})


class AddLock(Record):
    """Keep a project's team or dates as this plan has them, in every new search too. Nothing is solved."""

    project: Id
    aspect: Aspect

    def overrides(self, draft: Draft) -> Overrides:
        if self.aspect == "team":
            return Overrides(teams={self.project: closed_team(draft, self.project)})
        return Overrides(dates={self.project: present_dates(draft, draft.project(self.project))})


class LiftLock(Record):
    """Free a project's team or dates from a lock, and from any other edit. Nothing is solved."""

    project: Id
    aspect: Aspect


Edit = PutOn | TakeOff | Swap | Reschedule | AddLock | LiftLock
EDITS: dict[str, type[Edit]] = {
    "put-on": PutOn,
    "take-off": TakeOff,
    "swap": Swap,
    "move": Reschedule,
    "lock": AddLock,
    "lift": LiftLock,
}
