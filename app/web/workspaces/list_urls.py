"""Where each kind of item is listed."""

from dataclasses import dataclass

from app.web.workspaces.items import NOUNS, Kind


@dataclass(frozen=True)
class Shelf:
    kind: Kind
    title: str
    path: str  # under the workspace's address

    @property
    def noun(self) -> str:
        return NOUNS[self.kind]


SHELVES = {
    shelf.kind: shelf
    for shelf in (
        Shelf("projects", "Proposals", "proposals"),
        Shelf("people", "People", "people"),
        Shelf("skills", "Skills", "settings/skills"),
        Shelf("resources", "Resources", "settings/resources"),
        Shelf("groups", "Groups", "settings/groups"),
    )
}
