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


def step_in_words(workspace: Workspace, overrides: Overrides) -> str:
    """Such as "with Mobile app". It goes into a plan's name, so it does not tell viewers who is on a team."""
    projects = workspace.project_by_id
    if len(overrides.decisions) > 3:
        phrases = [f"with {wording.count(len(overrides.decisions), 'decision')} changed"]
    else:
        phrases = [
            _PHRASES[decision].format(projects[each].label if each in projects else each)
            for each, decision in overrides.decisions.items()
        ]
    if len(teams := overrides.teams) > 2:
        phrases.append(f"with {len(teams)} teams edited")
    elif teams:
        phrases.append(f"with the team of {project_names(workspace, teams)} edited")
    if overrides.dates:
        phrases.append(f"with {project_names(workspace, overrides.dates)} moved")
    others = describe(workspace, overrides.replace(decisions={}, waivers={}, teams={}, dates={}))
    phrases += (each.replace("The budget is", "a budget of") for each in others)
    phrases += (WAIVABLE[rule].waiver(workspace, subjects) for rule, subjects in overrides.waivers.items())
    return wording.listing(phrases, most=3) or "planned again"


def name_after(earlier: str | None, step: str) -> str:
    """Such as "Tight budget, then with Mobile app". Of a long history, the latest steps are kept."""
    alone = step[0].upper() + step[1:]
    if earlier and (earlier == alone or earlier.endswith(f"then {step}")):
        return earlier  # plans of one name are numbered
    name = f"{earlier}, then {step}" if earlier else alone
    if len(name) <= _LONGEST_NAME:
        return name
    _, is_whole_step, steps = (end := name[-_LONGEST_NAME:]).partition(", then ")
    return f"…then {steps}" if is_whole_step else f"…{end.partition(' ')[2]}"
