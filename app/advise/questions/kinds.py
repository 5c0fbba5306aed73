"""The questions that can be asked about a plan, by name, each with the type of its reply."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from pydantic import SerializeAsAny

from app.advise.questions.base import Answer, Question
from app.advise.questions.departments import Comparison, Departments
from app.advise.questions.remedies import Ranking, WhatWouldHelp
from app.advise.questions.savings import Rivals, Savings
from app.advise.questions.sweep import Curves, Sweep
from app.advise.questions.why_not import Because, WhyNot
from app.advise.time_budget import Step, TimeBudget
from app.model.errors import InputError
from app.model.plan import Plan, Witnessed
from app.model.workspace import Workspace
from app.solve.core.registry import method_named
from app.solve.core.stop import Stop

AnswerType = TypeVar("AnswerType", bound=Answer)


class Reply(Witnessed, Generic[AnswerType]):
    """A question's progress so far and, once it is done, its answer."""

    step: Step
    answer: SerializeAsAny[AnswerType] | None = None


QUESTIONS: dict[str, tuple[type[Question], type[Reply[Any]]]] = {
    "why-not": (WhyNot, Reply[Because]),
    "what-would-help": (WhatWouldHelp, Reply[Ranking]),
    "savings": (Savings, Reply[Rivals]),
    "departments": (Departments, Reply[Comparison]),
    "sweep": (Sweep, Reply[Curves]),
}


def ask(
    workspace: Workspace,
    question: Question,
    *,
    start: Plan | None,
    on_progress: Callable[[Reply[Answer]], None] = lambda reply: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Reply[Answer]:
    """Answer a question about the plan `start`. If cancelled, return the best answer so far."""
    if start is None:
        raise InputError("The plan that this question is about has been deleted.")
    question.check(workspace, start)
    for method in question.methods:
        method_named(method).warm_up()
    on_progress(Reply(step=Step(done=0, total=1, label="Starting")))
    stop = Stop(question.time_limit, cancelled=cancelled)
    answer = question.answer(workspace, start, TimeBudget(stop, lambda step: on_progress(Reply(step=step))))
    done = Step(done=1, total=1, label="Done")
    return Reply(step=done, answer=answer.replace(witnesses=[]), witnesses=answer.witnesses)
