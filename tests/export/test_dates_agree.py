"""Pages, the API and every export show the same first and last day."""

import csv
import io
import re
from datetime import date, datetime, timedelta

import pytest
from icalendar import Calendar
from lxml import etree, html
from openpyxl import load_workbook
from pypdf import PdfReader

from tests.fixtures.plans import dedicated_case, reported, shared_case

# Worked out by hand from Monday 4 January 2027, or Friday 1 January for months.
EXPECTED = {
    (shared_case, "day"): "Sketch 01-04 01-04, Build 01-05 01-07, Launch 01-07 01-07, Audit 01-06 01-06",
    (shared_case, "week"): "Sketch 01-04 01-08, Build 01-11 01-29, Launch 01-29 01-29, Audit 01-18 01-22",
    (shared_case, "month"): "Sketch 01-01 01-29, Build 02-01 04-30, Launch 04-30 04-30, Audit 03-01 03-31",
    (dedicated_case, "day"): "Probe 01-04 01-06, Meter 01-06 01-07",
    (dedicated_case, "week"): "Probe 01-04 01-20, Meter 01-20 01-27",
    (dedicated_case, "month"): "Probe 01-01 03-16, Meter 03-16 04-19",
}


def worded(*days):
    return tuple(datetime.strptime(day.strip(), "%d %b %Y").date() for day in days)


def from_csv(content):
    rows = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    return {
        row["Task"]: (date.fromisoformat(row["Start"]), date.fromisoformat(row["Finish"])) for row in rows
    }


def from_sheet(sheet, column, top):
    rows = sheet.iter_rows(min_row=top, min_col=column, max_col=column + 2, values_only=True)
    return {name: (start.date(), finish.date()) for name, start, finish in rows}


def from_xml(content):
    return {
        task.findtext("{*}Name"): tuple(
            date.fromisoformat(task.findtext(f"{{*}}{end}")[:10]) for end in ("Start", "Finish")
        )
        for task in etree.fromstring(content).iter("{*}Task")
    }


def from_ics(content):
    return {
        str(event["summary"]).split(": ")[-1]: (event.start, event.end - timedelta(1))
        for event in Calendar.from_ical(content).events
    }


def from_lines(lines, names):
    """A name, and then its two dates."""
    pattern = r"\s*(\d+ \w{3} \d{4})\s*(\d+ \w{3} \d{4})"
    return {name: worded(*re.search(name + pattern, " ".join(lines)).groups()) for name in names}


@pytest.mark.parametrize(("case", "period"), EXPECTED)
def test_all_show_the_same_days(client, plan_url, case, period):
    expected = {
        name: tuple(date.fromisoformat(f"2027-{day}") for day in days)
        for name, *days in map(str.split, EXPECTED[case, period].split(","))
    }
    report = reported(*case(period, "2027-01-01" if period == "month" else "2027-01-04"))
    url, labels = plan_url(report), {task.id: task.label for task in report.tasks}

    def file(format):
        return client.get(f"{url}/export.{format}").content

    book, page = load_workbook(io.BytesIO(file("xlsx"))), html.fromstring(client.get(f"{url}/schedule").text)
    printed = "".join(each.extract_text() for each in PdfReader(io.BytesIO(file("pdf"))).pages)
    shown = {
        "page's chart": from_lines(page.xpath("//ol[@class='gantt-labels']//text()"), expected),
        "page's table": {
            row.xpath("th")[0].text.strip(): worded(*row.xpath("td[@class='date']/text()"))
            for row in page.xpath("//tbody/tr")
        },
        "api": {
            labels[each["task"]]: (
                date.fromisoformat(each["first_day"]),
                date.fromisoformat(each["last_day"]),
            )
            for each in client.get(f"/api/v1{url}").json()["schedule"]
        },
        "csv": from_csv(file("csv")),
        "schedule sheet": from_sheet(book["Schedule"], 4, 2),
        "gantt sheet": from_sheet(book["Gantt"], 1, 4),
        "xml": from_xml(file("xml")),
        "ics": from_ics(file("ics")),
        "svg": from_lines([each.text for each in etree.fromstring(file("svg")).iter("{*}text")], expected),
        "pdf": from_lines([printed[printed.index("Schedule") :]], expected),
    }
    for place, days in shown.items():
        assert {name: days[name] for name in expected} == expected, place
