"""The CP-SAT model of a discrete workspace."""

from app.model.plan import Plan
from app.solve.backends.cpsat import rules
from app.solve.backends.cpsat.moments import Solution
from app.solve.backends.cpsat.objective import Objective
from app.solve.backends.cpsat.variables import Hints, Variables
from app.solve.core.search import Search
from app.solve.engines.resources.capacities import capacities, workloads
from app.solve.engines.resources.structure import narrow_windows
from app.solve.engines.resources.work import with_work


class Formulation:
    def __init__(self, search: Search) -> None:
        self.variables = variables = Variables(search, narrow_windows(search.problem))
        costs = rules.resource_costs(variables)
        rules.selection(variables)
        rules.totals(variables)
        rules.budgets(variables, costs)
        capacities(variables)
        self.objective = Objective(variables, costs, search.limits)
        if self.objective.last_end is not None:
            workloads(variables, self.objective.last_end)
        rules.links(variables)  # last, to reuse the step variables that the others created

    def hints(self, plan: Plan) -> Hints:
        yield from self.variables.hints(plan)
        yield from self.objective.hints(plan)

    def read(self, solution: Solution) -> Plan:
        return with_work(self.variables.problem, self.variables.read(solution))
