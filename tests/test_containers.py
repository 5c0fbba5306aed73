"""No container engine is needed: these hold the files to the settings and commands that Muster has."""

import re
import tomllib
from pathlib import Path

import pytest
import yaml
from typer.main import get_command

from app.cli import cli
from app.model.limits import Limits
from app.settings import Settings

ROOT = Path(__file__).parent.parent
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
VARIABLES = {
    f"MUSTER_{name.upper()}"
    for name in [*Settings.model_fields, *(f"limits_{name}" for name in Limits.model_fields)]
} - {"MUSTER_LIMITS"}


def variables_in(file):
    return set(re.findall(r"MUSTER_[A-Z_]+", (ROOT / file).read_text()))


@pytest.mark.parametrize("service", ["web", "worker"])
def test_a_service_runs_a_command_that_exists_with_valid_settings(service, monkeypatch):
    for name, value in SERVICES[service]["environment"].items():
        monkeypatch.setenv(name, value or "")

    assert SERVICES[service]["command"][0] in get_command(cli).commands
    assert Settings().database == "postgresql://muster@database/muster"
    assert bool(Settings().solvers) == (service == "worker")


def test_every_setting_that_is_named_exists_and_every_setting_is_documented():
    assert variables_in("docker-compose.yml") | variables_in("Dockerfile") <= VARIABLES
    assert variables_in("docs/deployment.md") == VARIABLES


def test_the_database_has_no_default_password_and_no_port():
    database = SERVICES["database"]

    assert database["environment"]["POSTGRES_PASSWORD"].startswith("${POSTGRES_PASSWORD:?")
    assert "ports" not in database


def test_the_image_does_not_run_as_root():
    last_stage = (ROOT / "Dockerfile").read_text().split("FROM ")[-1]

    assert int(re.findall(r"^USER (\d+)$", last_stage, re.MULTILINE)[-1]) > 0


def test_the_image_is_given_all_that_the_package_is_built_from():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    given = re.findall(r"^!(.+)$", (ROOT / ".dockerignore").read_text(), re.MULTILINE)

    assert {*wheel["packages"], *wheel["force-include"], project["project"]["readme"]} <= set(given)


def test_the_data_folder_outlives_the_container():
    dockerfile = (ROOT / "Dockerfile").read_text()

    assert re.findall(r"^VOLUME (\S+)$", dockerfile, re.MULTILINE) == re.findall(
        r"MUSTER_DATA=(\S+)", dockerfile
    )
