"""Columns that several sheets have."""

from dataclasses import replace

from app.importing.layout.columns import Column
from app.model.fields import synonyms as say

SERIES = "One figure, or one for each period: 20; 20; 18, or 20 × 6; 18 × 6."


def identity(noun: str, called: frozenset[str]) -> tuple[Column, Column]:
    return (
        Column(
            "id",
            "ID",
            "text",
            f"A short code for the {noun}, by which a later import finds it again. "
            "Without one, the name serves.",
            say.ID | say.qualified(called, say.ID),
        ),
        Column(
            "name", "Name", "text", f"The {noun}'s name.", say.NAME | called | say.qualified(called, say.NAME)
        ),
    )


def unwritten(*columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, written=False) for column in columns)


DEPARTMENT = Column("department", "Department", "text", "Groups the views. It binds nothing.", say.DEPARTMENT)
PERIOD = Column(
    "period",
    "Period",
    "period",
    "The period that the row's figure is for.",
    say.PERIOD,
    direct=False,
    written=False,
)
