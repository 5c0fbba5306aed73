import csv
import io
import zipfile
from datetime import date

import pytest
from icalendar import Calendar
from lxml import etree
from openpyxl import load_workbook
from pypdf import PdfReader

from app.export import FORMATS, export, write
from app.model.errors import InputError
from app.model.plan import Result
from tests.builders import plan
from tests.fixtures.plans import reported, shared_case

ODD_NAMES = {
    "P1": "=1+1",
    "P1.1": "@SUM(A1)",
    "P1.2": "<r>a</r>",
    "E1": "-2+3",
    "P2": 'a,"b"\n<i>&',
    "": "+1",
}


def workbook(report):
    return load_workbook(io.BytesIO(write(report, "xlsx")))


def rows(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.iter_rows(values_only=True)]


def readable(report, format):
    content = write(report, format)
    if format == "pdf":
        return "".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    if format == "xlsx":
        return zipfile.ZipFile(io.BytesIO(content)).read("xl/sharedStrings.xml").decode()
    return content.decode()


def test_the_workbook_opens_with_the_answer(shared_report):
    book = workbook(shared_report)
    assert book.sheetnames == ["Summary", "Gantt", "Schedule", "Assignments", "Load", "Demand", "Outsourcing"]
    summary = rows(book["Summary"])
    assert summary[1] == ["Do 2 of 4 proposals, for a net benefit of €22,800."]
    assert summary[4][:2] == ["Net benefit", 22800]


def test_the_assignments_add_up_to_the_cost(shared_report):
    _, *costs = (row[-1] for row in rows(workbook(shared_report)["Assignments"]))
    assert len(costs) == 7 and sum(costs) == 6200


def test_the_gantt_sheet_fills_the_months_of_a_task(shared_report):
    (build,) = (row for row in workbook(shared_report)["Gantt"].iter_rows() if row[0].value == "Build")
    assert [cell.fill.fill_type is not None for cell in build[3:]] == [False, True, True, True, False, False]


def test_the_load_sheet_gives_each_persons_time(shared_report):
    assert ["Ben", 6, 1.25, 0.25, 1.25] in rows(workbook(shared_report)["Load"])


def test_a_plan_with_learning_has_sheets_on_growth(dedicated_report):
    assert rows(workbook(dedicated_report)["Growth"])[1] == ["Zoë", "Board", 3.57, 0.8, 1]


def test_names_stay_text_in_the_workbook():
    cells = [
        cell for sheet in workbook(reported(*shared_case(names=ODD_NAMES))) for row in sheet for cell in row
    ]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert set(ODD_NAMES.values()) <= {cell.value for cell in cells}


def test_names_stay_text_in_csv():
    content = write(reported(*shared_case(names=ODD_NAMES)), "csv")
    cells = {cell for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) for cell in row}
    assert {"'=1+1", "'@SUM(A1)", "'-2+3", 'a,"b"\n<i>&'} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


@pytest.mark.parametrize("format", ["svg", "xml"])
def test_names_stay_text_in_markup(format):
    assert "<r>a</r>" in etree.fromstring(write(reported(*shared_case(names=ODD_NAMES)), format)).itertext()


def test_a_calendar_has_an_event_for_each_task():
    events = Calendar.from_ical(write(reported(*shared_case(names=ODD_NAMES)), "ics")).events
    assert [str(event["summary"]) for event in events][2:] == ["=1+1: Launch", 'a,"b"\n<i>&']
    assert len({event["uid"] for event in events}) == 4


def test_a_persons_calendar_has_an_event_for_each_stretch_of_their_work(shared_report):
    events = Calendar.from_ical(write(shared_report, "ics", person="E1")).events
    assert [(str(event["summary"]), event.start, event.end) for event in events] == [
        ("Portal: Sketch (Design)", date(2027, 1, 1), date(2027, 1, 30)),
        ("Portal: Build (Web)", date(2027, 2, 1), date(2027, 2, 27)),
        ("Portal: Build (Web)", date(2027, 4, 1), date(2027, 5, 1)),
    ]


@pytest.mark.parametrize("format", FORMATS)
def test_an_anonymous_export_names_nobody(format):
    named, anonymous = (reported(*shared_case(), personal=personal) for personal in (True, False))
    assert "Zoë" in readable(named, format)
    assert "Portal" in (text := readable(anonymous, format)) and "Zoë" not in text and "Ida" not in text


@pytest.mark.parametrize("format", FORMATS)
def test_a_plan_that_does_nothing_can_be_exported(format):
    text = readable(reported(shared_case()[0], plan([], {})), format)
    assert text and "Sketch" not in text


@pytest.mark.parametrize(
    ("format", "options", "message"),
    [
        ("doc", {}, "cannot be exported as “doc”"),
        ("csv", {"person": "E1"}, "Only a calendar"),
        ("ics", {"person": "E9"}, "no person with the id “E9”"),
        ("ics", {"person": "E1", "personal": False}, "names no people"),
        ("csv", {"plan": plan(["P3"], {})}, "does not fit the workspace"),
    ],
)
def test_what_cannot_be_exported_is_refused_with_the_cause(format, options, message):
    data, found = shared_case()
    with pytest.raises(InputError, match=message):
        export(data, Result(plans=[found]), format, **options)


def test_a_result_without_a_plan_is_refused_with_its_reasons():
    with pytest.raises(InputError, match=r"no plan to export\. Too dear"):
        export(shared_case()[0], Result(status="infeasible", reasons=["Too dear."]), "pdf")
