"""The kinds of job that a run can be. To add one, write its function and list it in `KINDS`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from app.advise.answer import solve_and_explain
from app.advise.questions.base import Answer, Question
from app.advise.questions.kinds import QUESTIONS, Reply, ask
from app.advise.replan.prior import Prior
from app.model.base import Record
from app.model.plan import Result
from app.model.workspace import Workspace
from app.runs import results
from app.solve import Request, accept

Input = TypeVar("Input", bound=Record)
Output = TypeVar("Output", bound=Record)
Taken = TypeVar("Taken", contravariant=True)
Given = TypeVar("Given", covariant=True)


class Job(Protocol[Taken, Given]):
    """A pure function of a workspace, an input with a `time_limit` in seconds, and any earlier plans.

    It calls `on_progress` with its output so far: first when its clock starts, which is after any compiling,
    and then whenever it has more to show. The latest of these stands if the job has to be ended by force.
    An output's `plans`, if it has that field, are stored with ids of their own and open as any plan does.
    Its `witnesses` are stored too, as warm starts for the searches that it proposes.
    """

    def __call__(
        self,
        workspace: Workspace,
        input: Taken,
        /,
        *,
        prior: Prior,
        on_progress: Callable[[Given], None],
        cancelled: Callable[[], bool],
    ) -> Given: ...


@dataclass(frozen=True)
class Kind(Generic[Input, Output]):
    """A job, the types that it takes and gives, and three optional hooks.

    `accept` raises an `InputError` for input that cannot be answered, before anything is queued.
    `cut_short` turns the latest progress into the last word, when the job had to be ended by force.
    `combine` joins what an interrupted attempt had found with what the next one finds. A kind that has it
    resumes from its best plan, for the time that was left; any other starts again.
    """

    name: str
    input: type[Input]
    output: type[Output]
    job: Job[Input, Output]
    accept: Callable[[Workspace, Input], object] = lambda workspace, input: None
    cut_short: Callable[[Output], Output] = lambda output: output
    combine: Callable[[Input, Output, Output], Output] | None = None


def time_limit(input: Record) -> float:
    return float(dict(input)["time_limit"])


def _answer(workspace: Workspace, question: Question, *, prior: Prior, **hooks: Any) -> Reply[Answer]:
    """A question is about its run's baseline."""
    return ask(workspace, question, start=prior.baseline, **hooks)


SOLVE = Kind("solve", Request, Result, solve_and_explain, accept, results.cut_short, results.combine)

_ASKING: list[Kind[Any, Any]] = [
    Kind(name, asked, reply, _answer) for name, (asked, reply) in QUESTIONS.items()
]

KINDS: dict[str, Kind[Any, Any]] = {kind.name: kind for kind in [SOLVE, *_ASKING]}
