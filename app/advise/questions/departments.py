"""Central against departmental planning, after Heimerl (§2.5.3).

Departments that plan alone use only their own people. Budgets, resources and links still span the company,
so the comparison shows the worth of sharing people and nothing else. A proposal that must have a person from
another department cannot be done by its own.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from app.advise.conflict.explanation import NEVER, OUT_OF_TIME, Explanation
from app.advise.questions.base import Answer, Question
from app.advise.rules.supply import TARGET, strength
from app.advise.time_budget import TimeBudget, best_of, is_proven
from app.advise.variants import scaled, with_people, with_tasks
from app.model import wording
from app.model.base import Record
from app.model.errors import InputError
from app.model.measures import net_benefit, project_value, row_cost
from app.model.plan import Measures, Plan
from app.model.tolerance import at_least
from app.model.workspace import Project, Skill, Task, Workspace

_UNASSIGNED = "No department"
_BY_NEED = ("work", "profile", "max_per_period", "expert_work", "people", "named_work", "min_efficiency")


class Share(Record):
    """What a plan does for one department's proposals."""

    projects: int
    value: float
    cost: float


class Department(Record):
    name: str
    people: int
    central: Share
    alone: Share | None


class Comparison(Answer):
    central: Measures
    alone: Measures | None
    departments: list[Department]
    guessed: dict[str, str]  # proposals with no department, each given to the one best placed to do it
    waived_targets: list[str] = []  # skills whose targets both plans leave aside, to be alike
    reasons: list[str] = []  # why departments alone have no plan


class Departments(Question):
    """Central planning against departments that use only their own people."""

    def title(self, workspace: Workspace) -> str:
        return "What if each department planned alone?"

    def check(self, workspace: Workspace, plan: Plan) -> None:
        if len({person.department for person in workspace.people}) < 2:
            raise InputError("To compare with planning by department, give people at least two departments.")

    def answer(self, workspace: Workspace, plan: Plan, time_budget: TimeBudget) -> Comparison:
        homes = {
            project.id: project.department or _best_placed(workspace, project)
            for project in workspace.projects
        }
        apart = _plan_apart(workspace, homes, time_budget)
        alone, workspace = apart.plan, TARGET.waive(workspace, apart.waived)
        start = alone if alone and alone.measures.score > plan.measures.score else plan
        time_budget.expect(1)
        together = time_budget.solve("Planning centrally", workspace, start=start)
        central = best_of(together) or start
        staff = Counter(person.department or _UNASSIGNED for person in workspace.people)
        return Comparison(
            summary=_summary(workspace, central, apart)
            + _borrowing(workspace, homes)
            + _unlike_the_plan(workspace, plan, central, apart),
            proven=apart.proven and is_proven(together),
            waived_targets=list(apart.waived),
            reasons=list(apart.reasons),
            central=central.measures,
            alone=alone.measures if alone else None,
            departments=[
                Department(
                    name=name,
                    people=staff[name],
                    central=_share(workspace, central, homes, name),
                    alone=_share(workspace, alone, homes, name) if alone else None,
                )
                for name in sorted({*staff, *homes.values()})
            ],
            guessed={
                project.id: homes[project.id] for project in workspace.projects if not project.department
            },
        )


@dataclass(frozen=True)
class _SeparatePlan:
    """The plan of departments working alone. `missed` describes the targets they miss, which are `waived`."""

    plan: Plan | None
    proven: bool
    waived: Sequence[str] = ()
    missed: str = ""
    reasons: Sequence[str] = ()


