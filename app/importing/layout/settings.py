"""The sheet about the calendar, the rules and the goal."""

from app.importing.layout.columns import Column, Sheet
from app.model.fields import synonyms as say
from app.model.folding import folded

# The Settings sheet has these as its rows. Each key is a path into the workspace.
SETTING_ROWS = Sheet(
    "settings",
    "Settings",
    "",
    frozenset(),
    (
        Column("name", "Name", "text", "The workspace's name.", say.NAME | folded("workspace")),
        Column("description", "Description", "text", "Free text.", say.DESCRIPTION),
        Column(
            "calendar.start",
            "Start",
            "first day",
            "The day on which the first period begins. Empty: as the dates in the sheets suggest.",
            say.EARLIEST,
        ),
        Column(
            "calendar.period",
            "Period",
            "choice",
            "day, week, month, quarter or year. Empty means month.",
            folded("period length, time step, granularity"),
            options={
                kind: folded(f"{kind}s, {more}")
                for kind, more in (
                    ("day", "daily, tag, jour, día"),
                    ("week", "weekly, woche, semaine, semana"),
                    ("month", "monthly, monat, mois, mes"),
                    ("quarter", "quarterly, quartal, trimestre"),
                    ("year", "yearly, annual, jahr, année, año"),
                )
            },
        ),
        Column(
            "calendar.periods",
            "Periods",
            "count",
            "How many periods the plan covers. Empty: up to the last date in the sheets.",
            folded("horizon, number of periods, perioden, périodes"),
        ),
        Column(
            "unit",
            "Unit of work",
            "text",
            "hours, days or person-months, for example. Empty: one person for one period.",
            folded("effort unit, einheit, unité, unidad"),
        ),
        Column(
            "hours_per_unit", "Hours per unit", "number", "Empty: as the unit suggests, at 8 hours a day."
        ),
        Column(
            "currency", "Currency", "text", "Such as EUR or USD.", folded("währung, devise, moneda, valuta")
        ),
        Column(
            "rules.budget",
            "Budget",
            "money",
            "The most that all chosen projects may cost together.",
            say.BUDGET,
        ),
        Column(
            "calendar.discount_rate",
            "Discount rate per period",
            "number",
            "Makes later value worth less, such as 0.5%.",
            folded("discount rate"),
        ),
        Column(
            "calendar.discount_factors",
            "Discount factors",
            "number",
            "In place of a rate, a factor for each period: 1; 0.8; 0.5.",
            series=True,
        ),
        Column(
            "rules.staffing",
            "Staffing",
            "choice",
            "shared: people split their time. dedicated: one person "
            "does each skill's part of a task, without a break.",
            options={"shared": frozenset(), "dedicated": frozenset()},
        ),
        Column(
            "rules.extra_work",
            "Extra work",
            "flag",
            "Yes lets a task get more work than it needs, as training.",
        ),
        Column(
            "rules.one_role_per_project",
            "One role per project",
            "flag",
            "Yes limits a person to one skill in a project.",
        ),
        *(
            Column(
                f"goal.{measure}",
                f"Weight of {measure}",
                "number",
                f"Its weight in the net benefit. Empty means {usual}.",
                folded(f"{measure} weight"),
            )
            for measure, usual in (("value", 1), ("cost", 1), ("growth", 1), ("duration", 0))
        ),
        Column(
            "scale.levels",
            "Levels",
            "list",
            "Your own scale of competence: junior: 50%; senior: 85%; expert: 100%.",
            folded("scale, competence levels"),
        ),
        Column(
            "scale.ratings",
            "Rating weights",
            "list",
            "The weight of each rating: qualifications: 2; self: 1; peer: 1; manager: 2.",
        ),
    ),
)

SETTINGS = Sheet(
    "settings",
    "Settings",
    "Optional: the calendar, the rules and the goal, one to a row.",
    folded(
        "settings, setup, options, parameters, config, assumptions, einstellungen, paramètres, ajustes, "
        "configuración, impostazioni, instellingen"
    ),
    (
        Column("setting", "Setting", "text", "", folded("parameter, option, key, name, field, einstellung")),
        Column("value", "Value", "text", "", say.VALUE),
    ),
)
