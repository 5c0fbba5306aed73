"""Muster's public Python interface. Everything in the `app` package is private, and may change."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any
from warnings import warn

from app.advise.answer import solve_and_explain
from app.advise.replan.prior import Prior
from app.importing.load import load_workspace
from app.model.checker import Verdict, check
from app.model.errors import InputError
from app.model.limits import Limits
from app.model.parsing import parse, parse_workspace
from app.model.plan import Plan, Result
from app.model.workspace import Workspace
from app.solve import Request

__all__ = ["InputError", "Plan", "Result", "Verdict", "Workspace", "check", "load", "solve"]


def load(source: str | PathLike[str] | dict[str, Any], *more: str | PathLike[str]) -> Workspace:
    """A workspace from JSON data, or from the files that `muster import` reads."""
    if isinstance(source, dict):
        if more:
            raise InputError("Give either a workspace's data or files, not both.")
        return parse_workspace(source, Limits())
    workspace, warnings = load_workspace([Path(each) for each in (source, *more)])
    for warning in warnings:
        warn(str(warning), stacklevel=2)
    return workspace


def solve(
    workspace: Workspace,
    *,
    method: str = "auto",
    options: Mapping[str, bool | int | float | str] | None = None,
    time_limit: float = 20,
    iterations: int | None = None,
    seed: int = 1,
    front: Sequence[str] = (),
    prefer: Mapping[str, float] | None = None,
    start: Plan | None = None,
) -> Result:
    """Solve in this process, as `muster solve` does. `start` is a plan to begin from and stay near."""
    search = {"method": method, "options": options, "seed": seed, "front": front, "prefer": prefer}
    request = parse(Request, search | {"time_limit": time_limit, "iterations": iterations})
    return solve_and_explain(workspace, request, prior=Prior(baseline=start))
