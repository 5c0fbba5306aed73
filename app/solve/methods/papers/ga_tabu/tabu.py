"""The tabu search of section 3.4.2."""

from collections import deque
from collections.abc import Callable, Iterator

from app.solve.arrays import Ints
from app.solve.methods.papers.ga_tabu.pricing import Price
from app.solve.methods.papers.ga_tabu.schedules import Schedules


def walk(schedules: Schedules, price: Callable[[Ints], Price], starts: Ints, memory: int) -> Iterator[Ints]:
    """Step to the best neighbour that is not among the last `memory` schedules, while there is one."""
    tabu = deque([starts.tobytes()], maxlen=memory)
    while allowed := [each for each in schedules.neighbours(starts) if each.tobytes() not in tabu]:
        starts = min(allowed, key=price)
        tabu.append(starts.tobytes())
        yield starts
