"""Third-party files and cases, where they are at hand."""

import pytest

from app.export.workspace_sheets import workspace_workbook
from app.importing.load import load_workspace
from tests.importing.reading import read


def test_the_agency_sheets_are_the_agency_case(shared):
    def problem(workspace):
        people = [(each.id, each.capacity, each.rate, each.skills) for each in workspace.people]
        tasks = [(each.work, each.earliest, each.deadline) for each in workspace.task_by_id.values()]
        return workspace.calendar, people, tasks, [(each.value, each.decision) for each in workspace.projects]

    sheets, remarks = load_workspace([shared / "files/agency"])
    assert (problem(sheets), remarks) == (
        problem(load_workspace([shared / "cases/agency.json"]).workspace),
        [],
    )


def test_citizens_proposals_keep_every_row(shared):
    workspace, _ = load_workspace([shared / "files/toulouse-proposals.csv"], mapping=["value=votes"])
    case, _ = load_workspace([shared / "cases/toulouse.json"])
    assert sorted(each.value for each in workspace.projects) == sorted(each.value for each in case.projects)


@pytest.mark.parametrize(
    ("name", "tasks"),
    [("01145024", 86), ("Cronograma", 39), ("link_types", 32), ("mspdinulltasks", 3), ("sample", 16)],
)
def test_real_schedules(shared, name, tasks):
    workspace, _ = load_workspace([shared / f"files/ms-project/{name}.xml"])
    assert (len(workspace.projects), len(workspace.task_by_id)) == (1, tasks)


@pytest.mark.parametrize(
    "name",
    ["competence-18-teams", "imopse-100_5_22_15", "phases-5", "qualification-14", "roadmap-10", "stages-6x3"],
)
def test_a_case_comes_back_from_its_workbook(shared, name):
    case, _ = load_workspace([shared / f"cases/{name}.json"])
    assert read({"case.xlsx": workspace_workbook(case)}).model_dump() == case.model_dump()
