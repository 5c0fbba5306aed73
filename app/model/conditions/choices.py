"""Conditions on which projects are done, when and by whom."""

from collections import defaultdict
from collections.abc import Iterator

from app.model import wording
from app.model.conditions.base import Condition, names_of, project_pairs
from app.model.hand_edits.dates import clause, fixed_periods, without_fixed_dates
from app.model.hand_edits.teams import TeamEdits, without_team_edits
from app.model.workspace import Decision, Project, Workspace


def is_hand_picked(own: Workspace, solved: Workspace) -> bool:
    """Whether there was a choice among proposals, and none of it was left to the search."""
    choices = sum(project.decision == "open" for project in own.projects)
    return choices > 1 and all(project.decision != "open" for project in solved.projects)


def edits_by_hand(own: Workspace, solved: Workspace) -> tuple[dict[str, list[Condition]], Workspace]:
    """Those of each project in words, and the solved data without them, for the other readers."""
    found, unedited = dict[str, list[Condition]](), dict(solved.project_by_id)
    picked = is_hand_picked(own, solved)
    for was, now in project_pairs(own, solved):
        bare, said = now, []
        if fixed := fixed_periods(was, now, dedicated=solved.dedicated):
            said.append(Condition(f"{clause(solved, now, fixed)}."))
            bare = without_fixed_dates(was, bare, dedicated=solved.dedicated)
        if team := TeamEdits.of(was, now, solved):
            done = f"{now.label} is {'to be done' if now.decision == 'in' else 'only done'}"
            nameless = f"{done} with a team that was set by hand."
            said.append(Condition(f"{done} {team.phrase}.", personal=True, nameless=nameless))
            bare = without_team_edits(was, bare)
        if said and now.decision != "out":
            found[now.id] = said
        is_implied = now.id in found and (was.decision, now.decision) == ("open", "in") and not picked
        unedited[now.id] = bare.replace(decision="open") if is_implied else bare
    return found, solved.replace(projects=list(unedited.values()))


def pinned_starts(own: Workspace, solved: Workspace) -> dict[str, int]:
    return {
        now.id: task.latest_start
        for was, now in project_pairs(own, solved)
        for before, task in zip(was.tasks, now.tasks, strict=False)
        if task.latest_start not in (None, before.latest_start)
    }


_DECISIONS: dict[tuple[Decision, Decision], str] = {
    ("in", "out"): "{names} {verb} left out, although marked “must do”.",
    ("in", "open"): "“Must do” is waived for {names}.",
    ("out", "in"): "{names} {verb} forced in, although marked “won’t do”.",
    ("out", "open"): "“Won’t do” is waived for {names}.",
    ("open", "in"): "{names} {verb} forced in.",
    ("open", "out"): "{names} {verb} ruled out.",
}


def decisions(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    by_hand, pins = is_hand_picked(own, solved), pinned_starts(own, solved)
    if by_hand:
        yield Condition("The proposals were picked by hand.")
    changed: dict[tuple[Decision, Decision], list[Project]] = defaultdict(list)
    for was, now in project_pairs(own, solved):
        if was.decision != "open" or not (by_hand or now.id in pins):
            changed[was.decision, now.decision].append(now)
    for change, phrase in _DECISIONS.items():
        if projects := changed.get(change):
            text = phrase.format(names=names_of(projects), verb="are" if projects[1:] else "is")
            yield Condition(text, waiver=change[0] != "open")
    for project, period in pins.items():
        when = wording.period(solved.calendar, period)
        yield Condition(f"{solved.project_by_id[project].label} is pinned to start in {when}.")


def _due(workspace: Workspace, deadline: int) -> str:
    return wording.day(workspace.calendar.last_day(deadline))


def deadlines(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    moved: dict[tuple[bool, int], list[Project]] = defaultdict(list)
    for was, now in project_pairs(own, solved):
        pairs = [(own.deadline(a), solved.deadline(b)) for a, b in zip(was.tasks, now.tasks, strict=False)]
        later = {task.id: new for task, (old, new) in zip(now.tasks, pairs, strict=False) if new > old}
        if later and max(later.values()) > max(old for old, _ in pairs):
            moved[True, max(later.values())].append(now)
        elif later:  # the project as a whole is due when it was
            for id, deadline in later.items():
                name, day = solved.task_label(solved.task_by_id[id]), _due(solved, deadline)
                yield Condition(f"The deadline of {name} is put off to {day}.", waiver=True)
        elif sooner := [new for old, new in pairs if new < old]:
            moved[False, max(sooner)].append(now)
    tasks = [task for project in solved.projects if project.decision != "out" for task in project.tasks]
    for (eased, deadline), projects in moved.items():
        day = _due(solved, deadline)
        if eased:
            yield Condition(f"The deadline of {names_of(projects)} is put off to {day}.", waiver=True)
        elif projects[1:] and all(solved.deadline(task) <= deadline for task in tasks):
            yield Condition(f"All work must end by {day}.")
        else:
            yield Condition(f"The deadline of {names_of(projects)} is brought forward to {day}.")
