"""The fields of a task."""

from app.model.conversion import amounts
from app.model.conversion.dates import first_day, last_day, length, not_before
from app.model.features import Feature
from app.model.fields import synonyms as say
from app.model.fields.common import identity
from app.model.fields.description import Field, InForm, InSheet, Uses
from app.model.fields.projects import links
from app.model.folding import folded

_NO_LONGER_NEEDED = "{owner} will no longer need {item}."


def _work(key: str, shape: Feature) -> Uses:
    return lambda task, workspace: {
        Feature.SKILL_WORK: not workspace.skill_by_id.keys().isdisjoint(getattr(task, key)),
        shape: getattr(task, key),
    }


TASK = {
    **identity("task", say.TASK, ("Task ID", "Task")),
    "work": Field(
        "work",
        _work("work", Feature.FLEXIBLE_WORK),
        InSheet(
            "Effort",
            "The work for someone at 100% competence, in the unit of Settings or with "
            "its own: 15 days. Muster spreads it over the task's span.",
            say.EFFORT,
            key="effort",
            vital=True,
        ),
        InForm("work", "Work in total", add="Add a skill or resource", each="Amount"),
        by="need",
        released=_NO_LONGER_NEEDED,
    ),
    "earliest": Field(
        "first day",
        Feature.EARLIEST,
        InSheet("Earliest start", "A date, a month such as Mar 2027, or a period's number.", say.EARLIEST),
        InForm("window", "Earliest start", blank="Any time"),
        converts=not_before("the earliest start"),
    ),
    "deadline": Field(
        "last day",
        lambda task, workspace: {Feature.DEADLINE: workspace.deadline(task) < workspace.periods},
        InSheet("Deadline", "The work ends in the period that holds this date, or before.", say.DEADLINE),
        InForm("window", "Deadline", blank="None"),
        converts=last_day("the deadline", since="earliest"),
    ),
    "after": links(
        "task", Feature.TASK_LINKS, "Tasks that come first, by ID or name", say.AFTER | say.DEPENDS
    ),
    "latest_start": Field(
        "first day",
        Feature.LATEST_START,
        InSheet(
            "Latest start",
            "The task starts in this period or before. With the same earliest start, it is pinned.",
            folded("start by, spätester start, début au plus tard"),
        ),
        InForm("pace", "Latest start", blank="Any time"),
        converts=first_day("the latest start"),
    ),
    "duration": Field(
        "span",
        lambda task, _: {Feature.FIXED_DURATION: task.length is not None and not task.profile},
        InSheet(
            "Duration",
            "The exact length, in periods or with a unit: 3 weeks. Empty lets Muster choose.",
            say.DURATION,
        ),
        InForm("pace", "Fixed length", "With no work and no length, a task is a milestone."),
        converts=length("the length"),
    ),
    "min_duration": Field(
        "span",
        Feature.MIN_DURATION,
        InSheet(
            "Least duration",
            "The task takes at least this long, however many people are free: 3 months.",
            say.qualified(say.LEAST, say.DURATION) | folded("shortest duration, takes at least"),
        ),
        InForm("pace", "Takes at least", "However many people are free."),
        converts=length("the least length"),
        off_at_zero=True,
    ),
    "unevenness": Field(
        "share",
        lambda task, workspace: {Feature.UNEVENNESS: workspace.unevenness(task) is not None},
        InSheet(
            "Unevenness",
            "How far a period's work may lie from the task's average, such as 50%. Empty: as in Settings.",
            say.UNEVENNESS,
        ),
        InForm(
            "pace",
            "Pace may vary by",
            "Around its average {period}. At 0% it is flat.",
            blank="As in Settings",
        ),
        shared_only=True,
    ),
    "profile": Field(
        "paces",
        _work("profile", Feature.PROFILE),
        InSheet(
            "Effort by period",
            "In place of Effort, the work in each consecutive period: 4; 4; 2. It fixes the duration.",
            folded("effort per period, effort profile, load profile"),
        ),
        InForm(
            "profile",
            "Work {period} by {period}",
            "In place of a total: one amount for each {period} of the task, such as 2; 2; 0.5",
            add="Add fixed amounts",
            each="Amounts",
        ),
        converts=amounts.profile,
        shared_only=True,
        by="need",
        released=_NO_LONGER_NEEDED,
    ),
    "max_per_period": Field(
        "pace",
        Feature.MAX_PER_PERIOD,
        InSheet("Most per period", "The most work in this row's skill in one period."),
        InForm("pace", "Most work per {period}", add="Add a limit", each="At most"),
        converts=amounts.per_period("the most work"),
        shared_only=True,
        by="own need",
    ),
    "named_work": Field(
        "work",
        Feature.NAMED_WORK,
        InSheet(
            "Named work",
            "Who does at least how much of this row's effort: Maria: 10 days; Tom: 25%.",
            folded("led by, lead effort, lead work, lead share, named effort, named share"),
        ),
        InForm(
            "team",
            "Who leads it",
            "They do at least this much of the work themselves.",
            add="Name a lead",
            each="Does at least",
        ),
        off_at_zero=True,
        by="own skill",
        names="holder",
        released="{item} will no longer lead {owner}.",
    ),
    "min_efficiency": Field(
        "competence",
        Feature.MIN_EFFICIENCY,
        InSheet(
            "Least competence",
            "Staff below this may not do this row's work: senior, or 80%.",
            say.qualified(
                say.LEAST | folded("required, needed"), say.LEVEL - say.SKILL - folded("competence")
            )
            | folded("min competence, minimum competence, mindestlevel, niveau requis, nivel requerido"),
        ),
        InForm(
            "team",
            "How senior they must be",
            "Staff who start the plan below this level do not get the work. It can still be outsourced.",
            blank="senior, or 80%",
            suggestions="levels",
            add="Require a level",
            each="At least",
        ),
        off_at_zero=True,
        by="own skill",
    ),
    "people": Field(
        "ids",
        Feature.NAMED_PEOPLE,
        InSheet(
            "Done only by",
            "Only these people do this row's work, and none of it is outsourced: Maria; Tom.",
            folded(
                "done by, only by, must be done by, to be done by, only these people, named staff, "
                "allowed people, eligible people, nur durch, uniquement par, solo por"
            ),
            key="named_people",
        ),
        InForm(
            "team",
            "Only these people",
            "Nobody else works in that skill, and none of it is outsourced.",
            add="Name a person",
        ),
        by="own skill",
        names="holder",
        released="{item} will no longer be named for {owner}.",
        emptied="{owner} will be open to anyone who has {item}.",
    ),
    "expert_work": Field(
        "work",
        Feature.EXPERT_WORK,
        InSheet("Expert work", "Work in this row's skill that some one person must do."),
        InForm(
            "team",
            "Work that one person must do alone",
            "Muster chooses who.",
            add="Add such work",
            each="At least",
        ),
        off_at_zero=True,
        by="own skill",
    ),
    "max_people": Field(
        "count",
        Feature.MAX_PEOPLE,
        InSheet("Most people", "The most people on the task.", folded("max team size")),
        InForm("team", "Largest team", unit="people"),
    ),
}
