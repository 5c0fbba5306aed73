"""Workspace data under assembly, which remembers the cell that each part came from."""

from collections.abc import Collection, Container, Iterable
from typing import Any

from app.importing.findings import Findings, Place
from app.importing.origins import Origins
from app.importing.overrides import LISTS
from app.importing.parsers.words import quoted, same
from app.model import wording
from app.model.errors import Fault, InputError, Location
from app.model.limits import Limits
from app.model.parsing import parse_workspace
from app.model.workspace import Workspace

_LOOP = "the links form a loop: "


class Item(dict[str, Any]):
    """A JSON object that knows its row, and the cell of each field that this import has given."""

    def __init__(self, fields: Iterable[tuple[str, Any]] = (), place: Place | None = None) -> None:
        super().__init__(fields)
        self.place = place
        self.places: dict[str, Place] = {}

    @classmethod
    def of(cls, data: Any) -> Any:
        """JSON data with each of its objects made an item."""
        if isinstance(data, dict):
            return cls((name, cls.of(value)) for name, value in data.items())
        return [cls.of(each) for each in data] if isinstance(data, list) else data

    @property
    def label(self) -> str:
        return str(self.get("name") or self["id"])

    def part(self, name: str) -> "Item":
        found: Item = self.setdefault(name, Item())
        return found

    def forget(self, *names: str) -> None:
        """Drop fields that are left from before this import."""
        for name in names:
            value = self.get(name)
            if name not in self.places and not (isinstance(value, Item) and value.places):
                self.pop(name, None)


class Register:
    """An index of the items of one kind, by id, or else by id or name ignoring case."""

    def __init__(self, items: Iterable[Item] = ()) -> None:
        self.items: dict[str, Item] = {}
        self.listed: dict[str, Item] = {}  # those that this import has mentioned, in its order
        self.dropped: dict[str, Item] = {}  # those that it has removed
        self._by_id: dict[str, set[str]] = {}
        self._by_name: dict[str, set[str]] = {}
        for item in items:
            self.add(item)

    def add(self, item: Item) -> Item:
        """Call again when the item's name has changed."""
        self.items[item["id"]] = item
        self._by_id.setdefault(same(item["id"]), set()).add(item["id"])
        self._by_name.setdefault(same(item.label), set()).add(item["id"])
        return item

    def mark_listed(self, id: str, place: Place) -> Item:
        """Mark the item with this id as listed, creating it if need be."""
        item = self.items.get(id) or self.add(Item([("id", id)]))
        item.place = item.place or place
        return self.listed.setdefault(id, item)

    def knows(self, name: str) -> bool:
        return name in self.items or same(name) in self._by_id or same(name) in self._by_name

    def find(self, name: str) -> Item | None:
        """The name may also be one that this import has changed."""
        return self._find(name, self.items)

    def find_or_dropped(self, name: str) -> Item | None:
        return self.find(name) or self._find(name, self.dropped)

    def _find(self, name: str, items: dict[str, Item]) -> Item | None:
        if name in items:
            return items[name]
        key = same(name)
        by_id = [items[id] for id in self._by_id.get(key, ()) if id in items]
        named = [items[id] for id in self._by_name.get(key, ()) if id in items]
        found = by_id or [item for item in named if same(item.label) == key] or named
        if len(found) > 1:
            ids = wording.listing(sorted(item["id"] for item in found))
            raise InputError(f"{quoted(name)} could be any of {ids}; use the ID")
        return found[0] if found else None

    def drop(self, ids: Collection[str]) -> None:
        self.dropped |= {id: self.items.pop(id) for id in ids}

    def follow_order(self, in_rows: Collection[str]) -> None:
        """The items take the order of their own sheets, if those have a row for every one."""
        if len(in_rows) == len(self.items):
            self.items = {id: item for id, item in self.listed.items() if id in self.items}

    def names(self) -> Iterable[str]:
        return (name for item in self.items.values() for name in (item["id"], item.label))


