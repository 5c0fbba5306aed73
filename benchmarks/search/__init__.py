"""`auto` beside its peers: the same cases, limit, cores and checker, one after the other."""

import sys
from collections.abc import Iterator, Sequence
from fnmatch import fnmatch

from benchmarks.peers import peers_for
from benchmarks.search.cases import Case
from benchmarks.search.tables import Contest
from benchmarks.search.trial import AUTO, try_alone

_SEEDS = 3  # where peers take part


def compete(cases: Sequence[Case], peers_on: Sequence[str], first_seed: int) -> Iterator[Contest]:
    """A contest for each case and seed. Peers take part where a case's name matches one of `peers_on`."""
    for case in cases:
        rivals = peers_for(case.workspace) if any(fnmatch(case.name, each) for each in peers_on) else []
        for seed in range(first_seed, first_seed + (_SEEDS if rivals else 1)):
            trials = []
            for solver in (AUTO, *rivals):
                trials.append(try_alone(case, solver, seed))
                print(f"{case.name}, {solver}, seed {seed}: {trials[-1].score}", file=sys.stderr)
            yield Contest(case, seed, trials[0], trials[1:])
