"""The base class and the number types that the workspace and result formats are made of."""

from collections.abc import Collection, Mapping
from typing import Annotated, Any, Self, cast

from pydantic import BaseModel, ConfigDict, Discriminator, Field, PlainSerializer, StringConstraints, Tag

# Solvers treat larger numbers as infinite, or lose the small ones beside them.
LARGEST_NUMBER = 1e15


def _plain(number: float) -> int | float:
    return int(number) if number == int(number) else number


Number = Annotated[
    float,
    Field(strict=True, allow_inf_nan=False, ge=-LARGEST_NUMBER, le=LARGEST_NUMBER),
    PlainSerializer(_plain, when_used="json"),
]
Amount = Annotated[Number, Field(ge=0)]
Positive = Annotated[Number, Field(gt=0)]
Share = Annotated[Number, Field(ge=0, le=1)]
Count = Annotated[int, Field(ge=0, le=10**9)]
Period = Annotated[int, Field(ge=1, le=10**9)]
# PostgreSQL cannot store a NUL, and XML cannot carry the other control characters.
Text = Annotated[str, StringConstraints(max_length=10_000, pattern=r"^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$")]
Id = Annotated[str, StringConstraints(min_length=1, max_length=500, pattern=r"^[^\x00-\x1f]*$")]

# Tags that start with "<" only choose a branch of a union; error messages leave them out.
Series = Annotated[
    Annotated[Amount, Tag("<number>")] | Annotated[list[Amount], Tag("<list>")],
    Discriminator(lambda value: "<list>" if isinstance(value, list | tuple) else "<number>"),
]


def in_period(series: float | list[float], period: int) -> float:
    """A series' value in a period, counted from 1."""
    return series[period - 1] if isinstance(series, list) else series


def expand(series: float | list[float], periods: int) -> list[float]:
    """A series as one number for each period."""
    return series if isinstance(series, list) else [series] * periods


def varies(series: float | list[float]) -> bool:
    return isinstance(series, list) and len(set(series)) > 1


class Record(BaseModel):
    """An immutable part of a document, which refuses fields that it does not know."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed. The changes are trusted: nothing is validated."""
        return self.model_copy(update=changes)

    def only(self, names: Collection[str]) -> Self:
        """A copy in which all other fields are left out."""
        kept = {name: getattr(self, name) for name in self.model_fields_set if name in names}
        return cast(Self, type(self).model_construct(**kept))

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        copy = super().model_copy(update=update, deep=deep)
        for cached in copy.__dict__.keys() - type(self).model_fields.keys():
            del copy.__dict__[cached]  # cached look-ups describe the original
        return copy

    def to_data(self) -> dict[str, Any]:
        """JSON data that holds the fields that were given, and no others."""
        return self.model_dump(mode="json", exclude_unset=True, exclude_none=True)


class Entity(Record):
    id: Id
    name: Text | None = None

    @property
    def label(self) -> str:
        return self.name or self.id
