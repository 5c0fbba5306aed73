"""The people: their competence as a matrix that is edited in place, and their time and cost."""

from bisect import bisect
from collections.abc import Callable
from dataclasses import asdict, dataclass
from http import HTTPStatus
from statistics import fmean
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse

from app.model import competence_scales
from app.model.base import expand
from app.model.errors import InputError
from app.model.workspace import Person, Workspace
from app.store.errors import ConflictError
from app.web.access import OpenWorkspace, WorkspaceDep
from app.web.common.forms import field_parsers
from app.web.common.paging import Page, alphabetical, folded, page_of, paged
from app.web.common.rendering import render_in
from app.web.workspaces import forms
from app.web.workspaces.change import Edit
from app.web.workspaces.editor import Editor, Posted
from app.web.workspaces.items import Cell, fingerprint
from app.web.workspaces.saving import save

router = APIRouter(prefix="/workspaces/{workspace_id}/people")
_SKILLS_PER_PAGE = 30
_HEAT_STEPS = (0.45, 0.6, 0.75, 0.9)  # as the legend says; each of the usual five levels has its own step
_SERIES = ("capacity", "overtime", "rate", "overtime_pay")
Sorts = dict[str, Callable[[Person], Any]]


@dataclass(frozen=True)
class _MatrixCell:
    text: str
    heat: int
    seen: str


_EMPTY = _MatrixCell("", 0, fingerprint(None))


@router.get("")
def competence_matrix(request: Request, opened: WorkspaceDep) -> Response:
    workspace = opened.data
    sorts = {f"skill:{skill.id}": _by_competence(workspace, skill.id) for skill in workspace.skills}
    page = _people(request, workspace, sorts)
    # Of many skills, those that were searched for and those that these people have come first.
    skills, held = workspace.skills, {skill for person in page.rows for skill in person.skills}
    if page.query and len(skills) > _SKILLS_PER_PAGE:
        skills = sorted(
            skills, key=lambda each: (folded(page.query) not in folded(each.label), each.id not in held)
        )
    columns = page_of(skills, request.query_params.get("skills", ""), _SKILLS_PER_PAGE)
    rows = (
        (person, [_matrix_cell(workspace, person, skill.id) for skill in columns.rows])
        for person in page.rows
    )
    levels = competence_scales.levels(workspace.scale)
    shown: dict[str, Any] = {"page": page, "skills": columns, "rows": rows, "levels": levels}
    return render_in(opened, request, "workspaces/people/matrix.html", digest=opened.row.digest, **shown)


@router.post("/cell")
def save_cell(opened: WorkspaceDep, form: Posted) -> Response:
    """Answers the matrix's script with the cell as it now is, and with an `error` if it was not saved."""
    cell, text = Cell(form["person"].text, form["skill"].text), form["text"].text
    try:
        codec = field_parsers.competence(
            opened.data, cell.person, cell.skill, cell.get(opened.data.to_data())
        )
        save(opened, Edit(cell, codec.parse(text) if text.strip() else None, seen=form["seen"].text or None))
    except ConflictError:
        theirs = _saved(opened, cell)
        error = f"Someone else just made this {theirs['text'] or 'empty'}. Enter replaces it; Esc keeps it."
        return JSONResponse(theirs | {"error": error}, HTTPStatus.CONFLICT)
    except InputError as refusal:
        error = " ".join(fault.message for fault in refusal.faults)
        return JSONResponse({"error": error[:1].upper() + error[1:]}, HTTPStatus.UNPROCESSABLE_ENTITY)
    return JSONResponse(_saved(opened, cell))


@router.get("/time")
def time_and_cost(request: Request, opened: WorkspaceDep) -> Response:
    workspace = opened.data
    page = _people(request, workspace, {name: _by_mean(name) for name in _SERIES})
    uses = {name: any(map(_by_mean(name), workspace.people)) for name in _SERIES}
    return render_in(opened, request, "workspaces/people/time.html", page=page, uses=uses)


@router.get("/competence")
def edit_competence(request: Request, opened: WorkspaceDep, person: str, skill: str) -> Response:
    editor = _editor(opened, request, Cell(person, skill))
    return editor.show(editor.filled())


@router.post("/competence")
def save_competence(
    request: Request, opened: WorkspaceDep, form: Posted, person: str, skill: str
) -> Response:
    then = f"/workspaces/{opened.id}/people/edit?{urlencode({'id': person})}"
    return _editor(opened, request, Cell(person, skill)).submit(form, then)


def _editor(opened: OpenWorkspace, request: Request, cell: Cell) -> Editor:
    workspace = opened.data
    given = cell.get(workspace.to_data())
    context = {
        "person": workspace.person_by_id[cell.person],
        "skill": workspace.skill_by_id[cell.skill],
        "ratings": competence_scales.rating_weights(workspace.scale),
    }
    codec = forms.Competence(workspace, cell, given)
    return Editor(opened, request, "workspaces/edit/competence.html", cell, given, codec, context)


def _people(request: Request, workspace: Workspace, sorts: Sorts) -> Page[Person]:
    def text(person: Person) -> str:
        skills = [workspace.skill_by_id[skill].label for skill in person.skills]
        return " ".join([person.id, person.label, person.department or "", *skills])

    return paged(
        request, workspace.people, text=text, sorts=sorts | {"name": lambda each: alphabetical(each.label)}
    )


def _by_competence(workspace: Workspace, skill: str) -> Callable[[Person], float]:
    return lambda person: workspace.holdings[person.id, skill].efficiency if skill in person.skills else -1


def _by_mean(series: str) -> Callable[[Person], float]:
    return lambda person: fmean(expand(getattr(person, series), 1))


def _matrix_cell(workspace: Workspace, person: Person, skill: str) -> _MatrixCell:
    if skill not in person.skills:
        return _EMPTY
    given = person.model_dump(mode="json", include={"skills": {skill}}, exclude_unset=True, exclude_none=True)
    heat = 1 + bisect(_HEAT_STEPS, workspace.holdings[person.id, skill].efficiency)
    return _MatrixCell(
        field_parsers.competence_text(workspace, person.id, skill), heat, fingerprint(given["skills"][skill])
    )


def _saved(opened: OpenWorkspace, cell: Cell) -> dict[str, Any]:
    workspace = opened.data
    return asdict(_matrix_cell(workspace, workspace.person_by_id[cell.person], cell.skill))
