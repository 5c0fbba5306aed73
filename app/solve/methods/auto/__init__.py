"""`auto`: the best plan in the time given, by whichever engine suits the workspace's structure."""

from importlib import import_module

from app.model.base import Record
from app.solve.core import coverage
from app.solve.core.features import Feature
from app.solve.core.search import Search

HANDLES = (coverage.PROGRAM & coverage.TEAMS) | coverage.DEDICATED | {Feature.FRONT}
_ENGINES = ("shared.improvement", "shared.tidy", "teams", "resources", "dedicated")


class Parameters(Record):
    pass


def run(search: Search, parameters: Parameters) -> None:
    from app.solve.engines import dedicated
    from app.solve.methods.auto import finishing
    from app.solve.pareto import front

    if search.workspace.dedicated:
        dedicated.improve(search)
        return
    with search.stopping_at(search.stop.within((1 - finishing.SHARE) * search.stop.remaining)):
        if search.front:
            front.trace(search, _improve)
        else:
            _improve(search)
    finishing.finish(search)


def warm_up() -> None:
    """Imports only: a small workspace is solved before any loop is needed."""
    for module in ("methods.auto.shared_staffing", "pareto.front", *(f"engines.{name}" for name in _ENGINES)):
        import_module(f"app.solve.{module}")


def precompile() -> None:
    for engine in _ENGINES:
        import_module(f"app.solve.engines.{engine}").warm_up()


def _improve(search: Search) -> None:
    from app.solve.engines import resources
    from app.solve.methods.auto import shared_staffing

    (resources if resources.suits(search) else shared_staffing).improve(search)
