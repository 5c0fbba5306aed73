"""A workspace as a file that imports back, for pages and the API alike."""

import json
from typing import Literal

from fastapi import Response

from app.export.workspace_sheets import workspace_workbook
from app.web.access import OpenWorkspace
from app.web.plans.download import attachment

Format = Literal["xlsx", "json"]
WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def workspace_download(opened: OpenWorkspace, format: Format) -> Response:
    workspace = opened.data
    headers = attachment(workspace.name[:80], format)
    if format == "xlsx":
        return Response(workspace_workbook(workspace), media_type=WORKBOOK, headers=headers)
    text = json.dumps(workspace.to_data(), indent=1, ensure_ascii=False)
    return Response(text, media_type="application/json", headers=headers)
