"""The workspace's own fields, its calendar, its rules and its goal."""

from app.model.conversion import amounts
from app.model.features import Feature
from app.model.fields import synonyms as say
from app.model.fields.common import DESCRIPTION
from app.model.fields.description import Field, InForm, InSheet, NoFeature, component, parts
from app.model.folding import folded

WORKSPACE = {
    "format": component(NoFeature.INERT),
    "name": Field(
        "text",
        NoFeature.INERT,
        InSheet("Name", "The workspace's name.", say.NAME | folded("workspace")),
        InForm("about", "Name", wide=True, required=True),
    ),
    "description": DESCRIPTION,
    "calendar": parts(),
    "currency": Field(
        "text",
        NoFeature.INERT,
        InSheet("Currency", "Such as EUR or USD.", folded("währung, devise, moneda, valuta")),
        InForm("units", "Currency", suggestions="currencies"),
    ),
    "unit": Field(
        "text",
        NoFeature.INERT,
        InSheet(
            "Unit of work",
            "hours, days or person-months, for example. Empty: one person for one period.",
            folded("effort unit, einheit, unité, unidad"),
        ),
        InForm("units", "Work is counted in", suggestions="units"),
    ),
    "hours_per_unit": Field(
        "number",
        NoFeature.INERT,
        InSheet("Hours per unit", "Empty: as the unit suggests, at 8 hours a day."),
        InForm(
            "hours",
            "Hours in one unit",
            "For MS Project and for learning.",
            unit="hours",
            blank="{unit_hours}",
        ),
    ),
    **dict.fromkeys(("rules", "goal", "scale", "skills", "people", "resources", "projects"), parts()),
    "groups": parts(Feature.GROUPS),
}

CALENDAR = {
    "start": Field(
        "date",
        NoFeature.COMMON,
        InSheet(
            "Start",
            "The day on which the first period begins. Empty: as the dates in the sheets suggest.",
            say.EARLIEST,
        ),
        InForm("horizon", "Starts on", required=True),
        converts=lambda _, place: place.periods.new.start,
    ),
    "period": Field(
        "choice",
        NoFeature.COMMON,
        InSheet(
            "Period",
            "day, week, month, quarter or year. Empty means month.",
            folded("period length, time step, granularity"),
            options=say.PERIOD_KINDS,
        ),
        InForm(
            "horizon",
            "Plan by",
            required=True,
            options={kind: kind.title() for kind in say.PERIOD_KINDS} | {"day": "Working day"},
        ),
        converts=lambda _, place: place.periods.new.period,
    ),
    "periods": Field(
        "count",
        NoFeature.COMMON,
        InSheet(
            "Periods",
            "How many periods the plan covers. Empty: up to the last date in the sheets.",
            folded("horizon, number of periods, perioden, périodes"),
        ),
        InForm("horizon", "How many", "Such as 12, for a year of months.", required=True),
        converts=lambda _, place: place.periods.new.periods,
    ),
    "discount_rate": Field(
        "number",
        Feature.DISCOUNTING,
        InSheet(
            "Discount rate per period", "Makes later value worth less, such as 0.5%.", folded("discount rate")
        ),
        InForm("discounting", "Rate per {period}", unit="%", blank="None"),
        converts=amounts.compound_rate,
        off_at_zero=True,
    ),
    "discount_factors": Field(
        "figures",
        Feature.DISCOUNTING,
        InSheet("Discount factors", "In place of a rate, a factor for each period: 1; 0.8; 0.5."),
        InForm("discounting", "Factors", "One for each {period}, such as 1; 0.9; 0.8", wide=True),
        converts=amounts.discount_factors,
    ),
}

