import numpy as np
import pytest

from app.solve.methods.papers.genetics import (
    breed_bits,
    one_point_crossover,
    polynomial_mutation,
    roulette,
    simulated_binary_crossover,
)


def bits(*rows):
    return np.array([[digit == "1" for digit in row] for row in rows])


def test_the_wheel_is_shared_out_by_fitness():
    assert roulette(np.array([1.0, 0, 3]), np.array([0, 0.24, 0.25, 0.99])).tolist() == [0, 0, 2, 2]


def test_the_wheel_is_even_when_nobody_is_fit():
    assert roulette(np.zeros(2), np.array([0.4, 0.6])).tolist() == [0, 1]


def test_a_pair_swaps_its_tails_and_an_odd_member_stays():
    children = one_point_crossover(bits("1111", "0000", "1010"), np.array([1]))
    assert (children == bits("1000", "0111", "1010")).all()


def test_the_rates_of_breeding_are_kept_at_their_extremes():
    parents, random = bits("11", "00"), np.random.default_rng(1)
    assert (breed_bits(parents, 0, 0, random) == parents).all()
    assert (breed_bits(parents, 0, 1, random) == ~parents).all()
    assert (breed_bits(parents, 1, 0, random) == bits("10", "01")).all()


def test_simulated_binary_crossover_spreads_a_pair_about_its_mean():
    parents = np.array([[0.4] * 3, [0.6] * 3])
    # With an index of 1, these draws give spreads of 1/2, 1 and 2.
    children = simulated_binary_crossover(parents, np.array([[0.125, 0.5, 0.875]]), 1)
    assert children == pytest.approx(np.array([[0.45, 0.4, 0.3], [0.55, 0.6, 0.7]]))


def test_polynomial_mutation_shifts_either_way_within_the_range():
    genes = polynomial_mutation(np.array([0.7, 0.7, 0.2, 0.7]), np.array([0.125, 0.5, 0.875, 0.875]), 1)
    assert genes == pytest.approx([0.2, 0.7, 0.7, 1])
