"""Fields that several kinds of record have."""

from app.model.fields import synonyms as say
from app.model.fields.description import Field, InForm, InSheet, NoFeature

SERIES = "One figure, or one for each period: 20; 20; 18, or 20 × 6; 18 × 6."

DEPARTMENT = Field(
    "text",
    NoFeature.INERT,
    InSheet("Department", "Groups the views. It binds nothing.", say.DEPARTMENT),
    InForm("about", "Department", suggestions="departments"),
)
DESCRIPTION = Field(
    "paragraph",
    NoFeature.INERT,
    InSheet("Description", "Free text.", say.DESCRIPTION),
    InForm("about", "Description"),
)


def identity(noun: str, called: frozenset[str], titles: tuple[str, str] = ("ID", "Name")) -> dict[str, Field]:
    """Forms have their own code for these, as an id is given once and then kept."""
    code = (
        f"A short code for the {noun}, by which a later import finds it again. Without one, the name serves."
    )
    id = InSheet(titles[0], code, say.ID | say.qualified(called, say.ID))
    name = InSheet(titles[1], f"The {noun}'s name.", say.NAME | called | say.qualified(called, say.NAME))
    return {
        "id": Field("text", NoFeature.INERT, id, None),
        "name": Field("text", NoFeature.INERT, name, None),
    }
