"""What would help: the gain from a hire, some training or a larger budget, each found by solving again."""

from collections.abc import Container, Iterator
from itertools import islice
from statistics import fmean, median
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from app.advise.questions.base import Answer, Question
from app.advise.questions.bottlenecks import Scarcity, scarcity
from app.advise.questions.what_if import what_if
from app.advise.replan.changes import Changes, changes
from app.advise.scenarios.overrides import Overrides, apply
from app.advise.time_budget import TimeBudget, best_of, is_proven
from app.model import wording
from app.model.base import Amount, Id, Record, expand
from app.model.errors import InputError
from app.model.learning import Exponential
from app.model.measures import is_outsourced, net_benefit, row_cost
from app.model.plan import Plan, Result, Witness
from app.model.tolerance import at_most
from app.model.workspace import Person, Workspace

_SHORTLIST = 3  # of each kind
_TRAINING_STEP = 0.2
_NOTHING = 1e-4  # of net benefit


class Remedy(Record):
    """`overrides` tries it as a scenario. `outlay` is what a plan's cost leaves out of its `price`."""

    kind: Literal["hire", "train", "budget", "resource"]
    title: str
    bottleneck: str
    overrides: Overrides
    outlay: float = 0
    price: float | None = 0  # None if it was not given, and no rate suggests one


class Trial(Record):
    """`changes` leads from the plan that was asked about to the one that planning with the remedy gives."""

    remedy: Remedy
    gain: float  # in net benefit
    net: float  # less the outlay, and less what planning again gains unaided
    proven: bool
    changes: Changes
    outsourced: float = 0  # the change in outsourced work
    over_budget: float = 0  # by the plan's cost and the outlay together


class Ranking(Answer):
    trials: list[Trial]  # the greatest net gain first
    bottlenecks: list[tuple[str, float]]  # each with the most that relieving it gained, greatest first
    unaided: Changes | None = None  # what planning again gives with no remedy


class Training(Record):
    person: Id
    skill: Id


