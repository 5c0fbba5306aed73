"""The sheets about the proposals."""

from dataclasses import replace

from app.importing.layout.columns import Column, Sheet
from app.importing.layout.common import DEPARTMENT, PERIOD, identity, unwritten
from app.model.fields import synonyms as say
from app.model.folding import folded

_LINKS = (
    "separated by semicolons. Each may have a link type (FS, SS, FF or SF) and a least and a greatest lag in "
    "periods: Build; Design SS +1 to +3."
)

_VALUE = Column(
    "value", "Value", "money", "What the project is worth once it is done.", say.VALUE, vital=True
)
_DECISION = Column(
    "decision",
    "Decision",
    "choice",
    "in: must do. out: won't do. Empty or open: Muster decides.",
    say.DECISION,
    options=say.DECISIONS,
)
_REQUIRES = Column(
    "requires",
    "Requires",
    "list",
    "Projects that must be chosen too, separated by semicolons.",
    say.REQUIRES,
    direct=False,
)
_COST = Column(
    "cost",
    "Cost",
    "money",
    "Money spent beside people's time. A project with a cost needs no tasks.",
    say.COST,
    direct=False,
    vital=True,
)
_WORK = (
    Column(
        "skill",
        "Skill",
        "text",
        "The skill or resource that is needed. A task that needs several has a row for each.",
        say.SKILL | say.ROLE | say.RESOURCE | folded("need, skill or resource, resource names"),
        direct=False,
    ),
    Column(
        "effort",
        "Effort",
        "work",
        "The work for someone at 100% competence, in the unit of Settings or with "
        "its own: 15 days. Muster spreads it over the task's span.",
        say.EFFORT,
        direct=False,
        vital=True,
    ),
    Column(
        "earliest",
        "Earliest start",
        "first day",
        "A date, a month such as Mar 2027, or a period's number.",
        say.EARLIEST,
    ),
    Column(
        "deadline",
        "Deadline",
        "last day",
        "The work ends in the period that holds this date, or before.",
        say.DEADLINE,
    ),
    Column(
        "latest_start",
        "Latest start",
        "first day",
        "The task starts in this period or before. With the same earliest start, it is pinned.",
        folded("start by, spätester start, début au plus tard"),
    ),
    Column(
        "duration",
        "Duration",
        "span",
        "The exact length, in periods or with a unit: 3 weeks. Empty lets Muster choose.",
        say.DURATION,
    ),
    Column(
        "profile",
        "Effort by period",
        "work",
        "In place of Effort, the work in each consecutive period: 4; 4; 2. It fixes the duration.",
        folded("effort per period, effort profile, load profile"),
        direct=False,
        series=True,
    ),
)

PROJECTS = Sheet(
    "projects",
    "Projects",
    "One row for each proposal.",
    say.PROJECT
    | folded(
        "projects, proposals, portfolio, initiatives, ideas, backlog, pipeline, projekte, "
        "projets, proyectos, propuestas, progetti, projecten, projetos"
    ),
    (
        *identity("project", say.PROJECT | say.JOB),
        replace(_VALUE, synonyms=say.VALUE | say.qualified(say.PROJECT, say.VALUE)),
        replace(_COST, synonyms=say.COST | say.qualified(say.PROJECT, say.COST)),
        _DECISION,
        replace(_REQUIRES, synonyms=say.REQUIRES | say.DEPENDS),
        Column("after", "After", "list", f"Projects that come first, {_LINKS}", say.AFTER, direct=False),
        DEPARTMENT,
        Column(
            "budget",
            "Cost cap",
            "money",
            "The most that the project may cost.",
            say.BUDGET | folded("max cost, cost limit, budget cap"),
        ),
        Column(
            "min_internal_ratio",
            "Least internal ratio",
            "number",
            "Staff do at least this many times the work that is outsourced.",
            folded("internal ratio"),
        ),
        Column(
            "min_time_per_period",
            "Least time per period",
            "work",
            "The least time that is spent on the project in every period from its start to its end.",
        ),
        Column("description", "Description", "text", "Free text.", say.DESCRIPTION),
        *(replace(column, direct=False) for column in unwritten(*_WORK)),
    ),
    signs=("value", "cost", "budget", "decision", "effort"),
    by_need="effort",
    by_period="effort",
)

TASKS = Sheet(
    "tasks",
    "Tasks",
    "One row for each skill that a task needs. Rows with the same project and task are one "
    "task. Effort may instead stand in a column for each skill, or for each period.",
    say.TASK
    | folded(
        "tasks, activities, work, work packages, wbs, demand, effort, aufgaben, vorgänge, "
        "arbeitspakete, tâches, tareas, actividades, taken, tarefas"
    ),
    (
        Column(
            "project",
            "Project",
            "text",
            "The project's ID or name.",
            say.PROJECT | say.qualified(say.PROJECT, say.ID),
            direct=False,
        ),
        replace(identity("task", say.TASK)[0], title="Task ID"),
        replace(identity("task", say.TASK)[1], title="Task"),
        *_WORK[:4],
        Column(
            "after",
            "After",
            "list",
            f"Tasks that come first, by ID or name, {_LINKS}",
            say.AFTER | say.DEPENDS,
            direct=False,
        ),
        *_WORK[4:],
        Column(
            "max_per_period",
            "Most per period",
            "work",
            "The most work in this row's skill in one period.",
            direct=False,
        ),
        Column(
            "expert_work",
            "Expert work",
            "work",
            "Work in this row's skill that some one person must do.",
            direct=False,
        ),
        Column("max_people", "Most people", "count", "The most people on the task.", folded("max team size")),
        *unwritten(
            Column(
                "project_name",
                "Project name",
                "text",
                "The project's name.",
                say.qualified(say.PROJECT, say.NAME),
                direct=False,
            ),
            Column(
                "link_type",
                "Link type",
                "choice",
                "The type of this row's links.",
                folded("dependency type"),
                direct=False,
                options={
                    "FS": folded("finish to start"),
                    "SS": folded("start to start"),
                    "FF": folded("finish to finish"),
                    "SF": folded("start to finish"),
                },
            ),
            Column(
                "min_lag",
                "Lag",
                "span",
                "The least lag of this row's links.",
                folded("least lag"),
                direct=False,
                signed=True,
            ),
            Column(
                "max_lag",
                "Greatest lag",
                "span",
                "The greatest lag of this row's links.",
                direct=False,
                signed=True,
            ),
            _COST,
            PERIOD,
            *(replace(column, direct=False) for column in (_VALUE, _DECISION, _REQUIRES, DEPARTMENT)),
        ),
    ),
    signs=("effort", "skill", "duration", "profile", "after"),
    by_need="effort",
    by_period="effort",
)

GROUPS = Sheet(
    "groups",
    "Groups",
    "Optional: projects of which only so many may, or must, be chosen.",
    say.GROUP | folded("groups, alternatives, gruppen, groupes, grupos, gruppi, groepen"),
    (
        *identity("group", say.GROUP),
        Column(
            "projects",
            "Projects",
            "list",
            "Its projects, separated by semicolons.",
            say.PROJECT | folded("members, proposals, projekte, projets, proyectos"),
            direct=False,
        ),
        Column("min", "At least", "count", "The fewest that are chosen.", folded("minimum, mindestens")),
        Column("max", "At most", "count", "The most that are chosen.", folded("maximum, höchstens")),
    ),
    signs=("min", "max"),
)
