"""What the lists in a form offer."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup, escape

from app.importing.mapping.table import MONEY
from app.model import wording
from app.model.fields.description import Named
from app.model.workspace import Person, Project, Workspace
from app.web.common.forms.entry import Entry
from app.web.common.forms.field_parsers import MOST_LISTED_PERIODS
from app.web.common.paging import alphabetical
from app.web.workspaces.ids import NEW_TASK

_MOST_LISTED = 500
_NOUNS = {"skills": "Skill", "needs": "Skill or resource", "people": "Person", "projects": "Proposal"}


@dataclass(frozen=True)
class Choices:
    name: str
    labels: dict[str, str]
    unknown: str = "{}"  # the label of a value that is not on offer, which the form must still keep

    @property
    def noun(self) -> str:
        return _NOUNS[self.name]

    @property
    def listed(self) -> bool:
        return len(self.labels) <= _MOST_LISTED

    def named(self, rows: Iterable[Entry]) -> list[str]:
        """The labels of the keys that some rows have chosen."""
        return [self.labels[row["key"].text] for row in rows if row["key"].text in self.labels]

    def options(self, chosen: str = "") -> Markup:
        if chosen and chosen not in self.labels:
            label = self.unknown.format(chosen)
            return self._options + Markup('<option value="{}" selected>{}</option>').format(chosen, label)
        opening = f'<option value="{escape(chosen)}"'
        return Markup(str(self._options).replace(opening, f"{opening} selected"))

    @cached_property
    def _options(self) -> Markup:
        """Made once, as a long form repeats the same long list many times."""
        return Markup(
            "".join(f'<option value="{escape(k)}">{escape(v)}</option>' for k, v in self.labels.items())
        )


@dataclass(frozen=True)
class FormChoices:
    """The choices for the form of one item, which is not offered to itself."""

    workspace: Workspace
    form: Entry
    own_id: str | None = None

    @cached_property
    def periods(self) -> Choices:
        calendar = self.workspace.calendar
        listed = range(1, calendar.periods + 1) if calendar.periods <= MOST_LISTED_PERIODS else ()
        labels = {str(index): wording.period(calendar, index) for index in listed}
        return Choices("periods", labels, f"Outside the horizon ({calendar.period} {{}})")

    @cached_property
    def skills(self) -> Choices:
        return Choices("skills", {skill.id: skill.label for skill in self.workspace.skills})

    @cached_property
    def needs(self) -> Choices:
        labels = {name: need.label for name, need in self.workspace.need_by_id.items()}
        if labels.get(MONEY) == MONEY:
            labels[MONEY] = f"Money ({self.workspace.currency})" if self.workspace.currency else "Money"
        return Choices("needs", labels)

    @cached_property
    def people(self) -> Choices:
        """In alphabetical order. Namesakes are told apart by their ids."""
        people = sorted(self.workspace.people, key=lambda each: alphabetical(each.label))
        names = Counter(each.label for each in people)
        return Choices(
            "people",
            {each.id: each.label + f" ({each.id})" * (names[each.label] > 1) for each in people},
        )

    @cached_property
    def projects(self) -> Choices:
        return Choices(
            "projects",
            {each.id: each.label for each in self.workspace.projects if each.id != self.own_id},
        )

    @cached_property
    def tasks(self) -> Choices:
        """The proposal's own tasks first, as they are named in the form, and then those of the others."""
        own = self.workspace.project_by_id.get(self.own_id or "")
        labels = {task.id: task.label for task in (own.tasks if own else [])}
        labels |= {
            self.task_id(row): row["name"].text or self.task_id(row) for row in self.form["tasks"].rows
        }
        for project in self.workspace.projects:
            if project is not own:
                labels |= {task.id: f"{project.label}: {task.label}" for task in project.tasks}
        return Choices("tasks", labels)

    @cached_property
    def departments(self) -> list[str]:
        members: list[Person | Project] = [*self.workspace.people, *self.workspace.projects]
        return sorted({each.department for each in members if each.department})

    def of(self, named: Named) -> Choices:
        match named:
            case "project":
                return self.projects
            case "person" | "holder":
                return self.people
        return self.skills if named in ("skill", "own skill") else self.needs

    @staticmethod
    def task_id(row: Entry) -> str:
        """A task's id, or the one by which links name it until it is saved."""
        return row["id"].text or f"{NEW_TASK}{int(row.name.rpartition('.')[2][:9]) + 1}"
