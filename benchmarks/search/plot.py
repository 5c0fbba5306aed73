"""Score against time, for `auto` and its peers."""

import math
from collections.abc import Sequence
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from benchmarks.search.tables import Contest

_COLOURS = {
    "auto": "#1d4ed8",
    "Per-task MILP": "#b45309",
    "CP-SAT": "#6d28d9",
    "pymoo": "#047857",
    "PyJobShop": "#be185d",
}
_COLUMNS = 4


def draw(contests: Sequence[Contest], path: Path) -> None:
    rows = math.ceil(len(contests) / _COLUMNS)
    figure = Figure(figsize=(11, 0.6 + 2.2 * rows), layout="constrained")
    lines = {}
    for place, contest in enumerate(contests, 1):
        axes, limit = figure.add_subplot(rows, _COLUMNS, place), contest.case.seconds
        trials = [trial for trial in (contest.auto, *contest.peers) if trial.trace]
        best = max((trial.trace[-1][1] for trial in trials), default=0)
        for trial in trials:
            seconds = [*(second for second, _ in trial.trace), limit]
            behind = [100 * (best - score) / max(abs(best), 1e-9) for _, score in trial.trace]
            (lines[trial.solver],) = axes.step(
                seconds,
                [*behind, behind[-1]],
                where="post",
                color=_COLOURS[trial.solver],
                marker=".",
                markevery=[0, -1],
            )
        axes.set_xscale("log")
        axes.set_yscale("symlog", linthresh=0.1)
        axes.set(xlim=(0.02, 1.2 * limit), ylim=(120, -0.03))
        axes.set_xticks([0.1, 1, 10], ["0.1", "1", "10"])
        axes.set_yticks([0, 0.1, 1, 10, 100], ["0", "0.1", "1", "10", "100"])
        axes.set_title(contest.case.name, fontsize=10)
        axes.grid(color="#e5e7eb")
    figure.supxlabel("Seconds", fontsize=10)
    figure.supylabel("Behind the best final score, in percent", fontsize=10)
    figure.legend(lines.values(), lines, loc="outside upper center", ncols=len(lines), frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "muster"}):
        figure.savefig(path, metadata={"Date": None})