def _plan_apart(workspace: Workspace, homes: dict[str, str], time_budget: TimeBudget) -> _SeparatePlan:
    """Solve without targets first, since they can leave a search with neither a plan nor a proof."""
    targeted = list(TARGET.subjects(workspace))
    divided = _divided(TARGET.waive(workspace, targeted), homes)
    time_budget.expect(3 if targeted else 2)
    free = time_budget.solve("Planning each department alone", divided)
    if (found := best_of(free)) is None:
        if free.status != "infeasible":
            return _SeparatePlan(None, proven=False)
        time_budget.expect(2)
        causes = Explanation(divided, free, time_budget.step("Finding out why")).causes()
        return _SeparatePlan(
            None, True, reasons=[each.replace(NEVER, "and its department cannot do it") for each in causes]
        )
    plan = _merged_skills(found)
    reached = {skill: strength(workspace, plan, skill) for skill in targeted}
    short = [s for s in workspace.skills if s.target and not at_least(reached[s.id], s.target)]
    if not short:
        return _SeparatePlan(plan, is_proven(free))
    bound = time_budget.solve(
        "Planning each department toward the targets", _divided(workspace, homes), start=found
    )
    if found := best_of(bound):
        return _SeparatePlan(_merged_skills(found), is_proven(bound) and _is_undivided(workspace, targeted))
    names = wording.listing(f"{skill.label} ({wording.number(skill.target or 0)})" for skill in short)
    targets = f"all targets, with {names} among them" if targeted[1:] else f"the target of {names}"
    impossible = bound.status == "infeasible" and _is_undivided(workspace, targeted)
    missed = (
        f"Departments that plan alone cannot reach {targets}."
        if impossible
        else f"No plan was found in which departments that plan alone reach {targets}."
    )
    return _SeparatePlan(plan, impossible and is_proven(free), targeted, missed)


def _is_undivided(workspace: Workspace, skills: list[str]) -> bool:
    """A target that is split between departments is stricter than the company's, so it proves nothing."""
    return all(len({p.department for p in workspace.staff if skill in p.skills}) <= 1 for skill in skills)


def _best_placed(workspace: Workspace, project: Project) -> str:
    """The department that has its named people, then covers most of its work, then is most competent."""
    needs = Counter[str]()
    for task in project.tasks:
        needs.update(task.needs)
    held: dict[str, Counter[str]] = defaultdict(Counter)
    for person in workspace.people:
        own = {
            skill: workspace.holdings[person.id, skill].efficiency
            for skill in person.skills
            if skill in needs
        }
        held[person.department or _UNASSIGNED].update(own)

    def merit(name: str) -> tuple[bool, float, float]:
        able = not any(_outsiders(workspace, task, name) for task in project.tasks)
        return able, sum(needs[s] for s in held[name]), sum(needs[s] * e for s, e in held[name].items())

    return max(held, key=merit)


def _outsiders(workspace: Workspace, task: Task, department: str) -> dict[str, list[str]]:
    """By skill, the people from other departments whom a task cannot do without."""

    def outside(people: Iterable[str]) -> list[str]:
        return [p for p in people if (workspace.person_by_id[p].department or _UNASSIGNED) != department]

    only = {s: people for s, people in task.people.items() if task.needs[s] and outside(people) == people}
    named = {s: outside(p for p, work in own.items() if work) for s, own in task.named_work.items()}
    return only | {skill: people for skill, people in named.items() if people}


def _borrowing(workspace: Workspace, homes: dict[str, str]) -> str:
    names = wording.listing(
        project.label
        for project in workspace.projects
        if project.decision != "out"
        and any(_outsiders(workspace, task, homes[project.id]) for task in project.tasks)
    )
    return names and f" Only central planning can do {names}, which must have people from another department."


def _own(need: str, department: str) -> str:
    return f"{need}\n{department}"  # no id holds a line break, so this one is new and can be taken apart


