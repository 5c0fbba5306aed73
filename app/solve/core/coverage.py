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

# The staffing rules are included because they have no effect when no task needs a skill.
RESOURCES_ONLY = SCHEDULING | SOURCING | TEAM_RULES | {Feature.SHARED}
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
    | {Feature.DEDICATED, Feature.SKILL_WORK, Feature.POWER, Feature.TARGET}
)
