"""A learning curve in a form: a preset, a manager's own figures, or an expert's parameters."""

from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

from pydantic import RootModel

from app.model import competence_scales
from app.model.calendar import WORKING_DAYS_IN
from app.model.errors import InputError
from app.model.learning import Curve, Exponential, Linear, Logistic, Power
from app.model.parsing import parse
from app.model.workspace import Workspace
from app.web.common.forms.codecs import Codec, Fields, Required
from app.web.common.forms.entry import Entry
from app.web.common.forms.field_parsers import NUMBER, PERCENT, SHARE, TEXT, series
from app.web.common.forms.figures import MONTHS
from app.web.workspaces.items import Data

OWN, EXPERT = "own", "expert"  # the paces beside the presets
_PROGRESS = Fields({"start": Required(SHARE), "end": Required(SHARE), "months": Required(MONTHS)})
_PARAMETERS = {
    "logistic": ("a", "b", "rate", "forgetting"),
    "linear": ("low", "high", "rate", "forgetting"),
    "exponential": ("a", "b", "rate", "forgetting"),
    "power": ("percentage",),
}


def curve_of(data: Data) -> Curve:
    return parse(RootModel[Curve], data).root


@dataclass(frozen=True)
class Learning:
    workspace: Workspace
    current: Data | None

    def show(self, value: Any, entry: Entry) -> None:
        _PROGRESS.show(asdict(competence_scales.PRESETS["typical"]), entry)
        if value is None:
            return
        self._expert(value["curve"]).show(value, entry)
        entry["pace"].text = EXPERT
        with suppress(InputError):  # a curve that plain figures cannot give back stays an expert's
            self._show_plainly(curve_of(value), entry)

    def read(self, entry: Entry) -> Any:
        if not entry["pace"].text:
            return None
        if entry["pace"].text == EXPERT:
            return self._expert(entry["curve"].text).read(entry)
        entry.sources = dict.fromkeys(("rate", "forgetting", "percentage"), entry["pace"])
        try:
            curve = self._read_plainly(entry)
        except InputError as error:
            entry["pace"].error = str(error)
            return None
        # The form shows rounded figures, and saving them untouched must not nudge the curve.
        self.show(self.current, shown := Entry())
        untouched = shown["pace"].text not in ("", EXPERT) and curve == self._read_plainly(shown)
        return self.current if untouched else curve

    def stated(self, entry: Entry) -> competence_scales.Progress | None:
        """The progress that the form states, unless it gives parameters or is incomplete."""
        if entry["pace"].text in (*competence_scales.PRESETS, EXPERT):
            return competence_scales.PRESETS.get(entry["pace"].text)
        figures = _PROGRESS.read(entry)
        return None if entry.failed else competence_scales.Progress(**figures)

    def _expert(self, kind: str) -> Fields:
        codecs: dict[str, Codec] = {"forgetting": series(self.workspace, 0), "percentage": Required(SHARE)}
        parameters = {name: codecs.get(name, Required(NUMBER)) for name in _PARAMETERS.get(kind, ())}
        return Fields({"curve": Required(TEXT)} | parameters)

    def _read_plainly(self, entry: Entry) -> Data | None:
        progress, loss = self.stated(entry), PERCENT.read(entry["loss"])
        if progress is None or entry.failed:
            return None
        return competence_scales.curve_for(self.workspace, progress, loss or 0).to_data()

    def _show_plainly(self, curve: Curve, entry: Entry) -> None:
        if not (progress := _plain_progress(self.workspace, curve)):
            return
        loss = _yearly_loss(self.workspace, curve, progress)
        rounded = competence_scales.Progress(
            *(float(f"{figure:.3g}") for figure in asdict(progress).values())
        )
        competence_scales.curve_for(self.workspace, rounded, loss)
        _PROGRESS.show(asdict(rounded), entry)
        PERCENT.show(loss or None, entry["loss"])
        entry["pace"].text = OWN
        for name, preset in competence_scales.PRESETS.items():
            with suppress(InputError):  # a preset may be shorter than one period
                if _pace(competence_scales.curve_for(self.workspace, preset)) == _pace(curve):
                    entry["pace"].text = name


def _pace(curve: Curve) -> Data:
    return curve.model_dump(exclude={"forgetting"})


def _plain_progress(workspace: Workspace, curve: Curve) -> competence_scales.Progress | None:
    """The figures from which `curve_for` makes this curve, or None if it makes no such curve."""
    progress = competence_scales.progress_of(workspace, curve)
    if progress is None or isinstance(curve, Power):
        return progress
    if isinstance(curve, Exponential) or isinstance(curve.forgetting, list):
        return None
    if isinstance(curve, Logistic):
        return progress if (curve.a, curve.b) == (1, 1) else None
    months = progress.months * (1 - progress.start) / (progress.end - progress.start)
    return (
        competence_scales.Progress(progress.start, 1, months) if (curve.low, curve.high) == (0, 1) else None
    )


def _yearly_loss(workspace: Workspace, curve: Curve, progress: competence_scales.Progress) -> float:
    if not isinstance(curve, Logistic | Linear) or isinstance(curve.forgetting, list):
        return 0
    periods_per_year = WORKING_DAYS_IN["year"] / WORKING_DAYS_IN[workspace.calendar.period]
    left = curve.efficiency(curve.score(progress.end) - curve.forgetting * periods_per_year)
    return round(progress.end - left, 4)
