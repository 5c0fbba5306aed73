"""Bad input gets a message that names the place and the cause."""

import cProfile
import io
import pstats
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.export.workspace_sheets import template_workbook
from app.model.errors import InputError
from app.model.limits import Limits
from tests.importing.reading import (
    EXAMPLE,
    PEOPLE,
    activity,
    after,
    as_msproject,
    as_ods,
    as_text,
    as_xlsx,
    element,
    load,
    read,
    refusal,
    rows_of,
    warnings,
    zipped,
)

TASKS = "Project,Task,Skill,Effort,Earliest start,Deadline,After\n"


def tasks(*rows):
    return {"people.csv": PEOPLE, "tasks.csv": TASKS + "\n".join(rows)}


@pytest.mark.parametrize("rows", ["", ",,\n\n"])
def test_headings_alone_are_no_success(rows):
    assert refusal(f"Project,Cost,Value\n{rows}") == "book.csv: has headings, but no rows of data under them"


def test_day_and_month_are_never_guessed():
    files = tasks("A,Build,Web,1,1/1/2027,3/1/2027")
    assert refusal(files) == (
        "tasks.csv, row 2, column F (Deadline): “3/1/2027” could be 3 Jan 2027 or 1 Mar 2027 "
        "(choose with --date-order day-first or --date-order month-first)"
    )
    assert [read(files, date_order=order).periods for order in ("day-first", "month-first")] == [1, 3]


def test_one_clear_date_settles_the_others_and_two_that_disagree_are_refused():
    assert read(tasks("A,Build,Web,1,1/13/2027,3/1/2027")).periods == 3
    assert "disagree on whether the day" in refusal(tasks("A,Build,Web,1,1/13/2027,13/3/2027"))


def test_every_error_comes_at_once_with_its_cell():
    assert refusal(tasks("A,Draw,Web,lots,,31/02/2027", "A,Build,Web,-1,,,Drew")).splitlines() == [
        "tasks.csv, row 2, column D (Effort): “lots” is not a number",
        "tasks.csv, row 2, column F (Deadline): “31/02/2027” is not a date that exists",
        "tasks.csv, row 3, column D (Effort): “-1” must not be negative",
        "tasks.csv, row 3, column G (After): there is no task “Drew”; did you mean “Draw”?",
    ]


@pytest.mark.parametrize(
    ("cell", "cause"), [("=2*3", "a formula with no saved value"), ("#REF!", "the error #REF!")]
)
def test_a_cost_without_a_value_is_never_zero(cell, cause):
    book = as_xlsx({"Projects": [["Name", "Cost", "Value"], ["A", cell, 9]]})
    assert f"sheet Projects, row 2, column B (Cost): holds {cause}" in refusal({"plan.xlsx": book})


def test_a_loop_is_printed():
    assert "loop: A after B after C after A" in refusal(
        tasks("P,A,Web,1,,,B", "P,B,Web,1,,,C", "P,C,Web,1,,,A")
    )
    assert "row 2, column G (After): the links form a loop: A after A" in refusal(tasks("P,A,Web,1,,,A"))


def test_a_skill_that_nobody_has_gets_a_warning():
    expected = (
        "row 2, column C (Skill): nobody has the skill Law and it cannot be outsourced, so A cannot be done"
    )
    assert expected in warnings(tasks("A,Sue,Law,1"))


def test_a_deadline_inside_a_period_gets_a_warning():
    assert "work may go on until 31 Mar 2027" in warnings(tasks("A,Build,Web,1,2027-01-01,2027-03-10"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        (b"%PDF-1.7 words", "not in a format that Muster reads"),
        (b"PK\x03\x04 and no more", "damaged, or is not a workbook"),
        ("Project,Cost,Value\nA,1,2\nA,3,4\n", "row 2 has the project “A” too"),
        ("Project,Cost,Value\nA,1,200,300\n", "row 2: has 4 cells under 3 headings"),
        ('Project,Cost,Value\n"A,1,2\nB,3,4\n', "row 2: a quotation mark is opened and not closed"),
        ("Project,Cost,Value\nA,1,2\nB,,4\n", "“B” has no tasks, effort or cost"),
        ("Project,Cost,Value\nA,€1,€2\nB,$1,€4\n", "is in USD, but other amounts are in EUR"),
        ("Colour,Shape\nred,round\n", "do not show whether it lists projects, tasks or people"),
    ],
)
def test_refusals(content, message):
    assert message in refusal(content)


@pytest.mark.parametrize(
    ("limit", "files", "message"),
    [
        ({"projects": 5}, EXAMPLE, "There are 6 projects, and the limit is 5."),
        ({"people": 2}, EXAMPLE, "There are 3 people, and the limit is 2."),
        ({"tasks": 8}, EXAMPLE, "There are 9 tasks, and the limit is 8."),
        ({"periods": 5}, EXAMPLE, "There are 6 periods, and the limit is 5."),
        ({"model_size": 50}, EXAMPLE, "multiply to a model of"),
        ({"tasks": 1}, "Name\n" + "x\n" * 20, "it has 21 rows, and the limit is 10"),
        ({"upload_mb": 1}, "x" * (2**20 + 1), "larger than the limit of 1 MB"),
        (
            {"unpacked_mb": 1},
            zipped({"xl/workbook.xml": " " * 2**21}),
            "unpacked, it is larger than the limit",
        ),
    ],
    ids=range(8),
)
def test_limits(limit, files, message):
    assert message in refusal(files, limits=Limits(**limit))


