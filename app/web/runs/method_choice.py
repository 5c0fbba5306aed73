"""The list of methods, and why one cannot plan a workspace, in a manager's words."""

from app.model import wording
from app.solve.core.registry import METHODS, Method
from app.solve.core.suitability import Suitability, in_words
from app.store.documents import Cache
from app.web.access import OpenWorkspace
from app.web.runs.search_form import options_of

# By the first word of a feature's place. No item is named, since a viewer may see no names.
_PAGES = {
    "skill": "Settings → Skills",
    "resource": "Settings → Resources",
    "person": "People",
    "project": "Proposals",
    "task": "Proposals",
}


_KEPT: Cache[Suitability] = Cache(32)  # the list of plans is polled while a search runs


def suitability_of(opened: OpenWorkspace) -> Suitability:
    return _KEPT.get(f"{opened.row.digest} {opened.viewer.can.plan}", lambda: Suitability.of(opened.data))


def method_groups(suitability: Suitability) -> dict[str, list[tuple[str, str]]]:
    """The choices of the list, under their headings."""
    able = suitability.able
    groups = {
        "Can plan this workspace": able,
        "Cannot plan it as it is set up": [method for method in METHODS.values() if method not in able],
    }
    return {heading: [(each.name, each.title) for each in some] for heading, some in groups.items() if some}


def objections(suitability: Suitability, method: Method) -> list[str]:
    """What stops a method, and then what to do about it. Empty if nothing does."""
    if not (unhandled := suitability.unhandled(method)):
        return []
    remedies = []
    if able := suitability.able:
        remedies.append(f"Choose a method that can: {', '.join(each.title for each in able)}.")
    if name := suitability.enabling_option(method):
        label = next(option.label for option in options_of(method) if option.name == name)
        remedies.append(f"Or set “{label}” to yes, below.")
    causes = wording.listing(map(in_words, unhandled), most=4)
    if able and suitability.is_for_another_problem(method):
        return [f"“{method.title}” is for another kind of problem. It cannot allow for {causes}.", *remedies]
    settings = wording.listing(f"{in_words(each)} ({_page(place)})" for each, place in unhandled.items())
    turn_off = f"{'Or turn' if remedies else 'Turn'} off {settings}."
    return [f"“{method.title}” cannot allow for {causes}.", *remedies, turn_off]


def _page(place: str) -> str:
    if place in ("the request", "the front"):
        return "ticked in this form"
    return f"under {_PAGES.get(place.partition(' ')[0], 'Settings')}"
