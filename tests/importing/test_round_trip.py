"""A workspace comes back from its workbook, and importing again updates by id."""

import io

import openpyxl
import pytest

from app.export.workspace_sheets import template_workbook, workspace_workbook
from app.importing.changes import Difference, changes_between, tally
from app.importing.examples import EXAMPLE_NAMES, load_example
from app.importing.layout import SHEETS
from tests.builders import person, project, task, workspace
from tests.importing.reading import EXAMPLE, load, read
from tests.random_workspaces import random_workspace
from tests.sweeps import seeds


def back(original, **options):
    return read({"plan.xlsx": workspace_workbook(original)}, **options)


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_an_example_comes_back(name):
    assert back(load_example(name)).model_dump() == load_example(name).model_dump()


@pytest.mark.parametrize("seed", seeds(9, quick=3))
def test_a_random_workspace_comes_back_and_changes_nothing_as_an_update(seed):
    original = random_workspace(seed, dedicated=seed % 3 == 0, teams=True)
    assert back(original, base=original if seed % 2 else None).model_dump() == original.model_dump()


def test_awkward_names_come_back_and_stay_text():
    names = ["=1+1", "Total", "a; b", 'say "x"', "1.10", "Rate", "Jan 2027", "Web days", "A SS +1", "-"]
    tasks = [
        task(name, work={name: 1}, after=[{"task": n} for n in names[:i]]) for i, name in enumerate(names)
    ]
    original = workspace(
        *(project(name, tasks[i], name=name, value=1, requires=names[:i]) for i, name in enumerate(names)),
        people=[person(name, dict.fromkeys(names, 0.5)) for name in names],
    )
    assert back(original).model_dump() == original.model_dump()
    book = openpyxl.load_workbook(io.BytesIO(workspace_workbook(original)))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n", "d"}


def test_the_template_imports_without_remarks_and_explains_each_column():
    template, remarks = load({"template.xlsx": template_workbook()})
    assert (len(template.projects), len(template.people), remarks) == (2, 2, [])
    book = openpyxl.load_workbook(io.BytesIO(template_workbook()))
    explained = {column for _, column, meaning in book["Guide"].values if meaning}
    titles = {
        cell.value for sheet in SHEETS.values() if sheet.key != "settings" for cell in book[sheet.title][1]
    }
    assert titles - explained == {"Design", "Web"}


@pytest.fixture(scope="module")
def base():
    return read(EXAMPLE)


def test_the_same_sheets_change_nothing(base):
    assert changes_between(base, read(EXAMPLE, base=base)) == []


def test_an_update_touches_only_the_columns_that_it_has(base):
    sheet = "Name,Rate,Design\nInès Marchal,5800,\nTomasz Wróbel,6500,50%\nNew colleague,4000,100%\n"
    changes = changes_between(base, read({"people.csv": sheet}, base=base))
    assert [(each.action, each.name, each.differences) for each in changes] == [
        ("removed", "Priya Nair", []),
        (
            "changed",
            "Inès Marchal",
            [Difference("Rate", "5,500", "5,800"), Difference("Competence in Design", "100%", "")],
        ),
        ("changed", "Tomasz Wróbel", [Difference("Competence in Design", "", "50%")]),
        ("added", "New colleague", []),
    ]
    assert tally(changes, "changed") == "2 people"


def test_what_is_missing_can_be_kept(base):
    sheet = "ID,Name,Value\nLOYAL,Stamp card,1\n"
    updated = read(sheet, base=base, keep_missing=True)
    assert [change.id for change in changes_between(base, updated)] == ["LOYAL"]


def test_tasks_keep_their_ids_when_rows_move(base):
    sheet = "Project,Task,Skill,Effort\nKIOSK,Cabling,Software,1\nKIOSK,Till link,Software,2\n"
    changes = changes_between(base, read(sheet, base=base))
    assert [(each.action, each.id) for each in changes] == [
        ("removed", "KIOSK.1"),
        ("changed", "KIOSK.2"),
        ("added", "KIOSK.3"),
    ]
