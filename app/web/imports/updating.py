"""An import into a workspace: what it changes, what else follows from that, and saving both."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

from app.advise.team_size import SIZE_NAMES, TeamFigures, TeamSize, gives_figures
from app.importing.changes import Change, changes_between
from app.importing.choices import Choices
from app.importing.load import Preview
from app.importing.origins import Origins
from app.importing.parsers.words import quoted, same
from app.model import wording
from app.model.conversion import Loss
from app.model.workspace import Workspace
from app.store import authors, imports
from app.web.access import OpenWorkspace
from app.web.access.references import References
from app.web.imports import proposers
from app.web.workspaces import ids, warnings
from app.web.workspaces.saving import Consequences

Reader = Callable[[Choices, Workspace, Origins], Preview]
_SUBMITTED = "Proposals that were submitted"


class Update:
    def __init__(self, target: OpenWorkspace, choices: Choices, read: Reader, in_browser: bool) -> None:
        self._target, self._session, self._references = (
            target,
            target.viewer.session,
            References(target.viewer, target.row),
        )
        self._current, self._revision = target.data, target.row.revision
        self._authors = target.authors
        origins = self.origins = Origins.from_data(imports.recall_origins(self._session, target.id))
        unlisted = [id for id in self._authors if origins.source("projects", id) is None]
        self._before, self._new_ids = self._current, dict[str, str]()
        self.preview = read(replace(choices, spared=unlisted), self._before, origins)
        id_clashes = list(proposers.id_clashes(self._before, self._authors, self.preview.tables, origins))
        self._renamed = {id for id, _, _ in id_clashes if choices.shared_id == "renamed"}
        if id_clashes and not self._renamed:
            self._new_ids = self._free_ids([id for id, _, _ in id_clashes])
            new = proposers.with_their_tasks(self._current, self._new_ids)
            self._before = proposers.renumbered(self._current, new)
            self._references = References(target.viewer, target.row, new)
            spared = [*unlisted, *self._new_ids.values()]
            self.preview = read(replace(choices, spared=spared), self._before, origins)
        for id, name, place in id_clashes:
            whose = f"{quoted(id)} is the ID of {self._submitted(id)}"
            if self._renamed:
                message = f"{whose}; it is renamed {name}, and stays theirs"
            else:
                message = f"{whose}; that stays as {self._new_ids[id]}, and {name} is added beside it"
            self.preview.findings.warn(place, message, "shared_id")
        if spared := [id for id in self.preview.findings.spared if id in self._authors]:
            names = wording.listing(
                f"{self._current.project_by_id[id].label} ({self._authors[id]})" for id in spared
            )
            message = f"What was submitted in Muster stays, though the sheets do not list it: {names}"
            self.preview.findings.warn(None, message)
        self._team_size = self._keep_team_size(in_browser)

    def _keep_team_size(self, in_browser: bool) -> TeamSize | None:
        """The size that goes on, with its figures put in the preview, so that it lists any change to them."""
        size, after = self._target.team_size, self.preview.workspace
        if size is None or after is None or after is self._before:
            return None
        if TeamFigures.of(after) != TeamFigures.of(self._before):
            if gives_figures(after) or not in_browser:
                return None
            message = (
                f"The files give no figures on team size, so it stays “{SIZE_NAMES[size]}”, as in Settings"
            )
            self.preview.findings.warn(None, message)
        self.preview.workspace = self._target.team_figures(size, after).put_in(after)
        return size

    @cached_property
    def changes(self) -> list[Change]:
        after = self.preview.workspace
        return changes_between(self._before, after) if after else []

    @cached_property
    def consequences(self) -> Consequences:
        before, after, findings = self._before, self.preview.workspace, self.preview.findings
        if after is None or after is before:
            return Consequences([], [])
        found = [*warnings.of_structure(before, after, None)]
        if findings.removes or before.calendar != after.calendar:
            found += warnings.of_supply(before, after)
        references = self._references
        in_scenarios = [*references.losses(before, after), *references.takeovers(before, after)]
        return Consequences([*findings.losses, *in_scenarios, *self._lost_submissions(after)], found)

    def save(self, after: Workspace) -> None:
        """Raises `ConflictError` if the workspace has changed since it was read."""
        target = self._target
        if self._new_ids:
            self._renumber()
        target.save(
            after, target.row.revision if self._new_ids else self._revision, team_size=self._team_size
        )
        authors.set_author(self._session, target.id, self._replaced(after), None)

    def _renumber(self) -> None:
        target = self._target
        users = authors.author_ids(self._session, target.id)
        self._references.save_ids()  # first, or the scenarios would lose what they say under the old ids
        target.save(self._before, self._revision)
        for old, new in self._new_ids.items():
            authors.set_author(self._session, target.id, [new], users[old])

    def _free_ids(self, old_ids: list[str]) -> dict[str, str]:
        taken, found = proposers.ids_in(self.preview.tables), dict[str, str]()
        for id in old_ids:
            found[id] = ids.next_id(
                self._current,
                "projects",
                lambda kind: {*self._references.used_ids(kind), *taken, *found.values()},
            )
        return found

    def _submitted(self, id: str) -> str:
        return f"{self._current.project_by_id[id].label}, which {self._authors[id]} submitted"

    def _replaced(self, after: Workspace) -> list[str]:
        """A workspace file replaces everything, so a submitted proposal's id may pass to another in it."""
        if not self.preview.has_document:
            return []
        was, now = self._current.project_by_id, after.project_by_id
        kept = self._authors.keys() & now.keys() - self._renamed - self._new_ids.keys()
        return sorted(id for id in kept if same(was[id].label) != same(now[id].label))

    def _lost_submissions(self, after: Workspace) -> Iterator[Loss]:
        for id in sorted(self._authors.keys() - after.project_by_id.keys() - self._new_ids.keys()):
            yield Loss(f"{self._submitted(id)}, is removed.", _SUBMITTED)
        for id in self._replaced(after):
            text = (
                f"{self._submitted(id)}, is replaced by {after.project_by_id[id].label}, which is not theirs."
            )
            yield Loss(text, _SUBMITTED)
