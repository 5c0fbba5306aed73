"""The sheets about who and what can do the work."""

from dataclasses import replace

from app.importing.layout.columns import Column, Sheet, columns_of
from app.importing.layout.common import PERIOD, unwritten
from app.model.fields import synonyms as say
from app.model.folding import folded
from app.model.workspace import Person, Resource, Skill

_PERSON = Column(
    "person",
    "Person",
    "text",
    "The person's ID or name.",
    say.PERSON | say.NAME | say.ID | say.qualified(say.PERSON, say.ID | say.NAME),
    direct=False,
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
_YEARLY_LOSS = Column(
    "yearly_loss",
    "Forgotten per year",
    "number",
    "With learning in words: the competence that a year without practice costs, such as 5%.",
    folded("forgetting"),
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
        *columns_of(Person).values(),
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
    (*columns_of(Skill, learning=(_YEARLY_LOSS,)).values(),),
    signs=("external_rate", "learning", "weight", "target"),
)

RESOURCES = Sheet(
    "resources",
    "Resources",
    "Optional: money, equipment or an anonymous team, which tasks need like a skill.",
    say.RESOURCE
    | folded("resources, equipment, teams, roles, ressourcen, ressources, recursos, risorse, middelen"),
    (*columns_of(Resource).values(),),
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
        replace(PEOPLE.column["capacity"], direct=False, written=False),
    ),
    signs=("period",),
    by_period="capacity",
)
