"""Competence as a percentage, a level, a word or ratings, and learning as a phrase or a curve."""

import re
from typing import Any

from app.importing.choices import Choices, CompetenceScale
from app.importing.findings import Findings
from app.importing.mapping import lists
from app.importing.mapping.entries import Entry
from app.importing.parsers.numbers import Quantity, parse_number
from app.importing.parsers.words import quoted, stars, yes_or_no
from app.model import competence_scales, wording
from app.model.errors import InputError
from app.model.fields import synonyms
from app.model.folding import fold
from app.model.workspace import Scale, Workspace

USUAL_LEARNING = "as the skill"
_MOST_PERCENT = 200  # that is plausible
_CURVE = re.compile(r"(logistic|linear|exponential|power)\b:?(.*)", re.IGNORECASE | re.DOTALL)


def settle_competences(entries: list[Entry], scale: Scale, choices: Choices, findings: Findings) -> None:
    """Make each of a sheet's entries a percentage. All of its plain figures are on one scale."""
    figures = [each for each in entries if isinstance(each.value, Quantity) and not each.value.percent]
    meaning = (
        _meaning(figures, scale, choices, findings) if any(each.value.number for each in figures) else "share"
    )
    for entry in entries:
        try:
            efficiency = _efficiency(entry.value, meaning, scale)
        except InputError as error:
            findings.refuse(entry.place, error)
            efficiency = None
        entry.value = None if efficiency is None else Quantity(efficiency, percent=True)


def _meaning(
    figures: list[Entry], scale: Scale, choices: Choices, findings: Findings
) -> CompetenceScale | None:
    numbers = {each.value.number for each in figures} - {0}
    top = max(figures, key=lambda each: each.value.number)
    levels, highest = competence_scales.levels(scale), top.value.number
    are_whole = not any(number % 1 for number in numbers)
    is_headed_level = all("level" in each.heading.words for each in figures) and are_whole
    if highest <= 1 and not is_headed_level:
        return "share"
    if choices.competence:
        findings.asked.add("competence")
        return choices.competence
    sheet = top.place._replace(row=0, column=0)
    meaning = scale_of(numbers, scale)
    if meaning is None and highest > _MOST_PERCENT and min(numbers) > 2:
        findings.warn(top.place, f"competence is read as a percentage, even {highest:g}", "competence")
        return "percent"
    if meaning == "levels":
        listed = ", ".join(
            f"{rank} is {wording.percent(share)}" for rank, share in enumerate(levels.values(), 1)
        )
        findings.warn(sheet, f"competence is read as levels: {listed}", "competence")
    elif meaning == "share":
        message = f"competence is read as a share: {highest:g} is {wording.percent(highest)}"
        findings.warn(sheet, message, "competence")
    elif meaning is None:
        message = f"competence runs from {min(numbers):g} to {highest:g}, which fits no one scale"
        findings.error(top.place, message, "competence")
    return meaning


def scale_of(numbers: set[float], scale: Scale) -> CompetenceScale | None:
    """What competences without a percent sign stand for, if one scale fits them all."""
    highest = max(numbers)
    if highest <= len(competence_scales.levels(scale)) and not any(number % 1 for number in numbers):
        return "levels"
    if highest <= 2:
        return "share"
    return "percent" if 10 < highest <= _MOST_PERCENT and min(numbers) > 2 else None


def _efficiency(value: Any, meaning: CompetenceScale | None, scale: Scale) -> float | None:
    """0 is for someone who does not have the skill."""
    if isinstance(value, str):
        return named_level(value, scale)
    if not isinstance(value, Quantity) or (meaning is None and not value.percent):
        return None
    if value.percent or meaning == "share" or not value.number:
        return value.number
    if meaning != "levels":
        return value.number / (100 if meaning == "percent" else 10)
    steps = [0, *competence_scales.levels(scale).values()]
    if value.number >= len(steps) - 1:
        return competence_scales.level_efficiency(scale, f"{value.number:g}")
    rank, part = divmod(value.number, 1)
    return round(steps[int(rank)] + part * (steps[int(rank) + 1] - steps[int(rank)]), 9)


def named_level(text: str, scale: Scale) -> float:
    """A competence in words or stars, such as Senior, advanced or level 3."""
    levels = {fold(name): efficiency for name, efficiency in competence_scales.levels(scale).items()}
    ranked = re.fullmatch(r"(?:level|lvl|l|stufe|niveau|nivel) ?(\d+)|(\d+) ?[-–:=(]\D+", text.casefold())
    usual = next((name for name, others in synonyms.LEVEL_WORDS.items() if fold(text) in others), "")
    if found := levels.get(fold(text)) or levels.get(usual):
        return found
    if rank := stars(text):
        return competence_scales.level_efficiency(scale, str(rank))
    if (has_it := yes_or_no(text)) is not None:
        return float(has_it)
    return competence_scales.level_efficiency(scale, (ranked[1] or ranked[2]) if ranked else text[:60])


def read_learning(text: str, frame: Workspace, yearly_loss: float = 0) -> dict[str, Any] | None:
    """A curve's data, or None where the cell says that there is no curve of its own."""
    if fold(text) in ("", "no", "none", fold(USUAL_LEARNING)):
        return None
    if not (match := _CURVE.fullmatch(text)):
        return competence_scales.curve_for(
            frame, competence_scales.parse_progress(text), yearly_loss
        ).to_data()
    if yearly_loss:
        raise InputError("a curve takes its own forgetting=…, so leave Forgotten per year empty")
    stray, *parts = re.split(r"\b([a-z]{1,12}) ?=", match[2].casefold())
    if stray.strip(" ,;(") or len(set(parts[::2])) < len(parts[::2]):
        raise InputError(f"{quoted(text)} must give each parameter once, like: {match[1]} rate=0.5")
    curve: dict[str, Any] = {"curve": match[1].lower()}
    for name, given in zip(parts[::2], (part.strip(" ,)") for part in parts[1::2]), strict=True):
        figures = [parse_number(each, "point") for each in lists.split_series(given)]
        curve[name] = figures if name == "forgetting" and lists.is_series(given) else figures[0]
        if len(figures) != 1 and name != "forgetting":
            raise InputError(f"{name} takes one figure")
    return curve


def learning_text(curve: dict[str, Any]) -> str:
    parts = [
        f"{name}={lists.series_text(value) if isinstance(value, list) else lists.figure_text(value)}"
        for name, value in curve.items()
        if name != "curve"
    ]
    return " ".join([curve["curve"], *parts])
