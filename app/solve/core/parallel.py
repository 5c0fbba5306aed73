"""Two searches side by side, one on each core."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from app.solve.core.search import Search

Over = Callable[[], bool]

_HEAD_START = 0.05  # seconds in which the leader may settle a small workspace, with no loop to load


def side_by_side(search: Search, helper: Callable[[Over], object], leader: Callable[[], object]) -> None:
    """Run both until the leader returns, which the helper learns from its argument.

    A counted search must be repeatable, so there they take turns.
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
