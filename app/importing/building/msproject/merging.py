"""Adds schedules to a workspace as proposals, or makes a workspace in days for them."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, count

from app.importing.building.costs import first_with_span, spend
from app.importing.building.draft import Draft, Item
from app.importing.building.msproject.proposal import Proposal
from app.importing.building.proposal_rows import bound_tasks
from app.importing.building.units import UnitConverter
from app.importing.choices import Choices
from app.importing.findings import Findings, Place
from app.importing.formats.msproject.network import read_schedule
from app.importing.formats.msproject.schedule import Schedule, whole
from app.importing.mapping.table import MONEY
from app.importing.origins import SCHEDULE, Origins, Source, kind_of, source_of
from app.importing.overrides import LISTS, apply_settings, names_an_item
from app.importing.parsers.units import tidy
from app.model import wording
from app.model.calendar import Calendar, working_day, working_day_number
from app.model.dependents import release
from app.model.errors import InputError
from app.model.limits import Limits
from app.model.parsing import parse
from app.model.workspace import Workspace


def read_schedules(files: Sequence[tuple[str, str]], limits: Limits, findings: Findings) -> list[Schedule]:
    schedules = []
    for name, text in files:
        try:
            schedule = read_schedule(name, text, limits)
            if (days := schedule.end - schedule.first) > 260 * 100:
                raise InputError(f"it lasts {days:,} working days, which is more than a century")
            schedules.append(schedule)
        except InputError as error:
            findings.refuse(Place(name), error)
    return schedules


def own_settings(schedules: Sequence[Schedule], choices: Choices, limits: Limits) -> list[str]:
    """The calendar and unit that suit schedules, as settings for the user's own to override."""
    first, end = min(each.first for each in schedules), max(each.end for each in schedules)
    data = {"calendar": {"start": working_day(first).isoformat(), "period": "day", "periods": 1}}
    apply_settings(
        data, (each for each in choices.settings if each.startswith("calendar.")), choices.date_order
    )
    calendar = parse(Calendar, data["calendar"])
    shift = min(_shift(each, calendar.replace(periods=limits.periods)) for each in schedules)
    needed = max(calendar.period_of(working_day(end + shift - 1)), 1)
    roomy = calendar.period_of(working_day(end + shift - 1 + min(_overload(schedules), limits.periods)))
    settings = {
        "calendar.start": calendar.start.isoformat(),
        "calendar.period": calendar.period,
        "calendar.periods": max(needed, min(roomy, limits.periods)),
    }
    if not any(each.partition("=")[0].strip() == "unit" for each in choices.settings):
        settings |= {"unit": "days", "hours_per_unit": schedules[0].hours_per_day}
    return [f"{path}={value}" for path, value in settings.items()]


def _overload(schedules: Sequence[Schedule]) -> int:
    """Days to add to the horizon, so that tasks which want the same resource at once can take turns."""
    steps: dict[str, Counter[int]] = {}
    busy, room = Counter[str](), {}
    for schedule in schedules:
        for activity, start in schedule.starts.items():
            for resource, hours in activity.hours.items():
                pace = whole(1000 * hours / schedule.hours_per_day / activity.whole_days)
                steps.setdefault(resource, Counter()).update(
                    {start: pace, start + activity.whole_days: -pace}
                )
                busy[resource] += activity.whole_days
                room[resource] = 1000 * schedule.workers[resource].full_times
    peaks = {name: max(accumulate(each[day] for day in sorted(each))) for name, each in steps.items()}
    return max((busy[name] for name, peak in peaks.items() if peak > room[name]), default=0)


def _shift(schedule: Schedule, calendar: Calendar) -> int:
    """A schedule that starts outside the horizon is moved to its beginning."""
    if 1 <= calendar.period_of(working_day(schedule.first)) <= calendar.periods:
        return 0
    return working_day_number(calendar.start) - schedule.first


def add_schedules(
    schedules: Sequence[Schedule],
    choices: Choices,
    base: Workspace | None,
    limits: Limits,
    findings: Findings,
    origins: Origins,
) -> Workspace | None:
    draft = Draft(base, findings, origins)
    if base is None:
        draft.data["name"] = schedules[0].name if len(schedules) == 1 else "Portfolio"
    currency = next((each.currency for each in schedules if each.currency), None)
    if currency and not draft.people.items:
        draft.data.setdefault("currency", currency)
    apply_settings(
        draft.data, (each for each in choices.settings if not names_an_item(each)), choices.date_order
    )
    if (frame := draft.validate(limits, without=LISTS)) is None:
        return None
    merger = _Merger(
        draft,
        frame,
        hires=all(kind_of(origins.source("people", id)) == SCHEDULE for id in draft.people.items),
    )
    for schedule in schedules:
        merger.add(schedule, is_alone=base is None and len(schedules) == 1)
    draft.gather()
    if base:
        findings.losses += release(base, draft.data)
    apply_settings(draft.data, filter(names_an_item, choices.settings), choices.date_order)
    workspace = draft.validate(limits)
    for project in draft.projects.listed.values():
        if not project.get("value") and project.get("decision", "open") == "open":
            message = f"{project.label} has no value yet; give it one, or mark it “must do”"
            findings.warn(project.place, message)
    return workspace