class WhatWouldHelp(Question):
    """The gain from a hire, training or a larger budget. With no `hire` or `train`, Muster shortlists."""

    personal: ClassVar[bool] = True

    hire: Annotated[list[Id], Field(max_length=10, description="Skills.")] = []
    train: Annotated[list[Training], Field(max_length=10)] = []
    hire_cost: Amount | None = Field(default=None, description="By default, a colleague's pay throughout.")
    training_cost: Amount | None = Field(
        default=None, description="By default, a month of the trainee's pay."
    )
    rise: Annotated[float, Field(gt=0, le=10, description="Of a budget or a resource, as a share.")] = 0.1

    def title(self, workspace: Workspace) -> str:
        tried = [f"hiring for {workspace.skill_by_id[skill].label}" for skill in self.hire]
        tried += [f"training {workspace.person_by_id[each.person].label}" for each in self.train]
        return f"Would {wording.listing(tried, most=3)} help?" if tried else "What would help?"

    def usual_seconds(self, workspace: Workspace) -> float:
        return 30

    def check(self, workspace: Workspace, plan: Plan) -> None:
        for skill in (*self.hire, *(each.skill for each in self.train)):
            if skill not in workspace.skill_by_id:
                raise InputError(f"There is no skill {skill}.")
        for each in self.train:
            if each.person not in workspace.person_by_id:
                raise InputError(f"There is no person {each.person}.")
            if self._training(workspace, each.person, each.skill) is None:
                name, skill = (
                    workspace.person_by_id[each.person].label,
                    workspace.skill_by_id[each.skill].label,
                )
                raise InputError(f"{name} has nothing left to learn in {skill}.")

    def answer(self, workspace: Workspace, plan: Plan, time_budget: TimeBudget) -> Ranking:
        time_budget.expect(8)
        if self.hire or self.train:
            remedies = [self._hiring(workspace, skill) for skill in self.hire]
            remedies += filter(
                None, (self._training(workspace, each.person, each.skill) for each in self.train)
            )
        else:
            remedies = list(
                self._shortlist(workspace, scarcity(workspace, plan, time_budget.step("Finding bottlenecks")))
            )
        return _ranking(workspace, plan, remedies, time_budget)

    def _shortlist(self, workspace: Workspace, wanted: Scarcity) -> Iterator[Remedy]:
        skills = sorted(wanted.skills, key=lambda skill: -wanted.skills[skill])[:_SHORTLIST]
        yield from (self._hiring(workspace, skill) for skill in skills)
        for skill in skills:
            staff = [person.id for person in workspace.staff if skill in person.skills]
            staff.sort(
                key=lambda name: -wanted.people[name] / max(workspace.holdings[name, skill].efficiency, 0.1)
            )
            yield from islice(filter(None, (self._training(workspace, name, skill) for name in staff)), 1)
        if budget := workspace.rules.budget:
            title = f"Raise the budget by {wording.money(self.rise * budget, workspace.currency)}"
            overrides = Overrides(budget=budget + self.rise * budget)
            yield Remedy(kind="budget", title=title, bottleneck="The budget", overrides=overrides)
        resources = (
            workspace.resource_by_id[name]
            for name in sorted(wanted.resources, key=lambda r: -wanted.resources[r])
        )
        for resource in islice((each for each in resources if each.capacity or each.total), _SHORTLIST):
            title = f"Add {wording.percent(self.rise)} to {resource.label}"
            overrides = Overrides(resources={resource.id: 1 + self.rise})
            price = 0 if any(expand(resource.rate, 1)) else None  # a rate counts in the plan's cost
            yield Remedy(
                kind="resource", title=title, bottleneck=resource.label, overrides=overrides, price=price
            )

    def _hiring(self, workspace: Workspace, skill: str) -> Remedy:
        """Someone like the median holder of the skill, or of the staff if nobody holds it."""
        holders = [person for person in workspace.people if skill in person.skills]
        peers = holders or workspace.people or [Person(id="nobody")]
        label = workspace.skill_by_id[skill].label
        efficiency = median([workspace.holdings[person.id, skill].efficiency for person in holders] or [1])
        name = f"New hire in {label}"[:400]
        while name in workspace.person_by_id:
            name += "+"
        capacity = median(max(expand(person.capacity, 1)) for person in peers)
        rate = median(fmean(expand(person.rate, 1)) for person in peers)
        time = capacity * workspace.periods
        price = (rate * time or None) if self.hire_cost is None else self.hire_cost
        if price is not None and time:
            rate = min(rate, price / time)  # so that the hours worked never cost more than the hire does
        skills = {skill: min(max(efficiency, 0.1), _ceiling(workspace, None, skill))}
        return Remedy(
            kind="hire",
            title=f"Hire one more person for {label}",
            bottleneck=label,
            overrides=Overrides(hires=[Person(id=name, capacity=capacity, rate=rate, skills={**skills})]),
            price=price,
        )

    def _training(self, workspace: Workspace, name: str, skill: str) -> Remedy | None:
        person, label = workspace.person_by_id[name], workspace.skill_by_id[skill].label
        now = workspace.holdings[name, skill].efficiency if skill in person.skills else 0
        then = round(min(max(now + _TRAINING_STEP, 0.5), 1, _ceiling(workspace, person, skill)), 4)
        if then < now + 0.01:
            return None
        pay = fmean(expand(person.rate, 1)) * max(expand(person.capacity, 1))
        monthly = pay * workspace.calendar.periods_per_month
        return Remedy(
            kind="train",
            title=f"Train {person.label} in {label}, from {wording.percent(now)} to {wording.percent(then)}",
            bottleneck=label,
            overrides=Overrides(competences={name: {skill: then}}),
            price=(monthly or None) if self.training_cost is None else self.training_cost,
        )


def _ceiling(workspace: Workspace, person: Person | None, skill: str) -> float:
    """The most competence that can be given under the skill's curve."""
    own = person.competence(skill).learning if person and skill in person.skills else None
    curve = own or workspace.skill_by_id[skill].learning
    if isinstance(curve, Exponential):
        return 0.99 * curve.ceiling if curve.a and curve.rate else curve.efficiency(0)
    return 1 if curve else float("inf")


