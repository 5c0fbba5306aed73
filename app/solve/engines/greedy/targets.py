"""Skill targets, which the decoder steers toward but cannot promise."""

import numpy as np

from app.solve.arrays import Floats
from app.solve.engines.greedy.tables import SLACK, Ledger
from app.solve.problem import Problem


def targets_of_trainees(problem: Problem) -> Floats:
    """By need: its target, less the efficiencies of the staff who do not learn it. 0 with no target."""
    supply, targets = problem.supply, np.zeros(len(problem.supply.need_index))
    targets[: len(problem.workspace.skills)] = [skill.target or 0 for skill in problem.workspace.skills]
    constant = supply.efficiency * ~(problem.curves.learns | supply.contracted)
    return np.maximum(targets - np.bincount(supply.held_skill, constant, len(targets)), 0)


def shortfall(ledger: Ledger, targets: Floats) -> float:
    """The efficiency that the booked work leaves missing, summed over the skills."""
    if not targets.any():
        return 0.0
    trainees = ledger.sources[ledger.sources["trainee"]]
    missing = targets - np.bincount(
        trainees["need"], ledger.learners["final"][trainees["learner"]], len(targets)
    )
    return float(missing[missing > SLACK].sum())
