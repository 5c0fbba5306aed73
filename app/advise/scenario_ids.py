"""A scenario's overrides when a file gives the ids that they name to other items."""

from collections.abc import Mapping
from typing import Any

from app.advise.scenario import Overrides
from app.advise.scenario_updates import _KEYED_BY as KEYED_BY
from app.advise.scenario_updates import named_ids, without_deleted
from app.model.workspace import Workspace


def with_ids(
    overrides: Overrides,
    *,
    projects: Mapping[str, str] | None = None,
    people: Mapping[str, str] | None = None,
) -> Overrides:
    """The same overrides, for proposals or people that have new ids. Each mapping is by the old ones."""
    projects, people = projects or {}, people or {}
    new_ids = {"project_by_id": projects, "person_by_id": people}
    fields: dict[str, Any] = {
        field: {new_ids.get(by, {}).get(id, id): value for id, value in getattr(overrides, field).items()}
        for field, by in KEYED_BY.items()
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


def taken_over(before: Workspace, after: Workspace, overrides: Overrides) -> list[str]:
    """In words, the overrides whose id has another name in `after`, or had no item in `before`."""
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
