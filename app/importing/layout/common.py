"""Columns that several sheets have."""

from dataclasses import replace

from app.importing.layout.columns import Column
from app.model.fields import synonyms as say


def unwritten(*columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, written=False) for column in columns)


PERIOD = Column(
    "period",
    "Period",
    "period",
    "The period that the row's figure is for.",
    say.PERIOD,
    direct=False,
    written=False,
)
