"""All the variables of a model, for its rules and measures to be written in."""

import numpy as np

from app.solve.arrays import Floats
from app.solve.backends.highs.program import Program
from app.solve.core.stop import Stop
from app.solve.engines.shared.milp.bookings import Bookings
from app.solve.engines.shared.milp.costs import Costs
from app.solve.engines.shared.milp.scope import Scope
from app.solve.engines.shared.milp.staffing import Staffing
from app.solve.engines.shared.milp.timing import Timing
from app.solve.engines.shared.milp.workload import Workload
from app.solve.problem import Problem


class Variables:
    def __init__(self, problem: Problem, scope: Scope, stop: Stop | None = None) -> None:
        self.problem, self.workspace, self.scope = problem, problem.workspace, scope
        self.program = program = Program(stop)
        self.supply = supply = problem.supply
        # The most work that each holding can give in each period, however well practised.
        self.reach: Floats = problem.curves.ceiling((supply.capacity + supply.overtime)[supply.holder])
        by_need = np.zeros(supply.bought_rate.shape)
        np.add.at(by_need, supply.held_skill, self.reach)
        self.timing = Timing(program, problem, scope)
        self.workload = Workload(program, problem, self.timing, by_need)
        self.staffing = Staffing(program, problem, scope, self.timing, self.workload)
        self.costs = Costs(program, problem, self.workload, self.staffing)
        reach = np.full_like(self.reach, np.inf) if scope.relaxable else self.reach
        self.bookings = Bookings(program, problem, self.timing, self.workload, self.staffing, reach)
        self.seats = self.bookings.seats
