"""Generalized minimum cost flow, and the staffing of a fixed schedule as such a flow.

Both follow section 3.3 of Heimerl, "Quantitative approaches to the management of human resources in
IT-projects".
"""
