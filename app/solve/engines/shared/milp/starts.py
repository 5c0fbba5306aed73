"""Random starting staffings for `refine`. Each way to specialise has its own local optimum."""

import numpy as np
from numpy.random import Generator

from app.solve.arrays import Floats
from app.solve.engines.shared.milp.model import Model


def scattered(model: Model, values: Floats, random: Generator) -> Floats:
    """A solution with new work: in each period, everyone divides their time over their skills at random."""
    return _staffed(model, values, random.exponential(size=len(model.cells)))


def specialised(model: Model, values: Floats, random: Generator) -> Floats:
    """A solution with new work: everyone gives all their time to one of their skills, drawn at random."""
    holder, holding = model.variables.supply.holder, model.cells // model.workspace.periods
    liking, favourite = np.zeros(len(holder)), np.zeros(len(model.workspace.people))
    liking[holding] = random.random(len(holding))  # a skill that no task needs is nobody's favourite
    np.maximum.at(favourite, holder, liking)
    return _staffed(model, values, (liking == favourite[holder])[holding].astype(float))


def _staffed(model: Model, values: Floats, weights: Floats) -> Floats:
    """Each person's period is divided in proportion to the weights of its work columns."""
    holding, at = np.divmod(model.cells, model.workspace.periods)
    timesheet = model.variables.supply.holder[holding] * model.workspace.periods + at
    shares = weights / np.maximum(np.bincount(timesheet, weights)[timesheet], 1e-12)
    start = values.copy()
    start[model.work_columns] = shares * model.variables.reach.ravel()[model.cells]
    return start
