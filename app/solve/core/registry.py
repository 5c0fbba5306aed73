"""The methods by name. Each is a module of `app.solve.methods`, imported only when it is used."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any, Protocol, cast

from app.model.base import Record
from app.model.errors import InputError
from app.solve.core import coverage
from app.solve.core.features import Feature
from app.solve.core.search import Search


class Implementation(Protocol):
    """What a method's module holds.

    Muster's own also have `HANDLES`, the features that they keep; `coverage.PAPERS` has those of the others.
    One with compiled loops also has `warm_up()`, which compiles them, and perhaps `precompile()` for loops
    that only some workspaces need. Where an option widens what the method handles, its parameters have the
    further features as `also_handles`.
    """

    Parameters: type[Record]

    def run(self, search: Search, parameters: Any) -> None: ...


@dataclass(frozen=True)
class Method:
    name: str  # the id that the command line and the API take
    title: str
    source: str
    when_to_use: str

    @property
    def handles(self) -> frozenset[Feature]:
        """Known without importing a paper's module, which would load numba or OR-Tools."""
        return vars(self.load())["HANDLES"] if self.source == _OWN else coverage.PAPERS[self.name]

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
    Method("auto", "Automatic", _OWN, "The best plan in the time given, for any workspace."),
    Method(
        "exact", "Exact solver", _OWN, "Proves the best plan of a small workspace in which nobody learns."
    ),
    Method(
        "greedy",
        "Most valuable first",
        _GUTJAHR,
        "An instant plan: takes the most valuable proposals while they fit.",
    ),
    Method(
        "enumerate",
        "Every combination",
        _GUTJAHR,
        "Staffs every portfolio by rule; for up to about 20 proposals.",
    ),
    Method(
        "aco", "Ant colony", _GUTJAHR, "An ant colony picks the portfolio; good where few portfolios fit."
    ),
    Method(
        "ga",
        "Genetic algorithm",
        _GUTJAHR,
        "A genetic algorithm picks the portfolio; good where many portfolios fit.",
    ),
    Method(
        "branch-and-bound",
        "Roadmap by branch and bound",
        _ROADMAP,
        "Proves the best order of a small roadmap with yearly budgets.",
    ),
    Method("clonalg", "Roadmap by clonal selection", _ROADMAP, "Orders a large roadmap with yearly budgets."),
    Method(
        "nsga2",
        "Genetic algorithm for trade-offs (NSGA-II)",
        "Martínez-Vega et al.",
        "Selects and orders projects, for one goal or for trade-offs.",
    ),
    Method(
        "random-staffing",
        "Staff with whoever is free",
        _HEIMERL,
        "A rule of thumb, to compare with: any free person does the work.",
    ),
    Method(
        "costliest-first",
        "Staff the dearest skills first",
        _HEIMERL,
        "A rule of thumb, to compare with: staff the dearest skills first.",
    ),
    Method(
        "ga-tabu",
        "Phase timing by genetic and tabu search",
        _HEIMERL,
        "Times the phases of committed projects so that staffing costs least.",
    ),
    Method(
        "multistart",
        "Training plan from many starts",
        _HEIMERL,
        "Trains people toward skill targets, on a fixed schedule of work.",
    ),
    Method(
        "pareto-aco",
        "Ant colony for one person per role",
        "Chen et al.",
        "Trades off growth, duration and cost, with one person per role.",
    ),
)
METHODS = {method.name: method for method in _ALL}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"There is no method {name}. Choose from: {', '.join(METHODS)}.")
    return METHODS[name]
