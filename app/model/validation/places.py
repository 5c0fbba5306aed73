"""Iterators over a workspace's parts, each with its location."""

from collections.abc import Iterator
from typing import Any

from app.model.base import Record
from app.model.errors import Location
from app.model.fields import FIELDS, given_fields, records
from app.model.fields.description import Field
from app.model.learning import Exponential, Linear, Logistic, Power
from app.model.workspace import Link, Task, Workspace

Findings = Iterator[tuple[Location, str]]


def tasks(workspace: Workspace) -> Iterator[tuple[Location, Task]]:
    for p, project in enumerate(workspace.projects):
        for t, task in enumerate(project.tasks):
            yield ("projects", p, "tasks", t), task


def links(workspace: Workspace) -> Iterator[tuple[Location, Link]]:
    for p, project in enumerate(workspace.projects):
        yield from ((("projects", p, "after", i), link) for i, link in enumerate(project.after))
    for at, task in tasks(workspace):
        yield from (((*at, "after", i), link) for i, link in enumerate(task.after))


def curves(workspace: Workspace) -> Iterator[tuple[Location, Logistic | Linear | Exponential | Power]]:
    for s, skill in enumerate(workspace.skills):
        if skill.learning:
            yield ("skills", s, "learning"), skill.learning
    for p, person in enumerate(workspace.people):
        for skill_id in person.skills:
            if curve := person.competence(skill_id).learning:
                yield ("people", p, "skills", skill_id, "learning"), curve


def given(workspace: Workspace) -> Iterator[tuple[Location, Record, Field, Any]]:
    """Every field that is not at its default, with its record, its description and its value."""
    for at, record in records(workspace):
        for key, field, value in given_fields(record):
            yield (*at, key), record, field, value


def series(workspace: Workspace) -> Iterator[tuple[Location, list[float]]]:
    """Every series that is given as a list."""
    for at, record in records(workspace):
        for key, field in FIELDS[type(record)].items():
            if field.series and isinstance(value := getattr(record, key), list):
                yield (*at, key), value
