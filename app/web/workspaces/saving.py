"""The one place where an edit is written, whether it comes from a form or from the API."""

from collections.abc import Callable
from dataclasses import dataclass

from app.model.conversion import Loss
from app.model.conversion.amounts import FILLED_IN
from app.model.errors import Fault
from app.model.workspace import Workspace
from app.store.errors import ConflictError
from app.web.access import OpenWorkspace
from app.web.access.differences import differences
from app.web.access.named_people import refuse_names
from app.web.access.proposing import as_proposed
from app.web.access.references import References
from app.web.workspaces import warnings
from app.web.workspaces.change import Edit, Outcome, apply
from app.web.workspaces.items import Item, Target, fingerprint


@dataclass(frozen=True)
class Consequences:
    """What an edit does beyond its own target."""

    losses: list[Loss]  # what else it takes out of the data, or cannot keep as it was
    warnings: list[Loss]
    cascades: bool = False  # as in `Outcome`. The API refuses only this; pages ask about everything

    @property
    def all(self) -> list[Loss]:
        return [*self.warnings, *self.losses]

    @property
    def fingerprint(self) -> str:
        """A page sends it back, so that only what the user was shown is agreed to."""
        return fingerprint([each.text for each in self.all])


class ConsequencesError(ConflictError):
    """The edit has consequences that were not accepted."""

    def __init__(self, consequences: Consequences) -> None:
        super().__init__(Fault(each.text) for each in (*consequences.losses, *consequences.warnings))
        self.consequences = consequences


def save(
    opened: OpenWorkspace,
    edit: Edit,
    accepts: Callable[[Consequences], bool] = lambda found: not found.losses,
) -> Target:
    """Apply an edit to the latest data, and give its target, with the id that a new item has got."""
    target = edit.target

    def change(latest: Workspace) -> Workspace:
        nonlocal target
        outcome, consequences = _tried(opened, latest, edit)
        if not accepts(consequences):
            raise ConsequencesError(consequences)
        target = outcome.target
        return outcome.workspace

    opened.edit(change, team_size=edit.team_size)
    return target


def consequences_of(opened: OpenWorkspace, edit: Edit) -> Consequences:
    """Without saving. It raises what `save` would, so that a page offers nothing that would be refused."""
    return _tried(opened, opened.data, edit)[1]


def _tried(opened: OpenWorkspace, before: Workspace, edit: Edit) -> tuple[Outcome, Consequences]:
    references = References(opened.viewer, opened.row)
    item = edit.target if isinstance(edit.target, Item) else None
    if not opened.viewer.can.plan and item and item.kind == "projects":
        refuse_names(edit.value or {})
    outcome = apply(before, edit, opened.viewer.settings.limits, references.used_ids)
    after = outcome.workspace
    if not opened.viewer.can.plan:  # who must not be asked to accept what would then be refused
        changed = (each.id for each in differences(before, after))
        after = as_proposed(before, after, set(filter(opened.may_edit, changed)))
    found = [*warnings.of_structure(before, after, item.id if item and item.kind == "projects" else None)]
    if opened.viewer.can.plan and ((item and edit.value is None) or before.calendar != after.calendar):
        found += warnings.of_supply(before, after)
    found += [each for each in outcome.losses if each.topic == FILLED_IN]
    losses = [each for each in outcome.losses if each.topic != FILLED_IN]
    return outcome, Consequences([*losses, *references.losses(before, after)], found, outcome.cascades)
