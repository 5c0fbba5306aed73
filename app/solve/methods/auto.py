"""`auto`: the best plan in the time given, by whichever engine suits the workspace's structure."""

from importlib import import_module

from app.model.base import Record
from app.solve.core import coverage
from app.solve.core.features import (
    Feature,
)
from app.solve.core.search import Search

HANDLES = coverage.SHARED | coverage.DEDICATED | {Feature.FRONT}
_ENGINES = ("shared.improvement", "shared.tidy", "resources", "dedicated")


class Parameters(Record):
    pass


def run(search: Search, parameters: Parameters) -> None:
    from app.solve.engines import dedicated
    from app.solve.engines.shared import tidy
    from app.solve.pareto import front

    if search.workspace.dedicated:
        dedicated.improve(search)
        return
    whole = search.stop
    search.stop = whole.within((1 - tidy.SHARE) * whole.remaining)
    try:
        if search.front:
            front.trace(search, _improve)
        else:
            _improve(search)
    finally:
        search.stop = whole
    tidy.tidy(search)


def warm_up() -> None:
    """Imports only: a small workspace is solved before any loop is needed."""
    for engine in _ENGINES:
        import_module(f"app.solve.engines.{engine}")
    import_module("app.solve.pareto.front")


def precompile() -> None:
    for engine in _ENGINES:
        import_module(f"app.solve.engines.{engine}").warm_up()


def _improve(search: Search) -> None:
    from app.solve.engines import resources
    from app.solve.engines.shared import improvement

    (resources if resources.suits(search) else improvement).improve(search)
