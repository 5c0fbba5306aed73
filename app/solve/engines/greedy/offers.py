"""Throttled offering of decoded plans, so that checking them takes only a share of the time."""

import math
from collections.abc import Iterable

from app.solve.core.search import Search
from app.solve.core.throttle import Throttle
from app.solve.engines.greedy.decoder import Decoder, Encoding, Outcome


class Offers:
    """Buffers the best decoded plans and offers them to the search. Call `flush` when the search ends."""

    def __init__(self, search: Search, decoder: Decoder) -> None:
        self._search, self._decoder = search, decoder
        self._buffered: list[tuple[Encoding, Outcome]] = []
        self._best = -math.inf
        self._throttle = Throttle(search.stop, share=0.2)

    def consider(self, encoding: Encoding) -> Outcome:
        """Decode an input, and buffer its plan if it has the best score so far."""
        outcome = self._decoder.decode(encoding)
        if not outcome.violation and outcome.score > self._best:
            self._best, self._buffered = outcome.score, [(encoding, outcome)]
        self.flush_if_due()
        return outcome

    def consider_front(self, front: Iterable[tuple[Encoding, Outcome]]) -> None:
        """Replace the buffered plans with the members of a front."""
        self._buffered = [
            each for each in front if not each[1].violation and self._search.would_keep(each[1].measures)
        ]
        self.flush_if_due()

    def flush(self) -> None:
        """Offer the waiting plans; once time is up, only the one that scores best."""
        with self._throttle.offering():
            for encoding, _ in sorted(self._buffered, key=lambda each: -each[1].score):
                self._search.offer(self._decoder.plan(encoding))
                if self._search.stop.expired:
                    break
        self._buffered = []

    def flush_if_due(self) -> None:
        if self._buffered and self._throttle.due:
            self.flush()
