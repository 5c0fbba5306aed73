"""An ordinary file gives the same workspace as a clean one."""

import csv
import re
import unicodedata
from datetime import date
from pathlib import Path

import pytest

from app.importing.parsers.dates import parse_date
from app.importing.parsers.numbers import parse_number
from tests.importing.reading import (
    EXAMPLE,
    as_ods,
    as_text,
    as_xlsx,
    load,
    proposals,
    read,
    refusal,
    rows_of,
    warnings,
)

ROWS = {name: rows_of(text) for name, text in EXAMPLE.items()}


@pytest.fixture(scope="module")
def clean():
    workspace, remarks = load(EXAMPLE)
    assert remarks == []
    return workspace


def respelled(rows, pattern, replacement):
    return [[re.sub(pattern, replacement, cell) for cell in row] for row in rows]


def dated(rows, spelling):
    return as_text(respelled(rows, r"^\d{4}-..-..$", lambda day: f"{date.fromisoformat(day[0]):{spelling}}"))


def typed(cell):
    if re.fullmatch(r"\d{4}-..-..", cell):
        return date.fromisoformat(cell)
    return float(cell) if re.fullmatch(r"[\d.]+", cell) else cell


WAYS = {
    "a byte-order mark": lambda rows: as_text(rows).encode("utf-8-sig"),
    "Excel's Unicode text": lambda rows: as_text(rows, "\t", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda rows: as_text(rows).encode("utf-16-be"),
    "Windows-1252": lambda rows: as_text(rows).encode("windows-1252"),
    "separate accents": lambda rows: unicodedata.normalize("NFD", as_text(rows)),
    "no-break spaces": lambda rows: as_text(rows).replace(" ", "\u00a0"),
    "old Mac line ends": lambda rows: as_text(rows, ending="\r"),
    "every cell quoted": lambda rows: as_text(rows, quoting=csv.QUOTE_ALL),
    "a declared separator": lambda rows: "sep=|\n" + as_text(rows, "|"),
    "semicolons and decimal commas": lambda rows: as_text(
        respelled(respelled(rows, r"^(\d)\.", r"\1,"), r"€(\d+),(\d+)", r"\1.\2,00 €"), ";"
    ),
    "padded cells": lambda rows: as_text(respelled(rows, r"^(.+)$", r" \1  ")),
    "a title and blank rows": lambda rows: as_text([["Plan for 2027"], [], *rows[:2], [""] * 4, *rows[2:]]),
    "an empty margin": lambda rows: as_text([["", *row, "", ""] for row in rows]),
    "an extra column": lambda rows: as_text([[*rows[0], "Notes"], *([*row, "ask"] for row in rows[1:])]),
    "a row of units": lambda rows: as_text([rows[0], ["", "", "-"], *rows[1:]]),
    "repeated headings": lambda rows: as_text([*rows[:2], rows[0], *rows[2:]]),
    "a footnote": lambda rows: as_text([*rows, [], ["Exported on Monday"]]),
    "a code fence": lambda rows: f"```csv\n{as_text(rows)}```\n",
    "dotted dates": lambda rows: dated(rows, "%d.%m.%Y"),
    "day first": lambda rows: dated(rows, "%d/%m/%y"),
    "month first": lambda rows: dated(rows, "%m/%d/%Y 00:00"),
    "named months": lambda rows: dated(rows, "%d %B %Y"),
    "a web page": lambda rows: "<html><table>" + "".join("<tr><td>" + "<td>".join(row) for row in rows),
}


@pytest.mark.parametrize("way", WAYS)
def test_sheets_saved_in_an_ordinary_way_read_like_clean_ones(clean, way):
    assert read({name: WAYS[way](rows) for name, rows in ROWS.items()}) == clean


def test_the_headings_tell_a_sheet_s_kind_whatever_its_name_and_their_case(clean):
    files = {
        f"export {number}.txt": as_text([[cell.upper() for cell in rows[0][:4]] + rows[0][4:], *rows[1:]])
        for number, rows in enumerate(ROWS.values())
    }
    assert read(files) == clean


@pytest.mark.parametrize("save", [as_xlsx, as_ods])
def test_a_workbook_reads_like_its_sheets(clean, save):
    sheets = {name[:-4]: [[*map(typed, row)] for row in rows] for name, rows in ROWS.items()}
    assert read({"plan.dat": save(sheets)}) == clean


def test_an_old_excel_workbook_is_read():
    workspace = read({"old.xls": Path(__file__).with_name("proposals.xls").read_bytes()})
    assert proposals(workspace) == {"Café": (9000, {"money": 1250.5}), "Roof": (4000, {"money": 300})}
    assert workspace.calendar.last_day(workspace.periods) == date(2027, 6, 30)


def test_a_merged_cell_holds_for_all_its_rows_and_a_merged_heading_for_all_its_columns():
    def merge(book):
        book["Tasks"].merge_cells("A2:A3")
        book["Team"].merge_cells("B1:C1")
        book["Team"].merge_cells("A1:A2")
        book["Team"]["B3"].number_format = "0%"

    sheets = {
        "Team": [["Name", "Skills"], ["", "Design", "Web"], ["Ann", 0.8, 0.5]],
        "Tasks": [
            ["Project", "Task", "Skill", "Effort"],
            ["A", "Draw", "Design", 1],
            ["", "Build", "Web", 2],
        ],
    }
    workspace = read({"plan.xlsx": as_xlsx(sheets, merge)})
    assert workspace.people[0].skills == {"Design": 0.8, "Web": 0.5}
    assert [task.work for task in workspace.projects[0].tasks] == [{"Design": 1}, {"Web": 2}]


@pytest.mark.parametrize("format", ["ods", "xlsb", "xls"])
def test_a_merged_cell_holds_for_all_its_rows_in_every_format(format):
    """SheetJS wrote these invented proposals, with "must do" merged over two rows of the second sheet."""
    file = Path(__file__).with_name(f"merged.{format}")
    assert [each.decision for each in read({file.name: file.read_bytes()}).projects] == ["in", "in", "open"]


def test_a_cell_of_a_web_table_holds_for_all_the_rows_that_it_spans():
    rows = ["Project<td>Cost<td>Decision", "Roof<td>1<td rowspan=2>must do", "Boiler<td>2", "Door<td>3"]
    page = "<table>" + "".join(f"<tr><td>{row}" for row in rows)
    assert [each.decision for each in read(page).projects] == ["in", "in", "open"]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1 234,5", 1234.5),
        ("1'234.50", 1234.5),
        ("12,34,567", 1234567),
        ("$1.2M", 1.2e6),
        ("90 T€", 90_000),
        ("500,- €", 500),
        ("(40)", -40),
        ("12,5 %", 0.125),
        ("1E3", 1000),
        ("0,125", 0.125),
    ],
)
def test_numbers(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "text",
    [
        "2027/03/01",
        "1.3.27",
        "1 Mar 2027",
        "March 1st, 2027",
        "1er mars 2027",
        "1. März 2027",
        "Mar-27",
        "46447",
    ],
)
def test_dates(text):
    assert parse_date(text) == date(2027, 3, 1)


