import json
import re
import subprocess
import sys
from itertools import pairwise

import pytest

from app.cli import main
from app.solve.core.registry import METHODS
from tests.builders import person, project, workspace_data

DATA = workspace_data(
    project("P1", work={"web": 2}, value=100, name="[bold]Portal :smile:"),
    project("P2", work={"web": 2}, value=70),
    people=[person("Zoë", {"web": 1}, rate=10)],
    periods=2,
    currency="EUR",
)


@pytest.fixture
def muster(tmp_path, monkeypatch, capsys):
    """Runs a command in a folder that holds `w.json`, and gives its exit status, output and errors."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "w.json").write_text(json.dumps(DATA))

    def run(line):
        monkeypatch.setattr(sys, "argv", ["muster", *line.split()])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run


def test_a_plan_goes_from_solve_through_check_to_export(muster, tmp_path):
    status, out, _ = muster("solve w.json --json --method exact")
    result = json.loads(out)
    assert (status, result["status"], result["bound"], result["plans"][0]["selected"]) == (
        0,
        "optimal",
        80,
        ["P1"],
    )
    (tmp_path / "r.json").write_text(out)
    status, out, _ = muster("check w.json r.json")
    assert (status, out.splitlines()[0], out.split()[-2:]) == (
        0,
        "The plan keeps every rule.",
        ["score", "80.00"],
    )
    assert muster("export w.json r.json --output plan.CSV")[0] == 0
    assert "Portal" in (tmp_path / "plan.CSV").read_text()
    assert muster("export w.json r.json --output part.svg --project P1")[0] == 0
    assert "runs from" in (tmp_path / "part.svg").read_text()
    status, _, errors = muster("export w.json r.json --output part.csv --team Web")
    assert status == 2 and "There is no team “Web”" in errors

    result["plans"][0]["assignments"].pop()
    (tmp_path / "r.json").write_text(json.dumps(result))
    status, out, _ = muster("check w.json r.json")
    assert (status, out.splitlines()[1]) == (1, "  - work: task P1.1 gets 1 of web, not 2")
    assert muster("export w.json r.json --output broken.csv")[0] == 1
    assert not (tmp_path / "broken.csv").exists()


def test_the_summary_leads_with_the_answer_and_keeps_names_as_text(muster):
    status, out, _ = muster("solve w.json")
    assert status == 0
    assert out.startswith("Do 1 of 2 proposals, for a net benefit of €80.")
    assert "[bold]Portal :smile:" in out


def test_a_front_is_ordered_by_preference(muster):
    _, out, _ = muster("solve w.json --front value,cost --prefer cost=1 --json")
    assert [plan["selected"] for plan in json.loads(out)["plans"]] == [[], ["P1"]]


def test_no_plan_is_status_one_with_the_reason(muster):
    status, out, _ = muster("solve w.json --set projects.P1.decision=in --set rules.budget=15")
    assert status == 1
    assert "It costs at least €20, and the budget is €15" in out


def test_import_prints_the_workspace(muster):
    assert json.loads(muster("import w.json")[1]) == DATA


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve missing.json", "missing.json"),
        ("solve w.json --method magic", "There is no method magic"),
        ("solve w.json --method clonalg", "cannot handle work in skills"),
        ("solve w.json --option speed=9", "has no option speed"),
        ("solve w.json --option speed", "NAME=VALUE"),
        ("solve w.json --front value", "two to four different measures"),
        ("solve w.json --time-limit 0", "time_limit: must be greater than 0"),
        ("check w.json w.json", "w.json: format: is not a known field"),
        ("export w.json r.json --output plan.doc", "cannot be exported as “doc”"),
    ],
)
def test_bad_input_is_status_two_with_the_cause(muster, line, words):
    status, out, errors = muster(line)
    assert (status, out) == (2, "")
    assert words in errors


def test_help_loads_none_of_the_heavy_libraries():
    program = "import sys, app.cli; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout
    assert not {"numpy", "pydantic", "sqlalchemy", "fastapi"} & set(loaded.split())


def test_methods_says_which_can_plan_a_file(muster):
    status, out, _ = muster("methods w.json")
    lines = out.splitlines()
    verdicts = {line.split()[0]: after.strip() for line, after in pairwise(lines) if not line.startswith(" ")}
    assert (status, verdicts["aco"]) == (0, "Can plan this workspace.")
    assert verdicts["clonalg"].startswith("Cannot handle work in skills")


def test_the_help_calls_methods_by_their_titles(muster):
    named = dict(re.findall(r"(\w+) \(([A-Z][\w ]+)\)", " ".join(muster("solve --help")[1].split())))
    assert len(named) >= 4
    assert named == {name: METHODS[name].title for name in named}
