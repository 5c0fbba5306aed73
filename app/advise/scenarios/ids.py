"""A scenario's overrides when a file gives the ids that they name to other items."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from app.advise.rules import PERSONAL
from app.advise.scenarios.overrides import Overrides
from app.advise.scenarios.teams_and_dates import Team
from app.advise.scenarios.updates import KEYED_BY, named_ids, without_deleted
from app.model.workspace import Workspace


class NewIds(NamedTuple):
    """Each mapping is by the old ids."""

    projects: Mapping[str, str] = {}
    tasks: Mapping[str, str] = {}
    people: Mapping[str, str] = {}


def with_ids(overrides: Overrides, new: NewIds) -> Overrides:
    """The same overrides, for items that have new ids."""
    people, subjects = new.people, {**new.projects, **new.tasks}
    new_ids = {"project_by_id": new.projects, "person_by_id": people}
    fields: dict[str, Any] = {
        field: {new_ids.get(by, {}).get(id, id): value for id, value in getattr(overrides, field).items()}
        for field, by in KEYED_BY.items()
    }
    fields["waivers"] = {
        rule: [(people if rule in PERSONAL else subjects).get(id, id) for id in ids]
        for rule, ids in overrides.waivers.items()
    }
    fields["teams"] = {project: _team(team, new) for project, team in fields["teams"].items()}
    fields["dates"] = {
        project: {new.tasks.get(task, task): held for task, held in dates.items()}
        for project, dates in fields["dates"].items()
    }
    fields["absences"] = [
        each.replace(person=people.get(each.person, each.person)) for each in overrides.absences
    ]
    fields["hires"] = [
        each.replace(id=people[each.id], name=each.label) if each.id in people else each
        for each in overrides.hires
    ]
    return overrides.replace(
        **{name: value for name, value in fields.items() if value != getattr(overrides, name)}
    )


def _team(team: Team, new: NewIds) -> Team:
    on = [
        each.replace(
            person=new.people.get(each.person, each.person), task=new.tasks.get(each.task, each.task)
        )
        for each in team.on
    ]
    return team.replace(on=on, off=[new.people.get(person, person) for person in team.off])


def taken_over(before: Workspace, after: Workspace, overrides: Overrides) -> list[str]:
    """In words, the overrides whose id has another name in `after`, or had no item in `before`."""
    overrides = without_deleted(before, after, overrides)[0]
    named, words = named_ids(overrides) - {hire.id for hire in overrides.hires}, []
    for kind in ("projects", "people", "skills", "resources"):
        labels, items = {item.id: item.label for item in getattr(before, kind)}, getattr(after, kind)
        for item in (each for each in items if each.id in named and labels.get(each.id) != each.label):
            without = after.replace(**{kind: [each for each in items if each is not item]})
            was = (
                f"it said so of {labels[item.id]}"
                if item.id in labels
                else "its ID was that of something deleted"
            )
            words += [f"{each} ({was})" for each in without_deleted(after, without, overrides)[1]]
    return words
