"""The fields of proposals, of the links between proposals or tasks, and of groups."""

from app.model.conversion.amounts import per_period
from app.model.conversion.dates import lag
from app.model.conversion.records import nested
from app.model.features import Feature
from app.model.fields import synonyms as say
from app.model.fields.common import DEPARTMENT, DESCRIPTION, identity
from app.model.fields.description import Field, InForm, InSheet, Named, NoFeature, component, parts
from app.model.folding import folded


def links(to: Named, feature: Feature, what: str, synonyms: frozenset[str]) -> Field:
    help = (
        f"{what}, separated by semicolons. Each may have a link type (FS, SS, FF or SF) and a least and a "
        "greatest lag in periods: Build; Design SS +1 to +3."
    )
    sheet, released = InSheet("After", help, synonyms), "{owner} will no longer wait for {item}."
    return Field("parts", feature, sheet, None, converts=nested, names=to, released=released)


LINK = {
    "type": component(lambda link, _: {Feature[f"{link.type}_LINK"]: True}),
    "min_lag": component(Feature.MIN_LAG, lag),
    "max_lag": component(Feature.MAX_LAG, lag),
}

PROJECT = {
    **identity("project", say.PROJECT | say.JOB),
    "value": Field(
        "money",
        NoFeature.COMMON,
        InSheet(
            "Value",
            "What the project is worth once it is done.",
            say.VALUE | say.qualified(say.PROJECT, say.VALUE),
            vital=True,
        ),
        InForm("about", "Value", blank="0"),
    ),
    "decision": Field(
        "choice",
        lambda project, _: {Feature.SELECTION: project.decision == "open"},
        InSheet(
            "Decision",
            "in: must do. out: won't do. Empty or open: Muster decides.",
            say.DECISION,
            options=say.DECISIONS,
        ),
        InForm("about", "Decision", options={"": "Let Muster decide", "in": "Must do", "out": "Won’t do"}),
        planners_only=True,
    ),
    "requires": Field(
        "ids",
        Feature.REQUIRES,
        InSheet(
            "Requires",
            "Projects that must be chosen too, separated by semicolons.",
            say.REQUIRES | say.DEPENDS,
        ),
        InForm("depends", "Requires, at any time", add="Add a required proposal"),
        names="project",
        released="{owner} will no longer require {item}.",
    ),
    "after": links("project", Feature.PROJECT_LINKS, "Projects that come first", say.AFTER),
    "department": DEPARTMENT,
    "budget": Field(
        "money",
        Feature.PROJECT_BUDGET,
        InSheet(
            "Cost cap",
            "The most that the project may cost.",
            say.BUDGET | folded("max cost, cost limit, budget cap"),
        ),
        InForm("limits", "Cost cap", "The most that its tasks may cost. It is a limit, not an expense."),
    ),
    "min_internal_ratio": Field(
        "number",
        Feature.INTERNAL_RATIO,
        InSheet(
            "Least internal ratio",
            "Staff do at least this many times the work that is outsourced.",
            folded("internal ratio"),
        ),
        InForm(
            "limits",
            "Least work in-house",
            "At 1, staff do at least as much as is outsourced.",
            unit="× outsourced",
        ),
        off_at_zero=True,
    ),
    "min_time_per_period": Field(
        "pace",
        Feature.MIN_TIME,
        InSheet(
            "Least time per period",
            "The least time that is spent on the project in every period from its start to its end.",
        ),
        InForm("limits", "Least time per {period}", "Keeps it moving from start to end."),
        converts=per_period("the least time"),
        off_at_zero=True,
        shared_only=True,
    ),
    "excluded": Field(
        "ids",
        Feature.EXCLUDED,
        InSheet(
            "Excluded people",
            "People who may not work on it, by name or ID, separated by semicolons.",
            say.qualified(say.PEOPLE, folded("excluded, exclude, barred, ausgeschlossene, exclus, excluidas"))
            | folded("keep off, must not work on it, may not work on it, not these people"),
            key="excluded_people",
        ),
        InForm("team", "", add="Add a person"),
        names="person",
        released="{item} will no longer be kept off {owner}.",
    ),
    "description": DESCRIPTION,
    "tasks": parts(lambda project, _: {Feature.SEVERAL_TASKS: len(project.tasks) > 1}),
}

GROUP = {
    **identity("group", say.GROUP),
    "projects": Field(
        "ids",
        Feature.GROUPS,
        InSheet(
            "Projects",
            "Its projects, separated by semicolons.",
            say.PROJECT | folded("members, proposals, projekte, projets, proyectos"),
        ),
        InForm("members", "", add="Add a proposal"),
        names="project",
        released="The group {owner} will lose {item}.",
    ),
    "min": Field(
        "count",
        Feature.GROUPS,
        InSheet("At least", "The fewest that are chosen.", folded("minimum, mindestens")),
        InForm("about", "Choose at least", unit="proposals", blank="0"),
    ),
    "max": Field(
        "count",
        Feature.GROUPS,
        InSheet("At most", "The most that are chosen.", folded("maximum, höchstens")),
        InForm("about", "Choose at most", unit="proposals", blank="All"),
    ),
}
