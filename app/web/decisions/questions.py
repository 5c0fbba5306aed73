"""Putting a question about a plan in the queue, and reading it back."""

from dataclasses import dataclass
from typing import Any

from app.advise.questions.base import Answer, Question
from app.advise.questions.kinds import QUESTIONS, Reply
from app.model.parsing import parse
from app.runs.kinds import KINDS
from app.store.errors import NotFoundError
from app.web.access import OpenPlan, OpenRun
from app.web.runs.steering import capped


def queue_question(plan: OpenPlan, kind: str, data: object) -> OpenRun:
    """Queue a question. It uses the data that steering the plan would, so the answer predicts that result."""
    if kind not in QUESTIONS:
        raise NotFoundError("question")
    question = parse(QUESTIONS[kind][0], data).timed(plan.snapshot)
    question.check(plan.snapshot, plan.data)
    return OpenRun.submit(
        plan.workspace,
        KINDS[kind],
        question,
        name=question.title(plan.snapshot),
        overrides=lambda read: capped(plan, read),
        start=plan,
        basis=plan.run,
    )


def asked_about(plan: OpenPlan) -> list[OpenRun]:
    runs = OpenRun.all(plan.workspace, kind=None)
    return [run for run in runs if run.row.kind in QUESTIONS and run.row.start_plan_id == plan.id]


@dataclass(frozen=True)
class QuestionView:
    opened: OpenRun

    def __post_init__(self) -> None:
        if self.opened.row.kind not in QUESTIONS:
            raise NotFoundError("question")

    @property
    def question(self) -> Question:
        return QUESTIONS[self.opened.row.kind][0].model_validate(self.opened.row.input)

    @property
    def reply(self) -> Reply[Any] | None:
        return output if isinstance(output := self.opened.output, Reply) else None

    @property
    def answer(self) -> Answer | None:
        return self.reply.answer if self.reply else None

    @property
    def activity(self) -> str:
        if self.opened.row.stop_requested:
            return "Stopping…"
        if self.opened.row.state == "queued":
            return "Waiting for its turn…"
        return f"{self.reply.step.label}…" if self.reply else "Getting ready…"
