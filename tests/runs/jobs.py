"""Jobs that misbehave on request, for a solver's process to run."""

import ctypes
import os
import signal
import time

from app.model.errors import InputError
from app.model.plan import Measures, Plan, Result
from app.runs import results
from app.runs.kinds import Kind
from app.solve import Request
from app.solve.core.clock import CLOCK
from app.solve.core.search import Search
from app.solve.core.stop import Stop


def scoring(score, **fields):
    return Result(plans=[Plan(measures=Measures(score=score))], **fields)


def act(workspace, request, *, prior, on_progress, cancelled):
    """Does what the request's `method` says. Resumed from a plan, "wait" finds only a worse one."""
    start = prior.resume_point
    time.sleep(request.options.get("compile", 0))
    on_progress(Result(status="unknown") if start or request.method == "find nothing" else scoring(1))
    if seconds := request.options.get("compile later"):
        CLOCK.set_running(False)
        time.sleep(seconds)
        on_progress(scoring(1.5))
        time.sleep(seconds)
        CLOCK.set_running(True)
    if start and request.method == "wait":
        return scoring(0, method=f"resumed from {start.measures.score:g}", seconds=request.time_limit)
    match request.method:
        case "print":
            os.write(1, b"Running HiGHS\n" * 10_000)
        case "improve":
            for score in range(2, 2000):
                on_progress(scoring(score))
            wait(cancelled)
        case "wait":
            wait(cancelled)
        case "hang" | "find nothing":
            ctypes.PyDLL(None).sleep(600)  # as a native solver might, without ever freeing the GIL
        case "raise":
            raise KeyError("Ada")
        case "make faults and exit":
            search = Search(workspace, Stop(1))
            search.offer(Plan(selected=["Ada"]))
            search.offer(Plan(selected=["Ben"]))
            search.prove_infeasible()
            search.offer(Plan())
            os._exit(7)
        case "refuse":
            raise InputError("Not with this data.")
        case "exit":
            os._exit(7)
        case "grow":
            held = b"x" * 300 * 2**20
            wait(lambda: cancelled() and held)
        case "be killed":
            os.kill(os.getpid(), signal.SIGKILL)
    return scoring(2, method=workspace.name)


def wait(cancelled):
    while not cancelled():
        time.sleep(0.01)


ACT = Kind("act", Request, Result, act, cut_short=results.cut_short, combine=results.combine)
