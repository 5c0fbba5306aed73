"""An office's yearly round: more proposals than people, and a wish for small teams."""

from random import Random

from app.model.workspace import Workspace
from benchmarks.generators.parts import Data, calendar, ids, invented

_SKILLS = {
    "build": 5,
    "interface": 3,
    "data": 3,
    "test": 2,
    "operate": 2,
    "design": 1,
    "advise": 1,
}  # how common
_FOR_SALE = ("interface", "test")


def office(projects: int = 50, seed: int = 1) -> Workspace:
    """Projects in three phases, a price for each booking, and at most two projects at once."""
    random = Random(seed)

    def project(name: str) -> Data:
        size, tasks = random.lognormvariate(2.3, 0.7), []
        phases = ((0.15, _skills(random, 1)), (0.65, _skills(random, 3)), (0.2, ["test", "operate"]))
        for number, (share, skills) in enumerate(phases, 1):
            work = {
                skill: round(share * size / len(skills) * random.uniform(0.5, 1.5), 1) + 0.2
                for skill in skills
            }
            tasks.append(
                {
                    "id": f"{name}.{number}",
                    "work": work,
                    "max_per_period": {skill: max(amount / 2, 1) for skill, amount in work.items()},
                    "after": [{"task": f"{name}.{number - 1}"}] if number > 1 else [],
                }
            )
        return {"id": name, "value": round(size * random.lognormvariate(10, 0.5), -3), "tasks": tasks}

    terms = {"external_rate": 15_000, "external_capacity": projects / 25}
    return invented(
        f"office-{projects}-teams",
        calendar=calendar("month", 12, discount_rate=0.01),
        goal={"bookings": 5000},
        rules={"max_projects": 2},
        skills=[{"id": skill} | (terms if skill in _FOR_SALE else {}) for skill in _SKILLS],
        people=_people(random, projects * 6 // 5),
        projects=[project(name) for name in ids("P", projects)],
    )


def capped_round(projects: int = 32, most_people: int = 8, seed: int = 1) -> Workspace:
    """Projects of one task in many skills, a tenth of them must-dos, and a cap on each team."""
    random = Random(seed)

    def project(number: int, name: str) -> Data:
        size, skills = random.uniform(6, 30), _skills(random, 5)
        task = {"id": f"{name}.1", "deadline": random.randint(7, 12), "max_people": most_people}
        task["work"] = {skill: round(size / len(skills) * random.uniform(0.4, 1.6), 1) for skill in skills}
        value = round(size * random.lognormvariate(10, 0.4), -3)
        return {"id": name, "value": value, "decision": "open" if number % 10 else "in", "tasks": [task]}

    return invented(
        f"round-{projects}-of-{most_people}",
        calendar=calendar("month", 12),
        skills=[{"id": skill} for skill in _SKILLS],
        people=_people(random, projects * 7 // 5),
        projects=[project(*each) for each in enumerate(ids("P", projects))],
    )


def _skills(random: Random, draws: int) -> list[str]:
    return list(dict.fromkeys(random.choices(list(_SKILLS), list(_SKILLS.values()), k=draws)))


def _people(random: Random, count: int) -> list[Data]:
    """Each has a main skill, up to two lesser ones, and a month of leave."""
    mains = [skill for skill, weight in _SKILLS.items() for _ in range(weight)]

    def person(number: int, name: str) -> Data:
        leave, time = random.randrange(12), random.choice((1, 1, 1, 0.8, 0.5))
        skills = {skill: random.choice((0.4, 0.55, 0.7)) for skill in _skills(random, random.randint(0, 2))}
        skills[mains[number * 7 % len(mains)]] = random.choice((0.7, 0.85, 1))
        return {
            "id": name,
            "capacity": [time * (0.3 if t == leave else 1) for t in range(12)],
            "skills": skills,
        }

    return [person(*each) for each in enumerate(ids("E", count))]