def test_a_number_with_two_readings_is_settled_by_another_or_asked_about():
    sheet = "Project;Cost;Value\nA;1.250;{}\n"
    assert proposals(read(sheet.format("2,5")))["A"] == (2.5, {"money": 1250})
    assert proposals(read(sheet.format("2.5")))["A"] == (2.5, {"money": 1.25})
    assert "could be 1.25 or 1250 (choose with --decimal point or" in refusal(sheet.format("2"))
    assert proposals(read(sheet.format("2"), decimal="comma"))["A"] == (2, {"money": 1250})


def test_text_that_is_not_unicode_gets_a_warning_and_a_choice():
    sheet = "Project,Cost,Value\nŁódź,1,2\n".encode("windows-1250")
    assert "read as Windows-1252; check names such as “£ódŸ” (choose with --encoding" in warnings(sheet)
    assert list(proposals(read(sheet, encoding="windows-1250"))) == ["Łódź"]
    assert "is not a known encoding" in refusal(sheet, encoding="martian")


def test_one_stray_byte_does_not_spoil_the_rest_of_a_unicode_file():
    sheet = "Project,Cost,Value\nÉté à Orléans,1,2\n".encode() + "Café,1,2\n".encode("windows-1252")
    assert list(proposals(read(sheet))) == ["Été à Orléans", "Café"]


def test_an_implausible_competence_is_read_as_a_percentage_with_a_warning():
    sheet = EXAMPLE | {"people.csv": "Name,Design,Software,Analytics\nAnn,850,80,70\n"}
    assert read(sheet).people[0].skills["Design"] == 8.5
    assert "read as a percentage, even 850" in warnings(sheet)
