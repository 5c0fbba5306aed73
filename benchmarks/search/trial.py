"""One solver on one case, alone in a fresh process, with every plan judged by the checker."""

import math
import resource
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from multiprocessing import get_context
from unittest.mock import patch

from app.model.checker import check
from app.model.plan import Plan, Result
from app.model.workspace import Workspace
from app.solve import Request, solve
from app.solve.core.registry import method_named
from app.solve.engines.shared import tidy
from app.solve.engines.shared.tidy.complexity import Fragmentation, fragmentation
from benchmarks.peers import peer_named
from benchmarks.search.cases import Case

AUTO = "auto"
_SAME = 1e-6  # scores that differ by a smaller share are equal


@dataclass
class Trial:
    """`trace` holds the second and the score of each better plan."""

    solver: str
    trace: list[tuple[float, float]] = field(default_factory=list)
    result: Result = field(default_factory=Result)  # without its plans
    plan: Plan | None = None  # the last of `auto`
    megabytes: float = 0
    untidy: Fragmentation | None = None
    tidy: Fragmentation | None = None

    @property
    def score(self) -> float | None:
        return self.trace[-1][1] if self.trace else None

    def reaches(self, score: float) -> float | None:
        """The second at which a plan first scored as much."""
        return next((second for second, own in self.trace if own >= score - _SAME * abs(score)), None)


def try_alone(case: Case, solver: str, seed: int) -> Trial:
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
        return fresh.submit(_try, case, solver, seed).result()


def _try(case: Case, solver: str, seed: int) -> Trial:
    if solver == AUTO:
        trial = _try_auto(case, seed)
    else:
        trial = Trial(
            solver, _checked(case.workspace, peer_named(solver)(case.workspace, case.seconds, seed))
        )
    trial.megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return trial


def _try_auto(case: Case, seed: int) -> Trial:
    """The search checks its own plans as it goes, within its time."""
    trial = Trial(AUTO)
    method_named(AUTO).precompile()  # like a peer's libraries, the loops are loaded before the clock starts

    def note(result: Result) -> None:
        if result.plans and (score := result.plans[0].measures.score) != trial.score:
            trial.trace.append((result.seconds, score))

    with patch.object(tidy, "tidied", wraps=tidy.tidied) as tidying:
        result = solve(case.workspace, Request(time_limit=case.seconds, seed=seed), on_progress=note)
    if result.plans and tidying.called:
        trial.untidy = fragmentation(case.workspace, tidying.call_args.args[1])
        trial.tidy = fragmentation(case.workspace, result.plans[0])
    trial.result, trial.plan = result.replace(plans=[]), next(iter(result.plans), None)
    return trial


def _checked(workspace: Workspace, found: Iterable[tuple[float, Plan]]) -> list[tuple[float, float]]:
    trace, best = [], -math.inf
    for second, plan in found:
        verdict = check(workspace, plan)
        if verdict.ok and verdict.measures and verdict.measures.score > best:
            trace.append((second, best := verdict.measures.score))
    return trace
