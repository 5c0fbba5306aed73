"""The methods' targets, on a folder of workspaces whose `marks.csv` gives the best score known for each."""

import csv
import math
from pathlib import Path
from typing import NamedTuple

from app.model.parsing import parse_json, parse_workspace
from app.model.workspace import Workspace
from benchmarks.papers import phases, portfolios, thumb
from benchmarks.papers.tables import Table
from benchmarks.papers.trials import SEEDS, gap, trial, within


class Target(NamedTuple):
    methods: tuple[str, ...]
    cases: tuple[str, ...]
    seconds: float
    gap: float | None  # None asks for a proof
    beside: str | None = None  # a method whose score stands in for the mark


_TARGETS = (
    Target(("aco", "ga"), ("competence-14", "competence-18"), 8, 0.06, beside="enumerate"),
    Target(("aco", "ga", "nsga2"), ("agency", "company-40"), 15, 0.2),
    Target(("branch-and-bound",), ("roadmap-10", "roadmap-20"), 20, None),
    Target(("clonalg",), ("roadmap-80",), 10, 0.02),
    Target(("nsga2",), tuple(f"stages-{size}" for size in ("6x3", "8x5", "10x3", "10x5", "12x3")), 10, 0.01),
    Target(("ga-tabu",), ("phases-5", "phases-10"), 20, 0.05),
    Target(("multistart",), tuple(f"qualification-{number:02}" for number in range(1, 17)), 5, 0.0005),
)


def targets(folder: Path) -> Table:
    table = Table(
        "Targets on the marked cases",
        "The worst of three seeds. A run ends as soon as it meets its target, so more time would give more.",
        ["Method", "Case", "Target", "Gap", "Seconds", "Met"],
    )
    for target in _TARGETS:
        for name in target.cases:
            workspace, mark = _case(folder, name)
            if target.beside:
                mark = trial(workspace, target.beside, math.inf).score
            for method in target.methods:
                _attempt(table, target, method, name, workspace, mark)
    return table


def _attempt(table: Table, target: Target, method: str, name: str, workspace: Workspace, mark: float) -> None:
    least = within(1e-4 if target.gap is None else target.gap, mark)
    enough = math.inf if target.gap is None else least
    runs = [trial(workspace, method, target.seconds, seed=seed, target=enough) for seed in SEEDS]
    worst, seconds = min(run.score for run in runs), max(run.seconds for run in runs)
    met = worst >= least and (target.gap is not None or all(run.status == "optimal" for run in runs))
    aim = "proven" if target.gap is None else f"within {100 * target.gap:g}% of {target.beside or 'the mark'}"
    cells = f"{aim} in {target.seconds:g} s", f"{gap(worst, mark):z.2%}", f"{seconds:.1f}"
    table.add(f"`{method}`", name, *cells, "yes" if met else "**no**")
    table.met &= met


def searches(folder: Path) -> Table:
    workspaces = [
        _case(folder, name)[0].replace(name=name) for name in ("competence-18", "competence-18-teams")
    ]
    return portfolios.beside_enumeration("`aco` and `ga` on the marked cases", workspaces)


def simplex(folder: Path) -> Table:
    workspaces = [_case(folder, name)[0] for name in ("phases-5", "phases-10")]
    return phases.race_table("The network simplex on the marked cases", workspaces)


def rules_of_thumb(folder: Path) -> Table:
    return thumb.compare(
        "The rules of thumb on blocks-20", "Ten seeds.", [_case(folder, "blocks-20")], range(1, 11)
    )


def _case(folder: Path, name: str) -> tuple[Workspace, float]:
    with (folder / "marks.csv").open(encoding="utf-8", newline="") as file:
        marks = {row["case"]: row["score"] for row in csv.DictReader(file)}
    return parse_workspace(parse_json((folder / f"{name}.json").read_bytes())), float(marks[name])
