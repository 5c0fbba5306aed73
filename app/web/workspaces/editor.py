"""A form's life cycle: show it, add or remove a row, refuse it with what was typed, or save it."""

from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Annotated, Any

from fastapi import Depends, Request, Response

from app.advise.team_size import size_named
from app.model import competence_scales
from app.model.errors import InputError
from app.store.errors import ConflictError
from app.web.access import OpenWorkspace
from app.web.access.roles import ForbiddenError
from app.web.common.forms.codecs import Codec
from app.web.common.forms.entry import Entry
from app.web.common.rendering import redirect, render_in
from app.web.workspaces.change import Edit
from app.web.workspaces.choices import FormChoices
from app.web.workspaces.curve_preview import curve_preview
from app.web.workspaces.inputs import Inputs
from app.web.workspaces.items import Item, Section, Target, fingerprint
from app.web.workspaces.learning import EXPERT
from app.web.workspaces.refusal import Refusal, calendar_mark
from app.web.workspaces.saving import ConsequencesError, save

_MOST_FIELDS = 100_000  # a series that changes in each of 5,000 periods takes 15,000


async def _posted(request: Request) -> Entry:
    return Entry.of((await request.form(max_fields=_MOST_FIELDS)).multi_items())


Posted = Annotated[Entry, Depends(_posted)]


@dataclass(frozen=True)
class Editor:
    """Names in a form that begin with an underscore steer it; the rest are its data."""

    opened: OpenWorkspace
    request: Request
    template: str
    target: Target
    current: Any
    codec: Codec
    context: dict[str, Any] = field(default_factory=dict)

    def filled(self) -> Entry:
        form = Entry()
        self.codec.show(self.current, form)
        form["_seen"].text = fingerprint(self.current)
        form["_calendar"].text = calendar_mark(self.opened.data.calendar)
        return form

    def submit(self, form: Entry, then: str, notice: str = "Saved.") -> Response:
        if form["_add"].text:
            return self.show(form, added=form.find(form["_add"].text).add_row().name)
        if form["_remove"].text:
            form.remove(form["_remove"].text)
            return self.show(form)
        if refusal := self._save(form):
            return self.show(form, refusal)
        return redirect(then, notice)

    def show(self, form: Entry, refusal: Refusal | None = None, added: str | None = None) -> Response:
        workspace = self.opened.data
        own_id = self.target.id if isinstance(self.target, Item) and self.target.kind == "projects" else None
        context = {
            "action": f"{self.request.url.path}?{self.request.url.query}".rstrip("?"),
            "form": form,
            "current": self.current,
            "inputs": Inputs(workspace, self.opened.viewer.can.plan),
            "choices": FormChoices(workspace, form, own_id),
            "curve_preview": curve_preview(workspace, form["learning"]),
            "presets": competence_scales.PRESETS,
            "levels": competence_scales.levels(workspace.scale),
            "refusal": refusal or Refusal(),
            "added": added,
        }
        status = refusal.status if refusal else HTTPStatus.OK
        return render_in(self.opened, self.request, self.template, status=status, **context | self.context)

    def _save(self, form: Entry) -> Refusal | None:
        theirs = self.filled()
        if not isinstance(self.target, Section) and (
            stale := Refusal.unless_on(self.opened.data.calendar, form)
        ):
            return stale
        form.recall(theirs)
        value = self.codec.read(form) or {}
        if form.failed:
            return Refusal()
        is_skill = isinstance(self.target, Item) and self.target.kind == "skills"
        edit = Edit(
            self.target,
            value,
            seen=form["_seen"].text or None,
            keep_competence=is_skill and form["learning"]["pace"].text != EXPERT,
            team_size=size_named(form["_team_size"].text),
        )
        try:
            save(self.opened, edit, lambda found: not Refusal.unless_agreed(form, found.all))
        except ConsequencesError as error:
            return Refusal.unless_agreed(form, error.consequences.all)
        except ConflictError:
            form.compare(theirs)
            form["_seen"].text = theirs["_seen"].text  # having been told, the user may now save over it
            return Refusal(conflict=True)
        except ForbiddenError as error:
            return Refusal([str(error)], forbidden=True)
        except InputError as error:
            return Refusal.of(error, form)
        return None
