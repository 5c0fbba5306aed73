"""How the best plan changes as one assumption does: the curves of Heimerl's chapters 2 and 4."""

from itertools import takewhile
from typing import Annotated

from pydantic import Field

from app.advise.questions.base import Answer, Question
from app.advise.questions.specialisation import specialisation
from app.advise.questions.sweep_parameters import SWEEP_PARAMETERS, Setting, settings_of
from app.advise.time_budget import TimeBudget, best_fitting, best_of, is_proven
from app.model import wording
from app.model.base import Amount, Id, Record
from app.model.errors import InputError
from app.model.measures import net_benefit
from app.model.plan import Measures, Plan, Result, Status
from app.model.tolerance import equal
from app.model.workspace import Workspace


class Point(Record):
    setting: float
    label: str
    status: Status
    measures: Measures | None = None
    selected: list[str] = []
    internal_share: float | None = None  # of all work on skills
    specialisation: float | None = None  # of the company


class Curves(Answer):
    setting: Setting
    title: str
    points: list[Point]


class Sweep(Question):
    """`budget` is an amount, `window` a number of periods, and the other settings are factors on today's."""

    setting: Setting
    values: Annotated[list[Amount], Field(max_length=25)] = []  # by default, a range around today's
    skill: Id | None = None  # the only skill whose target or learning changes

    def title(self, workspace: Workspace) -> str:
        only = f" in {workspace.skill_by_id[self.skill].label}" if self.skill else ""
        return f"How does the plan depend on the {SWEEP_PARAMETERS[self.setting].title.lower()}{only}?"

    def usual_seconds(self, workspace: Workspace) -> float:
        return 30

    def check(self, workspace: Workspace, plan: Plan) -> None:
        if self.setting not in settings_of(workspace):
            raise InputError(f"{SWEEP_PARAMETERS[self.setting].title} makes no difference in this workspace.")
        if self.skill is not None and self.skill not in workspace.skill_by_id:
            raise InputError(f"There is no skill {self.skill}.")
        if self.skill is not None and self.setting not in ("learning", "forgetting", "target"):
            raise InputError("Only learning, forgetting and targets can be varied for one skill.")
        if self.setting != "budget" and any(value > 10_000 for value in self.values):
            raise InputError("The values of this setting must be at most 10,000.")

    def answer(self, workspace: Workspace, plan: Plan, time_budget: TimeBudget) -> Curves:
        parameter = SWEEP_PARAMETERS[self.setting]
        values = sorted(set(self.values)) or parameter.usual(workspace, plan)
        time_budget.expect(len(values))
        points, results, last = [], [], plan
        # From tight to loose, so that each plan is a good start for the next.
        for value in values if parameter.loosens else values[::-1]:
            label = parameter.label(workspace, value)
            variant = parameter.apply_to(workspace, value, self.skill)
            result = time_budget.solve(
                f"{parameter.title}: {label}", variant, start=best_fitting(variant, last, plan)
            )
            last = best_of(result) or last
            points.append(_point(variant, value, label, result))
            results.append(result)
        points.sort(key=lambda point: point.setting)
        summary = _summary(workspace, parameter.title, points)
        return Curves(
            summary=summary,
            proven=is_proven(*results),
            setting=self.setting,
            title=parameter.title,
            points=points,
        )


def _point(workspace: Workspace, setting: float, label: str, result: Result) -> Point:
    point = Point(setting=setting, label=label, status=result.status)
    if (plan := best_of(result)) is None:
        return point
    spread = specialisation(workspace, plan)
    return point.replace(
        measures=plan.measures,
        selected=plan.selected,
        internal_share=spread.overall_share,
        specialisation=spread.company,
    )


def _summary(workspace: Workspace, title: str, points: list[Point]) -> str:
    scored = [
        (point.label, net_benefit(workspace.goal, point.measures)) for point in points if point.measures
    ]
    if not scored:
        return "No plan was found at any of these settings."
    (first, start), (last, end) = scored[0], scored[-1]
    begins, ends = (wording.measure(workspace, "score", score) for score in (start, end))
    level = [label for label, _ in takewhile(lambda each: equal(each[1], end), reversed(scored))]
    if len(level) == len(scored):
        where = f"at {first}" if first == last else f"all the way from {first} to {last}"
        summary = f"{title}: net benefit is {ends} {where}."
    else:
        summary = (
            f"Net benefit goes from {begins} to {ends} as the {title.lower()} goes from {first} to {last}."
        )
        summary += f" From {level[-1]} to {last} it stays the same." if len(level) > 1 else ""
    if impossible := [point.label for point in points if point.status == "infeasible"]:
        summary += f" No plan fits at {wording.listing(impossible)}."
    return summary
