"""Shared staffing as a mixed-integer program, solved by HiGHS.

model = Model(problem)                    # variables, rules and measures
matrix = model.matrix()                   # in numbers, at some pace of work; a matrix is cheap to vary
outcome = solve(matrix, stop)
plan = plan_of(model, outcome.values)
"""

from app.solve.backends.highs.matrix import Matrix
from app.solve.backends.highs.solver import Outcome, solve
from app.solve.engines.shared.milp.model import Model
from app.solve.engines.shared.milp.pace import Pace
from app.solve.engines.shared.milp.plans import plan_of
from app.solve.engines.shared.milp.scope import Scope

__all__ = ["Matrix", "Model", "Outcome", "Pace", "Scope", "plan_of", "solve"]
