"""A sentence in which a page can link the projects that it names."""

from collections.abc import Iterator, Sequence

from app.model.workspace import Project

Part = str | Project


class Reason:
    def __init__(self, *parts: Part) -> None:
        self.parts = parts

    def __str__(self) -> str:
        return "".join(part if isinstance(part, str) else part.label for part in self.parts)


def listed(projects: Sequence[Project], most: int = 4) -> Iterator[Part]:
    """The parts of "A, B and C", or past `most`, of "A, B and 7 more"."""
    shown: list[Part] = [*projects]
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1} more"]
    for place, part in enumerate(shown):
        if place:
            yield " and " if place == len(shown) - 1 else ", "
        yield part
