"""A scenario's overrides after a change to the data under them: another calendar, or deleted items."""

from collections.abc import Mapping
from typing import Any

from app.advise.rules import WAIVABLE
from app.advise.scenarios.overrides import Absence, Overrides, describe
from app.advise.scenarios.teams_and_dates import Dates, Team
from app.model import wording
from app.model.calendar import Calendar
from app.model.conversion import Loss
from app.model.conversion.dates import BEFORE_THE_START, first_day, last_day
from app.model.conversion.periods import PeriodMap
from app.model.conversion.records import Place, Rule, Table, convert_record, nested, unchanged
from app.model.fields import CONVERSIONS
from app.model.workspace import Goal, Workspace

# The overrides that are keyed by an id, with the workspace's look-up for that id.
KEYED_BY = {
    **dict.fromkeys(("decisions", "values", "starts", "deadlines", "project_budgets"), "project_by_id"),
    **dict.fromkeys(("teams", "dates"), "project_by_id"),
    "competences": "person_by_id",
    "resources": "resource_by_id",
    "targets": "skill_by_id",
}


def named_ids(overrides: Overrides) -> set[str]:
    """Every id that the overrides name, of whatever kind, and whether or not its item still exists."""
    return {
        *(id for field in KEYED_BY for id in getattr(overrides, field)),
        *(skill for skills in overrides.competences.values() for skill in skills),
        *(id for subjects in overrides.waivers.values() for id in subjects),
        *(absence.person for absence in overrides.absences),
        *(person for team in overrides.teams.values() for person in team.people),
        *(id for team in overrides.teams.values() for each in team.on for id in (each.task, each.skill)),
        *(task for tasks in overrides.dates.values() for task in tasks),
        *(id for hire in overrides.hires for id in (hire.id, *hire.skills)),
    }


def without_deleted(before: Workspace, after: Workspace, overrides: Overrides) -> tuple[Overrides, list[str]]:
    """The overrides without those on items that `after` no longer has, and the latter in words."""
    gone = {by: getattr(before, by).keys() - getattr(after, by).keys() for by in set(KEYED_BY.values())}
    people, skills = gone["person_by_id"], gone["skill_by_id"]
    kept: dict[str, Any] = {}
    lost: dict[str, Any] = {}
    for field, by in KEYED_BY.items():
        kept[field], lost[field] = _split(getattr(overrides, field), gone[by])
    trainings = {person: _split(levels, skills) for person, levels in kept["competences"].items()}
    kept["competences"] = {person: levels for person, (levels, _) in trainings.items() if levels}
    lost["competences"] |= {person: levels for person, (_, levels) in trainings.items() if levels}
    tasks = before.task_by_id.keys() - after.task_by_id.keys()
    for project, dates in kept["dates"].items():
        kept["dates"][project], dropped = _split(dates, tasks)
        lost["dates"] |= {project: dropped} if dropped else {}
    for project, team in kept["teams"].items():
        kept["teams"][project], leaving = _split_team(team, people, tasks, skills)
        lost["teams"] |= {project: leaving} if leaving.people else {}
    kept["waivers"], lost["waivers"] = {}, {}
    for rule, subjects in overrides.waivers.items():
        for subject in subjects:
            (kept if subject in WAIVABLE[rule].items(after) else lost)["waivers"].setdefault(rule, []).append(
                subject
            )
    kept["absences"] = [each for each in overrides.absences if each.person not in people]
    lost["absences"] = [each for each in overrides.absences if each.person in people]
    kept["hires"], words = [], describe(before, Overrides.model_construct(**lost))
    for hire in overrides.hires:
        held, dropped = _split(hire.skills, skills)
        kept["hires"].append(hire.replace(skills=held) if dropped else hire)
        words += [f"{hire.label} can work in {before.skill_by_id[skill].label}" for skill in dropped]
    changed = {field: value for field, value in kept.items() if value != getattr(overrides, field)}
    return overrides.replace(**changed), words


def _split(by_id: Mapping[str, Any], gone: set[str]) -> tuple[dict[str, Any], dict[str, Any]]:
    kept = {id: value for id, value in by_id.items() if id not in gone}
    return kept, {id: value for id, value in by_id.items() if id in gone}


def _split_team(team: Team, people: set[str], tasks: set[str], skills: set[str]) -> tuple[Team, Team]:
    on = [each for each in team.on if each.person in people or each.task in tasks or each.skill in skills]
    off = [person for person in team.off if person in people]
    rest = {"on": [each for each in team.on if each not in on], "off": [p for p in team.off if p not in off]}
    return team.replace(**rest) if on or off else team, Team(on=on, off=off)


def on_calendar(before: Workspace, calendar: Calendar, overrides: Overrides) -> tuple[Overrides, list[Loss]]:
    """The overrides with their dates kept and their amounts converted, as `convert_calendar` does."""
    periods = PeriodMap(before.calendar, calendar)
    if periods.unchanged:
        return overrides, []
    place = Place(periods, before, OVERRIDE_FIELDS)
    return convert_record(overrides, place), place.losses


def _label(by_id: Mapping[str, Any], id: str) -> str:
    return str(by_id[id].label) if id in by_id else id


def _by_project(rule: Rule) -> Rule:
    return lambda given, place: {
        id: rule(period, place.of(_label(place.workspace.project_by_id, id))) for id, period in given.items()
    }


def _goal(weights: dict[str, float], place: Place) -> dict[str, float]:
    return {name: CONVERSIONS[Goal][name](weight, place) for name, weight in weights.items()}


def _absences(absences: list[Absence], place: Place) -> list[Absence]:
    kept = []
    for absence in absences:
        who = _label(place.workspace.person_by_id, absence.person)
        if absence.last is not None and place.periods.end(absence.last) < 1:
            when = wording.periods(place.periods.old, range(absence.first, absence.last + 1))
            place.lose(BEFORE_THE_START, f"{who}: the absence in {when} is dropped.")
        else:
            kept.append(convert_record(absence, place.of(who)))
    return kept


def _absence_start(period: int, place: Place) -> int:
    """Left out, it means "from the start", wherever that is."""
    return int(first_day("the start of the absence")(period, place)) if place.given else period


OVERRIDE_FIELDS: Table = {
    **CONVERSIONS,
    Overrides: {
        **unchanged("budget", "decisions", "values", "competences", "resources", "targets"),
        **unchanged("rules", "project_budgets", "waivers", "teams"),
        "dates": _by_project(nested),
        "goal": _goal,
        "starts": _by_project(first_day("the pinned start")),
        "deadlines": _by_project(last_day("the deadline")),
        "absences": _absences,
        "hires": nested,
    },
    Dates: {"first": first_day("the fixed start"), "last": last_day("the fixed end", since="first")},
    Absence: {
        **unchanged("person"),
        "first": _absence_start,
        "last": last_day("the end of the absence", since="first"),
    },
}
