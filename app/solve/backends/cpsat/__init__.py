"""What the CP-SAT models share: selection, spans and links, sums in whole numbers, and the solver's run.

CP-SAT works in integers. Every rounding here relaxes a rule or overstates the score, by less than the
checker's tolerance, so that its bounds and its proofs of infeasibility hold for the true model.
"""
