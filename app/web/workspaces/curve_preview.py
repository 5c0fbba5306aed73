"""The drawing of a learning curve that stands beside its fields."""

from copy import deepcopy
from dataclasses import dataclass
from typing import ClassVar

from app.model import competence_scales, wording
from app.model.learning import Curve
from app.model.workspace import Workspace
from app.web.common.forms.entry import Entry
from app.web.workspaces.learning import Learning, curve_of


@dataclass(frozen=True)
class CurvePreview:
    """Coordinates are in the plot's own `width` and `height`, from its top left."""

    width: ClassVar[int] = 300
    height: ClassVar[int] = 148

    progress: competence_scales.Progress
    points: str
    milestone: tuple[float, float]  # where the progress is made
    levels: list[tuple[float, str]]
    months: list[tuple[float, str]]


def curve_preview(workspace: Workspace, typed: Entry) -> CurvePreview | None:
    """None while the fields are incomplete, or describe no learning."""
    entry, learning = deepcopy(typed), Learning(workspace, None)  # reading marks errors, and it is too early
    data = learning.read(entry)
    if data is None or entry.failed:
        return None
    try:
        curve = curve_of(data)
        progress = learning.stated(entry) or competence_scales.progress_of(workspace, curve)
        return _drawn(workspace, curve, progress) if progress and progress.months > 0 else None
    except (ArithmeticError, ValueError):  # parameters that saving will refuse
        return None


def _drawn(workspace: Workspace, curve: Curve, progress: competence_scales.Progress) -> CurvePreview:
    months = 2 * progress.months
    points = competence_scales.practice_curve(workspace, curve, progress.start, months)
    top = round(points[-1][1] + 0.049, 1) if points[-1][1] > 1 else 1.0

    def x(month: float) -> float:
        return round(CurvePreview.width * month / months, 1)

    def y(efficiency: float) -> float:
        return round(CurvePreview.height * (1 - efficiency / top), 1)

    quarters = (0, 0.25, 0.5, 0.75, 1)
    return CurvePreview(
        progress=progress,
        points=" ".join(f"{x(month)},{y(efficiency)}" for month, efficiency in points),
        milestone=(x(progress.months), y(progress.end)),
        levels=[(y(top * share), wording.percent(top * share)) for share in quarters],
        months=[(x(months * share), wording.number(months * share, 1)) for share in quarters],
    )
