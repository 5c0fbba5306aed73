"""Reading files for a viewer, and saving what they hold: all of it or nothing."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import PureWindowsPath

from starlette.datastructures import UploadFile

from app.advise.team_size import USUAL_SIZE
from app.importing.changes import Change
from app.importing.choices import Choices, SheetChoice, Upload
from app.importing.load import Preview, preview_uploads
from app.importing.origins import Origins
from app.model.errors import InputError
from app.model.workspace import Workspace
from app.store import imports
from app.web.access import OpenWorkspace, Viewer
from app.web.imports.updating import Update
from app.web.workspaces.saving import Consequences


@dataclass
class Import:
    """Files that would update `target`, or make a new workspace if there is none."""

    viewer: Viewer
    uploads: Sequence[Upload]
    choices: Choices
    target: OpenWorkspace | None = None
    recalls: bool = True  # whether earlier corrections to sheets with the same headings apply
    in_browser: bool = False  # only there are files given a team size that they do not ask for

    @cached_property
    def _update(self) -> Update | None:
        return Update(self.target, self.choices, self._read, self.in_browser) if self.target else None

    @cached_property
    def preview(self) -> Preview:
        return self._update.preview if self._update else self._read(self.choices)

    @property
    def changes(self) -> list[Change]:
        return self._update.changes if self._update else []

    @property
    def consequences(self) -> Consequences:
        return self._update.consequences if self._update else Consequences(self.preview.findings.losses, [])

    @property
    def has_new_origins(self) -> bool:
        """Whether saving would tell later updates something, even if it changes no data."""
        return bool(self._update and self.preview.tables and self.preview.origins != self._update.origins)

    def save(self) -> OpenWorkspace:
        workspace, viewer = self.preview.workspace, self.viewer
        if workspace is None:
            raise InputError(self.preview.findings.errors)
        for table in self.preview.tables:
            if table.correction != SheetChoice() or not self.recalls:
                mapping = asdict(table.correction)
                imports.remember_mapping(viewer.session, viewer.organization_id, table.signature, mapping)
        if self._update:
            self._update.save(workspace)
        saved = self.target or OpenWorkspace.create(
            viewer, workspace, USUAL_SIZE if self.in_browser else None
        )
        imports.remember_origins(viewer.session, saved.id, self.preview.origins.to_data())
        return saved

    def _read(
        self, choices: Choices, base: Workspace | None = None, origins: Origins | None = None
    ) -> Preview:
        choices = replace(choices, recall=self._recall if self.recalls else None)
        limits = self.viewer.settings.limits
        return preview_uploads(self.uploads, choices, base=base, origins=origins, limits=limits)

    def _recall(self, signature: str) -> SheetChoice | None:
        found = imports.recall_mapping(self.viewer.session, self.viewer.organization_id, signature)
        return SheetChoice(**found) if found else None


def received(files: Sequence[UploadFile]) -> list[Upload]:
    """A browser sends a file with no name when none was chosen, and an old one sends the whole path."""
    return [
        Upload(_printable(PureWindowsPath(file.filename).name)[-200:] or "file", file.file.read())
        for file in files
        if file.filename
    ]


def _printable(name: str) -> str:
    return "".join(filter(str.isprintable, name))
