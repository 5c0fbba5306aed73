"""Short ways to import files that a test writes out, and to save rows in each format."""

import csv
import io
import zipfile
from datetime import date, datetime
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import pytest

from app.importing.choices import Choices, Upload
from app.importing.load import Preview, load_uploads, preview_uploads
from app.importing.origins import Origins
from app.model.errors import InputError

EXAMPLE = {
    path.name: path.read_text() for path in sorted(Path(__file__).parents[2].glob("examples/sheets/*"))
}
PEOPLE = "Name,Design,Web\nAnn,100%,50%\nBo,,100%\n"


def load(files, *, base=None, limits=None, **choices):
    """`files` holds text or bytes by name. Text alone is one file with a name that gives nothing away."""
    files = files if isinstance(files, dict) else {"book.csv": files}
    uploads = [Upload(name, each.encode() if isinstance(each, str) else each) for name, each in files.items()]
    return load_uploads(uploads, Choices(**choices), base=base, limits=limits, name="Test")


def read(files, **options):
    return load(files, **options).workspace


def warnings(files, **options):
    return "\n".join(map(str, load(files, **options).warnings))


def refusal(files, **options):
    with pytest.raises(InputError) as refused:
        load(files, **options)
    return str(refused.value)


def imported(files, onto=None, *, remembers=True, **choices):
    """The preview of an import into what an earlier one gave, or into a workspace that knows no sheets."""
    uploads = [Upload(name, each.encode() if isinstance(each, str) else each) for name, each in files.items()]
    base = onto.workspace if isinstance(onto, Preview) else onto
    origins = Origins.from_data(onto.origins.to_data()) if remembers and isinstance(onto, Preview) else None
    return preview_uploads(uploads, Choices(**choices), base=base, origins=origins, name="Test")


def proposals(workspace):
    """The value and the needs of each."""
    return {each.label: (each.value, each.tasks[0].needs) for each in workspace.projects}


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def as_text(rows, separator=",", ending="\n", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=ending, **dialect).writerows(rows)
    return text.getvalue()


def as_csv_files(workbook):
    """Each sheet with any rows but the guide, as a spreadsheet would save it alone."""

    def shown(cell):
        if isinstance(cell.value, datetime):
            return cell.value.date()
        return f"{100 * cell.value:.12g}%" if "%" in cell.number_format else cell.value

    sheets = (sheet for sheet in openpyxl.load_workbook(io.BytesIO(workbook)) if sheet.max_row > 1)
    files = {f"{sheet.title}.csv": as_text([map(shown, row) for row in sheet]) for sheet in sheets}
    return {name: text for name, text in files.items() if name != "Guide.csv"}


def as_xlsx(sheets, adjust=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    adjust(book)
    book.save(file := io.BytesIO())
    return file.getvalue()


def as_ods(sheets):
    def cell(value):
        if isinstance(value, date):
            return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
        if not isinstance(value, str):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f"<text:p>{escape(value)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + "</table:table>"
        for name, rows in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
        }
    )


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def element(tag, *children, **fields):
    inner = "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())
    return f"<{tag}>{inner}{''.join(children)}</{tag}>"


def activity(uid, name, days=1, *links, level=1, **fields):
    """A task of MS Project."""
    return element(
        "Task", *links, UID=uid, Name=name, OutlineLevel=level, Duration=f"PT{8 * days}H0M0S", **fields
    )


def after(uid, type=1, lag=0, format=7):
    return element("PredecessorLink", PredecessorUID=uid, Type=type, LinkLag=lag, LagFormat=format)


def as_msproject(*tasks, resources=(), assignments=(), more="", **fields):
    fields = {"Title": "Fit-out", "StartDate": "2027-01-04T08:00:00", "MinutesPerDay": 480} | fields
    lists = element("Tasks", *tasks), element("Resources", *resources), element("Assignments", *assignments)
    project = element("Project", *lists, more, **fields)
    return project.replace("<Project>", '<Project xmlns="http://schemas.microsoft.com/project">')
