"""One bundle of projects goes into the plan, whole or not at all."""

import math
from typing import Any

from app.solve.backends.jit.compiler import inner
from app.solve.engines.greedy.booking import unbook
from app.solve.engines.greedy.project_rules import SLACK, audit, pad, span
from app.solve.engines.greedy.tables import NONE, Agenda, Ledger, Style
from app.solve.engines.greedy.timing import BROKEN, KEPT, MENDED, mend_links, place_task

_MOST_ATTEMPTS = 64  # at mending links, in each style


@inner
def toggle(agenda: Agenda, bundle: Any) -> bool:
    """Count a bundle's projects in, or out again. Returns whether their groups allow that many."""
    allowed, selected = True, not bundle.placed
    bundle.placed = selected
    for place in range(bundle.first_member, bundle.stop_member):
        project = agenda.projects[agenda.lists[place]]
        project.selected = selected
        for index in range(project.first_group, project.stop_group):
            group = agenda.groups[agenda.lists[index]]
            group.chosen += 1 if selected else -1
            allowed &= group.chosen <= group.most
    return allowed


@inner
def _judge(agenda: Agenda, ledger: Ledger, bundle_index: int) -> int:
    """Whether a bundle whose tasks all have their work keeps the rules on projects and on the whole plan."""
    bundle, rules, books = agenda.bundles[bundle_index], agenda.rules[0], ledger.books[0]
    for place in range(bundle.first_member, bundle.stop_member):
        project = agenda.projects[agenda.lists[place]]
        project.stop_row = books.rows
        if rules.extra_work and (project.ratio or project.min_time):
            pad(agenda, ledger, agenda.lists[place])
    if books.overdrawn or books.cost > rules.budget * (1 + SLACK) + SLACK:
        return BROKEN
    # New practice changes the times of work that was booked before, in other projects too.
    first, last = (0, len(agenda.projects)) if rules.reaudit else (bundle.first_member, bundle.stop_member)
    for place in range(first, last):
        index = place if rules.reaudit else agenda.lists[place]
        project = agenda.projects[index]
        if project.selected and (project.ratio or project.min_time or project.budget < math.inf):
            verdict = audit(agenda, ledger, index)
            if verdict != KEPT:
                return verdict if project.bundle == bundle_index else BROKEN
    return KEPT


@inner
def _attempt(agenda: Agenda, ledger: Ledger, bundle_index: int, style: int) -> int:
    bundle = agenda.bundles[bundle_index]
    padded = style == Style.RUSHED and agenda.rules[0].extra_work
    for place in range(bundle.first_member, bundle.stop_member):
        project = agenda.projects[agenda.lists[place]]
        project.first_row = ledger.books[0].rows
        ledger.allowance[agenda.lists[place]] = math.inf if padded else project.allowance
    for place in range(bundle.first_task, bundle.stop_task):
        agenda.tasks[agenda.task_order[place]].start = NONE
    for place in range(bundle.first_task, bundle.stop_task):
        if not place_task(agenda, ledger, agenda.task_order[place], style):
            return BROKEN
    verdict = mend_links(agenda, bundle_index)
    return _judge(agenda, ledger, bundle_index) if verdict == KEPT else verdict


@inner
def _credit(agenda: Agenda, bundle: Any) -> None:
    rules = agenda.rules[0]
    for place in range(bundle.first_member, bundle.stop_member):
        project = agenda.projects[agenda.lists[place]]
        _, end = span(agenda, project)
        rules.value += agenda.worth[agenda.lists[place], end]
        rules.duration = max(rules.duration, end)


@inner
def place_bundle(agenda: Agenda, ledger: Ledger, bundle_index: int, delay: int, wished: int) -> bool:
    """Try the wished style, if any, and then the bundle's own, until one fits. Prerequisites are in place."""
    bundle, keep = agenda.bundles[bundle_index], ledger.books[0].rows
    if toggle(agenda, bundle) and not bundle.barred:
        for turn in range(bundle.first_style - (wished != NONE), bundle.stop_style):
            style = wished if turn < bundle.first_style else agenda.lists[turn]
            if style == wished and turn >= bundle.first_style:
                continue
            for place in range(bundle.first_task, bundle.stop_task):
                task = agenda.tasks[agenda.task_order[place]]
                task.start_from = min(task.earliest_start + delay, task.latest_start)
                task.end_from = task.earliest_end
            for _ in range(_MOST_ATTEMPTS):
                verdict = _attempt(agenda, ledger, bundle_index, style)
                if verdict == KEPT:
                    _credit(agenda, bundle)
                    return True
                unbook(ledger, keep)
                if verdict != MENDED:
                    break
    toggle(agenda, bundle)
    return False
