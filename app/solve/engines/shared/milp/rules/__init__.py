"""The workspace's rules as rows, one function for each, grouped as in the checker."""

from app.solve.engines.shared.milp.rules import schedule, selection, supply, teams

RULES = (*selection.RULES, *schedule.RULES, *supply.RULES, *teams.RULES)
