"""An upload that waits for its preview to be confirmed."""

from collections.abc import Sequence
from functools import cached_property
from typing import Annotated

from fastapi import Depends

from app.importing.choices import Upload
from app.store import imports
from app.store.tables import UploadRow
from app.web.access import OpenWorkspace, Viewer, ViewerDep
from app.web.imports.answers import Answers
from app.web.imports.importing import Import


class Pending:
    def __init__(self, viewer: Viewer, row: UploadRow) -> None:
        self._viewer, self._row, self.url = viewer, row, f"/imports/{row.id}"
        self.target = OpenWorkspace.get(viewer, row.workspace_id) if row.workspace_id else None

    @classmethod
    def create(
        cls,
        viewer: Viewer,
        uploads: Sequence[Upload],
        target: OpenWorkspace | None,
        answers: Answers | None = None,
    ) -> "Pending":
        row = imports.create_upload(
            viewer.session,
            viewer.organization_id,
            uploads,
            workspace_id=target.id if target else None,
            choices=(answers or Answers()).model_dump(),
        )
        return cls(viewer, row)

    @cached_property
    def uploads(self) -> list[Upload]:
        return [Upload(*file) for file in imports.upload_files(self._viewer.session, self._row)]

    @property
    def answers(self) -> Answers:
        return Answers.model_validate(self._row.choices)

    def answer(self, answers: Answers) -> None:
        self._row.choices = answers.model_dump()

    def read(self, answers: Answers) -> Import:
        return Import(
            self._viewer, self.uploads, answers.choices(), self.target, answers.recalls, in_browser=True
        )

    def with_files(self, uploads: Sequence[Upload]) -> "Pending":
        """Other files in place of these, with the answers so far."""
        successor = Pending.create(self._viewer, uploads, self.target, self.answers)
        self.discard()
        return successor

    def discard(self) -> None:
        imports.delete_upload(self._viewer.session, self._row)


def _pending(upload_id: str, viewer: ViewerDep) -> Pending:
    return Pending(viewer, imports.get_upload(viewer.session, viewer.organization_id, upload_id))


PendingDep = Annotated[Pending, Depends(_pending)]
