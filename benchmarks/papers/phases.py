"""Section 3.5 of Heimerl's thesis, on cases generated to its sizes."""

from collections.abc import Iterable
from itertools import product

from app.model.workspace import Workspace
from app.solve.methods.papers import ga_tabu
from benchmarks.generators import phases
from benchmarks.papers.simplex import races
from benchmarks.papers.tables import Table
from benchmarks.papers.trials import SEEDS, Trial, gap, trial

_SECONDS = 5
_SECONDS_TO_PROVE = 10
_LEAST_FACTOR = 3


def hybrid_beside_exact() -> Table:
    table = Table(
        "Heimerl, Table 3.7: `ga-tabu` beside `exact`",
        f"Cost above the cheapest plan in the row, after {_SECONDS} s each.",
        ["Projects", "Window", "Genetic phase", "`ga-tabu`", "`exact`"],
    )
    for projects, window in ((5, 1), (5, 5), (10, 1), (10, 5)):
        workspace = phases(projects, window=window)
        hybrid = trial(workspace, "ga-tabu", _SECONDS)
        scores = [
            hybrid.score_after(ga_tabu.Parameters().genetic_share * _SECONDS),
            hybrid.score,
            trial(workspace, "exact", _SECONDS).score,
        ]
        gaps = [gap(score, max(scores)) for score in scores]
        table.add(projects, window, *(f"{each:.1%}" if each < float("inf") else "no plan" for each in gaps))
    return table


def valid_inequalities() -> Table:
    table = Table(
        "Heimerl, chapter 3: `exact` with and without the valid inequalities",
        f"The time to a proof, or else the gap between plan and bound after {_SECONDS_TO_PROVE} s.",
        ["Projects", "Window", "Seed of the case", "With", "Without"],
    )
    for (projects, window), seed in product(((5, 1), (5, 2), (5, 3), (10, 1)), SEEDS[:2]):
        workspace = phases(projects, window=window, seed=seed)
        runs = (
            trial(workspace, "exact", _SECONDS_TO_PROVE, options={"valid_inequalities": on})
            for on in (True, False)
        )
        table.add(projects, window, seed, *map(_progress, runs))
    return table


def _progress(run: Trial) -> str:
    if run.status == "optimal":
        return f"proven in {run.seconds:.1f} s"
    return "no bound" if run.bound is None else f"{gap(run.score, run.bound):.1%}"


def simplex_beside_highs() -> Table:
    workspaces = [phases(projects, window=5) for projects in (5, 10)]
    return race_table("Heimerl, Table 3.3: the network simplex beside HiGHS", workspaces)


def race_table(title: str, workspaces: Iterable[Workspace]) -> Table:
    table = Table(
        title,
        f"Milliseconds to staff one schedule, both from their last basis. The target is {_LEAST_FACTOR}×.",
        ["Case", "Phase", "Network simplex", "HiGHS", "Faster by"],
    )
    for workspace in workspaces:
        for phase, race in races(workspace).items():
            table.add(
                workspace.name, phase, f"{race.simplex:.2f}", f"{race.highs:.2f}", f"{race.factor:.1f}×"
            )
            table.met &= race.factor >= _LEAST_FACTOR
    return table
