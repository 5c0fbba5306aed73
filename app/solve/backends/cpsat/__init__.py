"""What the CP-SAT models share: selection, spans and links, sums in whole numbers, and the solver's run.

CP-SAT knows only whole numbers. Every rounding here loosens a rule or flatters the score, by less than the
checker's tolerance, so that its bounds and its proofs of infeasibility hold for the true model.
"""
