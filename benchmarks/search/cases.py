"""The workspaces that `auto` is measured on."""

import csv
import json
import sys
from dataclasses import dataclass
from pathlib import Path

from app.model.errors import InputError
from app.model.parsing import parse_workspace
from app.model.workspace import Workspace
from benchmarks import generators

_LARGE = 300  # projects with staff; such a case gets the longer limit


@dataclass(frozen=True)
class Case:
    """`mark` is the best score known from elsewhere."""

    name: str
    workspace: Workspace
    mark: float | None = None
    proven: bool = False

    @property
    def seconds(self) -> float:
        return 45 if self.workspace.people and len(self.workspace.projects) >= _LARGE else 20


def generated() -> list[Case]:
    workspaces = [
        generators.company(40),
        generators.company(400),
        generators.competence(18),
        generators.phases(10),
        generators.blocks(20),
        generators.roadmap(80),
        generators.stages(40, 5),
        generators.knapsack(250, 10),
        generators.activity_network(120),
        generators.multi_skill_network(200, 20),
    ]
    return [Case(f"generated {workspace.name}", workspace) for workspace in workspaces]


def in_folder(folder: Path) -> list[Case]:
    """Every workspace in a folder, with its mark if `marks.csv` there has one (case, score, proven)."""
    listed = folder / "marks.csv"
    marks = (
        {row["case"]: row for row in csv.DictReader(listed.read_text().splitlines())}
        if listed.exists()
        else {}
    )
    cases = []
    for path in sorted(folder.glob("*.json")):
        if "calendar" in (data := json.loads(path.read_text())):
            mark = marks.get(path.stem, {})
            score = float(mark["score"]) if mark.get("score") else None
            try:
                cases.append(Case(path.stem, parse_workspace(data), score, mark.get("proven") == "yes"))
            except InputError as error:
                print(f"{path.name} is left out: {str(error).splitlines()[0]}", file=sys.stderr)
    return cases