def _source(schedule: Schedule) -> Source:
    return source_of(SCHEDULE, schedule.id)


class _Merger:
    def __init__(self, draft: Draft, frame: Workspace, *, hires: bool) -> None:
        """With `hires`, each resource also becomes a person, since there is nobody else to do its work."""
        self.draft, self.frame, self.hires = draft, frame, hires
        self.full_time = UnitConverter(frame, draft.findings).full_time

    def add(self, schedule: Schedule, *, is_alone: bool) -> None:
        draft, calendar, place = self.draft, self.frame.calendar, Place(schedule.file)
        project = self._project(schedule, place)
        needs = {resource: self._need(schedule, resource, place) for resource in schedule.workers}
        if any(activity.cost for activity in schedule.activities):
            draft.resources.mark_listed(MONEY, place).setdefault("rate", 1)
        shift = _shift(schedule, calendar)
        project["tasks"] = Item.of(Proposal(schedule, self.frame, project["id"], needs, shift).tasks())
        self._note(schedule, project)
        if is_alone:
            project["decision"] = "in"
            draft.findings.warn(
                place, "a schedule has no value, and this is the only one, so it is marked “must do”"
            )
        if shift:
            began = wording.day(working_day(schedule.first))
            draft.findings.warn(
                place, f"it starts outside the plan, on {began}, so its dates move to the plan's start"
            )
        if calendar.period_of(working_day(schedule.end + shift - 1)) > calendar.periods:
            horizon = wording.count(calendar.periods, calendar.period)
            draft.findings.warn(place, f"it does not end within the plan's {horizon}; lengthen the horizon")
        for what, names in schedule.losses.items():
            listed = f" ({wording.listing(dict.fromkeys(names), 4)})" if names else ""
            draft.findings.warn(place, f"not carried over: {what}{listed}")

    def _note(self, schedule: Schedule, project: Item) -> None:
        """Note where the proposal comes from, and give its tasks what its row in a sheet has said."""
        origins, source = self.draft.origins, _source(schedule)
        origins.listed.setdefault("projects", {}).setdefault(project["id"], source)
        origins.tasks[project["id"]] = source
        origins.sheets = sorted({*origins.sheets, source})
        if (row := origins.rows.get(project["id"])) is None:
            return
        for key in row.dates:
            bound_tasks(project, row, key, {})
        row.spender = None
        if any(activity.cost for activity in schedule.activities):
            origins.priced = sorted({*origins.priced, source})
        elif row.cost is not None:
            self.draft.resources.mark_listed(MONEY, Place(schedule.file)).setdefault("rate", 1)
            spend(spender := first_with_span(project["tasks"]), row.cost, None)
            row.spender = spender["id"]

    def _project(self, schedule: Schedule, place: Place) -> Item:
        """The proposal that has the file's name or title. Two files are never one proposal."""
        projects = self.draft.projects
        for name in (schedule.id, schedule.name):
            if (found := projects.find(name)) and found["id"] not in projects.listed:
                return projects.mark_listed(found["id"], place)
        ids = (schedule.id if number == 1 else f"{schedule.id} {number}" for number in count(1))
        project = projects.mark_listed(next(id for id in ids if id not in projects.items), place)
        project["name"] = schedule.name
        return project

    def _need(self, schedule: Schedule, resource: str, place: Place) -> str:
        """A resource that is named after a person becomes a skill that this person has."""
        draft, worker = self.draft, schedule.workers[resource]
        is_new = not draft.skills.knows(resource) and not draft.resources.knows(resource)
        need = draft.need(resource, place)
        people = draft.origins.listed.setdefault("people", {})
        if self.hires and (is_new or people.get(resource) == _source(schedule)):
            person, people[resource] = draft.people.mark_listed(resource, place), _source(schedule)
            person["capacity"] = tidy(worker.full_times * self.full_time)
            given = {
                "department": worker.department,
                "rate": tidy(worker.hourly_rate * self.frame.unit_hours),
            }
            person |= {name: value for name, value in given.items() if value}
        if is_new and (holder := draft.people.find(resource)):
            holder.part("skills")[need] = 1
        return need
