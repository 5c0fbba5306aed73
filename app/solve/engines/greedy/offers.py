"""Better plans reach the search soon, without the checker taking over the time."""

import math
from collections.abc import Iterable

from app.solve.core.search import Search
from app.solve.core.throttle import Throttle
from app.solve.engines.greedy.decoder import Decoder, Outcome, Recipe


class Offers:
    """Call `flush` when the search ends."""

    def __init__(self, search: Search, decoder: Decoder) -> None:
        self._search, self._decoder = search, decoder
        self._waiting: list[tuple[Recipe, Outcome]] = []
        self._best = -math.inf
        self._throttle = Throttle(search.stop, share=0.2)

    def consider(self, recipe: Recipe) -> Outcome:
        """Decode a recipe, and see that its plan is offered if it has the best score so far."""
        outcome = self._decoder.decode(recipe)
        if not outcome.unmet and outcome.score > self._best:
            self._best, self._waiting = outcome.score, [(recipe, outcome)]
        self.flush_if_due()
        return outcome

    def consider_front(self, front: Iterable[tuple[Recipe, Outcome]]) -> None:
        """Let these take the place of the plans that wait."""
        self._waiting = [
            each for each in front if not each[1].unmet and self._search.would_keep(each[1].measures)
        ]
        self.flush_if_due()

    def flush(self) -> None:
        """Offer the waiting plans; once time is up, only the one that scores best."""
        with self._throttle.offering():
            for recipe, _ in sorted(self._waiting, key=lambda each: -each[1].score):
                self._search.offer(self._decoder.plan(recipe))
                if self._search.stop.expired:
                    break
        self._waiting = []

    def flush_if_due(self) -> None:
        if self._waiting and self._throttle.due:
            self.flush()
