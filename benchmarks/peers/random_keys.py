"""pymoo's genetic algorithm on random keys.

pymoo has no model of a schedule, so it is lent Muster's compiled decoder and the genes of `nsga2`. Each
generation is evaluated as a whole, half of it on each core.
"""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.evaluator import Evaluator
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from pymoo.problems.static import StaticProblem

from app.model.plan import Plan
from app.model.workspace import Workspace
from app.solve.arrays import Floats
from app.solve.core.stop import Stop
from app.solve.engines.greedy import Decoder, Encoding, warm_up
from app.solve.methods.papers.nsga2.genome import Genome
from app.solve.problem import Problem as Compiled
from benchmarks.peers import CORES


def run(workspace: Workspace, seconds: float, seed: int) -> Iterator[tuple[float, Plan]]:
    warm_up()
    stop = Stop(seconds)
    decoders = [Decoder(Compiled(workspace)) for _ in range(CORES)]
    genome = Genome(decoders[0])
    found: list[tuple[float, float, Floats]] = []

    def encoding(keys: Floats) -> Encoding:
        return genome.encoding(keys[: genome.bits] > 0.5, keys[genome.bits :])

    def evaluate(decoder: Decoder, members: Floats) -> Floats:
        """Each member's loss, and how far it is from keeping every rule."""
        figures = np.full((len(members), 2), math.inf)
        for place, keys in enumerate(members):
            if stop.expired:
                break
            outcome = decoder.decode(encoding(keys))
            figures[place] = -outcome.score, outcome.unmet
            if not outcome.unmet and (not found or outcome.score > found[-1][1]):
                found.append((stop.elapsed, outcome.score, keys))
        return figures

    problem = Problem(n_var=genome.bits + genome.reals, n_obj=1, n_ieq_constr=1, xl=0.0, xu=1.0)
    algorithm = GA(pop_size=100, eliminate_duplicates=False)
    algorithm.setup(problem, termination=NoTermination(), seed=seed)
    with ThreadPoolExecutor(CORES) as cores:
        while not stop.expired:
            members = algorithm.ask()
            figures = np.vstack([*cores.map(evaluate, decoders, np.array_split(members.get("X"), CORES))])
            Evaluator().eval(StaticProblem(problem, F=figures[:, :1], G=figures[:, 1:]), members)
            algorithm.tell(infills=members)
    for second, _, keys in found:
        yield second, decoders[0].plan(encoding(keys))
