"""Pages out of templates, with figures and dates worded as everywhere else."""

from collections.abc import Callable
from functools import cache
from http import HTTPStatus
from typing import Any
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

from fastapi import Request
from fastapi.responses import HTMLResponse, RedirectResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from markupsafe import Markup

from app import paths
from app.model import wording
from app.model.workspace import Workspace
from app.report.palette import colour_index
from app.store.documents import Cache, digest_of
from app.web.access import OpenWorkspace, Viewer
from app.web.access.origins import FORM_TOKEN_FIELD
from app.web.access.proposing import NOT_YOURS
from app.web.access.roles import CAN

_NOTICE_COOKIE = "notice"
_PARTS: Cache[list[str]] = Cache(32)


def render(request: Request, template: str, *, status: int = 200, **context: Any) -> HTMLResponse:
    """A page or a part of one. Inside a workspace, pass `workspace` and `workspace_id`."""
    # A part that htmx fetches in the background must not use up the notice meant for the next page.
    notice = "" if is_partial(request) else unquote(request.cookies.get(_NOTICE_COOKIE, ""))
    viewer = _viewer(request)
    frame = {
        "request": request,
        "flash": notice,
        "viewer": viewer,
        "can": viewer.can if viewer else CAN[None],
    }
    html = environment.get_template(template).render(context | frame)
    response = HTMLResponse(html, status)
    if notice:
        response.delete_cookie(_NOTICE_COOKIE)
    return response


def render_in(
    opened: OpenWorkspace, request: Request, template: str, *, status: int = 200, **context: Any
) -> HTMLResponse:
    """A page in the frame of a workspace, on today's data unless `context` gives another `workspace`."""
    if "workspace" not in context:
        context["workspace"] = opened.data
    return render(
        request, template, status=status, workspace_id=opened.id, may_edit=opened.may_edit, **context
    )


def render_error(request: Request, status: int, message: str) -> HTMLResponse:
    return render(request, "common/error.html", status=status, code=HTTPStatus(status), message=message)


def redirect(url: str, notice: str | None = None) -> RedirectResponse:
    """Where to go after a form, and what to say there, once."""
    response = RedirectResponse(url, HTTPStatus.SEE_OTHER)
    if notice:
        response.set_cookie(_NOTICE_COOKIE, quote(notice[:300]), max_age=60, httponly=True)
    return response


def is_partial(request: Request) -> bool:
    return "hx-request" in request.headers


def _viewer(request: Request) -> Viewer | None:
    """None where a request was refused before anyone asked who sent it."""
    return getattr(request.state, "viewer", None)


@pass_context
def _form_token(context: Context) -> str:
    viewer = _viewer(context["request"]) if "request" in context else None
    if viewer is None or viewer.account is None:
        return ""
    return Markup('<input type="hidden" name="{}" value="{}">').format(
        FORM_TOKEN_FIELD, viewer.account.form_token
    )


@pass_context
def _in_organization(context: Context, address: str) -> str:
    """For a link that names no workspace, run or plan. `here`, forms and headings apply it themselves."""
    viewer = _viewer(context["request"]) if "request" in context else None
    return viewer.in_organization(address) if viewer else address


def project_url(plan_id: str, project_id: str) -> str:
    return f"/plans/{plan_id}{project_path(project_id)}"


def project_path(project_id: str) -> str:
    """A project's page within a plan. A browser would resolve an id of dots, so that goes in the query."""
    name = f"-?id={project_id}" if project_id in (".", "..") else quote(project_id, safe="")
    return f"/projects/{name}"


@cache
def _static(path: str) -> str:
    """A static file's address, which changes with the file so that no browser keeps an old one."""
    return f"/static/{path}?v={(paths.STATIC / path).stat().st_mtime_ns // 10**9:x}"


@pass_context
def _here(context: Context, **changes: object) -> str:
    """This page's address with some query parameters changed. None removes one."""
    request: Request = context["request"]
    query = {**request.query_params, **changes}
    kept = {name: value for name, value in query.items() if value not in (None, "")}
    return _in_organization(context, quote(request.scope["path"]) + (f"?{urlencode(kept)}" if kept else ""))


@pass_context
def _query(context: Context) -> list[tuple[str, str]]:
    """The parameters of `here`, for a form that asks for this page again."""
    return parse_qsl(urlsplit(_here(context)).query)


@pass_context
def _kept(context: Context, *state: object, caller: Callable[[], str]) -> str:
    """`{% call kept(state) %}` renders a part once for all who have the same role and open the same address.

    A whole meeting may do that at once. `state` must change whenever anything else that the part shows does.
    """
    token = _form_token(context)
    key = repr((state, str(context["request"].url), context["can"], bool(token)))
    # Each viewer's forms get their own token.
    pieces = _PARTS.get(digest_of(key.encode()), lambda: caller().split(token) if token else [caller()])
    return Markup(token.join(pieces))


def _in_workspace(word: Callable[..., object]) -> Callable[..., object]:
    """A filter that takes its currency, unit or calendar from the page's `workspace`."""

    @pass_context
    def apply(context: Context, *arguments: object, **options: object) -> object:
        return word(context["workspace"], *arguments, **options)

    return apply


def _money(workspace: Workspace, figure: float, *, short: bool = False) -> str:
    return wording.money(figure, workspace.currency, short=short)


def _measure(workspace: Workspace, figure: float, name: str, *, short: bool = False) -> str:
    return wording.measure(workspace, name, figure, short=short)


def _sentence(text: object) -> str:
    """Capitalise the first letter only: Jinja's `capitalize` would lower the names that follow."""
    words = str(text)
    return words[:1].upper() + words[1:]


environment = Environment(
    loader=FileSystemLoader(paths.TEMPLATES),
    autoescape=True,
    auto_reload=False,  # it would look at the disk for each row that includes a part
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
environment.globals |= {
    "static": _static,
    "form_token": _form_token,
    "here": _here,
    "project_url": project_url,
    "proposers_rule": NOT_YOURS,
    "query": _query,
    "kept": _kept,
    "wording": wording,
}
environment.filters |= {
    "number": wording.number,
    "percent": wording.percent,
    "counted": wording.count,
    "day": wording.day,
    "listing": wording.listing,
    "certainty": wording.certainty,
    "sentence": _sentence,
    "in_organization": _in_organization,
    "one_unit": wording.one_unit,
    "money": _in_workspace(_money),
    "measure": _in_workspace(_measure),
    "before_price": _in_workspace(lambda workspace, measures: measures.before_price(workspace.goal.bookings)),
    "effort": _in_workspace(wording.effort),
    "colour": _in_workspace(colour_index),
    "period": _in_workspace(lambda workspace, index: wording.period(workspace.calendar, index)),
    "periods": _in_workspace(lambda workspace, indexes: wording.periods(workspace.calendar, indexes)),
}
