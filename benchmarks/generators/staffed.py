"""Portfolios that compete for people who share their time between tasks."""

from random import Random

from app.model.workspace import Workspace
from benchmarks.generators.parts import Data, calendar, ids, invented


def blocks(projects: int = 20, people: int = 100, window: int = 2, seed: int = 1) -> Workspace:
    """Heimerl's chapter 2: whole six-month projects, each free to start in `window` + 1 months."""
    random, skills = Random(seed), ids("S", max(people // 4, 4))
    load = 20 * people / projects

    def project(name: str) -> Data:
        first = random.randint(1, max(7 - window, 1))
        task = {"id": f"{name}.1", "earliest": first, "deadline": first + window + 5}
        task["profile"] = _profile(random, random.sample(skills, 4), 6, load)
        return {"id": name, "decision": "in", "min_internal_ratio": 0.2, "tasks": [task]}

    terms = {"capacity": 20, "overtime": 6, "rate": 500, "overtime_rate": 600}
    return invented(
        f"blocks-{projects}",
        calendar=calendar("month", 12),
        unit="days",
        rules={"extra_work": True},
        skills=[{"id": skill, "external_rate": random.randint(700, 950)} for skill in skills],
        people=_staff(random, people, skills, 4, terms),
        projects=[project(name) for name in ids("P", projects)],
    )


def phases(projects: int = 10, people: int | None = None, window: int = 3, seed: int = 1) -> Workspace:
    """Heimerl's chapter 3: six overlapping phases a project, tied by least and longest lags."""
    random, skills, people = Random(seed), ids("S", 4), people or projects
    longest = 9 + 6 * window
    periods = longest + 2 * projects - 2

    def project(name: str) -> Data:
        first = random.randint(1, periods - longest + 1)
        lag = {"type": "SS", "min_lag": 1, "max_lag": 1 + window}
        tasks = [
            {
                "id": f"{name}.{i + 1}",
                "earliest": first + i,
                "deadline": first + i + 3 + window * (i + 1),
                "profile": _profile(random, random.sample(skills, 3), 4, 4.5 * people / projects),
                "after": [{"task": f"{name}.{i}", **lag}] if i else [],
            }
            for i in range(6)
        ]
        return {"id": name, "decision": "in", "min_internal_ratio": 0.2, "tasks": tasks}

    return invented(
        f"phases-{projects}",
        calendar=calendar("week", periods),
        unit="days",
        rules={"extra_work": True},
        skills=[{"id": skill, "external_rate": random.randint(700, 950)} for skill in skills],
        people=_staff(random, people, skills, 2, {"capacity": 5, "overtime": 1.5, "overtime_rate": 600}),
        projects=[project(name) for name in ids("P", projects)],
    )


def competence(projects: int = 18, skills: int = 80, teams: bool = False, seed: int = 1) -> Workspace:
    """Gutjahr et al.: a research centre of 28 part-time people who learn, over two years."""
    random, names = Random(seed), ids("C", skills)
    curve = {"curve": "logistic", "a": 40, "b": 0.075, "rate": 1, "forgetting": 0.05}

    def task(name: str) -> Data:
        first, pace = random.randint(1, 10), random.uniform(0.15, 0.3)
        work = {
            skill: round(random.uniform(0.6, 3), 2) for skill in random.sample(names, random.randint(6, 12))
        }
        largest = max(work, key=work.__getitem__)
        return {
            "id": name,
            "earliest": first,
            "deadline": first + random.randint(10, 14),
            "work": work,
            "max_per_period": {skill: round(pace * amount + 0.01, 2) for skill, amount in work.items()},
        } | ({"max_people": 9, "expert_work": {largest: work[largest] / 2}} if teams else {})

    def person(name: str) -> Data:
        held = {skill: {"score": random.randint(25, 95)} for skill in random.sample(names, skills // 4)}
        return {"id": name, "capacity": random.choice([0.2, 0.3, 0.4, 0.5]), "skills": held}

    return invented(
        f"competence-{projects}" + ("-teams" if teams else ""),
        calendar=calendar("month", 24),
        unit="person-months",
        skills=[{"id": name, "weight": random.choice([0, 20, 40]), "learning": curve} for name in names],
        people=[person(name) for name in ids("E", 28)],
        projects=[
            {
                "id": name,
                "value": random.randint(15, 60),
                "tasks": [task(each) for each in ids(f"{name}.", 1 + (i < 2))],
            }
            for i, name in enumerate(ids("P", projects))
        ],
    )


def company(projects: int = 40, seed: int = 1) -> Workspace:
    """Selection, phases, flexible work, overtime, capped outsourcing and capital, all at once."""
    random, names, skills = Random(seed), ids("P", projects), ids("S", max(projects // 4, 4))

    def project(i: int, name: str) -> Data:
        size = random.uniform(12, 55)
        design = _profile(random, random.sample(skills, 2), 2, size) | {"capital": [round(size) * 600, 0]}
        tasks = [
            {"id": f"{name}.1", "earliest": random.randint(1, 8), "profile": design},
            {
                "id": f"{name}.2",
                "after": [{"task": f"{name}.1", "max_lag": 2}],
                "profile": _profile(random, random.sample(skills, 3), 4, size),
            },
            {
                "id": f"{name}.3",
                "after": [{"task": f"{name}.2"}],
                "work": dict.fromkeys(random.sample(skills, 2), round(2 * size, 1)),
            },
        ]
        return {
            "id": name,
            "value": round(size * random.uniform(10, 26)) * 1000,
            "decision": "open" if i else "in",
            "requires": [random.choice(names[:i])] if i > 4 and random.random() < 0.1 else [],
            "min_internal_ratio": 1,
            "tasks": tasks,
        }

    flows = [{"external_rate": random.randint(750, 950), "external_capacity": 30} for _ in skills]
    terms = {"capacity": 18, "overtime": 3, "rate": 500, "overtime_rate": 650}
    return invented(
        f"company-{projects}",
        calendar=calendar("month", 18, discount_rate=0.008),
        unit="days",
        currency="EUR",
        skills=[{"id": skill} | (flows[i] if i % 3 else {}) for i, skill in enumerate(skills)],
        people=_staff(random, projects, skills, 3, terms),
        resources=[{"id": "capital", "total": 11_000 * projects, "rate": 1}],
        projects=[project(i, name) for i, name in enumerate(names)],
        groups=[{"id": "either", "projects": names[1:4], "min": 1, "max": 1}],
    )


def _staff(random: Random, people: int, skills: list[str], held: int, terms: Data) -> list[Data]:
    """First skills are dealt out in turn, so that every skill has its share of holders."""
    staff = []
    for i, name in enumerate(ids("E", people)):
        first = skills[i % len(skills)]
        own = [first, *random.sample([skill for skill in skills if skill != first], held - 1)]
        efficiencies = {skill: round(random.uniform(0.7, 1.3), 2) for skill in own}
        staff.append({"id": name, "department": f"Department {i % 4 + 1}", **terms, "skills": efficiencies})
    return staff


def _profile(random: Random, skills: list[str], length: int, load: float) -> dict[str, list[float]]:
    """About `load` of each skill in each period. With more than two skills, one rests in each period."""
    resting = [random.choice(skills) if len(skills) > 2 else None for _ in range(length)]
    return {
        skill: [0 if idle == skill else round(random.uniform(0.85, 1.15) * load, 2) for idle in resting]
        for skill in skills
    }
