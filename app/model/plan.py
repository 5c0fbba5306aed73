"""The plan and the result: Muster's one output."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, GetPydanticSchema, SerializerFunctionWrapHandler, model_serializer
from pydantic.json_schema import SkipJsonSchema

from app.model.base import Record

Measure = Literal["value", "cost", "growth", "duration", "bookings"]
Source = Literal["regular", "overtime", "external", "resource"]
Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Finite = Annotated[float, Field(allow_inf_nan=False)]

MEASURES: tuple[Measure, ...] = get_args(Measure)
# +1 where higher is better and -1 where lower is: the sign that a measure has in the score.
SIGN: dict[str, int] = {"value": 1, "cost": -1, "growth": 1, "duration": -1, "bookings": -1, "score": 1}


class Measures(Record):
    value: Finite = 0
    cost: Finite = 0
    growth: Finite = 0
    duration: Finite = 0
    bookings: Finite = 0
    score: Finite = 0

    def __getitem__(self, name: str) -> float:
        figure: float = getattr(self, name)
        return figure

    def before_price(self, price: float) -> Self:
        """As people read them: with net benefit for the score, since nobody pays the price of a booking."""
        return self.replace(score=self.score + price * self.bookings)


class Span(Record):
    """When a task runs, in times: a task that fills period 2 has start 1 and end 2."""

    task: str
    start: Finite
    end: Finite

    @model_serializer(mode="wrap")
    def _whole_times(self, serialize: SerializerFunctionWrapHandler):  # type: ignore[no-untyped-def]
        # A return annotation would replace the fields in the OpenAPI document.
        data = serialize(self)
        return data | {key: int(data[key]) for key in ("start", "end") if data[key] % 1 == 0}


def _absent(value: object) -> bool:
    return value is None


class Assignment(Record):
    """Work on one need of one task: in a `period` if staffing is shared, else from `start` to `end`."""

    task: str
    need: str
    source: Source
    person: str | None = Field(default=None, exclude_if=_absent)
    period: int | None = Field(default=None, exclude_if=_absent)
    start: Finite | None = Field(default=None, exclude_if=_absent)
    end: Finite | None = Field(default=None, exclude_if=_absent)
    work: Finite
    time: Finite

    @property
    def interval(self) -> tuple[float, float]:
        """The times between which the work is done, in either kind of staffing."""
        if self.period is not None:
            return self.period - 1, self.period
        return self.start or 0.0, self.end or 0.0


class Plan(Record):
    measures: Measures = Measures()
    selected: list[str] = []
    tasks: list[Span] = []
    assignments: list[Assignment] = []

    @cached_property
    def span_of(self) -> dict[str, Span]:
        return {span.task: span for span in self.tasks}

    def hull(self, tasks: Iterable[str]) -> tuple[float, float]:
        """The first start and the last end of some tasks; of a project's tasks, that is its span."""
        spans = [self.span_of[task] for task in tasks]
        return min(span.start for span in spans), max(span.end for span in spans)

    def to_data(self) -> dict[str, Any]:
        return self.model_dump(mode="json")


class Mend(Record):
    """A change that would give a workspace a plan. `overrides` tries it as a scenario, where one can."""

    text: str
    overrides: dict[str, Any] = {}


@dataclass(frozen=True)
class Witness:
    """A plan that proves a suggested change works: it keeps every rule once these overrides are applied."""

    overrides: dict[str, Any]
    plan: Plan


_OPAQUE = GetPydanticSchema(lambda _, handler: handler(Any))


class Witnessed(Record):
    """An output that suggests changes, with a plan for each. A search that tries one starts from that plan.

    Witnesses are no part of any format, since they do not fit the data that the output is about.
    """

    witnesses: SkipJsonSchema[Annotated[list[Witness], _OPAQUE]] = Field(default=[], exclude=True, repr=False)


class Result(Witnessed):
    status: Status = "feasible"
    method: str = ""
    seed: int | None = None
    seconds: Finite = 0
    bound: Finite | None = None
    thorough: bool = Field(
        default=False,
        exclude_if=lambda thorough: not thorough,
        description="The search for teams ran its course. Its bound ignores the rules on teams, so a wide "
        "gap does not mean that it was cut short.",
    )
    reasons: list[str] = []
    mends: list[Mend] = Field(default=[], exclude_if=lambda mends: not mends)
    plans: list[Plan] = []

    @property
    def gap(self) -> float | None:
        """How far the best plan can be from the best possible, as a share of the larger of the two."""
        if self.bound is None or not self.plans:
            return None
        score = max(plan.measures.score for plan in self.plans)
        return max(self.bound - score, 0) / max(abs(self.bound), abs(score), 1e-9)

    def to_data(self) -> dict[str, Any]:
        return self.model_dump(mode="json")
