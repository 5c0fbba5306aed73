"""The fields of who and what can do the work: people, skills and resources."""

from app.model.conversion import amounts
from app.model.conversion.amounts import level, per_period
from app.model.conversion.records import nested
from app.model.features import Feature
from app.model.fields import synonyms as say
from app.model.fields.common import DEPARTMENT, SERIES, identity
from app.model.fields.description import Field, InForm, InSheet, NoFeature, component, parts
from app.model.folding import folded

PERSON = {
    **identity("person", say.PERSON | say.RESOURCE),
    "department": DEPARTMENT,
    "capacity": Field(
        "time",
        NoFeature.COMMON,
        InSheet(
            "Availability per period",
            "A share of full time, such as 80%, or an amount of work, "
            f"such as 18 or 32 h/week. Empty means full time. {SERIES}",
            say.AVAILABILITY | say.CAPACITY,
            vital=True,
        ),
        InForm(
            "availability",
            "Regular time",
            "Full time is {full_time}. You can type 60%, or 30 hours per week.",
            blank="{full_time}",
        ),
        converts=per_period("availability"),
        series=True,
    ),
    "rate": Field(
        "rate",
        NoFeature.COMMON,
        InSheet(
            "Rate",
            f"The cost of one unit of the person's time. {SERIES}",
            say.RATE | say.COST | say.FEE,
            vital=True,
        ),
        InForm("cost", "Rate", blank="0"),
        converts=level("rate"),
        series=True,
    ),
    "overtime": Field(
        "time",
        Feature.OVERTIME,
        InSheet(
            "Overtime per period",
            "The most overtime, given like availability.",
            say.OVERTIME | folded("max overtime"),
        ),
        InForm("availability", "Overtime allowed", blank="0"),
        converts=per_period("overtime"),
        series=True,
        shared_only=True,
    ),
    "overtime_rate": Field(
        "rate",
        NoFeature.COMMON,
        InSheet(
            "Overtime rate",
            "The cost of one unit of overtime. Empty means the usual rate.",
            say.qualified(say.OVERTIME, say.RATE | say.COST),
        ),
        InForm("cost", "Overtime rate", blank="The same"),
        converts=level("overtime rate"),
        series=True,
    ),
    "external": Field(
        "flag",
        Feature.CONTRACTOR,
        InSheet("Contractor", "Yes for a named contractor, whose work counts as outsourced.", say.EXTERNAL),
        InForm(
            "about",
            "Contractor",
            "Their work counts as outsourced, and their learning does not count as yours.",
        ),
    ),
    "max_projects": Field(
        "count",
        Feature.MAX_PROJECTS,
        InSheet(
            "Most projects at a time",
            "The most projects in one period. Empty: as in Settings.",
            say.PROJECTS_AT_ONCE,
        ),
        InForm(
            "focus",
            "Projects at a time",
            "The most that they work on in one {period}.",
            unit="at most",
            blank="As in Settings",
        ),
        shared_only=True,
    ),
    "skills": Field(
        "competence",
        NoFeature.COMMON,
        None,
        None,
        converts=nested,
        by="skill",
        released="{owners} will lose their competence in {item}.",
    ),
}

COMPETENCE = {
    "efficiency": component(NoFeature.COMMON),
    "score": component(NoFeature.COMMON),
    "learning": parts(),
}

SKILL = {
    **identity("skill", say.SKILL),
    "external_rate": Field(
        "rate",
        Feature.OUTSOURCING,
        InSheet(
            "Outsourcing rate",
            "The price of one unit of outsourced work. Empty means that it cannot be outsourced.",
            say.RATE | say.qualified(say.SUPPLIER, say.RATE | say.COST),
        ),
        InForm("outsourcing", "Outsourcing rate"),
        shared_only=True,
    ),
    "external_capacity": Field(
        "pace",
        Feature.EXTERNAL_CAPACITY,
        InSheet(
            "Outsourcing capacity",
            f"The most that can be bought in a period. {SERIES}",
            say.qualified(say.EXTERNAL, say.CAPACITY),
        ),
        InForm("outsourcing", "Most per {period}", blank="No limit"),
        converts=per_period("outsourcing limit"),
        series=True,
        shared_only=True,
    ),
    "external_lot": Field(
        "work",
        Feature.EXTERNAL_LOT,
        InSheet(
            "Outsourcing lot",
            "What a project buys in a period is a multiple of this.",
            folded("lot, lot size"),
        ),
        InForm("outsourcing", "Bought in multiples of", blank="Any"),
        converts=amounts.lot,
        shared_only=True,
    ),
    "learning": Field(
        "text",
        NoFeature.PARTS,
        InSheet(
            "Learning",
            'slow, typical or fast, or like "from 50% to 90% in 6 months". Experts can give a curve: '
            '"logistic a=40 b=0.075 rate=1 forgetting=0.05", linear (low, high, rate), exponential (a, b, '
            "rate) or power (percentage).",
            folded("learning curve, lernkurve, apprentissage"),
            direct=False,
        ),
        None,
        converts=nested,
    ),
    "weight": Field(
        "money",
        NoFeature.COMMON,
        InSheet(
            "Worth of growth",
            "What it is worth that one person gains 100% in the skill.",
            folded("strategic weight, gewicht, poids, peso"),
        ),
        InForm(
            "ambition",
            "Worth of growth",
            "What 100 percentage points of competence gained are worth to you.",
            blank="0",
        ),
    ),
    "target": Field(
        "number",
        Feature.TARGET,
        InSheet(
            "Target",
            "The least sum of its holders' competence at the end: 2.5 is two and a half experts.",
            folded("ziel, cible, objetivo"),
        ),
        InForm(
            "ambition",
            "Target at the end",
            "Everyone’s competence added up: two people at 75% are 1.5.",
            unit="experts",
            blank="None",
        ),
        off_at_zero=True,
    ),
}


def score_curve(feature: Feature, *parameters: str) -> dict[str, Field]:
    """A curve's `rate` is per unit of work or time, and the unit is the same on any calendar."""
    forgetting = component(feature, per_period("forgetting"), series=True)
    return {**dict.fromkeys(("curve", "rate", *parameters), component(feature)), "forgetting": forgetting}


POWER_CURVE = {
    "curve": component(Feature.POWER),
    "percentage": component(Feature.POWER, amounts.learning_percentage),
}

# A resource may be money or a machine, so the unit of work is not its unit.
RESOURCE = {
    **identity("resource", say.RESOURCE | say.ROLE | say.SKILL | folded("team, pool")),
    "capacity": Field(
        "pace",
        Feature.RESOURCE_CAPACITY,
        InSheet("Capacity per period", f"Empty means no limit. {SERIES}", say.CAPACITY | say.HEADCOUNT),
        InForm("supply", "Per {period}", "What is not used lapses.", unit="", blank="No limit"),
        converts=per_period("supply"),
        series=True,
        shared_only=True,
    ),
    "total": Field(
        "work",
        Feature.RESOURCE_TOTAL,
        InSheet(
            "Total",
            "The most over the whole horizon. Empty means no limit.",
            say.BUDGET | folded("limit, total capacity"),
        ),
        InForm("supply", "In total", "Over the whole horizon.", unit="", blank="No limit"),
    ),
    "rate": Field(
        "rate",
        Feature.RESOURCE_RATE,
        InSheet("Rate", f"The cost of one unit. {SERIES}", say.RATE | say.COST),
        InForm("cost", "Rate", unit="{currency} / unit", blank="0"),
        converts=level("rate"),
        series=True,
    ),
}
