"""An edit, and the workspace that comes of it."""

from dataclasses import dataclass, replace
from typing import Any

from app.advise.team_size import TeamSize
from app.model.calendar_change import convert_calendar
from app.model.conversion import Loss
from app.model.conversion.amounts import CUT_OFF
from app.model.dependents import release
from app.model.errors import Fault, InputError, Location
from app.model.limits import Limits
from app.model.parsing import parse, parse_workspace
from app.model.workspace import Workspace
from app.store.errors import ConflictError
from app.web.workspaces import ids
from app.web.workspaces.items import Data, Item, Section, Target, fingerprint


@dataclass(frozen=True)
class Edit:
    target: Target
    value: Any  # as JSON data; None deletes
    seen: str | None = None  # the fingerprint of the value that the editor started from
    keep_competence: bool = False  # whether a skill's holders keep their efficiency, not their score
    team_size: TeamSize | None = None  # one that is chosen with it


@dataclass(frozen=True)
class Outcome:
    workspace: Workspace
    target: Target  # the edit's, with the id that a new item was given
    losses: list[Loss]
    cascades: bool  # whether it removes references to a deleted item, or figures past a shorter horizon


def apply(workspace: Workspace, edit: Edit, limits: Limits, used: ids.UsedIds) -> Outcome:
    """Faults inside the edited item have locations that start from it; the others have none."""
    document = workspace.to_data()
    current, location = edit.target.get(document), edit.target.location(document)
    value, losses = _with_ids(workspace, edit, used), list[Loss]()
    if edit.seen is not None and edit.seen != fingerprint(current) and value != current:
        raise ConflictError("Someone else changed this while you were editing it.")
    if isinstance(edit.target, Section) and "calendar" in edit.target.fields:
        document, losses = _on_calendar(workspace, value["calendar"], limits)
        value = _merged(current, value, edit.target.get(document))
    edit.target.put(document, value)
    released = release(workspace, document)
    if edit.keep_competence and value.get("learning") != (current or {}).get("learning"):
        _scores_to_efficiencies(workspace, document, value["id"])
    try:
        changed = parse_workspace(document, limits)
    except InputError as error:
        raise InputError(_seen_from(edit.target, location, fault) for fault in error.faults) from None
    target = edit.target
    if isinstance(target, Item) and target.id is None:
        target = Item(target.kind, value["id"])
    cascades = bool(released) or (bool(losses) and _cuts_figures(workspace, changed.periods))
    return Outcome(changed, target, [*losses, *released], cascades)


def _cuts_figures(workspace: Workspace, periods: int) -> bool:
    if periods >= workspace.periods:
        return False
    losses = convert_calendar(workspace, workspace.calendar.replace(periods=periods)).losses
    return any(each.topic == CUT_OFF for each in losses)


def _with_ids(workspace: Workspace, edit: Edit, used: ids.UsedIds) -> Any:
    """Ids are given here, under the lock, so that two people who add an item at once do not collide."""
    if not isinstance(edit.target, Item) or edit.value is None:
        return edit.value
    id = edit.target.id or edit.value.get("id") or ids.next_id(workspace, edit.target.kind, used)
    item = {"id": id} | edit.value
    if item["id"] != id:
        raise InputError([Fault("cannot be changed: plans and files refer to it", "id", ("id",))])
    return ids.with_task_ids(workspace, item, used) if "tasks" in item else item


def _on_calendar(workspace: Workspace, given: Data, limits: Limits) -> tuple[Data, list[Loss]]:
    calendar = parse(Workspace, {"calendar": given}).calendar
    limits.check_count("periods", calendar.periods)
    converted, losses = convert_calendar(workspace, calendar)
    return converted.to_data(), losses


def _merged(before: Any, edited: Any, converted: Any) -> Any:
    """A setting that the edit changes is meant for the new calendar. One that it leaves is converted."""
    if edited == before:
        return converted
    if not all(isinstance(each, dict) for each in (before, edited, converted)):
        return edited
    fields = {
        key: _merged(before.get(key), edited.get(key), converted.get(key)) for key in converted | edited
    }
    return {key: value for key, value in fields.items() if value is not None}


def _scores_to_efficiencies(before: Workspace, document: Data, skill: str) -> None:
    """A score means something only on the curve that it was given for."""
    for person in document.get("people", []):
        given = person.get("skills", {}).get(skill)
        if isinstance(given, dict) and "score" in given and "learning" not in given:
            person["skills"][skill] = max(round(before.holdings[person["id"], skill].efficiency, 6), 1e-6)


def _seen_from(target: Target, location: Location, fault: Fault) -> Fault:
    inside = fault.location[: len(location)] == location
    if isinstance(target, Section):
        inside = bool(fault.location) and fault.location[0] in target.fields
    return replace(fault, location=fault.location[len(location) :] if inside else ())
