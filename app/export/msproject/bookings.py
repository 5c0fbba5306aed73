"""Resources and assignments: who and what each task takes, period by period."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from xml.etree.ElementTree import Element

from app.export.msproject.elements import LONGEST_NAME, Hours, add, one_line
from app.export.msproject.outline import Line
from app.export.msproject.working_time import MINUTES_PER_DAY, WorkingTime
from app.model.base import expand
from app.model.grouping import grouped
from app.model.plan import Assignment
from app.model.workspace import Person, Workspace
from app.report import Report

_MATERIAL, _WORK = 0, 1
_FLAT, _CONTOURED = 0, 8
_REMAINING_WORK = 1
_UNITS_BY_DAYS = {1: 2, 5: 3, 23: 5}  # a day, a week, a month
_YEAR = 8
_SEPARATORS = str.maketrans("[],;", "()  ")  # they part the names in MS Project's resource column


@dataclass(frozen=True)
class Supplier:
    """A person, a resource, a skill that is bought in, or the staff with a skill if they go unnamed."""

    kind: str
    id: str
    label: str


@dataclass(frozen=True)
class Block:
    start: int
    end: int
    hours: float

    @property
    def units(self) -> float:
        return 60 * self.hours / (self.end - self.start)


@dataclass(frozen=True)
class Booking:
    """All that one supplier gives to one task. `amount` is in hours, or in a resource's own unit."""

    line: Line
    supplier: Supplier
    amount: float
    blocks: list[Block]  # they cover the task's span, so that no assignment ends a task early
    skills: list[str]


def bookings(report: Report, working_time: WorkingTime, lines: list[Line]) -> list[Booking]:
    """It also adds the work to the lines."""
    workspace, by_task = report.workspace, grouped(report.plan.assignments, lambda row: row.task)
    found = []
    for line in lines:
        own = by_task.get(line.task.id, []) if line.task else []
        for supplier, rows in grouped(own, lambda row: _supplier(workspace, row)).items():
            if supplier.kind == "resource":
                found.append(Booking(line, supplier, sum(row.work for row in rows), [], []))
            elif blocks := list(_blocks(line, rows, working_time)):
                hours = sum(block.hours for block in blocks)
                skills = [
                    workspace.need_by_id[need].label for need in dict.fromkeys(row.need for row in rows)
                ]
                found.append(Booking(line, supplier, hours, blocks, skills))
                line.book(hours)
    return found


def _supplier(workspace: Workspace, row: Assignment) -> Supplier:
    if row.person is not None:
        return Supplier("person", row.person, workspace.person_by_id[row.person].label)
    label = workspace.need_by_id[row.need].label
    if row.source == "external":
        return Supplier("external", row.need, f"{label} (outsourced)")
    return Supplier("resource" if row.source == "resource" else "staff", row.need, label)


def _blocks(line: Line, rows: list[Assignment], working_time: WorkingTime) -> Iterator[Block]:
    reached = line.start
    for (start, end), same in sorted(grouped(rows, lambda row: row.interval).items()):
        first = min(max(working_time.minute(start), reached), line.end)
        last = min(max(working_time.minute(end), first + 1), line.end)
        if first > reached:
            yield Block(reached, first, 0)
        if last > first:
            yield Block(first, last, working_time.hours(sum(row.time for row in same), start, end))
        reached = last
    if reached < line.end:
        yield Block(reached, line.end, 0)


def write(project: Element, booked: list[Booking], working_time: WorkingTime) -> None:
    resources, assignments = add(project, "Resources"), add(project, "Assignments")
    by_supplier = grouped(booked, lambda booking: booking.supplier)
    uids = {supplier: uid for uid, supplier in enumerate(by_supplier, 1)}
    for supplier, name in _names(list(by_supplier)).items():
        _resource(resources, uids[supplier], name, by_supplier[supplier], working_time)
    for uid, booking in enumerate(booked, 1):
        _assignment(assignments, uid, uids[booking.supplier], booking, working_time)


def _names(suppliers: list[Supplier]) -> dict[Supplier, str]:
    """MS Project tells resources apart by name, so namesakes are numbered."""
    seen: Counter[str] = Counter()
    names = {}
    for supplier in suppliers:
        name = one_line(supplier.label.translate(_SEPARATORS))[: LONGEST_NAME - 8]
        seen[name.casefold()] += 1
        names[supplier] = name if seen[name.casefold()] == 1 else f"{name} ({seen[name.casefold()]})"
    return names


def _resource(
    resources: Element, uid: int, name: str, booked: list[Booking], working_time: WorkingTime
) -> None:
    supplier = booked[0].supplier
    person = working_time.workspace.person_by_id[supplier.id] if supplier.kind == "person" else None
    material = supplier.kind == "resource"
    add(
        resources,
        "Resource",
        UID=uid,
        ID=uid,
        Name=name,
        Type=_MATERIAL if material else _WORK,
        IsNull=False,
        Group=one_line(person.department) if person and person.department else None,
        MaxUnits=None if material else _availability(person, working_time) if person else _peak(booked),
        Work=Hours(sum(booking.amount for booking in booked)),
        IsGeneric=not (person or material),
    )


def _availability(person: Person, working_time: WorkingTime) -> float:
    """The share of a full day that a person has at best."""
    return max(
        Block(
            working_time.minute(end - 1), working_time.minute(end), working_time.hours(capacity, end - 1, end)
        ).units
        for end, capacity in enumerate(expand(person.capacity, working_time.workspace.periods), 1)
    )


def _peak(booked: list[Booking]) -> float:
    """A team or a vendor is as large as the plan needs it to be."""
    changes: dict[int, float] = defaultdict(float)
    for block in (block for booking in booked for block in booking.blocks):
        changes[block.start] += block.units
        changes[block.end] -= block.units
    return math.ceil(max(accumulate(changes[minute] for minute in sorted(changes))) - 1e-6)


def _assignment(
    assignments: Element, uid: int, resource: int, booking: Booking, working_time: WorkingTime
) -> None:
    line, blocks, work = booking.line, booking.blocks, Hours(booking.amount)
    start, finish = working_time.dates(line.start, line.end)
    units = Block(line.start, line.end, booking.amount).units if blocks else booking.amount
    flat = all(math.isclose(block.units, units, rel_tol=1e-6) for block in blocks)
    element = add(
        assignments,
        "Assignment",
        UID=uid,
        TaskUID=line.uid,
        ResourceUID=resource,
        Finish=finish,
        HasFixedRateUnits=True,
        FixedMaterial=not blocks,
        Notes=", ".join(booking.skills) or None,
        RegularWork=work,
        RemainingWork=work,
        Start=start,
        Units=units,
        Work=work,
        WorkContour=_FLAT if flat else _CONTOURED,
    )
    for block in () if flat else blocks:
        # The schema calls `Value` an amount per `Unit`, and readers take it for the block's total.
        # With a unit that holds the whole block, the two agree.
        days = (block.end - block.start) / MINUTES_PER_DAY
        add(
            element,
            "TimephasedData",
            Type=_REMAINING_WORK,
            UID=uid,
            Start=working_time.start(block.start),
            Finish=working_time.finish(block.end),
            Unit=next((unit for most, unit in _UNITS_BY_DAYS.items() if days <= most), _YEAR),
            Value=Hours(block.hours),
        )
