import json

import pytest

from app.model.plan import Result
from benchmarks.markdown import fill_in
from benchmarks.peers import peers_for
from benchmarks.search import cases, tables
from benchmarks.search.trial import Trial
from tests.builders import project, workspace, workspace_data


def test_a_folder_gives_its_workspaces_with_their_marks(tmp_path):
    for name in ("marked", "plain"):
        (tmp_path / f"{name}.json").write_text(json.dumps(workspace_data(project("A"))))
    (tmp_path / "plain.result.json").write_text(json.dumps(Result().to_data()))
    (tmp_path / "marks.csv").write_text("case,score,proven\nmarked,-12.5,yes\n")
    found = [(case.name, case.mark, case.proven) for case in cases.in_folder(tmp_path)]
    assert found == [("marked", -12.5, True), ("plain", None, False)]


def test_each_generated_case_has_peers_that_suit_it():
    peers = {case.name: peers_for(case.workspace) for case in cases.generated()}
    assert [name for name in peers if peers[name] == ["PyJobShop"]] == [
        "generated network-120",
        "generated multi-skill-200x20",
    ]
    assert all(peers.values())


def test_a_loss_is_published_as_plainly_as_a_win():
    auto = Trial("auto", [(0.5, 90), (2, 100)])
    peers = [Trial("slow", [(10, 89.5), (19, 90)]), Trial("strong", [(3, 125)]), Trial("lost")]
    contest = tables.Contest(cases.Case("small", workspace(project("A"))), 1, auto, peers)
    assert tables.against_peers([contest]).splitlines()[2:] == [
        "| small | slow | 90 | +11.11% | 10.0 s | 0.50 s | 20× |",
        "| small | strong | 125 | −20.00% | 3.0 s | never | 0× |",
        "| small | lost | no plan |  |  |  |  |",
        "",
        "Of 2 pairings, `auto` ends with the better plan in 1 and the worse in 1. "
        "It is 10 times sooner at the median, and later in 1.",
    ]


def test_new_figures_take_the_place_of_the_old(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("Before\n<!-- speed -->\nold\n<!-- /speed -->\nAfter\n")
    fill_in(page, "speed", "new\n")
    assert page.read_text() == "Before\n<!-- speed -->\n\nnew\n\n<!-- /speed -->\nAfter\n"
    with pytest.raises(LookupError, match="no place for size"):
        fill_in(page, "size", "new")
