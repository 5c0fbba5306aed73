"""The sheets about who and what can do the work."""

from dataclasses import replace

from app.importing.layout.columns import Column, Sheet
from app.importing.layout.common import DEPARTMENT, PERIOD, SERIES, identity, unwritten
from app.model.fields import synonyms as say
from app.model.folding import folded

_LEARNING = (
    'slow, typical or fast, or like "from 50% to 90% in 6 months". Experts can give a curve: '
    '"logistic a=40 b=0.075 rate=1 forgetting=0.05", linear (low, high, rate), exponential (a, b, rate) or '
    "power (percentage)."
)
_PERSON = Column(
    "person",
    "Person",
    "text",
    "The person's ID or name.",
    say.PERSON | say.NAME | say.ID | say.qualified(say.PERSON, say.ID | say.NAME),
    direct=False,
)
_AVAILABILITY = Column(
    "capacity",
    "Availability per period",
    "time",
    "A share of full time, such as 80%, or an amount of work, "
    f"such as 18 or 32 h/week. Empty means full time. {SERIES}",
    say.AVAILABILITY | say.CAPACITY,
    series=True,
    vital=True,
)
_HELD = Column(
    "skill",
    "Skill",
    "list",
    "A skill, or several: Design: 80%; Web: senior.",
    say.SKILL | say.ROLE,
    direct=False,
)
_LEVEL = Column(
    "level",
    "Competence",
    "competence",
    "A percentage (at 50%, work takes twice as long), a level "
    "from 1 to 5, or a word of the scale in Settings, such as junior or expert.",
    say.LEVEL,
    direct=False,
)
_RATINGS = (
    Column(
        "qualifications",
        "Qualifications",
        "competence",
        "In place of Competence: a rating. The ratings "
        "that are given are averaged with the weights in Settings.",
        folded("qualification, certificates"),
        direct=False,
    ),
    *(
        Column(
            who,
            f"{who.title()} rating",
            "competence",
            "Another rating.",
            folded(f"{who}, {who}s, {who} assessment, {who} score"),
            direct=False,
        )
        for who in ("self", "peer", "manager")
    ),
)

PEOPLE = Sheet(
    "people",
    "People",
    "One row for each person, and one more column for each skill.",
    say.PERSON
    | say.RESOURCE
    | folded(
        "people, persons, employees, team, resources, roster, personal, "
        "personen, équipe, personnes, personas, equipo, persone, pessoas"
    ),
    (
        *identity("person", say.PERSON | say.RESOURCE),
        DEPARTMENT,
        _AVAILABILITY,
        Column(
            "rate",
            "Rate",
            "rate",
            f"The cost of one unit of the person's time. {SERIES}",
            say.RATE | say.COST | say.FEE,
            series=True,
            vital=True,
        ),
        Column(
            "overtime",
            "Overtime per period",
            "time",
            "The most overtime, given like availability.",
            say.OVERTIME | folded("max overtime"),
            series=True,
        ),
        Column(
            "overtime_rate",
            "Overtime rate",
            "rate",
            "The cost of one unit of overtime. Empty means the usual rate.",
            say.qualified(say.OVERTIME, say.RATE | say.COST),
            series=True,
        ),
        Column(
            "external",
            "Contractor",
            "flag",
            "Yes for a named contractor, whose work counts as outsourced.",
            say.EXTERNAL,
        ),
        *unwritten(
            Column(
                "first_name",
                "First name",
                "text",
                "Joined with the last name.",
                folded("given name, forename, vorname, prénom, voornaam"),
                direct=False,
            ),
            Column(
                "last_name",
                "Last name",
                "text",
                "Joined with the first name.",
                folded("surname, family name, nachname, apellido, apellidos, cognome, achternaam"),
                direct=False,
            ),
            _HELD,
            _LEVEL,
            PERIOD,
        ),
    ),
    signs=("capacity", "rate", "skill"),
    by_need="competence",
    by_period="capacity",
)

