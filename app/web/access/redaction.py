"""What proposers and viewers get in place of the data: no pay, no personal competence, nobody's work.

People, skills, resources and results keep only the fields named here, so a new field starts out hidden.
Proposals lose the fields that name people.
"""

from collections import Counter
from typing import TypeVar

from app.advise.conflict.impossible import impossible_projects
from app.advise.questions.departments import Comparison
from app.advise.questions.kinds import Reply
from app.advise.questions.specialisation import Specialisation
from app.advise.questions.why_not import Because
from app.advise.rules import PERSONAL
from app.advise.rules.base import without
from app.advise.rules.people import WHO_MAY_WORK
from app.advise.scenarios.overrides import Overrides
from app.model.base import Record
from app.model.conditions import Conditions
from app.model.plan import Plan, Result
from app.model.workspace import Workspace
from app.report import Report
from app.report.anonymity import SMALLEST_TEAM, anonymous
from app.runs.kinds import KINDS, SOLVE
from app.store.documents import Cache
from app.store.tables import EventRow, Row, RunRow
from app.web.access.named_people import without_names

Stored = TypeVar("Stored", bound=Row)

_PERSON = {"id", "name", "department", "external", "capacity"}
_SKILL = {"id", "name", "weight", "target", "learning"}
_RESOURCE = {"id", "name", "capacity", "total"}
_KINDS = {SOLVE.name, "why-not", "savings", "departments", "sweep"}
_RESULT = {"status", "method", "seed", "seconds", "bound", "plans"}
# A reason may say who has a skill, how much they can do in it, or the least that their work costs.
_ASK_A_PLANNER = "A planner can see why."
_WORKSPACES: Cache[Workspace] = Cache(8)


def workspace(whole: Workspace, digest: str) -> Workspace:
    def redact() -> Workspace:
        kept = {"people": _PERSON, "skills": _SKILL, "resources": _RESOURCE}
        lists = {name: [item.only(fields) for item in getattr(whole, name)] for name, fields in kept.items()}
        return without_names(whole).replace(**{name: items for name, items in lists.items() if items})

    return _WORKSPACES.get(digest, redact)


def impossible(reasons: dict[str, str], whole: Workspace) -> dict[str, str]:
    """A reason is given only if it would hold even with all work to be had for nothing."""
    if not reasons:
        return reasons
    skills = [skill.only(_SKILL).replace(external_rate=0) for skill in whole.skills]
    resources = [resource.only(_RESOURCE) for resource in whole.resources]
    anyone = without(whole, WHO_MAY_WORK)
    harmless = impossible_projects(anyone.replace(people=[], skills=skills, resources=resources))
    otherwise = "It needs more staff or money than there is"
    otherwise += "." if anyone is whole else ", or than its rules on who may work allow."
    return {project: harmless.get(project, otherwise) for project in reasons}


def plan(whole: Plan) -> Plan:
    return anonymous(whole)


def report(
    whole: Workspace,
    redacted: Workspace,
    result: Result,
    whole_plan: Plan,
    run: RunRow,
    conditions: Conditions,
    *,
    mended: bool = False,
) -> Report:
    """Its totals come from the whole data, which no page or export can then reach through it.

    Where a person was changed, a skill's totals less those of another plan would be that person's change.
    """
    report = Report(
        whole,
        result,
        whole_plan,
        conditions=conditions,
        mended=mended,
        personal=False,
        totals=not run.personal,
    )
    report.workspace = redacted
    return report


def specialisation(whole: Specialisation) -> Specialisation:
    return whole.replace(people={})


def hides(run: RunRow, chosen_run_id: str | None) -> bool:
    """Whether a run is left out altogether. A new kind is, until it is listed here.

    Beside other plans, one that changes a person shows what was changed. It is shown only once chosen.
    """
    if run.personal and run.id != chosen_run_id:
        return True
    return run.kind not in _KINDS or getattr(KINDS[run.kind].input, "personal", False)


def run(whole: RunRow) -> RunRow:
    name = "With a change to the staff" if whole.personal else whole.name
    error = whole.error and f"It could not be finished. {_ASK_A_PLANNER}"
    return _copy(whole, name=name, output=None, error=error)


def changes_people(overrides: Overrides) -> bool:
    waived = PERSONAL.intersection(overrides.waivers)
    return bool(waived or overrides.absences or overrides.hires or overrides.competences)


def result(whole: Result) -> Result:
    """Its plans are left as they are: they are redacted one by one."""
    verdict = "No plan keeps every rule." if whole.status == "infeasible" else "No plan was found."
    return whole.only(_RESULT).replace(reasons=[f"{verdict} {_ASK_A_PLANNER}"] if whole.reasons else [])


def output(whole: Record, data: Workspace) -> Record:
    if isinstance(whole, Result):
        return result(whole)
    if isinstance(whole, Reply) and isinstance(whole.answer, Because):
        return whole.replace(answer=_because(whole.answer, data))
    if isinstance(whole, Reply) and isinstance(whole.answer, Comparison) and whole.answer.reasons:
        return whole.replace(answer=whole.answer.replace(reasons=[_ASK_A_PLANNER]))
    return whole


def _because(whole: Because, data: Workspace) -> Because:
    if whole.changes is None:
        verdict = "No plan fits with it." if whole.proven else "No plan with it was found in the time."
        return Because(summary=f"{verdict} {_ASK_A_PLANNER}", proven=whole.proven, project=whole.project)
    # The work that is asked for, less what is short, is what the holders of a skill can do.
    holders = Counter(skill for person in data.staff for skill in person.skills)
    telling = [
        each
        for each in whole.binding
        if each.kind in ("skill", "target") and 0 < holders[each.subject] < SMALLEST_TEAM
    ]
    short = dict.fromkeys(data.skill_by_id[each.subject].label for each in telling)
    return whole.replace(
        binding=[each for each in whole.binding if each not in telling],
        team_rules=whole.team_rules
        and "It is a matter of the rules on teams and pace. A planner can see which.",
        reasons=[*whole.reasons, *(f"{skill} is short. A planner can see by how much." for skill in short)],
    )


def event(whole: EventRow) -> EventRow:
    return _copy(whole, details=None)


def _copy(row: Stored, **changes: object) -> Stored:
    """It belongs to no session, so it is never written."""
    return type(row)(**{column.name: getattr(row, column.name) for column in row.__table__.columns} | changes)
