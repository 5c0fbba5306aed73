"""Where each kind of item is listed."""

from dataclasses import dataclass

from app.web.workspaces.items import NOUNS, Kind


@dataclass(frozen=True)
class ItemList:
    kind: Kind
    title: str
    path: str  # under the workspace's address

    @property
    def noun(self) -> str:
        return NOUNS[self.kind]


ITEM_LISTS = {
    item_list.kind: item_list
    for item_list in (
        ItemList("projects", "Proposals", "proposals"),
        ItemList("people", "People", "people"),
        ItemList("skills", "Skills", "settings/skills"),
        ItemList("resources", "Resources", "settings/resources"),
        ItemList("groups", "Groups", "settings/groups"),
    )
}
