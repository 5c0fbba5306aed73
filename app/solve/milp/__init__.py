"""Shared staffing as a mixed-integer program, solved by HiGHS.

model = Model(problem)                    # variables, rules and measures
matrix = model.matrix()                   # in numbers, at some pace of work; a matrix is cheap to vary
outcome = solve(matrix, stop)
plan = plan_of(model, outcome.values)
"""

from app.solve.milp.highs import Outcome, solve
from app.solve.milp.matrix import Matrix
from app.solve.milp.model import Model
from app.solve.milp.pace import Pace
from app.solve.milp.plans import plan_of
from app.solve.milp.scope import Scope

__all__ = ["Matrix", "Model", "Outcome", "Pace", "Scope", "plan_of", "solve"]
