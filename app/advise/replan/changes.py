"""What differs between two plans, and whether their net benefits compare."""

from collections.abc import Collection
from typing import Literal

from app.advise.replan.restaffing import Restaffing, in_words, lines_of, restaffing
from app.model import wording
from app.model.base import Record, expand
from app.model.measures import net_benefit, score
from app.model.plan import SIGN, Measures, Plan
from app.model.workspace import Workspace

# What keeps two plans' net benefits from being compared as they stand. It completes "They have different …".
Unlike = Literal["goals", "horizons", "currencies", "values", "rates", "estimates of work"]


class Move(Record):
    """A project whose span differs, each span as (start, end)."""

    project: str
    before: tuple[float, float]
    after: tuple[float, float]


class Changes(Record):
    added: list[str]
    dropped: list[str]
    moved: list[Move]
    differences: Measures  # the second plan's less the first's
    staff: Restaffing | None = None  # absent where the plans name nobody, or their periods differ in kind


def changes(before: Plan, after: Plan, workspace: Workspace, earlier: Workspace | None = None) -> Changes:
    """From one plan to another. `workspace` is the second plan's, and `earlier` the first's if it differs.

    A project has moved if its dates have. Both scores are taken under the first plan's goal.
    """
    first, was, now = earlier or workspace, set(before.selected), set(after.selected)
    moved = []
    for project in (project for project in after.selected if project in was):
        tasks = first.project_by_id.get(project, workspace.project_by_id[project]).tasks
        if known := [task.id for task in tasks if task.id in before.span_of]:
            old = before.hull(known)
            new = after.hull(task.id for task in workspace.project_by_id[project].tasks)
            if first.calendar.dates(*old) != workspace.calendar.dates(*new):
                moved.append(Move(project=project, before=old, after=new))
    differences = Measures(**{name: after.measures[name] - before.measures[name] for name in SIGN})
    if first.goal != workspace.goal:
        differences = differences.replace(score=score(first.goal, differences))
    old_lines, new_lines = lines_of(first, before), lines_of(workspace, after)
    comparable = (old_lines or new_lines) and first.calendar.period == workspace.calendar.period
    return Changes(
        added=[project for project in after.selected if project not in was],
        dropped=[project for project in before.selected if project not in now],
        moved=moved,
        differences=differences,
        staff=restaffing(old_lines, new_lines, was & now) if comparable else None,
    )


def unlike(one: Workspace, other: Workspace, projects: Collection[str]) -> Unlike | None:
    """Why the same plan would have another net benefit in each, going by the projects that either does.

    Budgets, dates, staff and proposals that come or go only decide which plans there are, so they compare.
    Other goals come last, since the measures still compare under those, and can be weighed alike.
    """
    if one is other:
        return None
    both = [
        (one.project_by_id[each], other.project_by_id[each])
        for each in projects
        if each in one.project_by_id and each in other.project_by_id
    ]
    if len({(each.calendar.start, each.calendar.period, each.periods) for each in (one, other)}) > 1:
        return "horizons"
    if one.currency != other.currency:
        return "currencies"
    if any(a.value != b.value for a, b in both) or _differ(_worths(one), _worths(other)):
        return "values"
    if _differ(_rates(one), _rates(other)):
        return "rates"
    if any([task.needs for task in a.tasks] != [task.needs for task in b.tasks] for a, b in both):
        return "estimates of work"
    return "goals" if one.goal.replace(bookings=0) != other.goal.replace(bookings=0) else None


def _differ(one: dict[object, object], other: dict[object, object]) -> bool:
    return any(one[key] != other[key] for key in one.keys() & other.keys())


def _worths(workspace: Workspace) -> dict[object, object]:
    discounts = [workspace.calendar.discount(end) for end in range(1, workspace.periods + 1)]
    return {None: discounts, **{skill.id: skill.weight for skill in workspace.skills}}


def _rates(workspace: Workspace) -> dict[object, object]:
    periods = workspace.periods
    return {
        **{
            ("pay", p.id): (expand(p.rate, periods), expand(p.overtime_pay, periods))
            for p in workspace.people
        },
        **{each.id: each.external_rate for each in workspace.skills if each.external_rate is not None},
        **{each.id: expand(each.rate, periods) for each in workspace.resources},
    }


def summarise(
    found: Changes, workspace: Workspace, earlier: Workspace | None = None, obstacle: Unlike | None = None
) -> str:
    """Such as "Adds Mobile app and drops Audit log. Net benefit falls by €4,000.\""""

    known = (earlier or workspace).project_by_id | workspace.project_by_id

    def names(projects: list[str]) -> str:
        return wording.listing((known[each].label if each in known else each for each in projects), most=4)

    parts = {"adds": found.added, "drops": found.dropped, "moves": [move.project for move in found.moved]}
    what = "; ".join(f"{verb} {names(projects)}" for verb, projects in parts.items() if projects)
    what = what or "the same proposals, at the same dates"
    effect = _effect(workspace, earlier or workspace, found.differences, obstacle)
    sentences = [f"{what[0].upper()}{what[1:]}.", effect]
    if found.staff:
        sentences.append(in_words(found.staff, workspace.calendar.period))
    return " ".join(sentences)


def _effect(workspace: Workspace, earlier: Workspace, differences: Measures, obstacle: Unlike | None) -> str:
    if obstacle not in (None, "goals"):
        return f"The two have different {obstacle}, so their net benefits do not compare."
    difference = net_benefit(earlier.goal, differences)
    amount = wording.measure(workspace, "score", abs(difference))
    effect = (
        "is the same" if abs(difference) < 1e-4 else f"{'rises' if difference > 0 else 'falls'} by {amount}"
    )
    if differences.bookings and (workspace.goal.bookings or earlier.goal.bookings):
        effect += f", with {wording.places_more(differences.bookings)}"
    if obstacle:
        return f"The goals differ. By the other plan’s goal, net benefit {effect}."
    return f"Net benefit {effect}."
