"""Section 4 of Gutjahr et al., "Competence-driven project portfolio selection, scheduling and staff
assignment". Its data is not published, so the cases are generated to its sizes.
"""

from collections.abc import Iterable

import numpy as np

from app.model.workspace import Project, Task, Workspace
from benchmarks.generators import competence
from benchmarks.papers.tables import Table
from benchmarks.papers.trials import SEEDS, gap, trial, within

_SEARCHES = {"`aco`": ("aco", {}), "`ga`, no elitism": ("ga", {"elitism": False}), "`ga`": ("ga", {})}
_RUNS = 10


def searches() -> Table:
    cases = competence(14, 40), competence(18), competence(18, teams=True)
    return beside_enumeration("Gutjahr et al., Figures 3 to 5: `aco` and `ga` beside `enumerate`", cases)


def beside_enumeration(title: str, workspaces: Iterable[Workspace]) -> Table:
    table = Table(
        title,
        f"The mean share of enumeration's score over {_RUNS} seeds, in the paper's budget: half of its time.",
        ["Case", "Seconds to enumerate", *_SEARCHES],
    )
    for workspace in workspaces:
        whole, cells = trial(workspace, "enumerate", 60), []
        target, budget = within(1e-9, whole.score), whole.seconds / 2
        for method, options in _SEARCHES.values():
            runs = (
                trial(workspace, method, budget, seed=seed, target=target, options=options)
                for seed in range(1, _RUNS + 1)
            )
            cells.append(f"{np.mean([run.score for run in runs]) / whole.score:.1%}")
        table.add(workspace.name, f"{whole.seconds:.1f}", *cells)
    return table


def greedy_staffing() -> Table:
    table = Table(
        "Gutjahr et al., Figure 3: what greedy staffing gives away",
        "Scores on the true curves, for 14 projects and 40 skills. The linear approximation has 10 s.",
        ["Seed of the case", "`exact`, `linear_learning`", "`enumerate`", "Lost", "`greedy`", "Lost"],
    )
    for seed in SEEDS:
        workspace = competence(14, 40, seed=seed)
        best = trial(workspace, "exact", 10, options={"linear_learning": True}).score
        scores = [trial(workspace, method, 10).score for method in ("enumerate", "greedy")]
        table.add(
            seed, f"{best:.1f}", *(cell for s in scores for cell in (f"{s:.1f}", f"{gap(s, best):.1%}"))
        )
    return table


def split_projects() -> Table:
    table = Table(
        "Gutjahr et al., Table 2: more tasks in a project",
        "Each task is cut into equal parts with overlapping windows. The mean of `enumerate` on three cases.",
        ["Parts", "Score", "Change"],
    )
    cases = [competence(14, 40, seed=seed) for seed in SEEDS]
    means = [np.mean([trial(_split(case, n), "enumerate", 10).score for case in cases]) for n in range(1, 5)]
    for parts, mean in enumerate(means, 1):
        table.add(parts, f"{mean:.1f}", f"{mean / means[0] - 1:+.1%}")
    return table


def _split(workspace: Workspace, parts: int) -> Workspace:
    """Two parts get two thirds of the window each, three get half, and so on."""

    def part(task: Task, index: int) -> Task:
        step = (workspace.deadline(task) - task.earliest + 1) / (parts + 1)
        return task.replace(
            id=f"{task.id}.{index + 1}",
            earliest=task.earliest + round(index * step),
            deadline=task.earliest - 1 + round((index + 2) * step),
            work={skill: amount / parts for skill, amount in task.work.items()},
        )

    def split(project: Project) -> Project:
        return project.replace(tasks=[part(task, index) for task in project.tasks for index in range(parts)])

    return workspace.replace(projects=[split(project) for project in workspace.projects])
