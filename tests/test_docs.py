"""The manual's examples run, and its links lead somewhere.

A block marked `sh` or `python` is run. One marked `shell` needs what a test cannot have, such as Docker, so
only its `muster` commands and `make` targets are looked up.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import muster

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """The examples, and the two files that the page on the command line begins by making."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    workspace = muster.load(*sorted(Path("examples/sheets").glob("*.csv")))
    Path("workspace.json").write_text(json.dumps(workspace.to_data()))
    Path("result.json").write_text(json.dumps(muster.solve(workspace, method="exact").to_data()))


@pytest.mark.slow
@pytest.mark.one_database
@pages_with("sh")
def test_commands_run(page, checkout, live_server, request):
    script = "\n".join(blocks(page, "sh")).replace("http://127.0.0.1:8000", live_server)
    for program in ("bash", "curl", "jq"):
        if not shutil.which(program):
            pytest.skip(f"needs {program}")
    if "/runs" in script:
        request.getfixturevalue("worker")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("MUSTER_")}
    environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    ended = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script],
        env=environment,
        capture_output=True,
        text=True,
        timeout=240,
    )
    assert ended.returncode == 0, ended.stderr


@pages_with("shell")
def test_the_other_commands_exist(page):
    surface = (ROOT / "tests/frozen/surface.txt").read_text().splitlines()
    script = re.sub(r"#.*", "", "\n".join(blocks(page, "shell")))
    for command, rest in re.findall(r"\b(muster (?:accounts )?[a-z-]+)([^&\n]*)", script):
        assert {command, *(f"{command} {flag}" for flag in re.findall(r"--[a-z-]+", rest))} <= {*surface}
    for target in re.findall(r"^make (\w+)", script, re.M):
        assert f"\n{target}:" in (ROOT / "Makefile").read_text()


@pages_with("python")
def test_python_runs(page, checkout, capsys):
    exec("\n".join(blocks(page, "python")), {})
    assert capsys.readouterr().out.startswith("optimal")


def test_the_workspace_on_the_models_page_has_a_plan():
    workspace = muster.load(json.loads(blocks(ROOT / "docs/model.md", "json")[0]))
    assert muster.solve(workspace, method="exact").plans[0].selected == ["P1"]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_paths_lead_somewhere(page):
    text = page.read_text()
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
    for path in re.findall(r"`((?:app|tests|benchmarks|static|\.ci)/[a-z][\w/.-]*)`", text):
        assert (ROOT / path).exists() or "NAME" in path, path
