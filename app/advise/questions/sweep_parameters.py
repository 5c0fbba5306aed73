"""The assumptions that a sweep can vary."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from app.advise.variants import scaled, with_budget, with_people, with_tasks
from app.model import wording
from app.model.base import expand
from app.model.learning import Exponential, Power, ScoreCurve
from app.model.plan import Plan
from app.model.workspace import Competence, Person, Task, Workspace
from app.solve.problem import Problem

Setting = Literal["budget", "window", "workload", "learning", "forgetting", "target"]
Curve = ScoreCurve | Power


def settings_of(workspace: Workspace) -> list[Setting]:
    """The settings that can make a difference in a workspace."""
    curves = [holding.curve for holding in workspace.holdings.values() if holding.curve]
    prices = [*(each.rate for each in workspace.people), *(each.rate for each in workspace.resources)]
    prices += [
        *(each.overtime_pay for each in workspace.people),
        *(s.external_rate or 0 for s in workspace.skills),
    ]
    applies: dict[Setting, object] = {
        "budget": any(any(expand(price, 1)) for price in prices),
        "window": workspace.periods > 1,
        "workload": any(task.needs for task in workspace.task_by_id.values()),
        "learning": curves,
        "forgetting": any(isinstance(c, ScoreCurve) and any(expand(c.forgetting, 1)) for c in curves),
        "target": any(skill.target for skill in workspace.skills),
    }
    return [setting for setting, used in applies.items() if used]


def _window(workspace: Workspace, periods: float, skill: str | None) -> Workspace:
    """A task that follows nothing may start this many periods after its earliest. Deadlines give way."""
    width, windows = round(periods), Problem(workspace).timing.windows

    def widened(task: Task) -> Task:
        lacking = math.ceil(width - (windows[task.id].latest_start - windows[task.id].earliest_start))
        follows = task.after or workspace.project_of[task.id].after
        return task.replace(
            latest_start=task.latest_start if follows else task.earliest + width,
            deadline=task.deadline and task.deadline + max(0, lacking),
        )

    return with_tasks(workspace, widened)


def _workload(workspace: Workspace, factor: float, skill: str | None) -> Workspace:
    def heavier(task: Task) -> Task:
        fields = ("work", "profile", "max_per_period", "expert_work")
        named = {s: {p: factor * work for p, work in own.items()} for s, own in task.named_work.items()}
        return task.replace(
            named_work=named,
            **{f: {n: scaled(w, factor) for n, w in getattr(task, f).items()} for f in fields},
        )

    return with_tasks(workspace, heavier)


def _targets(workspace: Workspace, factor: float, skill: str | None) -> Workspace:
    skills = [
        s.replace(target=scaled(s.target, factor)) if skill in (None, s.id) else s for s in workspace.skills
    ]
    return workspace.replace(skills=skills)


def _learning(workspace: Workspace, factor: float, skill: str | None) -> Workspace:
    def faster(curve: Curve) -> Curve:
        if isinstance(curve, Power):
            return curve.replace(percentage=max(curve.percentage**factor, 1e-9))
        if isinstance(curve, Exponential) and not factor:
            return curve.replace(rate=1e-9 * curve.rate)  # a flat curve would hold only one efficiency
        return curve.replace(rate=factor * curve.rate)

    return _with_curves(workspace, faster, skill)


def _forgetting(workspace: Workspace, factor: float, skill: str | None) -> Workspace:
    def change(curve: Curve) -> Curve:
        return (
            curve if isinstance(curve, Power) else curve.replace(forgetting=scaled(curve.forgetting, factor))
        )

    return _with_curves(workspace, change, skill)


def _with_curves(workspace: Workspace, change: Callable[[Curve], Curve], only: str | None) -> Workspace:
    """Everyone starts as competent as before, on a changed curve."""

    def changed(person: Person) -> Person:
        skills = dict(person.skills)
        for skill in skills:
            holding = workspace.holdings[person.id, skill]
            if holding.curve and holding.efficiency and only in (None, skill):
                skills[skill] = Competence(efficiency=holding.efficiency, learning=change(holding.curve))
        return person.replace(skills=skills)

    return with_people(workspace, changed)


def _usual_budgets(workspace: Workspace, plan: Plan) -> list[float]:
    today = workspace.rules.budget or plan.measures.cost or 1
    return [
        float(f"{share * today:.3g}") if share != 1 else today
        for share in (0.5, 0.7, 0.85, 1, 1.15, 1.3, 1.5)
    ]


def _factors(*factors: float) -> Callable[[Workspace, Plan], list[float]]:
    return lambda workspace, plan: [*factors]


def _of_today(workspace: Workspace, factor: float) -> str:
    return wording.percent(factor)


@dataclass(frozen=True)
class SweepParameter:
    title: str
    apply_to: Callable[[Workspace, float, str | None], Workspace]
    usual: Callable[[Workspace, Plan], list[float]]
    loosens: bool  # whether a higher setting makes planning easier
    label: Callable[[Workspace, float], str] = _of_today


SWEEP_PARAMETERS: dict[Setting, SweepParameter] = {
    "budget": SweepParameter(
        "Budget",
        lambda workspace, budget, skill: with_budget(workspace, budget),
        _usual_budgets,
        loosens=True,
        label=lambda workspace, budget: wording.money(budget, workspace.currency, short=True),
    ),
    "window": SweepParameter(
        "Room to start later",
        _window,
        _factors(0, 1, 2, 3, 4, 6),
        loosens=True,
        label=lambda workspace, periods: wording.count(round(periods), workspace.calendar.period),
    ),
    "workload": SweepParameter("Workload", _workload, _factors(0.7, 0.85, 1, 1.15, 1.3, 1.5), loosens=False),
    "learning": SweepParameter(
        "Speed of learning", _learning, _factors(0.25, 0.5, 1, 1.5, 2, 3), loosens=True
    ),
    "forgetting": SweepParameter(
        "Speed of forgetting", _forgetting, _factors(0, 0.5, 1, 1.5, 2, 3), loosens=False
    ),
    "target": SweepParameter(
        "Skill target", _targets, _factors(0.7, 0.8, 0.9, 1, 1.05, 1.1, 1.2), loosens=False
    ),
}
