"""Updating with a whole set of sheets is as importing them anew, and an unchanged sheet changes nothing."""

import pytest

from app.export.workspace_sheets import workspace_workbook
from app.importing.changes import changes_between
from app.model.base import expand
from tests.importing.random_sheets import random_sheets
from tests.importing.reading import as_csv_files, imported
from tests.random_workspaces import random_workspace
from tests.sweeps import seeds


def meaning(preview):
    """The data by names, since an item keeps the id and the place that it was first given."""
    assert preview.findings.errors == []
    workspace = preview.workspace
    data = workspace.model_dump()
    for kind in ("skills", "people", "resources", "groups"):
        data[kind] = {item["id"]: item for item in data[kind]}
    for person in data["people"].values():
        person["capacity"] = expand(person["capacity"], workspace.periods)
    for task in (task for project in data["projects"] for task in project["tasks"]):
        task["id"] = task["name"]
        for link in task["after"]:
            link["task"] = workspace.task_by_id[link["task"]].name
    data["projects"] = {project["id"]: project for project in data["projects"]}
    return data


def assert_unchanged(sheets, onto, **options):
    again = imported(sheets, onto, **options)
    assert again.findings.errors == [], list(sheets)
    base = getattr(onto, "workspace", onto)
    assert changes_between(base, again.workspace) == [], list(sheets)
    assert again.workspace.to_data() == base.to_data(), list(sheets)
    return again


@pytest.mark.parametrize("seed", seeds(20))
def test_hand_made_sheets(seed):
    state = imported(random_sheets(seed))
    sheets = random_sheets(seed, version=1)
    state, anew = imported(sheets, state), imported(sheets)
    assert meaning(state) == meaning(anew)
    for name, text in sheets.items():
        state = assert_unchanged({name: text}, state)
    assert_unchanged(sheets, state)


@pytest.mark.parametrize("seed", seeds(6, quick=2))
def test_each_sheet_of_an_export_changes_nothing(seed):
    """The workspace is from forms or a file, or else from other sheets than the export's."""
    state = (
        imported(random_sheets(seed)) if seed % 2 else random_workspace(seed, dedicated=seed == 4, teams=True)
    )
    sheets = as_csv_files(workspace_workbook(getattr(state, "workspace", state)))
    for name, text in sheets.items():
        assert_unchanged({name: text}, state)
    assert_unchanged(sheets, state)


@pytest.mark.parametrize("seed", seeds(4, quick=1))
def test_an_edited_export_gives_what_it_gives_anew(seed):
    if seed % 2:
        state, edited = imported(random_sheets(seed)), imported(random_sheets(seed, version=1)).workspace
    else:
        state, edited = random_workspace(seed, teams=True), random_workspace(seed + 1000, teams=True)
    workbook = {"plan.xlsx": workspace_workbook(edited)}
    assert meaning(imported(workbook, state)) == meaning(imported(workbook))
