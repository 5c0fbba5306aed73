"""A change of mind about some proposals, made on a plan and not on the data."""

from app.advise.pins import Pins, unpinned
from app.advise.rules import WAIVABLE
from app.advise.rules.base import project_names
from app.advise.scenarios.overrides import Overrides, apply, describe
from app.model import wording
from app.model.workspace import Workspace

_LONGEST_NAME = 120
_PHRASES = {"in": "with {}", "out": "without {}", "open": "with {} optional"}


def amended(workspace: Workspace, pins: Pins, overrides: Overrides) -> Workspace:
    """The workspace under more overrides. A new decision or pin on a project replaces its earlier pin."""
    repinned = [*overrides.decisions, *overrides.starts, *overrides.dates]
    return apply(unpinned(workspace, pins, repinned), overrides)


def name_after(earlier: str | None, workspace: Workspace, overrides: Overrides) -> str:
    """Such as "Tight budget, then with Mobile app". Viewers see it, so it does not say who is on a team."""
    projects = workspace.project_by_id
    if len(overrides.decisions) > 3:
        phrases = [f"with {wording.count(len(overrides.decisions), 'decision')} changed"]
    else:
        phrases = [
            _PHRASES[decision].format(projects[each].label if each in projects else each)
            for each, decision in overrides.decisions.items()
        ]
    phrases += (f"with a new team on {project_names(workspace, [each])}" for each in overrides.teams)
    phrases += (f"with new dates for {project_names(workspace, [each])}" for each in overrides.dates)
    others = describe(workspace, overrides.replace(decisions={}, waivers={}, teams={}, dates={}))
    phrases += (each.replace("The budget is", "a budget of") for each in others)
    phrases += (WAIVABLE[rule].waiver(workspace, subjects) for rule, subjects in overrides.waivers.items())
    return followed_by(earlier, wording.listing(phrases, most=3) or "planned again")


def followed_by(earlier: str | None, step: str) -> str:
    """A plan's name after one more step. Of a long history, the latest steps are kept."""
    name = f"{earlier}, then {step}" if earlier else step[0].upper() + step[1:]
    return name if len(name) <= _LONGEST_NAME else f"…{name[-_LONGEST_NAME:].partition(' ')[2]}"