def _ranking(workspace: Workspace, plan: Plan, remedies: list[Remedy], time_budget: TimeBudget) -> Ranking:
    variants = [(remedy.title, apply(workspace, remedy.overrides)) for remedy in remedies]
    today, results = what_if(workspace, plan, variants, time_budget)
    base = best_of(today) or plan
    unaided = changes(plan, base, workspace)
    anyway = net_benefit(workspace.goal, unaided.differences)

    def trial(remedy: Remedy, variant: Workspace, result: Result) -> Trial:
        found, budget = result.plans[0], variant.rules.budget
        outlay = max((remedy.price or 0) - _pay_counted(variant, remedy, base, found), 0)
        change, spent = changes(plan, found, workspace), found.measures.cost + outlay
        gain = net_benefit(workspace.goal, change.differences)
        return Trial(
            remedy=remedy.replace(outlay=outlay),
            gain=gain,
            net=gain - anyway - workspace.goal.cost * outlay,
            proven=is_proven(today, result),
            changes=change,
            outsourced=_outsourced(variant, found) - _outsourced(workspace, plan),
            over_budget=0 if budget is None or at_most(spent, budget) else spent - budget,
        )

    tried = zip(remedies, (variant for _, variant in variants), results, strict=True)
    planned = [(remedy, variant, result) for remedy, variant, result in tried if result.plans]
    trials = sorted((trial(*each) for each in planned), key=lambda trial: -trial.net)
    relief: dict[str, float] = {}
    for each in sorted(trials, key=lambda trial: -trial.gain):
        # A cheap hire always gains something, so it shows a bottleneck only if it pays or adds a project.
        gain = each.gain - anyway
        if gain > _NOTHING and (each.net > 0 or set(each.changes.added) - set(unaided.added)):
            relief.setdefault(each.remedy.bottleneck, gain)
    return Ranking(
        summary=_summary(workspace, trials, anyway),
        proven=len(trials) == len(remedies) > 0 and all(trial.proven for trial in trials),
        trials=trials,
        bottlenecks=list(relief.items()),
        unaided=unaided,
        witnesses=[
            Witness(overrides=r.overrides.to_data(), plan=result.plans[0]) for r, _, result in planned
        ],
    )


def _pay_counted(workspace: Workspace, remedy: Remedy, without: Plan, found: Plan) -> float:
    """The part of a hire's pay that the plan's cost has grown by.

    Work that they only take over from colleagues does not count, since a search shares that out by chance.
    """

    def pay(plan: Plan, people: Container[str | None]) -> float:
        rows = (row for row in plan.assignments if row.source == "regular" and row.person in people)
        return sum(row_cost(workspace, row) for row in rows)

    staff = {person.id for person in workspace.staff}
    own = pay(found, {hire.id for hire in remedy.overrides.hires})
    return min(own, max(pay(found, staff) - pay(without, staff), 0))


def _outsourced(workspace: Workspace, plan: Plan) -> float:
    return sum(row.work for row in plan.assignments if is_outsourced(workspace, row))


def _summary(workspace: Workspace, trials: list[Trial], unaided: float) -> str:
    if not trials:
        return "No plan was found with a hire, training, or a larger budget or resource."
    verb = "would pay" if all(trial.proven for trial in trials) else "was found to pay"
    best, sentences = trials[0], [f"None of the changes that were tried {verb} for itself."]
    if best.net > _NOTHING:
        counted = best.remedy.price is not None and (workspace.goal.cost or not best.remedy.outlay)
        sentences = [
            f"{best.remedy.title}: it adds {wording.measure(workspace, 'score', best.net)} of net benefit, "
            f"{'after' if counted else 'before'} what it costs."
        ]
        if best.over_budget:
            over = wording.money(best.over_budget, workspace.currency)
            sentences.append(f"Paying for it would go {over} over the budget.")
    if unaided > _NOTHING:
        gain = wording.measure(workspace, "score", unaided)
        aim = "" if workspace.goal.bookings else " for net benefit"
        sentences.append(f"Apart from that, planning again{aim} with no change adds {gain}.")
    return " ".join(sentences)
