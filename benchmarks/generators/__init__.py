"""Seeded, invented workspaces in the shape of the papers' experiments and of the classic test sets."""

from benchmarks.generators.networks import activity_network, multi_skill_network
from benchmarks.generators.offices import capped_round, office
from benchmarks.generators.portfolios import knapsack, roadmap, stages
from benchmarks.generators.staffed import blocks, company, competence, phases

__all__ = [
    "activity_network",
    "blocks",
    "capped_round",
    "company",
    "competence",
    "knapsack",
    "multi_skill_network",
    "office",
    "phases",
    "roadmap",
    "stages",
]
