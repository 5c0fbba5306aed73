"""The plan as MS Project XML, which keeps its dates when MS Project calculates them again.

Every task has a fixed duration and a start constraint, no link asks for more lag than the plan leaves, and
every assignment covers its task's whole span. Elements are written in the order that the schema demands.
"""

import re
from xml.etree.ElementTree import Element, indent, tostring

from app.export.msproject import bookings, outline
from app.export.msproject.elements import IN_DAYS, add, fill
from app.export.msproject.working_time import MINUTES_PER_DAY, SHIFTS, WorkingTime
from app.model import wording
from app.report import Report

NAMESPACE = "http://schemas.microsoft.com/project"
_PROJECT_2007, _FIXED_DURATION, _IN_HOURS = 12, 1, 2
_SUNDAY, _SATURDAY = 1, 7


def write(report: Report) -> bytes:
    workspace, working_time = report.workspace, WorkingTime(report.workspace)
    lines = outline.lines(report, working_time)
    booked = bookings.bookings(report, working_time, lines)
    code = (workspace.currency or "").upper()
    root = Element("Project", xmlns=NAMESPACE)
    fill(
        root,
        SaveVersion=_PROJECT_2007,
        Name=lines[0].name,
        Title=lines[0].name,
        ScheduleFromStart=True,
        StartDate=working_time.start(working_time.opening),
        FinishDate=working_time.finish(lines[0].end),
        CurrencySymbol=wording.money(0, workspace.currency)[:-1].strip()[:20],
        CurrencyCode=code if re.fullmatch("[A-Z]{3}", code) else "",
        CalendarUID=1,
        DefaultStartTime=SHIFTS[0][0],
        DefaultFinishTime=SHIFTS[-1][1],
        MinutesPerDay=MINUTES_PER_DAY,
        MinutesPerWeek=5 * MINUTES_PER_DAY,
        DaysPerMonth=20,
        DefaultTaskType=_FIXED_DURATION,
        DurationFormat=IN_DAYS,
        WorkFormat=_IN_HOURS,
        HonorConstraints=True,
        NewTasksEffortDriven=False,
        NewTasksEstimated=False,
        WeekStartDay=1,
        ProjectExternallyEdited=False,
    )
    _calendar(add(root, "Calendars"))
    outline.write(add(root, "Tasks"), lines, working_time)
    bookings.write(root, booked, working_time)
    indent(root)
    content: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return content


def _calendar(calendars: Element) -> None:
    calendar = add(calendars, "Calendar", UID=1, Name="Standard", IsBaseCalendar=True, BaseCalendarUID=-1)
    days = add(calendar, "WeekDays")
    for number in range(_SUNDAY, _SATURDAY + 1):
        working = number not in (_SUNDAY, _SATURDAY)
        day = add(days, "WeekDay", DayType=number, DayWorking=working)
        if working:
            times = add(day, "WorkingTimes")
            for start, end in SHIFTS:
                add(times, "WorkingTime", FromTime=start, ToTime=end)
