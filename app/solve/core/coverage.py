"""The features that each engine handles, kept here so that checking a request imports no engine."""

from app.solve.core.features import (
    ELIGIBILITY,
    LINKS,
    PACE,
    RESOURCES,
    SCHEDULING,
    SCORE_CURVES,
    SMALL_TEAMS,
    SOURCING,
    TEAM_RULES,
    WINDOWS,
    Feature,
)

# With no work in skills, the rules on staff bind nothing.
_ON_STAFF = SOURCING | TEAM_RULES | ELIGIBILITY | SMALL_TEAMS | {Feature.RESERVE}
RESOURCES_ONLY = SCHEDULING | PACE | _ON_STAFF | {Feature.SHARED}
SHARED = (
    SCHEDULING
    | SOURCING
    | TEAM_RULES
    | SCORE_CURVES
    | {Feature.SHARED, Feature.SKILL_WORK, Feature.MIN_TIME, Feature.TARGET}
)
TIDYING = SHARED | {Feature.RESERVE, Feature.MIN_DURATION, Feature.BOOKINGS_GOAL}
TEAMS = SHARED | ELIGIBILITY | SMALL_TEAMS | PACE | {Feature.RESERVE}
PROGRAM = SHARED | ELIGIBILITY | SMALL_TEAMS | PACE | {Feature.RESERVE}
# The workspace's own validation refuses those of these fields that have no meaning in dedicated staffing.
DEDICATED = (
    SCHEDULING
    | SOURCING
    | TEAM_RULES
    | ELIGIBILITY
    | {Feature.DEDICATED, Feature.SKILL_WORK, Feature.POWER, Feature.TARGET}
    | {Feature.BOOKINGS_GOAL, Feature.NAMED_WORK, Feature.MIN_DURATION}
)
GREEDY = SHARED | ELIGIBILITY | SMALL_TEAMS | PACE | {Feature.RESERVE}
# The rules of thumb say nothing on which projects to do, and have no eye on learning.
RULES_OF_THUMB = GREEDY - {Feature.SELECTION, Feature.TARGET}
# A roadmap has no work in skills, so the rules on people's time have no effect on it.
ROADMAPS = frozenset(
    {
        Feature.SHARED,
        Feature.SELECTION,
        Feature.DISCOUNTING,
        Feature.FLEXIBLE_WORK,
        Feature.RESOURCE_CAPACITY,
        Feature.RESOURCE_TOTAL,
        Feature.PROJECT_LINKS,
        Feature.FF_LINK,
        Feature.BOOKINGS_GOAL,
        Feature.MAX_PROJECTS,
        Feature.MIN_ALLOCATION,
        Feature.RESERVE,
    }
)
# The tasks' starts must settle all demand, and its staffing must be a flow that pools the tasks' work.
FLOWS = (
    WINDOWS
    | LINKS
    | RESOURCES
    | {
        Feature.SHARED,
        Feature.SKILL_WORK,
        Feature.BUDGET,
        Feature.DISCOUNTING,
        Feature.DURATION_GOAL,
        Feature.REQUIRES,
        Feature.GROUPS,
        Feature.SEVERAL_TASKS,
        Feature.PROFILE,
        Feature.FIXED_DURATION,
        Feature.OVERTIME,
        Feature.OUTSOURCING,
        Feature.EXTERNAL_CAPACITY,
        Feature.CONTRACTOR,
        Feature.INTERNAL_RATIO,
        Feature.EXTRA_WORK,
        Feature.RESERVE,
    }
)

PAPERS = {
    **dict.fromkeys(("greedy", "enumerate", "aco", "ga"), GREEDY),
    **dict.fromkeys(("branch-and-bound", "clonalg"), ROADMAPS),
    "nsga2": GREEDY | {Feature.FRONT},
    **dict.fromkeys(("random-staffing", "costliest-first"), RULES_OF_THUMB),
    "ga-tabu": FLOWS,
    "multistart": PROGRAM,
    "pareto-aco": DEDICATED | {Feature.FRONT},
}
