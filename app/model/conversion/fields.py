"""What each field of a workspace means in time. Every field is listed, and a test finds one that is not.

| A new field that is | Takes |
|---|---|
| the same on any calendar: a name, a total, a price per unit of work, a real date | `unchanged` |
| a record, or a list or mapping of records | `nested`, and an entry for that record |
| a period in which something starts or ends | `first_day` or `not_before`; `last_day` |
| a number of periods | `length` |
| an amount in each period: time, money, forgetting | `per_period` |
| a series of prices or shares | `level` |
"""

from app.model.calendar import Calendar
from app.model.conversion import amounts
from app.model.conversion.amounts import level, per_period
from app.model.conversion.dates import first_day, lag, last_day, length, not_before
from app.model.conversion.records import Rule, Table, nested, unchanged
from app.model.learning import Exponential, Linear, Logistic, Power
from app.model.workspace import (
    Competence,
    Goal,
    Group,
    Person,
    Project,
    ProjectLink,
    Resource,
    Rules,
    Scale,
    Skill,
    Task,
    TaskLink,
    Workspace,
)

_LINK: dict[str, Rule] = {**unchanged("type"), "min_lag": lag, "max_lag": lag}
# A curve's `rate` is per unit of work or time, and the unit stays what it is.
_CURVE: dict[str, Rule] = {**unchanged("curve", "rate"), "forgetting": per_period("forgetting")}

FIELDS: Table = {
    Workspace: {
        **unchanged("format", "name", "description", "unit", "hours_per_unit", "currency"),
        **dict.fromkeys(("calendar", "rules", "goal", "scale"), nested),
        **dict.fromkeys(("skills", "people", "resources", "projects", "groups"), nested),
    },
    Calendar: {
        "start": lambda _, place: place.periods.new.start,
        "period": lambda _, place: place.periods.new.period,
        "periods": lambda _, place: place.periods.new.periods,
        "discount_rate": amounts.compound_rate,
        "discount_factors": amounts.discount_factors,
    },
    Rules: {
        **unchanged("staffing", "budget", "extra_work", "one_role_per_project"),
        **unchanged("max_projects", "min_allocation", "reserve", "unevenness"),
    },
    Goal: {
        **unchanged("value", "cost", "growth", "bookings"),
        "duration": per_period("the weight of duration"),
    },
    Scale: unchanged("levels", "ratings"),
    Skill: {
        **unchanged("id", "name", "weight", "target", "external_rate"),
        "external_capacity": per_period("outsourcing limit"),
        "external_lot": amounts.lot,
        "learning": nested,
    },
    Logistic: {**_CURVE, **unchanged("a", "b")},
    Linear: {**_CURVE, **unchanged("low", "high")},
    Exponential: {**_CURVE, **unchanged("a", "b")},
    Power: {**unchanged("curve"), "percentage": amounts.learning_percentage},
    Person: {
        **unchanged("id", "name", "department", "external", "max_projects"),
        "capacity": per_period("availability"),
        "overtime": per_period("overtime"),
        "rate": level("rate"),
        "overtime_rate": level("overtime rate"),
        "skills": nested,
    },
    Competence: {**unchanged("efficiency", "score"), "learning": nested},
    Resource: {**unchanged("id", "name", "total"), "capacity": per_period("supply"), "rate": level("rate")},
    Project: {
        **unchanged("id", "name", "description", "department", "value", "decision"),
        **unchanged("requires", "budget", "min_internal_ratio", "excluded"),
        "tasks": nested,
        "after": nested,
        "min_time_per_period": per_period("the least time"),
    },
    Task: {
        **unchanged("id", "name", "work", "expert_work", "max_people"),
        **unchanged("people", "named_work", "min_efficiency", "unevenness"),
        "min_duration": length("the least length"),
        "earliest": not_before("the earliest start"),
        "latest_start": first_day("the latest start"),
        "deadline": last_day("the deadline", since="earliest"),
        "after": nested,
        "profile": amounts.profile,
        "duration": length("the length"),
        "max_per_period": per_period("the most work"),
    },
    ProjectLink: {**_LINK, **unchanged("project")},
    TaskLink: {**_LINK, **unchanged("task")},
    Group: unchanged("id", "name", "projects", "min", "max"),
}
