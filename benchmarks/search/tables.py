"""The trials of `auto` and its peers, as tables."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median

from app.model.wording import number
from benchmarks.markdown import table
from benchmarks.search.cases import Case
from benchmarks.search.trial import Trial

# A peer's last improvement can be a late and tiny one, so times are taken this near to its final score.
_NEAR = 0.01


@dataclass(frozen=True)
class Contest:
    case: Case
    seed: int
    auto: Trial
    peers: list[Trial]


def scores(contests: Sequence[Contest]) -> str:
    def rows() -> Iterator[list[str]]:
        for contest in contests:
            case, auto = contest.case, contest.auto
            mark = "" if case.mark is None else _lead(auto.score, case.mark) + (" (proven)" * case.proven)
            first = _seconds(auto.trace[0][0] if auto.trace else None)
            gap = "proven" if auto.result.status == "optimal" else _gap(auto.score, auto.result.bound)
            taken = _seconds(auto.result.seconds)
            yield [case.name, _score(auto.score), mark, gap, first, taken, f"{auto.megabytes:,.0f} MB"]

    return table(
        ["Case", "Score", "Against the mark", "Gap to the bound", "First plan", "Time", "Memory"], rows()
    )


def against_peers(contests: Sequence[Contest]) -> str:
    """A row for each case and peer, over its seeds, and a sentence that sums the rows up."""
    pairings: dict[tuple[str, str], list[tuple[Trial, Trial]]] = defaultdict(list)
    for contest in contests:
        for peer in contest.peers:
            pairings[contest.case.name, peer.solver].append((contest.auto, peer))
    rows, leads, speedups = [], [], []
    for names, trials in pairings.items():
        ours, theirs = (median(_or_worst(pair[side].score) for pair in trials) for side in (0, 1))
        if theirs == -math.inf:
            rows.append([*names, _score(None), "", "", "", ""])
            continue
        near = theirs - _NEAR * abs(theirs)
        our_time, their_time = (
            median(_or_never(pair[side].reaches(near)) for pair in trials) for side in (0, 1)
        )
        leads.append(round((ours - theirs) / max(abs(theirs), 1e-9), 4))
        speedups.append(their_time / max(our_time, 0.01))
        times = [_seconds(each if each < math.inf else None) for each in (their_time, our_time)]
        lead = _lead(ours if ours > -math.inf else None, theirs)
        rows.append([*names, _score(theirs), lead, *times, f"{number(speedups[-1], 1)}×"])
    headings = ["Case", "Peer", "Its score", "`auto`'s lead", "It came within 1% in", "`auto` in", "Sooner"]
    return f"{table(headings, rows)}\n\n{_verdict(leads, speedups)}"


def _verdict(leads: Sequence[float], speedups: Sequence[float]) -> str:
    if not leads:
        return "No peer found a plan."
    better, worse = sum(lead > 0 for lead in leads), sum(lead < 0 for lead in leads)
    return (
        f"Of {len(leads)} pairings, `auto` ends with the better plan in {better} and the worse in {worse}. "
        f"It is {number(median(speedups), 1)} times sooner at the median, "
        f"and later in {sum(each < 1 for each in speedups)}."
    )


def _or_worst(score: float | None) -> float:
    return -math.inf if score is None else score


def _or_never(seconds: float | None) -> float:
    return math.inf if seconds is None else seconds


def tidiness(contests: Sequence[Contest]) -> str:
    rows = (
        [
            contest.case.name,
            f"{before.assignments:.2f} → {after.assignments:.2f}",
            f"{before.people_per_task:.1f} → {after.people_per_task:.1f}",
            f"{before.slivers:.1%} → {after.slivers:.1%}",
        ]
        for contest in contests
        if (before := contest.auto.untidy) and (after := contest.auto.tidy)
    )
    return table(["Case", "Assignments per person and period", "People per task", "Slivers"], rows)


def _score(score: float | None) -> str:
    return "no plan" if score is None else number(score, 0 if abs(score) >= 10_000 else 2)


def _seconds(seconds: float | None) -> str:
    return "never" if seconds is None else f"{seconds:.{2 if seconds < 1 else 1}f} s"


def _lead(score: float | None, other: float) -> str:
    if score is None:
        return "no plan"
    if not other:
        return f"{_score(score)} against 0" if score else "equal"
    lead = round(100 * (score - other) / abs(other), 2)
    return f"{lead:+.2f}%".replace("-", "−") if lead else "equal"


def _gap(score: float | None, bound: float | None) -> str:
    if score is None or bound is None:
        return ""
    return f"{max(bound - score, 0) / max(abs(bound), abs(score), 1e-9):.2%}"
