"""What all questions about a plan have in common."""

from abc import abstractmethod
from typing import Annotated, ClassVar, Self

from pydantic import Field

from app.advise.time_budget import TimeBudget
from app.model.base import Record
from app.model.plan import Plan, Witnessed
from app.model.workspace import Workspace


class Answer(Witnessed):
    summary: str  # the answer in a sentence or two
    proven: bool  # if not, the figures are the best that were found in the time


class Question(Record):
    personal: ClassVar[bool] = False  # whether the answer reveals someone's pay or competence
    methods: ClassVar[tuple[str, ...]] = ("auto",)  # those that it solves with

    time_limit: Annotated[float, Field(gt=0, le=3600, description="For the whole answer.")] = 20

    def timed(self, workspace: Workspace) -> Self:
        """With the time that suits the question and the workspace, unless a limit was given."""
        given = "time_limit" in self.model_fields_set
        return self if given else self.replace(time_limit=self.usual_seconds(workspace))

    @abstractmethod
    def title(self, workspace: Workspace) -> str:
        """The question as a manager would put it."""

    def usual_seconds(self, workspace: Workspace) -> float:
        return self.time_limit

    def check(self, workspace: Workspace, plan: Plan) -> None:
        """Raise an `InputError` if the question makes no sense for this plan. It is quick."""

    @abstractmethod
    def answer(self, workspace: Workspace, plan: Plan, time_budget: TimeBudget) -> Answer: ...
