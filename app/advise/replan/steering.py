"""A change of mind about some proposals, made on a plan and not on the data."""

from app.advise.pins import Pins, unpinned
from app.advise.rules import WAIVABLE
from app.advise.scenarios.overrides import Overrides, apply, describe
from app.model import wording
from app.model.workspace import Workspace

_LONGEST_NAME = 120
_PHRASES = {"in": "with {}", "out": "without {}", "open": "with {} optional"}


def amended(workspace: Workspace, pins: Pins, overrides: Overrides) -> Workspace:
    """The workspace under more overrides. A new decision or pin on a project replaces its earlier pin."""
    return apply(unpinned(workspace, pins, [*overrides.decisions, *overrides.starts]), overrides)


def name_after(earlier: str | None, workspace: Workspace, overrides: Overrides) -> str:
    """Such as "Tight budget, then with Mobile app". Of a long history, the latest steps are kept."""
    projects = workspace.project_by_id
    if len(overrides.decisions) > 3:
        phrases = [f"with {wording.count(len(overrides.decisions), 'decision')} changed"]
    else:
        phrases = [
            _PHRASES[decision].format(projects[each].label if each in projects else each)
            for each, decision in overrides.decisions.items()
        ]
    others = describe(workspace, overrides.replace(decisions={}, waivers={}))
    phrases += (each.replace("The budget is", "a budget of") for each in others)
    phrases += (WAIVABLE[rule].waiver(workspace, subjects) for rule, subjects in overrides.waivers.items())
    step = wording.listing(phrases, most=3) or "planned again"
    name = f"{earlier}, then {step}" if earlier else step[0].upper() + step[1:]
    return name if len(name) <= _LONGEST_NAME else f"…{name[-_LONGEST_NAME:].partition(' ')[2]}"
