"""The rules that can stand in the way of a plan, each with its reason and its mend.

A new rule of the model gets one entry in `RULES`, and `app.advise.conflict` does the rest. For an optional
field, that entry is a `TaskRule`, a `ProjectRule` or a `WorkspaceRule`; see `teams.py`. Anything else is a
subclass of `Rule`. A rule that has no entry is taken for a fact, like the horizon, and gets the blame for
nothing; `tests/advise/conflict/test_conflict_properties.py` fails on it.
"""

from app.advise.rules import money, people, schedule, selection, supply, teams
from app.advise.rules.base import Rule, Waivable

# Where several conflicts exist, the one among the earliest rules is told, in this order.
RULES: tuple[Rule, ...] = (
    selection.REQUIRED,
    selection.GROUP_MIN,
    supply.TARGET,
    selection.PREREQUISITE,
    selection.EXCLUDED,
    selection.GROUP_MAX,
    money.BUDGET,
    money.PROJECT_BUDGET,
    supply.RESOURCE,
    supply.STAFF,
    *schedule.RULES,
    *people.RULES,
    *teams.RULES,
)
WAIVABLE: dict[str, Waivable] = {rule.name: rule for rule in RULES if isinstance(rule, Waivable)}

# The names of those whose subjects are people.
PERSONAL = frozenset({people.MAX_PROJECTS.name})
# These tie a person's lines or a task's periods to each other, which makes a program large and hard.
SMALL_AND_STEADY: tuple[Rule, ...] = (people.MAX_PROJECTS, people.MIN_ALLOCATION, teams.UNEVENNESS)
# Without these, a plan can lack only time or money.
TEAMS_AND_PACE: tuple[Rule, ...] = (*people.WHO_MAY_WORK, *SMALL_AND_STEADY)
