"""A plan as a download, for pages and the API alike."""

import re
from urllib.parse import quote

from fastapi import Response

from app.export import FORMATS, write
from app.report import Report
from app.report.excerpts import excerpt
from app.store.errors import NotFoundError
from app.web.common.paging import folded


def download(
    whole: Report, format: str, person: str | None, team: str | None, project: str | None
) -> Response:
    if format not in FORMATS:
        raise NotFoundError("export format")
    report = excerpt(whole, team=team, project=project)
    content = write(report, format, person=person)
    whose = (
        report.staff.person(person).label if report.staff and person is not None else report.part or "plan"
    )
    headers = attachment(f"{report.workspace.name[:60]} {whose[:40]}", format)
    return Response(content, media_type=FORMATS[format].media_type, headers=headers)


def attachment(name: str, extension: str) -> dict[str, str]:
    """The header that names a download. Only letters and digits of the name get into it."""
    words = re.findall(r"[^\W_]+", name.lower())
    plain = re.findall(r"[a-z0-9]+", folded(name))  # for clients that know only the older parameter
    whole, fallback = (f"{'-'.join(each) or 'muster'}.{extension}" for each in (words, plain))
    return {"Content-Disposition": f"attachment; filename=\"{fallback}\"; filename*=UTF-8''{quote(whole)}"}