def _divided(workspace: Workspace, homes: dict[str, str]) -> Workspace:
    """Give each department its own copy of each skill, with its share of the target and outsourcing cap."""
    demand: dict[str, Counter[str]] = defaultdict(Counter)
    competence: dict[str, Counter[str]] = defaultdict(Counter)
    for task in workspace.task_by_id.values():
        for need, work in task.needs.items():
            demand[need].update({homes[workspace.project_of[task.id].id]: work})
    for (name, skill), holding in workspace.holdings.items():
        person = workspace.person_by_id[name]
        competence[skill].update(
            {person.department or _UNASSIGNED: 0 if person.external else holding.efficiency}
        )

    def copy(skill: Skill, department: str) -> Skill:
        demand_share = demand[skill.id][department] / (demand[skill.id].total() or 1)
        team = competence[skill.id][department] / (competence[skill.id].total() or 1)
        return skill.replace(
            id=_own(skill.id, department),
            name=f"{skill.label} in {department}",
            target=scaled(skill.target, team),
            external_capacity=scaled(skill.external_capacity, demand_share),
        )

    def localised(task: Task) -> Task:
        home = homes[workspace.project_of[task.id].id]
        # Outsiders do not hold the department's copy of a skill, so work that is left to them has nobody.
        outsiders = _outsiders(workspace, task, home)
        named_work = {
            skill: {person: work for person, work in amounts.items() if work}
            for skill, amounts in task.named_work.items()
            if skill not in outsiders
        }
        task = task.replace(people=task.people | outsiders, named_work=named_work)
        fields = {
            field: {
                _own(need, home) if need in workspace.skill_by_id else need: amount
                for need, amount in getattr(task, field).items()
            }
            for field in _BY_NEED
        }
        return task.replace(**fields)

    skills = [copy(each, d) for each in workspace.skills for d in {**demand[each.id], **competence[each.id]}]
    return with_people(
        with_tasks(workspace, localised).replace(skills=skills),
        lambda p: p.replace(skills={_own(s, p.department or _UNASSIGNED): e for s, e in p.skills.items()}),
    )


def _merged_skills(plan: Plan) -> Plan:
    return plan.replace(
        assignments=[row.replace(need=row.need.partition("\n")[0]) for row in plan.assignments]
    )


def _share(workspace: Workspace, plan: Plan, homes: dict[str, str], department: str) -> Share:
    projects = [workspace.project_by_id[each] for each in plan.selected if homes[each] == department]
    rows = (row for row in plan.assignments if homes[workspace.project_of[row.task].id] == department)
    return Share(
        projects=len(projects),
        value=sum(project_value(workspace, plan, project) for project in projects),
        cost=sum(row_cost(workspace, row) for row in rows),
    )


def _summary(workspace: Workspace, central: Plan, apart: _SeparatePlan) -> str:
    if apart.plan is None:
        if apart.proven:
            return (
                "Departments cannot do the required work with their own people: only central planning fits."
            )
        return f"{OUT_OF_TIME}a plan was found in which each department uses only its own people."
    gain = net_benefit(workspace.goal, central.measures) - net_benefit(workspace.goal, apart.plan.measures)
    verdict = (
        f"sharing people between departments adds {wording.measure(workspace, 'score', gain)} of net benefit"
    )
    nothing = 1e-6 * max(1, abs(central.measures.score))
    if workspace.goal.bookings and gain < -nothing:
        loss = wording.measure(workspace, "score", -gain)
        verdict = f"sharing people between departments gives up {loss} of net benefit"
    elif gain <= nothing:
        verdict = "departments that plan alone do as well as central planning"
    if workspace.goal.bookings and (places := central.measures.bookings - apart.plan.measures.bookings):
        verdict += f"; the central plan has {wording.places_more(places)}"
    return (
        f"{apart.missed} With no targets on either side, {verdict}."
        if apart.waived
        else f"{verdict[0].upper()}{verdict[1:]}."
    )


def _unlike_the_plan(workspace: Workspace, plan: Plan, central: Plan, apart: _SeparatePlan) -> str:
    """Both sides are planned afresh, so that sharing gets neither credit nor blame for the plan's choices."""
    gain = net_benefit(workspace.goal, central.measures) - net_benefit(workspace.goal, plan.measures)
    if apart.plan is None or abs(gain) < 0.005:
        return ""
    amount = f"{wording.measure(workspace, 'score', abs(gain))} {'more' if gain > 0 else 'less'}"
    return f" “Together” is planned afresh, and has {amount} net benefit than this plan."
