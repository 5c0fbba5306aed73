"""The methods by name. Each is a module of `app.solve.methods`, imported only when it is used."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any, Protocol, cast

from app.model.base import Record
from app.model.errors import InputError
from app.solve.core.features import Feature
from app.solve.core.search import Search


class Implementation(Protocol):
    """What a method's module holds.

    One with compiled loops also has `warm_up()`, which compiles them, and perhaps `precompile()` for loops
    that only some workspaces need. Where an option widens what the method handles, its parameters have the
    further features as `also_handles`.
    """

    HANDLES: frozenset[Feature]
    Parameters: type[Record]

    def run(self, search: Search, parameters: Any) -> None: ...


@dataclass(frozen=True)
class Method:
    name: str
    source: str
    when_to_use: str

    def load(self) -> Implementation:
        package = "app.solve.methods" if self.source == _OWN else "app.solve.methods.papers"
        return cast(Implementation, import_module(f"{package}.{self.name.replace('-', '_')}"))

    def warm_up(self) -> None:
        """Compile the method's loops, or load them from the cache."""
        if compile_loops := getattr(self.load(), "warm_up", None):
            compile_loops()

    def precompile(self) -> None:
        """The same, for every loop that any workspace may need."""
        self.warm_up()
        if compile_loops := getattr(self.load(), "precompile", None):
            compile_loops()


_OWN, _GUTJAHR, _ROADMAP, _HEIMERL = "Muster", "Gutjahr et al.", "Etgar and Cohen", "Heimerl"
_ALL = (
    Method("auto", _OWN, "The best plan in the time given, for any workspace."),
    Method("exact", _OWN, "Proves the best plan of a small workspace in which nobody learns."),
    Method("greedy", _GUTJAHR, "An instant plan: takes the most valuable proposals while they fit."),
    Method("enumerate", _GUTJAHR, "Staffs every portfolio by rule; for up to about 20 proposals."),
    Method("aco", _GUTJAHR, "An ant colony picks the portfolio; good where few portfolios fit."),
    Method("ga", _GUTJAHR, "A genetic algorithm picks the portfolio; good where many portfolios fit."),
    Method("branch-and-bound", _ROADMAP, "Proves the best order of a small roadmap with yearly budgets."),
    Method("clonalg", _ROADMAP, "Orders a large roadmap with yearly budgets."),
    Method("nsga2", "Martínez-Vega et al.", "Selects and orders projects, for one goal or for trade-offs."),
    Method("random-staffing", _HEIMERL, "A rule of thumb, to compare with: any free person does the work."),
    Method("costliest-first", _HEIMERL, "A rule of thumb, to compare with: staff the dearest skills first."),
    Method("ga-tabu", _HEIMERL, "Times the phases of committed projects so that staffing costs least."),
    Method("multistart", _HEIMERL, "Trains people toward skill targets, on a fixed schedule of work."),
    Method("pareto-aco", "Chen et al.", "Trades off growth, duration and cost, with one person per role."),
)
METHODS = {method.name: method for method in _ALL}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"There is no method {name}. Choose from: {', '.join(METHODS)}.")
    return METHODS[name]
