"""Reduce a workspace's demands to a small conflicting subset."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, TypeVar

from app.advise.conflict.demands import Demand, Demands, by_rule
from app.advise.conflict.trials import Trials
from app.advise.rules.base import Rule
from app.solve.core.stop import OutOfTimeError, Stop

Item = TypeVar("Item")
_MOST_NAMED = 8  # subjects of one rule: a longer list tells a reader no more than their number does
_TRIAL_SHARE, _SUBJECTS_SHARE = 0.25, 0.4  # of the time left, so that one hard trial cannot use it all


class Conflict(NamedTuple):
    """Each demand is shown to be part of the conflict, unless its rule is `pooled`: shown only as a whole.

    If `complete`, no plan of the workspace keeps them all, even with every other aim waived. If `alone`, none
    would even with every other rule waived. If `cut_short`, more time could tell more.
    """

    demands: list[Demand]
    pooled: frozenset[Rule] = frozenset()
    complete: bool = False
    alone: bool = False
    cut_short: bool = False


class TooManyError(Exception):
    pass


def find_conflict(demands: Demands, conflicting: list[Demand], trials: Trials, stop: Stop) -> Conflict:
    """Narrow down demands that are known to conflict: whole rules first, and then their subjects.

    Aims come first, since proofs are easiest under all the other rules, and fewer aims make trials smaller.
    """
    narrowing = _Narrowing(demands, conflicting, trials, stop)
    with suppress(OutOfTimeError):
        for aims in (True, False):
            rules = [rule for rule in by_rule(conflicting) if (rule.role == "aim") == aims][::-1]
            for rule in rules:
                narrowing.drop(rule)
            for rule in rules:
                narrowing.narrow_subjects(rule)
        # A subject may have been kept only because a trial timed out under rules that have since been
        # dropped.
        for rule in narrowing.conflict().pooled - narrowing.too_many:
            narrowing.narrow_subjects(rule)
    return narrowing.conflict()


class _Narrowing:
    """`kept` is always infeasible. A demand is removed only when the rest is proven infeasible."""

    def __init__(self, demands: Demands, kept: list[Demand], trials: Trials, stop: Stop) -> None:
        self._demands, self._kept, self._trials, self._stop = demands, kept, trials, stop
        self._given = kept
        self._keepable: list[set[Demand]] = []
        self.too_many: set[Rule] = set()

    def drop(self, rule: Rule) -> None:
        if self._conflicts(rest := self._without(rule), self._stop):
            self._kept = rest

    def narrow_subjects(self, rule: Rule) -> None:
        own, rest = [each for each in self._kept if each.rule is rule], self._without(rule)
        if not self._is_keepable(set(rest)) and rule.role != "aim":
            return  # not shown to be part of the conflict, so it is not named
        stop = self._stop.within(_SUBJECTS_SHARE * self._stop.remaining)
        try:
            few = set(narrow(own, lambda some: self._conflicts(rest + some, stop), _MOST_NAMED))
            self._kept = [each for each in self._kept if each.rule is not rule or each in few]
        except TooManyError:
            self.too_many.add(rule)
        except OutOfTimeError:
            self._stop.raise_if_expired()

    def conflict(self) -> Conflict:
        whole, subjects = set(self._kept), by_rule(self._kept)
        shown = [rule for rule in subjects if self._is_keepable(set(self._without(rule)))]
        pooled = frozenset(
            rule
            for rule in shown
            if not all(self._is_keepable(whole - {Demand(rule, subject)}) for subject in subjects[rule])
        )
        doubted = [rule for rule in subjects if rule not in shown]
        complete = all(rule.role != "aim" for rule in doubted)
        # Where people learn, some trials are never decided. More time is no use if a cause is known anyway.
        settled = complete and not self._stop.expired and any(rule.role != "aim" for rule in shown)
        cut_short = bool(pooled - self.too_many) or (bool(doubted) and not settled)
        named = [
            each for each in self._given if each.rule in pooled or (each.rule in shown and each in whole)
        ]
        return Conflict(named, pooled, complete, not doubted, cut_short)

    def _without(self, rule: Rule) -> list[Demand]:
        return [each for each in self._kept if each.rule is not rule]

    def _is_keepable(self, kept: set[Demand]) -> bool:
        return all(each.rule.role != "aim" for each in kept) or any(kept <= each for each in self._keepable)

    def _conflicts(self, kept: list[Demand], stop: Stop) -> bool:
        if self._is_keepable(set(kept)):
            return False
        stop.raise_if_expired()
        turn = stop.within(_TRIAL_SHARE * self._stop.remaining)
        outcome = self._trials.any_plan(self._demands.keeping(kept), turn)
        if outcome not in ("infeasible", "unknown"):
            self._keepable.append(set(kept))
        return outcome == "infeasible"


def narrow(items: list[Item], conflicts: Callable[[list[Item]], bool], most: int | None = None) -> list[Item]:
    """Junker's QuickXplain: a subset of conflicting items that still conflicts, and prefers earlier ones.

    An item is dropped only when the rest is shown to conflict, so `conflicts` may answer "no" when in doubt.
    It gives up with a `TooManyError` once the subset has more than `most` items.
    """
    found: list[Item] = []

    def search(kept: list[Item], candidates: list[Item], grown: bool) -> list[Item]:
        if grown and conflicts(kept):
            return []
        if len(candidates) <= 1:
            found.extend(candidates)
            if most is not None and len(found) > most:
                raise TooManyError
            return candidates
        first, second = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        of_second = search(kept + first, second, grown=True)
        return search(kept + of_second, first, grown=bool(of_second)) + of_second

    return search([], items, grown=False)