SKILLS = Sheet(
    "skills",
    "Skills",
    "Optional: outsourcing, learning and targets. A skill that has none needs no row.",
    say.SKILL,
    (
        *identity("skill", say.SKILL),
        Column(
            "external_rate",
            "Outsourcing rate",
            "rate",
            "The price of one unit of outsourced work. Empty means that it cannot be outsourced.",
            say.RATE | say.qualified(say.SUPPLIER, say.RATE | say.COST),
        ),
        Column(
            "external_capacity",
            "Outsourcing capacity",
            "work",
            f"The most that can be bought in a period. {SERIES}",
            say.qualified(say.EXTERNAL, say.CAPACITY),
            series=True,
        ),
        Column(
            "external_lot",
            "Outsourcing lot",
            "work",
            "What a project buys in a period is a multiple of this.",
            folded("lot, lot size"),
        ),
        Column(
            "learning",
            "Learning",
            "text",
            _LEARNING,
            folded("learning curve, lernkurve, apprentissage"),
            direct=False,
        ),
        Column(
            "yearly_loss",
            "Forgotten per year",
            "number",
            "With learning in words: the competence that a year without practice costs, such as 5%.",
            folded("forgetting"),
            direct=False,
        ),
        Column(
            "weight",
            "Worth of growth",
            "money",
            "What it is worth that one person gains 100% in the skill.",
            folded("strategic weight, gewicht, poids, peso"),
        ),
        Column(
            "target",
            "Target",
            "number",
            "The least sum of its holders' competence at the end: 2.5 is two and a half experts.",
            folded("ziel, cible, objetivo"),
        ),
    ),
    signs=("external_rate", "learning", "weight", "target"),
)

RESOURCES = Sheet(
    "resources",
    "Resources",
    "Optional: money, equipment or an anonymous team, which tasks need like a skill.",
    say.RESOURCE
    | folded("resources, equipment, teams, roles, ressourcen, ressources, recursos, risorse, middelen"),
    (
        *identity("resource", say.RESOURCE | say.ROLE | say.SKILL | folded("team, pool")),
        Column(
            "capacity",
            "Capacity per period",
            "work",
            f"Empty means no limit. {SERIES}",
            say.CAPACITY | say.HEADCOUNT,
            series=True,
        ),
        Column(
            "total",
            "Total",
            "work",
            "The most over the whole horizon. Empty means no limit.",
            say.BUDGET | folded("limit, total capacity"),
        ),
        Column("rate", "Rate", "rate", f"The cost of one unit. {SERIES}", say.RATE | say.COST, series=True),
    ),
    signs=("capacity", "total"),
    by_period="capacity",
)

COMPETENCES = Sheet(
    "competences",
    "Competences",
    "Optional: competence as rows of person, skill and level, with ratings or a personal learning curve.",
    say.SKILL | folded("competences, competence, competencies, matrix, levels, ratings"),
    (
        _PERSON,
        _HELD,
        _LEVEL,
        *_RATINGS,
        Column(
            "score",
            "Curve score",
            "number",
            "For experts, in place of Competence: the score on the learning curve.",
            direct=False,
            signed=True,
        ),
        Column(
            "learning", "Learning", "text", "This person's own learning, given as in Skills.", direct=False
        ),
    ),
    signs=("skill",),
    by_need="competence",
)

AVAILABILITY = Sheet(
    "availability",
    "Availability",
    "Optional: a column for each period, such as Jan 2027, with the availability "
    "of a person or the capacity of a resource. An empty cell keeps the usual figure.",
    say.AVAILABILITY | say.CAPACITY | folded("calendar, capacities"),
    (
        _PERSON,
        Column(
            "resource",
            "Resource",
            "text",
            "In place of Person: a resource's ID or name.",
            say.RESOURCE,
            direct=False,
        ),
        PERIOD,
        replace(_AVAILABILITY, direct=False, written=False),
    ),
    signs=("period",),
    by_period="capacity",
)
