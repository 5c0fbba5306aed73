"""`auto` beside its peers: the same cases, limit, cores and checker, one after the other."""

import sys
from collections.abc import Iterator, Sequence

from benchmarks.peers import peers_for
from benchmarks.search.cases import Case
from benchmarks.search.tables import Contest
from benchmarks.search.trial import AUTO, try_alone

_SEEDS = 3


def contest(case: Case, seed: int, peers: Sequence[str]) -> Contest:
    trials = []
    for solver in (AUTO, *peers):
        trials.append(try_alone(case, solver, seed))
        print(f"{case.name}, {solver}, seed {seed}: {trials[-1].score}", file=sys.stderr)
    return Contest(case, seed, trials[0], trials[1:])


def against_peers(cases: Sequence[Case], first_seed: int) -> Iterator[Contest]:
    """A contest for each seed, on each case that some peer can take."""
    for case in cases:
        if peers := peers_for(case.workspace):
            yield from (contest(case, seed, peers) for seed in range(first_seed, first_seed + _SEEDS))
