"""The features that each engine handles, kept here so that checking a request imports no engine."""

from app.solve.core.features import (
    ELIGIBILITY,
    PACE,
    SCHEDULING,
    SCORE_CURVES,
    SMALL_TEAMS,
    SOURCING,
    TEAM_RULES,
    Feature,
)

# With no work in skills, the rules on staff bind nothing.
_ON_STAFF = SOURCING | TEAM_RULES | ELIGIBILITY | SMALL_TEAMS | {Feature.RESERVE}
RESOURCES_ONLY = SCHEDULING | PACE | _ON_STAFF | {Feature.SHARED}
GREEDY = (
    SCHEDULING | SOURCING | TEAM_RULES | SCORE_CURVES | {Feature.SHARED, Feature.SKILL_WORK, Feature.MIN_TIME}
)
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
