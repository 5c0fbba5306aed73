"""A form that lacks a field of the model, or rounds one, would damage data that was only looked at."""

import pytest

from app.model.base import Record
from app.model.parsing import parse_workspace
from app.model.workspace import Group, Person, Project, Resource, Skill, Task, Workspace
from app.web.workspaces import forms
from app.web.workspaces.list_urls import ITEM_LISTS
from tests.builders import workspace
from tests.random_workspaces import random_workspace
from tests.sweeps import seeds


def meaning(data):
    """With defaults filled in, and a series that never varies as its one number."""

    def plain(value, field=None):
        if isinstance(value, dict):
            return {key: plain(each, key) for key, each in value.items()}
        if isinstance(value, list):
            series = field in (
                "capacity",
                "overtime",
                "rate",
                "overtime_rate",
                "external_capacity",
                "forgetting",
            )
            return value[0] if series and len(set(value)) == 1 else [plain(each) for each in value]
        return value

    parsed = parse_workspace(data)
    people = [
        each.replace(skills={skill: each.competence(skill) for skill in each.skills})
        for each in parsed.people
    ]
    return plain(parsed.replace(people=people).model_dump())


@pytest.mark.parametrize("seed", seeds(6, quick=2))
def test_saving_every_form_untouched_changes_nothing(site_of, seed):
    site = site_of(random_workspace(seed, dedicated=seed % 3 == 0, teams=True))
    before = site.data
    screens = [("settings", {}), ("settings/rules", {})]
    for kind, item_list in ITEM_LISTS.items():
        screens += [(f"{item_list.path}/edit", {"id": item["id"]}) for item in before.get(kind, [])]
    for person in before["people"]:
        screens += [
            ("people/competence", {"person": person["id"], "skill": each}) for each in person["skills"]
        ]
    for path, query in screens:
        assert "Saved" in site.open(path, **query).press("Save").text
    assert meaning(site.data) == meaning(before)


def test_every_field_of_the_model_has_a_place_in_a_form():
    empty = workspace()
    project = forms.project(empty, {}, slice(0, 0))
    codecs = {
        Project: project,
        Task: forms.task(empty),
        Person: forms.person(empty, {}),
        Skill: forms.skill(empty, {}),
        Resource: forms.resource(empty, {}),
        Group: forms.group(empty, {}),
    }
    for name, codec in (forms.general().codecs | forms.rules(workspace()).codecs).items():
        if isinstance(model := Workspace.model_fields[name].annotation, type) and issubclass(model, Record):
            codecs[model] = codec
    assert {model: set(codec.codecs) for model, codec in codecs.items()} == {
        model: set(model.model_fields) for model in codecs
    }
    assert {*forms.general().codecs, "rules", "goal", *ITEM_LISTS, "scale", "format"} == set(
        Workspace.model_fields
    )
