"""A CP-SAT model of Boolean variables, implications and linear limits, as arrays."""

from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import INT_MAX, INT_MIN, CpModel

from app.solve.arrays import Floats, Ints, Lists
from app.solve.backends.jit.selection import propagate


class BinaryProgram(NamedTuple):
    """The bits are the model's variables, and each row is a weighted sum of them with an upper limit."""

    gains: Floats  # by bit, in the objective's units
    lowest: Ints  # by bit: 1 if it must be on
    highest: Ints  # by bit: 0 if it must be off
    implications: Ints  # pairs: a bit, and one that it needs
    entailed: Lists  # by 2 × bit + state: the bits that must then take that state too
    rows: Lists  # by bit
    uses: Floats  # beside `rows.items`
    limits: Floats  # by row


def binary_program_of(model: CpModel) -> BinaryProgram | None:
    """None if the model has other kinds of variable or constraint, or is trivially infeasible."""
    proto = model.proto
    domains = [list(variable.domain) for variable in proto.variables]
    if any(domain[0] < 0 or domain[-1] > 1 for domain in domains) or not (parts := _constraints(model)):
        return None
    implications, rows = parts
    lowest, highest = np.array(domains, dtype=np.int64).reshape(-1, 2).T.copy()
    gains = np.zeros(len(domains))
    np.subtract.at(gains, list(proto.objective.vars), list(proto.objective.coeffs))  # CP-SAT minimises
    propagate(implications, lowest, 1)
    propagate(implications, highest, 0)
    if (lowest > highest).any():
        return None
    needing, needed = implications.T
    bits = np.array([bit for row in rows for bit in row[0]], dtype=np.int64)
    places = np.repeat(np.arange(len(rows)), [len(row[0]) for row in rows])
    terms = Lists.of(bits, np.arange(len(bits)), len(domains))
    return BinaryProgram(
        gains=gains,
        lowest=lowest,
        highest=highest,
        implications=implications,
        entailed=Lists.of(np.append(2 * needing + 1, 2 * needed), np.append(needed, needing), 2 * len(gains)),
        rows=terms._replace(items=places[terms.items]),
        uses=np.array([use for row in rows for use in row[1]], dtype=np.float64)[terms.items],
        limits=np.array([row[2] for row in rows], dtype=np.float64),
    )


def _constraints(model: CpModel) -> tuple[Ints, list[tuple[list[int], list[int], int]]] | None:
    """The implications, and the rows, each with its bits, their uses and its limit."""
    implications, rows = [], []
    for constraint in model.proto.constraints:
        conditions = list(constraint.enforcement_literal)
        if constraint.has_bool_and() and len(conditions) == 1:
            implications += [(conditions[0], literal) for literal in constraint.bool_and.literals]
        elif constraint.has_linear() and not conditions:
            linear = constraint.linear
            bits, uses, (least, most) = list(linear.vars), list(linear.coeffs), list(linear.domain)
            if most < INT_MAX:
                rows.append((bits, uses, most))
            if least > INT_MIN:
                rows.append((bits, [-use for use in uses], -least))
        elif (
            conditions or not constraint.has_bool_or() or not _always_true(model, constraint.bool_or.literals)
        ):
            return None
    pairs = np.array(implications, dtype=np.int64).reshape(-1, 2)
    return None if (pairs < 0).any() else (pairs, rows)


def _always_true(model: CpModel, literals: list[int]) -> bool:
    return any(literal >= 0 and model.proto.variables[literal].domain[0] == 1 for literal in literals)
