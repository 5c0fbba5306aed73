"""Sweeps over many seeds, of which `make test` runs only the first few."""

import pytest


def seeds(count, quick=4):
    return [pytest.param(seed, marks=() if seed < quick else pytest.mark.slow) for seed in range(count)]
