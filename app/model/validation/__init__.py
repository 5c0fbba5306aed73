"""What a workspace must satisfy beyond the type of each field."""

from collections.abc import Iterator

from app.model.errors import Location
from app.model.validation import competences, fields, references, staffing
from app.model.workspace import Workspace


def inconsistencies(workspace: Workspace) -> Iterator[tuple[Location, str]]:
    for part in (references, fields, competences, staffing):
        yield from part.findings(workspace)
