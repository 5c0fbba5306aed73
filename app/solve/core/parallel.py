"""Run two searches in parallel, one on each core."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from app.solve.core.search import Search

StopCheck = Callable[[], bool]

_HEAD_START = 0.05  # seconds in which the leader may solve a small workspace before the helper loads


def run_in_parallel(
    search: Search, helper: Callable[[StopCheck], object], leader: Callable[[], object]
) -> None:
    """Run both until the leader returns. The helper polls its argument to learn when to stop.

    With an iteration limit the search must be repeatable, so the two run one after the other.
    """
    finished = threading.Event()
    if search.stop.iterations is not None:
        leader()
        if not search.done:
            helper(finished.is_set)
        return
    with ThreadPoolExecutor(1) as pool:
        helping = pool.submit(lambda: finished.wait(_HEAD_START) or helper(finished.is_set))
        try:
            leader()
        finally:
            finished.set()
        helping.result()
