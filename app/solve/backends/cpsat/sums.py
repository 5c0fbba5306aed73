"""Sums with fractional coefficients, as CP-SAT's whole numbers."""

import math
from collections.abc import Iterable
from fractions import Fraction

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

Terms = list[tuple[float, IntVar]]  # the variables are never negative

NOISE = 1e-12  # relative: what floating point may have lost
_LARGEST_SUM = 1e17  # well inside 64 bits
_FINE = 1e8  # rounding moves a sum by at most one part in this many


def common_scale(numbers: Iterable[float], most: float) -> int | None:
    """The least factor that makes all the numbers whole, unless it is above `most`."""
    scale = 1
    for number in set(numbers):
        if number % 1:
            fraction = Fraction(number).limit_denominator(10**6)
            scale = math.lcm(scale, fraction.denominator)
            if scale > most or not math.isclose(fraction, number, rel_tol=NOISE):
                return None
    return scale if scale <= most else None


def down(number: float) -> int:
    """Round down, unless the number is an integer but for floating-point error."""
    nearest = round(number)
    return nearest if math.isclose(number, nearest, rel_tol=NOISE) else math.floor(number)


def up(number: float) -> int:
    return -down(-number)


def times(factor: float, terms: Terms) -> Terms:
    return [(factor * coefficient, variable) for coefficient, variable in terms] if factor else []


def at_most(model: CpModel, terms: Terms, limit: float) -> None:
    terms = [term for term in terms if term[0]]
    if limit >= sum(coefficient * _top(variable) for coefficient, variable in terms if coefficient > 0):
        return
    if limit < 1.001 * sum(
        coefficient * _top(variable) for coefficient, variable in terms if coefficient < 0
    ):
        model.add_bool_or([])
        return
    scale = _scale(terms, max(abs(limit), 1))
    whole = [down(coefficient * scale) for coefficient, _ in terms]
    slack = 1e-9 * max(abs(limit), 1)  # a limit may be an earlier plan's figure, summed in another order
    model.add(LinearExpr.weighted_sum([each for _, each in terms], whole) <= down((limit + slack) * scale))


def maximise(model: CpModel, terms: Terms) -> float:
    """Set the objective. Gives the factor by which it is larger than the terms."""
    terms = [term for term in terms if term[0]]
    scale = _scale(terms, max((abs(factor) * _top(variable) for factor, variable in terms), default=0) or 1)
    whole = [up(coefficient * scale) for coefficient, _ in terms]
    model.maximize(LinearExpr.weighted_sum([variable for _, variable in terms], whole))
    return scale


def _scale(terms: Terms, size: float) -> float:
    """A factor that makes the coefficients whole, or else their rounding harmless beside `size`."""
    tops = [max(_top(variable), 1) for _, variable in terms]
    largest = sum(abs(coefficient) * top for (coefficient, _), top in zip(terms, tops, strict=True))
    room = _LARGEST_SUM / max(largest, 1e-9)
    fine = min(_FINE * max(sum(tops), 1) / size, room)
    return common_scale((coefficient for coefficient, _ in terms), min(max(fine, 1), room)) or fine


def _top(variable: IntVar) -> int:
    return int(variable.domain.max())