RULES = {
    "budget": Field(
        "money",
        Feature.BUDGET,
        InSheet("Budget", "The most that all chosen projects may cost together.", say.BUDGET),
        InForm("budget", "Total budget", "The most that the whole plan may cost.", blank="No limit"),
    ),
    "staffing": Field(
        "choice",
        lambda _, workspace: {Feature.DEDICATED if workspace.dedicated else Feature.SHARED: True},
        InSheet(
            "Staffing",
            "shared: people split their time. dedicated: one person "
            "does each skill's part of a task, without a break.",
            options={"shared": frozenset(), "dedicated": frozenset()},
        ),
        InForm(
            "staffing",
            "How people work",
            wide=True,
            options={
                "": "Shared: people split their time between tasks",
                "dedicated": "Dedicated: one person per role, one task at a time",
            },
        ),
    ),
    "one_role_per_project": Field(
        "flag",
        Feature.ONE_ROLE,
        InSheet("One role per project", "Yes limits a person to one skill in a project."),
        InForm("staffing", "One role per project", "Nobody works in two skills on the same project."),
    ),
    "extra_work": Field(
        "flag",
        Feature.EXTRA_WORK,
        InSheet("Extra work", "Yes lets a task get more work than it needs, as training."),
        InForm(
            "staffing",
            "Allow extra work",
            "A task may get more work than it asks for, as training or to keep enough of it in-house.",
        ),
        shared_only=True,
    ),
    "max_projects": Field(
        "count",
        Feature.MAX_PROJECTS,
        InSheet(
            "Most projects at a time",
            "The most projects on which a person works in one period.",
            say.PROJECTS_AT_ONCE,
        ),
        InForm(
            "teams",
            "Projects at a time",
            "For a person in one {period}, unless they have a limit of their own.",
            unit="at most",
            blank="No limit",
        ),
        shared_only=True,
    ),
    "min_allocation": Field(
        "share",
        Feature.MIN_ALLOCATION,
        InSheet(
            "Least share of time",
            "Whoever works on a project in a period gives it at least this share of their time, such as 20%, "
            "except in their last period on it.",
            say.qualified(say.LEAST, folded("allocation, share, booking, assignment")),
        ),
        InForm(
            "teams",
            "Least share of someone’s time",
            "In any {period} that they work on a project, except their last on it.",
            blank="Any",
        ),
        off_at_zero=True,
        shared_only=True,
    ),
    "unevenness": Field(
        "share",
        NoFeature.DEFAULT,
        InSheet(
            "Unevenness",
            "How far a task's work in a period may lie from its average, such as 50%. 0% is a flat pace.",
            say.UNEVENNESS,
        ),
        InForm(
            "teams",
            "Pace may vary by",
            "Around a task’s average {period}. At 0% it is flat, and under 100% it never pauses.",
            blank="Any amount",
        ),
        shared_only=True,
    ),
    "reserve": Field(
        "share",
        Feature.RESERVE,
        InSheet(
            "Reserve",
            "The share of everyone's time that no plan may book, such as 10%.",
            folded(
                "time reserve, capacity reserve, time buffer, capacity buffer, time kept free, zeitreserve"
            ),
        ),
        InForm("teams", "Time kept free", "No plan books this share of anyone’s time.", blank="0"),
        shared_only=True,
    ),
}


def _weight(measure: str, usual: int) -> InSheet:
    meaning = f"Its weight in the net benefit. Empty means {usual}."
    return InSheet(f"Weight of {measure}", meaning, folded(f"{measure} weight"))


GOAL = {
    **{
        measure: Field(
            "number", NoFeature.COMMON, _weight(measure, 1), InForm("goal", f"Weight of {words}", blank="1")
        )
        for measure, words in (("value", "value"), ("cost", "cost"), ("growth", "competence growth"))
    },
    "duration": Field(
        "number",
        Feature.DURATION_GOAL,
        _weight("duration", 0),
        InForm(
            "goal",
            "Weight of duration",
            "What it is worth to finish everything one {period} sooner.",
            unit="{currency} / {period}",
            blank="0",
        ),
        converts=amounts.per_period("the weight of duration"),
    ),
    "bookings": Field(
        "money",
        Feature.BOOKINGS_GOAL,
        InSheet(
            "Price of a place on a team",
            "What briefing and handover cost for each person on each project. It makes teams smaller.",
            folded(
                "booking price, price of a booking, price per booking, weight of bookings, bookings weight"
            ),
        ),
        InForm(
            "teams",
            "Price of a place on a team",
            "For briefing and handover. The higher it is, the smaller the teams.",
            blank="0",
        ),
    ),
}

SCALE = {
    "levels": Field(
        "parts",
        NoFeature.INERT,
        InSheet(
            "Levels",
            "Your own scale of competence: junior: 50%; senior: 85%; expert: 100%.",
            folded("scale, competence levels"),
        ),
        None,
    ),
    "ratings": Field(
        "parts",
        NoFeature.INERT,
        InSheet(
            "Rating weights", "The weight of each rating: qualifications: 2; self: 1; peer: 1; manager: 2."
        ),
        None,
    ),
}
