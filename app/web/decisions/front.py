"""The trade-off explorer: a front under the weights and limits that its address gives."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from app.advise.scenarios.overrides import Overrides, apply
from app.advise.time_budget import live_seconds
from app.advise.tradeoffs import appearances, beats, most_alike, ranking
from app.model import wording
from app.model.errors import Fault, InputError
from app.model.plan import SIGN, Measure, Plan
from app.model.workspace import Project
from app.report.palette import colour_indexes
from app.runs.kinds import SOLVE
from app.solve import Request
from app.store.documents import Cache
from app.store.errors import NotFoundError
from app.web.access import OpenPlan, OpenRun
from app.web.common.rendering import project_path
from app.web.runs.searches import SearchView

_USUAL_WEIGHT = 50
_FULL_TIME_SHARE = 0.85  # share of the limit that counts as all of it; tidying gets the rest
# Each move of a slider needs every plan's portfolio, and whole plans are too large to cache that many.
_OUTLINES: Cache[Plan] = Cache(4096)


@dataclass(frozen=True)
class Dimension:
    """A measure that is traded off. Its limit moves in round steps from `low` to `high`."""

    name: Measure
    low: float
    high: float
    step: float
    weight: float
    limit: float | None

    @property
    def rising(self) -> bool:
        """Whether more is better."""
        return SIGN[self.name] > 0

    @property
    def loosest(self) -> float:
        return self.low if self.rising else self.high


@dataclass(frozen=True)
class Option:
    plan: OpenPlan
    place: int
    closeness: float


class Front:
    def __init__(self, run: OpenRun, query: Mapping[str, str]) -> None:
        if run.row.kind != SOLVE.name or not run.row.input.get("front") or not run.plans:
            raise NotFoundError("set of trade-offs")
        self.run, self._query = run, query
        self.request = Request.model_validate(run.row.input)
        self.outlines = [_outline(plan) for plan in run.plans]

    @cached_property
    def dimensions(self) -> list[Dimension]:
        return [self._dimension(name) for name in self.request.front]

    @property
    def unfinished(self) -> bool:
        """Whether the search was stopped or ran out of time. One that ended by itself is still no proof."""
        seconds = self.run.summary.seconds if self.run.summary else 0
        return self.run.row.state != "finished" or seconds >= _FULL_TIME_SHARE * self.request.time_limit

    @property
    def selects(self) -> bool:
        """Whether there is any choice of proposals, or only of dates and staff."""
        return any(project.decision == "open" for project in self.run.snapshot.projects)

    @cached_property
    def options(self) -> list[Option]:
        """The plans within the limits, best match first."""
        weighed = any(each.weight for each in self.dimensions)
        weights = {each.name: each.weight if weighed else 1 for each in self.dimensions}
        limits = {each.name: each.limit for each in self.dimensions if each.limit is not None}
        return [Option(self.run.plans[each.place], *each) for each in ranking(self.outlines, weights, limits)]

    @cached_property
    def projects(self) -> dict[str, list[tuple[Project, int]]]:
        """Those in `every` plan within the limits, in `some` and in `none`, each with its number of plans."""
        counts = appearances([self.outlines[each.place] for each in self.options])
        groups: dict[str, list[tuple[Project, int]]] = {"every": [], "some": [], "none": []}
        for project in sorted(self.run.snapshot.projects, key=lambda each: -counts[each.id]):
            count = counts[project.id]
            group = "none" if not count else "every" if count == len(self.options) else "some"
            groups[group].append((project, count))
        return groups

    def showing(self, project: str) -> OpenPlan:
        """The plan whose page of the project to open: the best match that does it, or else the best match."""
        doing = (each for each in self.options if project in self.outlines[each.place].selected)
        return next(doing, self.options[0]).plan

    @cached_property
    def own(self) -> list[tuple[SearchView, OpenPlan | None]]:
        """Searches that began at one of these plans, each with a plan of the front that beats its result."""
        ids = {plan.id for plan in self.run.plans}
        views = [SearchView(run) for run in OpenRun.all(self.run.workspace) if run.row.start_plan_id in ids]
        return [(view, self._better_than(view)) for view in views if not view.request.front]

    def pick(self, projects: list[str]) -> OpenRun:
        """Schedule and staff exactly these projects."""
        workspace, picked = self.run.snapshot, set(projects)
        if unknown := sorted(picked - workspace.project_by_id.keys()):
            raise InputError(
                Fault(f"there is no proposal {each}", "projects", ("projects",)) for each in unknown
            )
        overrides = Overrides(decisions={p.id: "in" if p.id in picked else "out" for p in workspace.projects})
        return OpenRun.submit(
            self.run.workspace,
            SOLVE,
            Request(time_limit=2 * live_seconds(workspace)),
            name=f"Hand-picked: {wording.count(len(picked), 'proposal')}",
            overrides=lambda data: apply(data, overrides),
            start=self.run.plans[most_alike(self.outlines, picked)],
            basis=self.run,
        )

    def chart_data(self) -> dict[str, Any]:
        """What static/decisions/trade-offs.js draws, and shows on hover."""
        workspace = self.run.snapshot
        places, colours = {p.id: i for i, p in enumerate(workspace.projects)}, colour_indexes(workspace)
        units = {"duration": f"{workspace.calendar.period}s"}
        shown = [*self.request.front, "score"]

        def point(name: str, plan: OpenPlan) -> dict[str, Any]:
            outline = _outline(plan)
            return {
                "name": name,
                "url": f"/plans/{plan.id}",
                "figures": {each: outline.measures[each] for each in self.request.front},
                "texts": [
                    (wording.MEASURE_NAMES[each], wording.measure(workspace, each, plan.figures[each]))
                    for each in shown
                ],
                "projects": [places[each] for each in outline.selected],
            }

        def axis(each: Dimension) -> dict[str, Any]:
            title = wording.MEASURE_NAMES[each.name]
            unit = workspace.currency if wording.is_money(workspace, each.name) else units.get(each.name)
            return {"name": each.name, "title": f"{title} ({unit})" if unit else title, "rising": each.rising}

        return {
            "measures": [axis(each) for each in self.dimensions],
            "projects": [
                (each.label, colours[each.id], project_path(each.id)) for each in workspace.projects
            ],
            "plans": [
                point(plan.given_name or f"Plan {place + 1}", plan)
                for place, plan in enumerate(self.run.plans)
            ],
            "own": [point(view.title, view.opened.plans[0]) for view, _ in self.own if view.best],
        }

    def _dimension(self, name: Measure) -> Dimension:
        figures = [plan.measures[name] for plan in self.outlines]
        exponent = math.floor(math.log10(max(max(figures) - min(figures), 1e-3) / 40))
        exponent = max(exponent, 0) if name == "bookings" else exponent
        step = 10.0**exponent
        low = round(math.floor(min(figures) / step) * step, -exponent)
        high = round(math.ceil(max(figures) / step) * step, -exponent)
        prefer = self.request.prefer
        usual = round(100 * prefer.get(name, 0) / max(prefer.values())) if prefer else _USUAL_WEIGHT
        weight, limit = self._number(f"weight.{name}"), self._number(f"limit.{name}")
        if weight is not None and weight < 0:
            raise InputError([Fault("must not be negative", f"weight.{name}")])
        binds = limit is not None and (limit > low if SIGN[name] > 0 else limit < high)
        return Dimension(name, low, high, step, usual if weight is None else weight, limit if binds else None)

    def _number(self, parameter: str) -> float | None:
        if not (text := self._query.get(parameter)):
            return None
        try:
            if abs(number := float(text)) < 1e18:
                return number
        except ValueError:
            pass
        raise InputError([Fault("must be a number", parameter)])

    def _better_than(self, view: SearchView) -> OpenPlan | None:
        if view.best is None:
            return None
        rivals = sorted(self.run.plans, key=lambda plan: -plan.row.score)
        return next(
            (p for p in rivals if beats(p.row.measures, view.best.measures, self.request.front)), None
        )


def _outline(plan: OpenPlan) -> Plan:
    return _OUTLINES.get(plan.id, lambda: Plan(measures=plan.row.measures, selected=plan.data.selected))
