"""What programs may rely on never disappears. `surface.txt` lists it, and lines are only ever added."""

import inspect
from pathlib import Path

import pytest
from typer.main import get_command

import muster
from app.cli import cli
from app.model.limits import Limits
from app.settings import Settings
from app.solve.core.registry import METHODS

pytestmark = pytest.mark.one_database
LISTED = set((Path(__file__).parent / "surface.txt").read_text().splitlines())


def commands(command, name):
    yield name
    for parameter in command.params:
        yield from (f"{name} {flag}" for flag in parameter.opts if flag.startswith("-"))
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{name} {word}")


def routes(document):
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            yield (route := f"{method.upper()} {path}")
            yield from (f"{route} {p['name']}" for p in operation.get("parameters", []) if p["in"] != "path")
    for name, schema in document["components"]["schemas"].items():
        yield from (f"field {name}.{field}" for field in schema.get("properties", {}))


def python():
    for name in muster.__all__:
        yield f"muster.{name}"
        if inspect.isfunction(function := getattr(muster, name)):
            yield from (f"muster.{name}({each})" for each in inspect.signature(function).parameters)


def methods():
    for name, method in METHODS.items():
        yield f"--method {name}"
        yield from (f"--method {name} --option {each}" for each in method.load().Parameters.model_fields)


def settings():
    names = [*Settings.model_fields.keys() - {"limits"}, *(f"limits_{name}" for name in Limits.model_fields)]
    return (f"MUSTER_{name.upper()}" for name in names)


@pytest.fixture
def surface(app):
    return {*commands(get_command(cli), "muster"), *routes(app.openapi()), *python(), *methods(), *settings()}


def test_nothing_has_disappeared(surface):
    assert sorted(LISTED - surface) == []


def test_everything_new_is_listed(surface):
    assert not surface - LISTED, "\n".join(["Add to surface.txt:", *sorted(surface - LISTED)])
