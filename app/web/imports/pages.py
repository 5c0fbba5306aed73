"""Importing files: upload or paste, look at how they are read, and save. And the files that import back."""

from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response
from starlette.datastructures import FormData, UploadFile

from app.export.workspace_sheets import template_workbook
from app.importing.changes import tally
from app.importing.choices import TOPICS, Upload
from app.solve import Request as Search
from app.web.access import OpenRun, OpenWorkspace, Viewer, ViewerDep, WorkspaceDep
from app.web.common.rendering import redirect, render, render_in
from app.web.imports.downloads import WORKBOOK, Format, workspace_download
from app.web.imports.importing import Import, received
from app.web.imports.pending import Pending, PendingDep
from app.web.imports.sheets import SheetView
from app.web.plans.download import attachment

router = APIRouter()

_PASTED = ("proposals", "tasks", "people")
_OVERTAKEN = "The changes are no longer those that you saw. Nothing is saved yet: look at them again."


async def _form(request: Request) -> FormData:
    return await request.form()


Form = Annotated[FormData, Depends(_form)]


@router.get("/template.xlsx")
def template() -> Response:
    return Response(template_workbook(), media_type=WORKBOOK, headers=attachment("muster template", "xlsx"))


@router.get("/workspaces/{workspace_id}/export.{format}")
def download_workspace(opened: WorkspaceDep, format: Format) -> Response:
    return workspace_download(opened, format)


@router.get("/import")
def ask_for_files(request: Request) -> Response:
    return _page(request, None, "imports/upload.html")


@router.get("/workspaces/{workspace_id}/import")
def ask_for_update(request: Request, opened: WorkspaceDep) -> Response:
    return _page(request, opened, "imports/upload.html")


@router.post("/import")
def upload_files(request: Request, viewer: ViewerDep, form: Form) -> Response:
    return _receive(request, viewer, None, form)


@router.post("/workspaces/{workspace_id}/import")
def upload_update(request: Request, opened: WorkspaceDep, form: Form) -> Response:
    return _receive(request, opened.viewer, opened, form)


@router.get("/imports/{upload_id}")
def show_preview(request: Request, pending: PendingDep) -> Response:
    return _preview(request, pending, pending.read(pending.answers))


@router.post("/imports/{upload_id}")
def answer_preview(request: Request, pending: PendingDep, form: Form) -> Response:
    typed = {name: value for name, value in form.items() if isinstance(value, str)}
    shown, action, target = pending.answers, typed.get("action"), pending.target
    answers = shown.without_corrections() if action == "reset" else shown.updated(typed)
    if action not in ("save", "solve"):
        pending.answer(answers)
        return redirect(pending.url)
    reading = pending.read(answers)
    if reading.preview.workspace is None:
        pending.answer(answers)
        return _preview(request, pending, reading, HTTPStatus.UNPROCESSABLE_ENTITY)
    if target and (answers != shown or typed.get("revision") != _revision(target, reading)):
        pending.answer(answers)
        return _preview(request, pending, reading, HTTPStatus.CONFLICT, _OVERTAKEN)
    notice = "The changes are saved." if reading.changes else "The sheets are remembered."
    notice = notice if target else "Imported. Start with “Find the best plan”."
    saved = reading.save()
    pending.discard()
    if action == "solve":
        return redirect(f"/runs/{OpenRun.search(saved, Search()).id}")
    return redirect(f"/workspaces/{saved.id}/proposals", notice)


@router.post("/imports/{upload_id}/files")
def change_files(viewer: ViewerDep, pending: PendingDep, form: Form) -> Response:
    """Add files, each in place of one with its name, or take one away."""
    added = _uploads(form)
    gone = {form.get("remove"), *(upload.name for upload in added)}
    if uploads := [upload for upload in pending.uploads if upload.name not in gone] + added:
        return redirect(pending.with_files(uploads).url)
    pending.discard()
    return redirect(viewer.in_organization(f"{_home(pending.target)}/import"))


@router.post("/imports/{upload_id}/cancel")
def cancel_import(viewer: ViewerDep, pending: PendingDep) -> Response:
    pending.discard()
    then = f"{_home(pending.target)}/proposals" if pending.target else "/"
    return redirect(viewer.in_organization(then), "Nothing was imported.")


def _receive(request: Request, viewer: Viewer, target: OpenWorkspace | None, form: FormData) -> Response:
    if uploads := _uploads(form):
        return redirect(Pending.create(viewer, uploads, target).url)
    refusal = "Choose a file, or paste some cells."
    return _page(request, target, "imports/upload.html", HTTPStatus.UNPROCESSABLE_ENTITY, refusal=refusal)


def _uploads(form: FormData) -> list[Upload]:
    pasted = {kind: text for kind in _PASTED if isinstance(text := form.get(kind), str) and text.strip()}
    files = [file for file in form.getlist("files") if isinstance(file, UploadFile)]
    return received(files) + [
        Upload(f"{kind.capitalize()} (pasted)", text.encode(errors="replace"))
        for kind, text in pasted.items()
    ]


def _preview(
    request: Request, pending: Pending, reading: Import, status: int = HTTPStatus.OK, refusal: str = ""
) -> Response:
    findings = reading.preview.findings
    questions = {error.topic: error for error in reversed(findings.errors) if error.topic in TOPICS}
    return _page(
        request,
        pending.target,
        "imports/preview.html",
        status,
        refusal=refusal,
        pending=pending,
        answers=pending.answers,
        result=reading.preview.workspace,
        errors=[error for error in findings.errors if error.topic not in TOPICS],
        questions=questions,
        warnings=findings.warnings,
        topics={name: topic for name, topic in TOPICS.items() if name in findings.asked},
        sheets=[SheetView(table, findings) for table in reading.preview.tables],
        changes=reading.changes,
        consequences=reading.consequences,
        has_new_origins=reading.has_new_origins,
        removes=findings.removes,
        revision=pending.target and _revision(pending.target, reading),
        tally=tally,
    )


def _revision(target: OpenWorkspace, reading: Import) -> str:
    """It changes whenever the preview would, so that only what was shown is saved."""
    return f"{target.row.revision} {reading.consequences.fingerprint}"


def _page(
    request: Request, target: OpenWorkspace | None, name: str, status: int = HTTPStatus.OK, **context: object
) -> Response:
    context = {"refusal": "", "target": target, "home": _home(target)} | context
    if target:
        return render_in(target, request, name, status=status, **context)
    return render(request, name, status=status, **context)


def _home(target: OpenWorkspace | None) -> str:
    return f"/workspaces/{target.id}" if target else ""
