"""The layout of the sheets Projects, Tasks and Groups."""

from dataclasses import replace

from app.importing.layout.columns import Column, Sheet, columns_of
from app.importing.layout.common import PERIOD, unwritten
from app.model.fields import synonyms
from app.model.folding import folded
from app.model.workspace import Group, Project, Task

_COST = Column(
    "cost",
    "Cost",
    "money",
    "Money spent beside people's time. A project with a cost needs no tasks.",
    synonyms.COST,
    direct=False,
    vital=True,
)
_SKILL = Column(
    "skill",
    "Skill",
    "text",
    "The skill or resource that is needed. A task that needs several has a row for each.",
    synonyms.SKILL | synonyms.ROLE | synonyms.RESOURCE | folded("need, skill or resource, resource names"),
    direct=False,
)
_OF_PROJECT = columns_of(
    Project,
    value=(replace(_COST, synonyms=synonyms.COST | synonyms.qualified(synonyms.PROJECT, synonyms.COST)),),
)
_OF_TASK = columns_of(Task, name=(_SKILL,))

PROJECTS = Sheet(
    "projects",
    "Projects",
    "One row for each proposal.",
    synonyms.PROJECT
    | folded(
        "projects, proposals, portfolio, initiatives, ideas, backlog, pipeline, projekte, "
        "projets, proyectos, propuestas, progetti, projecten, projetos"
    ),
    (
        *_OF_PROJECT.values(),
        # A proposal that lists no tasks is one task, and its row can say all that a task's row can.
        *unwritten(
            *(replace(each, direct=False) for key, each in _OF_TASK.items() if key not in _OF_PROJECT)
        ),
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
    synonyms.TASK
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
            synonyms.PROJECT | synonyms.qualified(synonyms.PROJECT, synonyms.ID),
            direct=False,
        ),
        *_OF_TASK.values(),
        *unwritten(
            Column(
                "project_name",
                "Project name",
                "text",
                "The project's name.",
                synonyms.qualified(synonyms.PROJECT, synonyms.NAME),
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
            replace(_OF_PROJECT["value"], direct=False, synonyms=synonyms.VALUE),
            replace(_OF_PROJECT["decision"], direct=False),
            replace(_OF_PROJECT["requires"], synonyms=synonyms.REQUIRES),
            replace(_OF_PROJECT["department"], direct=False),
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
    synonyms.GROUP | folded("groups, alternatives, gruppen, groupes, grupos, gruppi, groepen"),
    (*columns_of(Group).values(),),
    signs=("min", "max"),
)
