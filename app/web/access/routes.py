"""Who may use which route. One that is not listed here is for planners and owners.

Before opening a route to viewers, make sure that it reads only through `Viewer` and the `Open…` classes.
"""

import re
from typing import Literal

from fastapi import Request

from app.web.access.roles import Right

API_PREFIX = "/api/v1"
ORGANIZATION_PARAMETER = "organization"  # in the query of an address that would not tell it otherwise
# "account" takes a signed-in browser, and no organization.
Audience = Literal["anyone", "account"] | Right

_WORKSPACE, _ORGANIZATION = "/workspaces/{workspace_id}", "/organizations/{organization_id}"
_ITEM = "{item_id:path}"
_LISTED: dict[Audience, list[str]] = {
    "anyone": [
        "GET,POST /sign-in",
        "GET,POST /setup",
        "GET,POST /setup/{secret}",
        "GET,POST /join/{secret}",
        "GET,POST /reset/{secret}",
    ],
    "account": [
        "POST /sign-out",
        "GET,POST /account",
        "POST /account/password",
        "POST /account/sessions/end",
        "POST /account/sessions/{sign_in_id}/end",
        "GET /account/tokens/{token_id}",
        "POST /account/tokens/{token_id}/revoke",
        "GET,POST /organizations",
        f"POST {_ORGANIZATION}/open",
        f"GET,POST {_ORGANIZATION}/leave",
    ],
    "view": [
        "GET /",
        "GET /history",
        "POST /account/tokens",
        f"GET {_WORKSPACE}",
        f"GET {_WORKSPACE}/history",
        f"GET {_WORKSPACE}/proposals",
        f"GET {_WORKSPACE}/proposals/edit",
        f"GET {_WORKSPACE}/plans",
        "GET /runs/{run_id}",
        "GET /runs/{run_id}/progress",
        "GET /runs/{run_id}/fallback",
        "GET /plans/{plan_id}",
        "GET /plans/{plan_id}/projects/{project_id:path}",
        "GET /plans/{plan_id}/schedule",
        "GET /plans/{plan_id}/staffing",
        "GET /plans/{plan_id}/growth",
        "GET /plans/{plan_id}/team-cost",
        "GET /plans/{plan_id}/export.{format}",
        "GET /plans/{plan_id}/analyses",
        "GET /plans/{plan_id}/analyses/specialisation",
        "GET /answers/{run_id}",
        "GET /answers/{run_id}/progress",
        "GET /runs/{run_id}/trade-offs",
        f"GET {_WORKSPACE}/trade-offs",
        f"GET {_WORKSPACE}/compare",
        f"GET {API_PREFIX}/me",
        f"GET {API_PREFIX}/history",
        f"GET {API_PREFIX}/workspaces",
        f"GET {API_PREFIX}{_WORKSPACE}",
        f"GET {API_PREFIX}{_WORKSPACE}/settings",
        *(
            f"GET {API_PREFIX}{_WORKSPACE}/{kind}{one}"
            for kind in ("projects", "people", "skills", "resources", "groups")
            for one in ("", f"/{_ITEM}")
        ),
        f"GET {API_PREFIX}{_WORKSPACE}/runs",
        f"GET {API_PREFIX}/runs/{{run_id}}",
        f"GET {API_PREFIX}/runs/{{run_id}}/trade-offs",
        f"GET {API_PREFIX}{_WORKSPACE}/compare",
        f"GET {API_PREFIX}{_WORKSPACE}/choice",
        f"GET {API_PREFIX}{_WORKSPACE}/impossible",
        f"GET {API_PREFIX}/plans/{{plan_id}}",
        f"GET {API_PREFIX}/plans/{{plan_id}}/questions",
        f"GET {API_PREFIX}/plans/{{plan_id}}/specialisation",
        f"GET {API_PREFIX}/plans/{{plan_id}}/export.{{format}}",
    ],
    "propose": [
        f"POST {_WORKSPACE}/proposals/edit",
        f"GET,POST {_WORKSPACE}/proposals/delete",
        f"POST {API_PREFIX}{_WORKSPACE}/projects",
        f"PUT,DELETE {API_PREFIX}{_WORKSPACE}/projects/{_ITEM}",
    ],
    "manage": [
        f"GET,POST {_ORGANIZATION}",
        f"POST {_ORGANIZATION}/invitations",
        f"GET {_ORGANIZATION}/links/{{link_id}}",
        f"POST {_ORGANIZATION}/invitations/{{link_id}}/withdraw",
        f"GET,POST {_ORGANIZATION}/members/{{user_id}}",
        f"POST {_ORGANIZATION}/members/{{user_id}}/reset",
        f"POST {_ORGANIZATION}/members/{{user_id}}/remove",
        f"GET {_ORGANIZATION}/export.zip",
        f"GET,POST {_ORGANIZATION}/delete",
        f"GET {API_PREFIX}/organization/export.zip",
    ],
}
AUDIENCES: dict[tuple[str, str], Audience] = {
    (method, path): audience
    for audience, lines in _LISTED.items()
    for methods, path in map(str.split, lines)
    for method in methods.split(",")
}


_NAMES_SOMETHING = re.compile(r"/(organizations|workspaces|runs|answers|plans|imports)/[^/?]")


def tells_organization(address: str) -> bool:
    """Whether a page's address names an organization, or something that belongs to one."""
    return bool(_NAMES_SOMETHING.match(address))


def is_api(request: Request) -> bool:
    return bool(request.scope["path"].startswith("/api/"))


def audience_of(request: Request) -> Audience:
    # A route knows its path only from its own router down.
    path = (API_PREFIX if is_api(request) else "") + request.scope["route"].path.removeprefix(API_PREFIX)
    return AUDIENCES.get((request.method, path), "plan")
