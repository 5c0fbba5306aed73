"""The sentences that open the parts of a report on staffing and on growth."""

from app.model import wording
from app.model.grouping import grouped
from app.model.measures import is_outsourced
from app.model.workspace import Person
from app.report.growth import SkillGrowth
from app.report.staff import Staff
from app.report.totals import Ledger


def staffing(ledger: Ledger, periods: range, smallest_team: float) -> str:
    return " ".join(booked(ledger, ledger.workspace.people, periods, smallest_team) + _outsourcing(ledger))


def booked(ledger: Ledger, people: list[Person], periods: range, smallest_team: float) -> list[str]:
    """Time is given only for `smallest_team` people or more, since with their work it reveals competence."""
    workspace, rows = ledger.workspace, ledger.plan.assignments
    staff = [person for person in people if not person.external]
    own = [row for row in rows if row.person is not None and not is_outsourced(workspace, row)]
    available = sum(ledger.capacity(person)[: periods[-1]].sum() for person in staff)
    sentences = []
    busy = len({row.person for row in own})
    if own and available and busy >= smallest_team:
        share = sum(row.time for row in own if row.source == "regular") / available
        who = f"{wording.number(busy)} of {wording.count(len(staff), 'person', 'people')}"
        who = "everyone" if busy == len(staff) else who
        sentences.append(f"The plan has work for {who}, and books {wording.percent(share)} of staff time.")
        if reserve := workspace.rules.reserve:
            sentences.append(f"Of everyone’s time, {wording.percent(reserve)} is kept in reserve.")
    if overtime := [row for row in rows if row.source == "overtime"]:
        time, work = sum(row.time for row in overtime), sum(row.work for row in overtime)
        if len({row.person for row in overtime}) >= smallest_team:
            sentences.append(f"Overtime comes to {wording.effort(workspace, time)}.")
        else:
            sentences.append(f"The work done in overtime comes to {wording.effort(workspace, work)}.")
    return sentences


def _outsourcing(ledger: Ledger) -> list[str]:
    workspace, rows = ledger.workspace, ledger.plan.assignments
    by_skill = grouped((row for row in rows if is_outsourced(workspace, row)), lambda row: row.need)
    work = {skill: sum(row.work for row in bought) for skill, bought in by_skill.items()}
    if not (total := sum(work.values())):
        return []
    share = total / sum(row.work for row in rows if row.source != "resource")
    amounts = (
        f"{wording.effort(workspace, work[skill])} of {workspace.skill_by_id[skill].label}"
        for skill in sorted(work, key=lambda skill: -work[skill])
    )
    return [f"Outsourcing covers {wording.percent(share)} of the work: {wording.listing(amounts, most=4)}."]


def growth(skills: list[SkillGrowth], staff: Staff | None) -> str:
    sentences = []
    if staff:
        rising, fading = (len({each.person.id for each in found}) for found in (staff.trained, staff.rusty))
        grow = wording.count(rising, "person grows", "people grow") if rising else "Nobody grows"
        fade = wording.count(fading, "gets", "get") + " rusty" if fading else "nobody gets rusty"
        sentences.append(f"{grow} in a skill, and {fade}.")
    # A checked plan meets every target, so what is left to tell is which.
    if targets := [each.skill.label for each in skills if each.skill.target]:
        verb = "reaches its target" if len(targets) == 1 else "reach their targets"
        sentences.append(f"{wording.listing(targets, 4)} {verb}.")
    return " ".join(sentences)
