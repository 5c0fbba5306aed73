import numpy as np
import pytest

from app.model.checker import check
from app.solve.core import coverage
from app.solve.core.features import Feature, features_in
from app.solve.engines.greedy import Decoder, Encoding, Style
from app.solve.problem import Problem
from benchmarks.generators import competence
from tests.random_workspaces import random_workspace


def random_encoding(random, workspace):
    count = len(workspace.projects)
    return Encoding(
        random.permutation(count)[: random.integers(1, count + 1)],
        delays=random.choice([0, 0, 1, 2], count),
        styles=random.integers(-1, len(Style), count),
        must_pay=random.random(count) < 0.2,
        task_keys=random.random(len(workspace.task_by_id)) if random.random() < 0.3 else None,
    )


def drawn(seed, **sizes):
    """Two seeds in three have rules on teams and pace."""
    return random_workspace(
        seed, without=set(Feature) - coverage.GREEDY, teams=seed % 3 > 0, periods=6, **sizes
    )


@pytest.mark.slow
def test_the_checker_accepts_every_decoded_plan_with_the_decoders_measures():
    exercised = set()
    for seed in range(300):
        workspace = drawn(seed, projects=4)
        decoder, random = Decoder(Problem(workspace)), np.random.default_rng(seed)
        for _ in range(4):
            encoding = random_encoding(random, workspace)
            outcome, plan = decoder.decode(encoding), decoder.plan(encoding)
            verdict = check(workspace, plan)
            broken = {each.rule for each in verdict.violations}
            assert broken <= {"decision", "groups", "target"}, seed
            assert (bool(broken - {"target"}), "target" in broken) == (
                outcome.unmet > 0,
                outcome.shortfall > 0,
            ), seed
            if not broken:
                assert dict(outcome.measures) == pytest.approx(dict(verdict.measures), abs=1e-7), seed
                done = [each for each in workspace.projects if each.id in plan.selected]
                exercised |= features_in(workspace.replace(projects=done)).keys()
    assert exercised == coverage.GREEDY


@pytest.mark.slow
def test_what_was_decoded_before_leaves_no_trace():
    for seed in range(40):
        workspace = drawn(seed, projects=5)
        used, random = Decoder(Problem(workspace)), np.random.default_rng(seed)
        order = random.permutation(5)
        for _ in range(10):
            used.fits(random_encoding(random, workspace))
            used.decode(Encoding(order))
            random.shuffle(order[2:])
        again, fresh = used.plan(Encoding(order)), Decoder(Problem(workspace)).plan(Encoding(order))
        assert again.tasks == fresh.tasks, seed
        assert dict(again.measures) == pytest.approx(dict(fresh.measures)), seed


def test_undone_practice_does_not_decide_between_equal_people():
    workspace, random = competence(8, 20), np.random.default_rng(1)
    encodings = [Encoding(random.permutation(8)) for _ in range(6)]
    first, second = Decoder(Problem(workspace)), Decoder(Problem(workspace))
    forward = [first.decode(encoding).score for encoding in encodings]
    assert [second.decode(encoding).score for encoding in encodings[::-1]] == pytest.approx(forward[::-1])