class Draft:
    def __init__(self, base: Workspace | None, findings: Findings, origins: Origins) -> None:
        self.base, self.origins = base, origins
        self.data: Item = Item.of(base.to_data() if base else {"format": 1})
        self.findings = findings
        self.people, self.projects, self.skills, self.resources, self.groups = (
            Register(self.data.get(kind, []))
            for kind in ("people", "projects", "skills", "resources", "groups")
        )
        self.first_needed: dict[str, Place] = {}  # by skill

    def put(self, item: Item, name: str, value: Any, place: Place) -> None:
        """Set a field. Several rows may give it, as long as they agree."""
        if value is None:
            return
        if name in item.places and item[name] != value:
            earlier = item.places[name]
            where = f"row {earlier.row}" if earlier.sheet == place.sheet else earlier
            self.findings.error(place, f"disagrees with {where}, which is about the same thing")
        else:
            item[name], item.places[name] = value, item.places.get(name, place)

    def find(self, register: Register, noun: str, name: str, place: Place) -> Item | None:
        """What a row is about. It is an error if there is no such thing, unless this import removes it."""
        try:
            if (item := register.find_or_dropped(name)) is None:
                hint = self.findings.hint(name, register.names())
                self.findings.error(place, f"there is no {noun} {quoted(name)}{hint}")
            elif item["id"] not in register.items:
                message = (
                    f"the rows for {quoted(item.label)} are left out, as that {noun} is no longer listed"
                )
                self.findings.warn(Place(place.sheet), message)
                return None
        except InputError as error:
            self.findings.refuse(place, error)
            return None
        return item

    def need(self, name: str, place: Place, *, held: bool = False) -> str:
        """The id of a skill or resource. One that no sheet lists is a new skill."""
        register = self.resources if not held and name not in self.skills.items else self.skills
        try:
            item = register.find(name)
            register, item = (register, item) if item else (self.skills, self.skills.find(name))
        except InputError as error:
            self.findings.refuse(place, error)
            return name
        id: str = register.mark_listed(item["id"] if item else name, place)["id"]
        if not held:
            self.first_needed.setdefault(id, place)
        return id

    def gather(self) -> None:
        """Put the registers into the data."""
        for kind in LISTS:
            if (items := getattr(self, kind).items) or kind in self.data:
                self.data[kind] = list(items.values())

    def validate(self, limits: Limits, without: Container[str] = ()) -> Workspace | None:
        """The workspace. What is wrong with it is recorded by cell, unless that row has an error already."""
        faulty = {error.location[:2] for error in self.findings.errors}
        try:
            return parse_workspace(
                {name: self.data[name] for name in self.data if name not in without}, limits
            )
        except InputError as error:
            for fault in error.faults:
                place, is_cell = self._origin(fault.location)
                message = self._reworded(fault) if is_cell else str(fault)
                if not place or place[:2] not in faulty or fault.message.startswith(_LOOP):
                    self.findings.error(place, message)
        return None

    def _origin(self, location: Location) -> tuple[Place | None, bool]:
        """The cell that a path leads to, or failing that, the row."""
        data: Any = self.data
        place, is_cell = None, False
        for step in location:
            if isinstance(data, Item) and step in data.places:
                place, is_cell = data.places[step], True
            try:
                data = data[step]
            except (LookupError, TypeError):
                break
            if isinstance(data, Item) and data.place:
                place, is_cell = data.place, bool(data.place.column)
        if isinstance(data, Item) and data.places and not is_cell and "id" not in data:
            return next(iter(data.places.values())), True
        return place, is_cell

    def _reworded(self, fault: Fault) -> str:
        """A sheet without task ids knows its tasks by name alone."""
        if fault.message.startswith(_LOOP) and "tasks" in fault.location:
            tasks = {
                task["id"]: task.label for each in self.projects.items.values() for task in each["tasks"]
            }
            return _LOOP + " after ".join(
                tasks.get(id, id) for id in fault.message[len(_LOOP) :].split(" after ")
            )
        return str(fault) if "learning" in fault.location else fault.message
