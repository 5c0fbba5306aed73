"""Plans with small teams: `auto` beside HiGHS on the same problem, and what further rules on teams cost."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from statistics import median

from app.model.measures import bookings
from app.model.wording import number
from app.model.workspace import Project, Task, Workspace
from app.solve.core.features import Feature, features_in
from benchmarks import generators
from benchmarks.markdown import table
from benchmarks.search.cases import Case, in_folder
from benchmarks.search.trial import AUTO, Trial, try_alone

_PEER = "Per-task MILP"
_VARIED_UP_TO = 50  # projects
_SHARE_VARIED = 0.7  # of the projects

Fields = dict[str, object]
Variation = Callable[[Random, Workspace, Task, str], Fields]


def main(folder: Path | None, seed: int) -> str:
    made = (generators.office(50), generators.office(200), generators.capped_round())
    cases = [Case(f"generated {each.name}", each) for each in made]
    cases += [case for case in (in_folder(folder) if folder else []) if _has_team_rules(case.workspace)]
    results, costs = [], []
    for case in cases:
        auto, peer = (_tried(case, solver, seed) for solver in (AUTO, _PEER))
        mark = f"{auto.score / case.mark - 1:+.1%}" if case.mark and auto.score else ""
        first = f"{auto.trace[0][0]:.2f} s" if auto.trace else ""
        results.append(
            [
                case.name,
                _figure(auto.score),
                mark,
                _figure(auto.result.bound),
                first,
                *_teams(case, auto),
                _figure(peer.score),
            ]
        )
        if case.workspace.goal.bookings and len(case.workspace.projects) <= _VARIED_UP_TO and auto.score:
            for name, workspace in _variants(case.workspace):
                score = _tried(Case(case.name, workspace), AUTO, seed).score
                costs.append([case.name, name, _figure(score), f"{(score or 0) / auto.score:.1%}"])
    headings = [
        "Case",
        "Score",
        "Against the mark",
        "Bound",
        "First plan",
        "Bookings",
        "Median team",
        "HiGHS",
    ]
    return f"{table(headings, results)}\n\n{table(['Case', 'With', 'Score', 'Of the score without'], costs)}"


def _has_team_rules(workspace: Workspace) -> bool:
    return not features_in(workspace).keys().isdisjoint({Feature.BOOKINGS_GOAL, Feature.MAX_PEOPLE})


def _tried(case: Case, solver: str, seed: int) -> Trial:
    trial = try_alone(case, solver, seed)
    print(f"{case.name}, {solver}: {trial.score}", file=sys.stderr)
    return trial


def _teams(case: Case, trial: Trial) -> list[str]:
    pairs = bookings(case.workspace, trial.plan) if trial.plan else set()
    sizes = Counter(project for _, project in pairs).values()
    return [str(len(pairs)), number(median(sizes or [0]))]


def _figure(score: float | None) -> str:
    return "none" if score is None else number(score)


def _variants(workspace: Workspace) -> Iterator[tuple[str, Workspace]]:
    steady = workspace.rules.replace(unevenness=0.5, min_allocation=0.2)
    yield "`unevenness` 0.5 and `min_allocation` 0.2", workspace.replace(rules=steady)
    variations: dict[str, Variation] = {
        "three named people for a skill": _named_people,
        "a named person for 30% of a skill's work": _named_work,
        "at least the median competence in a skill": _senior,
        "a least duration of three periods": lambda *_: {"min_duration": 3},
    }
    for name, variation in variations.items():
        yield name, _varied(workspace, variation)
    random, people = Random(1), list(workspace.person_by_id)
    projects = [
        each.replace(excluded=random.sample(people, len(people) // 10))
        if random.random() < _SHARE_VARIED
        else each
        for each in workspace.projects
    ]
    yield "a tenth of the people excluded", workspace.replace(projects=projects)


def _varied(workspace: Workspace, variation: Variation) -> Workspace:
    """Most projects get the rule, on one skill of one task."""
    random = Random(1)

    def varied(project: Project) -> Project:
        jobs = [(task, skill) for task in project.tasks for skill in task.work if _holders(workspace, skill)]
        if not jobs or random.random() > _SHARE_VARIED:
            return project
        chosen, skill = random.choice(jobs)
        fields = variation(random, workspace, chosen, skill)
        return project.replace(
            tasks=[task.replace(**fields) if task is chosen else task for task in project.tasks]
        )

    return workspace.replace(projects=[varied(project) for project in workspace.projects])


def _holders(workspace: Workspace, skill: str) -> dict[str, float]:
    return {each.person: each.efficiency for each in workspace.holdings.values() if each.skill == skill}


def _named_people(random: Random, workspace: Workspace, task: Task, skill: str) -> Fields:
    holders = list(_holders(workspace, skill))
    return {"people": {skill: random.sample(holders, min(3, len(holders)))}}


def _named_work(random: Random, workspace: Workspace, task: Task, skill: str) -> Fields:
    return {"named_work": {skill: {random.choice(list(_holders(workspace, skill))): 0.3 * task.work[skill]}}}


def _senior(random: Random, workspace: Workspace, task: Task, skill: str) -> Fields:
    return {"min_efficiency": {skill: median(_holders(workspace, skill).values())}}
