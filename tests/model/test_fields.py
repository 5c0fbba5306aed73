"""A field that is added to the model and not described would be lost in a sheet, a form or a search."""

from typing import get_args

import pytest

from app.importing import layout
from app.model.base import Entity, Record
from app.model.conversion.records import nested, same
from app.model.features import Feature
from app.model.fields import CONVERSIONS, FIELDS
from app.model.fields.description import NoFeature
from app.model.workspace import Workspace
from app.solve.core.features import features_in
from tests.builders import person, project, task, workspace
from tests.random_workspaces import random_workspace

EVERY = {
    f"{model.__name__}.{key}": field for model, fields in FIELDS.items() for key, field in fields.items()
}
# These have code of their own, which the round trips through workbooks and forms cover.
RECORDS_APART = ("Competence", "Logistic", "Linear", "Exponential", "Power", "ProjectLink", "TaskLink")
PARTS = {
    f"Workspace.{key}"
    for key in ["calendar", "rules", "goal", "scale", "skills", "people", "resources", "projects", "groups"]
}
WITHOUT_A_COLUMN = {*PARTS, "Workspace.format", "Project.tasks", "Person.skills"}
WITHOUT_AN_INPUT = {
    *WITHOUT_A_COLUMN,
    *("Scale.levels", "Scale.ratings", "Skill.learning", "Project.after", "Task.after"),
    *(f"{model.__name__}.{key}" for model in FIELDS if issubclass(model, Entity) for key in ("id", "name")),
}


def records_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Record):
        return [annotation]
    return [record for inner in get_args(annotation) for record in records_in(inner)]


def unclassified(model, table):
    for name, field in model.model_fields.items():
        rule = table.get(model, {}).get(name)
        if rule is None:
            yield f"{model.__name__}.{name}"
        for record in records_in(field.annotation) if rule is nested else []:
            yield from unclassified(record, table)


def lacking(part):
    return {
        name
        for name, field in EVERY.items()
        if not getattr(field, part) and not name.startswith(RECORDS_APART)
    }


def test_every_field_of_the_model_is_described():
    assert list(unclassified(Workspace, CONVERSIONS)) == [], "Describe each in app/model/fields"
    for model, fields in FIELDS.items():
        assert fields.keys() == model.model_fields.keys()
        for key, field in fields.items():
            assert (field.converts is nested) == bool(records_in(model.model_fields[key].annotation))


def test_every_field_has_a_column_and_a_place_in_a_form():
    assert (lacking("sheet"), lacking("form")) == (WITHOUT_A_COLUMN, WITHOUT_AN_INPUT)
    sheets = (*layout.SHEETS.values(), layout.SETTING_ROWS)
    written = [column.described for sheet in sheets for column in sheet.columns if column.written]
    assert [name for name, field in EVERY.items() if field.sheet and field not in written] == []


def test_a_field_that_is_about_time_says_what_it_means_on_another_calendar():
    timed = ("pace", "paces", "time", "span", "first day", "last day")
    assert [
        n for n, field in EVERY.items() if (field.kind in timed or field.series) and field.converts is same
    ] == []


def test_only_labels_and_units_are_inert():
    inert = {name.partition(".")[2] for name, field in EVERY.items() if field.solver is NoFeature.INERT}
    assert inert == {
        *("format", "id", "name", "description", "department"),
        *("currency", "unit", "hours_per_unit", "levels", "ratings"),
    }


def test_every_feature_comes_from_some_field():
    drawn = (random_workspace(seed, dedicated=seed % 4 == 0, teams=True) for seed in range(60))
    assert {feature for each in drawn for feature in features_in(each)} == set(Feature) - {Feature.FRONT}


@pytest.mark.parametrize(
    ("fields", "feature", "is_used"),
    [
        ({"max_people": 0}, Feature.MAX_PEOPLE, True),
        ({"unevenness": 0}, Feature.UNEVENNESS, True),
        ({"earliest": 1}, Feature.EARLIEST, False),
        ({"min_duration": 0}, Feature.MIN_DURATION, False),
        ({"named_work": {"law": {"Ana": 0}}}, Feature.NAMED_WORK, False),
        ({"named_work": {"law": {"Ana": 1}}}, Feature.NAMED_WORK, True),
    ],
)
def test_a_feature_is_in_use_only_where_its_field_binds(fields, feature, is_used):
    audit = project("Audit", task("T", work={"law": 1}, **fields))
    found = features_in(workspace(audit, people=[person("Ana", {"law": 1})]))
    assert found.get(feature) == ("task T" if is_used else None)
