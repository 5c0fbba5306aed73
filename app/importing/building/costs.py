"""Money on tasks. It is a resource like any other, but a proposal's row and its tasks can each give it."""

from app.importing.building.draft import Item
from app.importing.findings import Place
from app.importing.mapping.table import MONEY

Amounts = dict[str, float | list[float]]  # by task: a total, or a profile


def spend(task: Item, cost: float, place: Place | None) -> None:
    """A task with a profile spends its money in its first period."""
    field = "profile" if task.get("profile") else "work"
    amounts = task.part(field)
    if MONEY in amounts.places:
        cost += amounts[MONEY][0] if field == "profile" else amounts[MONEY]
    length = len(next(iter(amounts.values()))) if field == "profile" else 0
    amounts[MONEY] = [cost] + [0] * (length - 1) if length else cost
    if place:
        amounts.places[MONEY] = place


def first_with_span(tasks: list[Item]) -> Item:
    """A milestone takes no time, so it cannot spend anything."""
    return next((task for task in tasks if any(map(task.get, ("work", "profile", "duration")))), tasks[0])


def take_money(project: Item) -> Amounts:
    taken = {}
    for task in project.get("tasks", []):
        for field in ("work", "profile"):
            if MONEY in task.get(field, ()):
                taken[task["id"]] = task[field].pop(MONEY)
                if not task[field]:
                    del task[field]
    return taken


def total(amounts: Amounts) -> float:
    return sum(sum(each) if isinstance(each, list) else each for each in amounts.values())


def restore(project: Item, amounts: Amounts) -> None:
    """Give each task its money back. If one task held it all, it stays the proposal's when that task goes."""
    tasks = {task["id"]: task for task in project["tasks"]}
    for id, amount in amounts.items():
        if (task := tasks.get(id)) is None and len(amounts) > 1:
            continue
        task = task or first_with_span(project["tasks"])
        if isinstance(amount, list) and _has_room(task, len(amount)):
            task.part("profile")[MONEY] = amount
        else:
            spend(task, total({id: amount}), None)


def _has_room(task: Item, periods: int) -> bool:
    lengths = {len(each) for each in task.get("profile", {}).values()}
    return lengths <= {periods} and not task.get("work") and "duration" not in task