def test_a_stray_cell_in_the_far_corner_does_not_end_the_process():
    book = as_xlsx(
        {"Projects": [["Name", "Cost"], ["A", 1]]}, lambda book: book.active.cell(1_048_576, 16_384, "x")
    )
    assert "delete any stray cells" in refusal({"plan.xlsx": book})


def chain_in_a_sheet(length):
    return tasks(*(f"P{n // 50},T{n},Web,1,,,{f'T{n - 1}' if n else ''}" for n in range(length)))


def chain_in_ms_project(length):
    return {"plan.xml": as_msproject(*(activity(n, f"T{n}", 0, after(n - 1)) for n in range(1, length + 1)))}


@pytest.mark.parametrize("chain", [chain_in_a_sheet, chain_in_ms_project])
def test_a_long_chain_takes_work_in_proportion_to_its_length(chain):
    def calls(length):
        with cProfile.Profile() as profile:
            assert len(read(chain(length)).task_by_id) == length
        return pstats.Stats(profile).total_calls

    calls(10)  # the first import loads modules
    assert calls(1200) < 4.5 * calls(300)


SCHEDULE = as_msproject(
    activity(1, "Phase", 3),
    activity(2, "Draw", 1, level=2, ConstraintType=4, ConstraintDate="2027-01-05T08:00:00", FixedCost=100),
    activity(3, "Build", 2, after(1, lag=4800), Start="2027-01-07T08:00:00", Deadline="2027-02-01T17:00:00"),
    resources=[element("Resource", UID=1, Name="Web", MaxUnits=1, StandardRate=10)],
    assignments=[element("Assignment", TaskUID=3, ResourceUID=1, Work="PT16H0M0S")],
)
TEXTS = {
    "tasks.csv": EXAMPLE["tasks.csv"],
    "plan.xml": SCHEDULE,
    "plan.json": read(EXAMPLE).model_dump_json(exclude_unset=True),
    "list.html": '<table><tr><th rowspan="1">Project<th colspan="1">Cost<tr><td>A<td>1</table>',
}
DAMAGE = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.binary(max_size=3)), min_size=1, max_size=4
)
ODD_CELLS = st.sampled_from([
    "", "-", "0", "-1", "1e400", "1e-300", "99999999999", "50%", "2 days", "3 h/week", "€5", "1; 2", "0 × 0",
    "x", "9999-12-31", "1900-01-01", "Q1 2027", "Jan", "Total", "period 0", '"', "ORDER SS +9 to -9", "=A1",
    "Skill", "Month", "FTE", "Cost", "Duration", "Cost 2027", "Learning", "Level", "After", "ID", "Budget",
])  # fmt: skip


def damaged(content, damage):
    for where, length, junk in damage:
        at = int(where * len(content))
        content = content[:at] + junk + content[at + length :]
    return content


def is_read_or_refused(files):
    """Any other exception fails the test that asks."""
    try:
        return bool(load(files).workspace)
    except InputError as error:
        return bool(str(error))


@pytest.mark.slow
@pytest.mark.parametrize("name", TEXTS)
@given(damage=DAMAGE)
def test_damaged_text_is_read_or_refused(name, damage):
    assert is_read_or_refused({name: damaged(TEXTS[name].encode(), damage)})


@pytest.mark.slow
@pytest.mark.parametrize(
    "save", [template_workbook, lambda: as_ods({"List": rows_of(PEOPLE)})], ids=["xlsx", "ods"]
)
@settings(max_examples=4)
@given(damage=DAMAGE, pick=st.integers(0, 99))
def test_a_workbook_with_a_damaged_part_is_read_or_refused(save, damage, pick):
    with zipfile.ZipFile(io.BytesIO(save())) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = list(parts)[-1 - pick % len(parts)]
    assert is_read_or_refused({"plan": zipped(parts | {name: damaged(parts[name], damage)})})
    assert is_read_or_refused({"plan": damaged(zipped(parts), damage)})


@pytest.mark.slow
@settings(max_examples=80)
@given(
    st.lists(
        st.tuples(st.sampled_from(list(EXAMPLE)), st.integers(0, 3), st.integers(0, 5), ODD_CELLS), max_size=6
    )
)
def test_odd_cells_are_read_or_refused(edits):
    sheets = {name: rows_of(text) for name, text in EXAMPLE.items()}
    for name, row, column, cell in edits:
        sheets[name][row][column] = cell
    assert is_read_or_refused({name: as_text(rows) for name, rows in sheets.items()})
