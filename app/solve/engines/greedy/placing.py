"""Place one bundle of mutually dependent projects, wholly or not at all."""

import math
from typing import Any

from app.solve.backends.jit.compiler import inner
from app.solve.engines.greedy.booking import unbook
from app.solve.engines.greedy.project_rules import add_extra_work, check_project, span
from app.solve.engines.greedy.tables import NONE, SLACK, Instance, Ledger, Style
from app.solve.engines.greedy.timing import FEASIBLE, INFEASIBLE, RETRY, place_task, repair_links

_MAX_ATTEMPTS = 64  # retries in each style, after postponing tasks to satisfy links


@inner
def toggle(instance: Instance, bundle: Any) -> bool:
    """Select a bundle's projects, or deselect them. Returns whether their groups' maximums hold."""
    allowed, selected = True, not bundle.placed
    bundle.placed = selected
    for place in range(bundle.first_member, bundle.stop_member):
        project = instance.projects[instance.lists[place]]
        project.selected = selected
        for index in range(project.first_group, project.stop_group):
            group = instance.groups[instance.lists[index]]
            group.chosen += 1 if selected else -1
            allowed &= group.chosen <= group.most
    return allowed


@inner
def _check_bundle(instance: Instance, ledger: Ledger, bundle_index: int) -> int:
    """Check a fully staffed bundle against the rules on projects and on the whole plan."""
    bundle, rules, books = instance.bundles[bundle_index], instance.rules[0], ledger.books[0]
    for place in range(bundle.first_member, bundle.stop_member):
        project = instance.projects[instance.lists[place]]
        project.stop_row = books.rows
        if rules.extra_work and (project.ratio or project.min_time):
            add_extra_work(instance, ledger, instance.lists[place])
    if books.overdrawn or books.cost > rules.budget * (1 + SLACK) + SLACK:
        return INFEASIBLE
    # New practice changes the times of work that was booked before, in other projects too.
    first, last = (
        (0, len(instance.projects)) if rules.recheck_all else (bundle.first_member, bundle.stop_member)
    )
    for place in range(first, last):
        index = place if rules.recheck_all else instance.lists[place]
        project = instance.projects[index]
        if project.selected and (project.ratio or project.min_time or project.budget < math.inf):
            verdict = check_project(instance, ledger, index)
            if verdict != FEASIBLE:
                return verdict if project.bundle == bundle_index else INFEASIBLE
    return FEASIBLE


@inner
def _attempt(instance: Instance, ledger: Ledger, bundle_index: int, style: int) -> int:
    bundle = instance.bundles[bundle_index]
    padded = style == Style.RUSHED and instance.rules[0].extra_work
    for place in range(bundle.first_member, bundle.stop_member):
        project = instance.projects[instance.lists[place]]
        project.first_row = ledger.books[0].rows
        ledger.allowance[instance.lists[place]] = math.inf if padded else project.allowance
    for place in range(bundle.first_task, bundle.stop_task):
        instance.tasks[instance.task_order[place]].start = NONE
    for place in range(bundle.first_task, bundle.stop_task):
        if not place_task(instance, ledger, instance.task_order[place], style):
            return INFEASIBLE
    verdict = repair_links(instance, bundle_index)
    return _check_bundle(instance, ledger, bundle_index) if verdict == FEASIBLE else verdict


@inner
def _add_to_totals(instance: Instance, bundle: Any) -> None:
    """Add a placed bundle's value and end to the running totals."""
    rules = instance.rules[0]
    for place in range(bundle.first_member, bundle.stop_member):
        project = instance.projects[instance.lists[place]]
        _, end = span(instance, project)
        rules.value += instance.worth[instance.lists[place], end]
        rules.duration = max(rules.duration, end)


@inner
def place_bundle(instance: Instance, ledger: Ledger, bundle_index: int, delay: int, preferred: int) -> bool:
    """Try the preferred style, if any, then the bundle's own, until one fits. Needs its prerequisites."""
    bundle, keep = instance.bundles[bundle_index], ledger.books[0].rows
    ledger.books[0].bundle_row = keep
    if toggle(instance, bundle) and not bundle.barred:
        for turn in range(bundle.first_style - (preferred != NONE), bundle.stop_style):
            style = preferred if turn < bundle.first_style else instance.lists[turn]
            if style == preferred and turn >= bundle.first_style:
                continue
            for place in range(bundle.first_task, bundle.stop_task):
                task = instance.tasks[instance.task_order[place]]
                task.start_from = min(task.earliest_start + delay, task.latest_start)
                task.end_from = task.earliest_end
            for _ in range(_MAX_ATTEMPTS):
                verdict = _attempt(instance, ledger, bundle_index, style)
                if verdict == FEASIBLE:
                    _add_to_totals(instance, bundle)
                    return True
                unbook(ledger, keep)
                if verdict != RETRY:
                    break
    toggle(instance, bundle)
    return False
