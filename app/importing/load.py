"""Files in, a workspace out: workspace JSON, sheets and MS Project files, alone or together."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from app.importing.choices import Choices, Upload
from app.importing.findings import Finding, Findings, Place
from app.importing.formats.detection import Sources, read_sources
from app.importing.origins import Origins
from app.importing.overrides import apply_settings, other_calendar, sets_periods
from app.model import wording
from app.model.calendar_change import convert_calendar
from app.model.coverage import unsupplied_needs
from app.model.errors import Fault, InputError
from app.model.limits import Limits
from app.model.parsing import parse_workspace
from app.model.workspace import Workspace

if TYPE_CHECKING:
    from app.importing.mapping.table import Table


class Loaded(NamedTuple):
    workspace: Workspace
    warnings: list[Fault]


@dataclass
class Preview:
    """How some files were understood. There is a workspace only if there are no errors."""

    findings: Findings = field(default_factory=Findings)
    tables: list["Table"] = field(default_factory=list)
    workspace: Workspace | None = None
    origins: Origins = field(default_factory=Origins)  # for the next update
    has_document: bool = False  # whether a workspace file is among them


def load_workspace(paths: Sequence[Path], *, limits: Limits | None = None, **choices: Any) -> Loaded:
    """The workspace in some files, or an `InputError` with every fault. `choices` are those of `Choices`."""
    limits = limits or Limits()
    files = [file for path in map(Path, paths) for file in _files_in(path)]
    uploads = [_read(file, limits) for file in files]
    name = files[0].resolve().parent.name if len(files) > 1 else None
    return load_uploads(uploads, Choices(**choices), limits=limits, name=name)


def load_uploads(
    uploads: Sequence[Upload],
    choices: Choices | None = None,
    *,
    base: Workspace | None = None,
    limits: Limits | None = None,
    name: str | None = None,
) -> Loaded:
    """`load_workspace` for files in memory. They update `base`, if there is one."""
    preview = preview_uploads(uploads, choices, base=base, limits=limits, name=name)
    if preview.workspace is None:
        raise InputError(error.with_flag() for error in preview.findings.errors)
    warnings = [warning.with_flag() for warning in preview.findings.warnings]
    return Loaded(preview.workspace, warnings + [Fault(loss.text) for loss in preview.findings.losses])


def preview_uploads(
    uploads: Sequence[Upload],
    choices: Choices | None = None,
    *,
    base: Workspace | None = None,
    origins: Origins | None = None,
    limits: Limits | None = None,
    name: str | None = None,
) -> Preview:
    """Read files as far as they can be read.

    `origins` are those of the last import into `base`. `name` is for a workspace that the files do not name.
    """
    preview, choices, limits = Preview(), choices or Choices(), limits or Limits()
    try:
        if base and origins:
            preview.origins = origins.on(base.calendar)
        sources = read_sources(uploads, choices, limits, preview.findings)
        if not preview.findings.errors:
            name = name or _shared_name(uploads)
            _build(preview, sources, choices, base, limits, name[:1].upper() + name[1:])
    except InputError as error:
        preview.findings.errors += [Finding(each.message, each.place) for each in error.faults]
    if preview.findings.errors:
        preview.findings.errors.sort(key=lambda error: error.location)
        preview.workspace = None
    return preview


def _shared_name(uploads: Sequence[Upload]) -> str:
    """The words that all the files' names begin with: "IT 2027", for IT_2027_people and IT_2027_tasks."""
    names = [Path(upload.name).stem.replace("_", " ").split() for upload in uploads]
    shared = takewhile(lambda words: len(set(words)) == 1, zip(*names, strict=False))
    return " ".join(words[0] for words in shared).strip(" -") or "Portfolio"


def _build(
    preview: Preview, sources: Sources, choices: Choices, base: Workspace | None, limits: Limits, name: str
) -> None:
    """Each kind of source builds on the one before: a whole workspace, then sheets, then schedules."""
    findings, first_needed, before = preview.findings, dict[str, Place](), base
    if choices.mapping and not sources.grids:
        raise InputError("A mapping names the columns of sheets, and none of these files is a sheet.")
    if sources.document is not None:
        preview.has_document = True
        is_alone = not (sources.grids or sources.schedules)
        base = _document(sources.document, choices if is_alone else Choices(), limits, findings)
        if not _are_equal(base, before):
            preview.origins = Origins()
    if sources.grids or sources.schedules:  # a workspace in JSON need not wait for these modules to load
        from app.importing.building.combining import combine
        from app.importing.mapping.recognition import recognise

        if base and not sources.grids:
            base = _on_chosen_calendar(base, choices, limits, findings)
            preview.origins = preview.origins.on(base.calendar)
        preview.tables = recognise(sources.grids, choices, base, limits, findings)
        base, preview.origins, first_needed = combine(
            preview.tables, sources.schedules, choices, base, limits, name, findings, preview.origins
        )
    if base:
        _warn_of_unsupplied(base, first_needed, findings)
    # The same data in another spelling would still make every plan look out of date.
    preview.workspace = before if _are_equal(base, before) else base


def _are_equal(one: Workspace | None, other: Workspace | None) -> bool:
    return one is not None and other is not None and one.model_dump() == other.model_dump()


def _document(document: dict[str, Any], choices: Choices, limits: Limits, findings: Findings) -> Workspace:
    if any(map(sets_periods, choices.settings)):
        try:
            workspace = parse_workspace(document, limits)
        except InputError:
            pass  # the settings may be what makes it valid
        else:
            document = _on_chosen_calendar(workspace, choices, limits, findings).to_data()
    apply_settings(document, choices.settings, choices.date_order)
    return parse_workspace(document, limits)


def _on_chosen_calendar(base: Workspace, choices: Choices, limits: Limits, findings: Findings) -> Workspace:
    data = {"calendar": base.calendar.to_data()}
    apply_settings(data, filter(sets_periods, choices.settings), choices.date_order)
    if (calendar := other_calendar(base, data["calendar"], limits)) is None:
        return base
    converted, losses = convert_calendar(base, calendar)
    findings.losses += losses
    return converted


def _warn_of_unsupplied(workspace: Workspace, first_needed: dict[str, Place], findings: Findings) -> None:
    tasks: dict[str, list[str]] = {}
    for task, skill in unsupplied_needs(workspace):
        tasks.setdefault(skill, []).append(task.id)
    held = {skill for person in workspace.people for skill in person.skills}
    for skill, ids in tasks.items():
        projects = wording.listing(dict.fromkeys(workspace.project_of[task].label for task in ids))
        findings.warn(
            first_needed.get(skill),
            f"nobody has the skill {workspace.skill_by_id[skill].label} and it cannot be outsourced, "
            f"so {projects} cannot be done{findings.hint(skill, held)}",
        )


def _files_in(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = sorted(file for file in path.iterdir() if file.is_file() and file.name[0] not in ".~")
    if not files:
        raise InputError([Fault("this folder holds no files", str(path))])
    return files


def _read(path: Path, limits: Limits) -> Upload:
    try:
        with path.open("rb") as file:
            return Upload(path.name, file.read(limits.upload_mb * 2**20 + 1))  # enough to see an excess
    except OSError as error:
        raise InputError([Fault(f"cannot be read: {error.strerror}", str(path))]) from None
