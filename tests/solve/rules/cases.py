"""One tiny workspace for each rule, in which that rule decides the best score. Each can be solved by hand."""

from tests.builders import person, project, task
from tests.solve.rules.forms import ANA, ANY, BY_PERIOD, DEDICATED, FLEXIBLE, STAFFED, case

BEN = person("Ben", {"web": 0.5}, rate=1)
DEAR = person("Cy", {"web": 1}, rate=10)
BOTH = person("Ana", {"web": 1, "art": 1}, rate=1)
CONTRACTOR = person("Cy", {"web": 1}, external=True)
FOR_SALE = {"id": "web", "external_rate": 5}
SOONEST = {"value": 0, "cost": 0, "duration": 1}
QUICK = {"duration": 1}


def job(name, work, value=100, rules=None, **fields):
    """A project of one task, which has the `rules`."""
    return project(name, task(f"{name}.1", work={"web": work}, **(rules or {})), value=value, **fields)


def one(*tasks, **fields):
    """A project worth 100, with these tasks or with one that has these fields."""
    return project("A", *(tasks or [task("a", **fields)]), value=100)


def block(name, *amounts, **fields):
    return task(name, profile={"web": [*amounts]}, **fields)


def after(before, **link):
    return [{"task": before} | link]


# fmt: off
SELECTION = [
    case("capacity limits the portfolio", 110 - 4, job("A", 3), job("B", 2, 60), job("C", 1, 10), forms=ANY),
    case("decisions are kept", 7 - 4,
         job("A", 1, decision="out"), job("B", 3, 0, decision="in"), job("C", 1, 7), forms=ANY),
    case("commitments may not fit", None, job("A", 3, decision="in"), job("B", 2, decision="in"), forms=ANY),
    case("a required project comes along", 100 - 4,
         job("A", 1, requires=["B"]), job("B", 3, 0), job("C", 1, 60), forms=ANY),
    *(case(f"a group has a {limit}", score, job("A", 1), job("B", 1, 50), job("C", 2, 0),
           groups=[{"id": "G", "projects": [*"ABC"], limit: count}], forms=ANY)
      for limit, count, score in (("max", 1, 100 - 1), ("min", 3, 150 - 4))),
    case("a skill that nobody holds rules a project out", 5 - 1,
         project("A", value=100, work={"law": 1}), job("B", 1, 5), forms=STAFFED),
    *(case(f"{measure} can be a limit", score, job("A", 2), job("B", 1, 60), job("C", 1, 0.5),
           limits={measure: limit}, forms=ANY)
      for measure, limit, score in (("cost", 2, 98), ("duration", 1, 59), ("value", 160.5, 156.5))),
]

MONEY = [
    case("the total budget caps cost", 98, job("A", 2), job("B", 2, 60), rules={"budget": 3}, forms=ANY),
    case("a project over its budget is left out", 58,
         job("A", 2, budget=1), job("B", 2, 60, budget=2), forms=ANY),
    case("a project with a budget gets the cheap person", 99,
         job("A", 1, budget=1), job("B", 1, budget=9), people=[ANA, DEAR], periods=1, forms=STAFFED),
    *(case(f"budgets of {own} and {total} decide between fast and cheap", score, job("A", 1, budget=own),
           people=[ANA | {"rate": 2}, BEN | {"rate": 0.5}], rules={"budget": total},
           goal={"cost": 0, "duration": 1}, forms=DEDICATED)
      for own, total, score in ((1.5, 9, 98), (9, 1.5, 98), (9, 9, 99))),
    case("value is discounted at the end", 64 / 2 + 100 / 8 - 3,
         job("A", 2), job("B", 1, 64), calendar={"discount_rate": 1}, forms=ANY),
    *(case(f"{field} applies at a fractional end", value - 1.5,
           job("A", 1.5), calendar={field: figures}, forms=DEDICATED)
      for field, figures, value in (("discount_rate", 3, 100 / 8),
                                    ("discount_factors", [1, 0.5, 0.2, 0.1], 50))),
    case("a project waits for a better discount factor", 90 - 1,
         one(block("a", 1)), calendar={"discount_factors": [0.5, 0.6, 0.9, 0.7]}, forms=BY_PERIOD),
]

WINDOWS = [
    *(case(f"work keeps to its {field}", 98,
           job("A", 2, rules={field: period}), job("B", 1, 60, {field: period}), forms=ANY)
      for field, period in (("earliest", 3), ("deadline", 2))),
    case("a late window makes a late end", 100 - 2 - 4,
         job("A", 2, rules={"earliest": 3}), goal=QUICK, forms=ANY),
    case("a latest start pins a profile", 100 - 5,
         one(block("a", 1, latest_start=2)), people=[ANA | {"rate": [9, 5, 1, 1]}], forms=BY_PERIOD),
    case("latest starts leave room for two", 20 - 2,
         *(project(name, block(name.lower(), 1, latest_start=2), value=10) for name in "ABC"),
         forms=BY_PERIOD),
    case("a fixed duration keeps work together", 100 - 8,
         one(work={"web": 2}, duration=2), people=[ANA | {"rate": [1, 7, 9, 1]}], forms=BY_PERIOD),
    case("a most per period spreads the work", 100 - 1 - 40,
         one(work={"web": 1}, max_per_period={"web": 0.25}), goal={"duration": 10}, forms=BY_PERIOD),
    case("a most per period slows unlimited money", 100 / 8,
         one(work={"cash": 3}, max_per_period={"cash": 1}), resources=[{"id": "cash"}],
         calendar={"discount_rate": 1}),
    case("uneven profiles interlock", -3,
         project("A", block("a", 2 / 3, 1 / 3, 1), block("b", 1 / 3, 2 / 3), decision="in"),
         periods=6, goal=SOONEST, forms=BY_PERIOD),
]

LINKS = [
    *(case(f"{kind} holds back its successor", -end,
           project("A", block("a", 0.5, 0.5), block("b", 0.5, 0.5, after=after("a", type=kind, min_lag=2)),
                   decision="in"), periods=8, goal=SOONEST, forms=BY_PERIOD)
      for kind, end in (("FS", 6), ("SS", 4), ("FF", 4), ("SF", 2))),
    *(case(f"{kind} holds back its successor", -end,
           project("A", task("a", work={"web": 2}),
                   task("b", work={"art": 2}, after=after("a", type=kind, min_lag=1.5)), decision="in"),
           people=[ANA, person("Di", {"art": 1})], periods=8, goal=SOONEST, forms=DEDICATED)
      for kind, end in (("FS", 5.5), ("SS", 3.5), ("FF", 3.5), ("SF", 2))),
    case("a longest lag keeps tasks close", 100 - 8,
         one(block("a", 1), block("b", 1, after=after("a", max_lag=1))),
         people=[ANA | {"rate": [1, 9, 7, 2]}]),
    case("a longest lag makes a predecessor wait", 100 - 2 - 4,
         one(block("a", 1), block("b", 1, after=after("a", max_lag=0))),
         people=[ANA | {"capacity": [1, 0, 1, 1]}], goal=QUICK, forms=BY_PERIOD),
    case("a longest lag may be out of reach", 0,
         one(task("a", duration=1, deadline=2),
             task("b", duration=1, earliest=4, after=after("a", max_lag=0.5))), forms=STAFFED),
    case("a link between projects binds their hulls", 100 - 2 - 5,
         project("A", task("a", work={"web": 1}), task("b", duration=3)),
         project("B", task("c", work={"web": 1}), task("d", duration=2), value=100, after=[{"project": "A"}]),
         periods=6, goal=QUICK, forms=ANY),
    case("a predecessor ends no later", 10 + 50 - 2,
         job("A", 1, after=[{"project": "B", "type": "FF"}]), job("B", 1, 10),
         calendar={"discount_factors": [1, 0.5, 0.25, 0.1]}, forms=ANY),
]

SUPPLY = [
    case("capacity varies by period", 98,
         job("A", 2), job("B", 1, 60), people=[ANA | {"capacity": [0, 1, 1, 0]}], forms=BY_PERIOD),
    case("a less efficient person takes longer", 100 - 2, job("A", 1), people=[BEN], forms=STAFFED),
    case("a package lasts its time over the capacity", 100 - 2 - 25,
         job("A", 1), people=[BEN | {"capacity": 0.8}], goal={"duration": 10}, forms=DEDICATED),
    case("a package is not split between people", -3,
         job("A", 3, decision="in"), people=[ANA, DEAR], goal=SOONEST, forms=DEDICATED),
    case("a task's skills need not start together", 100 - 3 - 3,
         one(work={"web": 1, "art": 2}), people=[BOTH], goal=QUICK, forms=STAFFED),
    case("overtime costs its own rate", 100 - 1 - 2,
         job("A", 1.5), people=[ANA | {"overtime": 1, "overtime_rate": 4}], periods=1),
    case("overtime is charged to the project that can pay", 200 - 5, job("A", 1, budget=4),
         job("B", 1, budget=1), people=[ANA | {"overtime": 1, "overtime_rate": 4}], periods=1),
    *(case(f"outsourcing {how}", score, job("A", 1.5), skills=[FOR_SALE | terms], periods=1)
      for how, terms, score in (("has a price", {}, 100 - 1 - 2.5),
                                ("has a cap", {"external_capacity": 0.25}, 0),
                                ("comes in lots", {"external_lot": 1}, 100 - 0.5 - 5))),
    case("a resource has a total and a price", 100 - 6,
         project("A", value=100, work={"cash": 3}), project("B", value=60, work={"cash": 3}),
         resources=[{"id": "cash", "total": 5, "rate": 2}], forms=STAFFED),
    case("nine resources, too many for one packed word, are each kept", -2,
         project("A", *(task(name, profile={f"R{i}": [500] for i in range(9)}) for name in "ab"),
                 task("c", profile={"R8": [1]}), decision="in"),
         resources=[{"id": f"R{i}", "capacity": 1000} for i in range(9)], goal=SOONEST),
    *(case(f"a target of {target} without learning", score,
           job("A", 1), people=[ANA, BEN], skills=[{"id": "web", "target": target}], forms=STAFFED)
      for target, score in ((1.5, 99), (1.6, None))),
]

TEAMS = [
    case("an internal ratio keeps work from a cheaper contractor", 100 - 3,
         one(task("a", work={"web": 3}), task("b", work={"web": 1})) | {"min_internal_ratio": 3},
         people=[ANA, CONTRACTOR], forms=STAFFED),
    *(case(f"an internal ratio {how} extra work", score,
           one(work={"web": 0.5, "law": 1}) | {"min_internal_ratio": 1},
           skills=[{"id": "law", "external_rate": 5}], rules={"extra_work": how == "with"})
      for how, score in (("without", 0), ("with", 100 - 5 - 1))),
    case("a least time per period forbids a pause", 100 - 1.5 - 2.5,
         job("A", 2, min_time_per_period=0.5), people=[ANA | {"rate": [1, 5, 1]}], periods=3),
    case("a team size leaves the work to one person", 100 - 10,
         one(work={"web": 2}, max_people=1), people=[ANA, DEAR | {"skills": {"web": 2}}], periods=1),
    case("a team size leaves both skills to one person", 100 - 2,
         one(work={"web": 1, "art": 1}, max_people=1), people=[BOTH, DEAR | {"rate": 0}], forms=STAFFED),
    case("expert work comes from one person", 100 - 8 - 0.2,
         one(work={"web": 1}, expert_work={"web": 0.8}), people=[ANA | {"capacity": 0.5}, DEAR], periods=1),
    case("one role per project brings in a second person", 100 - 1 - 10,
         one(work={"web": 1, "art": 1}), people=[BOTH, DEAR], rules={"one_role_per_project": True},
         forms=STAFFED),
]

WHO_MAY_WORK = [
    case("an excluded person works on other projects only", 200 - 10 - 1,
         job("A", 1, excluded=["Ana"]), job("B", 1), people=[ANA, DEAR], forms=STAFFED),
    case("an exclusion leaves outsourcing open", 100 - 5, job("A", 1, excluded=["Ana"]), skills=[FOR_SALE]),
    case("an exclusion may leave nobody", None, job("A", 1, excluded=["Ana"], decision="in"), forms=STAFFED),
    case("only the named people do the work", 100 - 10 - 1,
         one(task("a", work={"web": 1}, people={"web": ["Cy"]}), task("b", work={"web": 1})),
         people=[ANA, DEAR], forms=STAFFED),
    case("work for named people is not outsourced", 100 - 10,
         one(work={"web": 1}, people={"web": ["Cy"]}), people=[ANA, DEAR], skills=[FOR_SALE]),
    case("a named person does at least their work", 100 - 2.5 - 0.75,
         one(work={"web": 1}, named_work={"web": {"Cy": 0.25}}), people=[ANA, DEAR]),
    case("a named person does the whole package", 100 - 10,
         one(work={"web": 1}, named_work={"web": {"Cy": 0.25}}), people=[ANA, DEAR], forms=DEDICATED),
    case("two named people cannot share a package", 0,
         one(work={"web": 1}, named_work={"web": {"Cy": 0.25, "Ana": 0.25}}), people=[ANA, DEAR],
         forms=DEDICATED),
    case("named work cannot exceed the work", 0,
         one(work={"web": 1}, named_work={"web": {"Ana": 2}}), forms=STAFFED),
    case("named work beyond the work is extra work", 100 - 2,
         one(work={"web": 1}, named_work={"web": {"Ana": 2}}), rules={"extra_work": True}),
    case("named work for someone excluded rules a project out", 0,
         job("A", 1, rules={"named_work": {"web": {"Cy": 0.5}}}, excluded=["Cy"]), people=[ANA, DEAR],
         forms=STAFFED),
    *(case(f"a least competence of {least}", score,
           one(work={"web": 1}, min_efficiency={"web": least}), people=[BEN, DEAR], forms=STAFFED)
      for least, score in ((0.5, 100 - 2), (0.6, 100 - 10))),
    case("a least competence leaves outsourcing open", 100 - 5,
         one(work={"web": 1}, min_efficiency={"web": 0.6}), people=[BEN], skills=[FOR_SALE]),
]

SMALL_TEAMS = [
    *(case(f"a price of {price} for a booking", score, one(work={"web": 1, "art": 1}),
           people=[BOTH | {"rate": 3}, DEAR | {"rate": 1}], goal={"bookings": price}, forms=STAFFED)
      for price, score in ((1, 100 - 4 - 2), (5, 100 - 6 - 5))),
    case("a booking covers all of a project's tasks, and no other project", 200 - 3 - 2 * 7,
         one(task("a", work={"web": 1}), task("b", work={"web": 1})), job("B", 1), goal={"bookings": 7},
         forms=STAFFED),
    case("a project may not be worth its booking", 0, job("A", 1, 5), goal={"bookings": 7}, forms=STAFFED),
    case("outsourcing takes no booking", 100 - 5, job("A", 1), skills=[FOR_SALE], goal={"bookings": 7}),
    case("a contractor takes a booking", 100 - 7,
         job("A", 1), people=[CONTRACTOR], goal={"bookings": 7}, forms=STAFFED),
    case("bookings can be a limit", 100 - 6, one(work={"web": 1, "art": 1}),
         people=[BOTH | {"rate": 3}, DEAR | {"rate": 1}], limits={"bookings": 1}, forms=STAFFED),
    *(case(f"{whose} most projects at once", score, job("A", 0.5), job("B", 0.5, 60),
           people=[ANA | own], rules={"max_projects": 1}, periods=1)
      for whose, own, score in (("everyone's", {}, 99.5), ("a person's own", {"max_projects": 2}, 159))),
    case("projects follow each other under a most at once", 160 - 1 - 2,
         job("A", 0.5), job("B", 0.5, 60), rules={"max_projects": 1}, goal=QUICK),
    case("two tasks of a project are one project", 100 - 1,
         one(task("a", work={"web": 0.5}), task("b", work={"web": 0.5})), rules={"max_projects": 1},
         periods=1),
    case("someone with a most of no projects does not work", 100 - 10,
         job("A", 1), people=[ANA | {"max_projects": 0}, DEAR]),
    case("a least allocation spares the last line", 100 - 0.75,
         one(block("a", 0.5, 0.25)), rules={"min_allocation": 0.5}),
    case("a small line must be someone's last", 100 - 2.5 - 0.5,
         one(block("a", 0.25, 0.5)), people=[ANA, DEAR], rules={"min_allocation": 0.5}),
    case("a least allocation counts time, over all the project's tasks", 100 - 1.25,
         one(block("a", 0.125, 0.25), block("b", 0.125, 0.125)), people=[BEN], periods=2,
         rules={"min_allocation": 0.5}),
    *(case(f"a least allocation is before the reserve, with overtime of {overtime}", score,
           one(block("a", first, 0.25)), people=[ANA | {"overtime": overtime}], periods=2,
           rules={"min_allocation": 0.75, "reserve": 0.5})
      for overtime, first, score in ((0, 0.5, 0), (0.5, 0.75, 100 - 1))),
    case("a reserve is kept free", 100 - 3, job("A", 3), job("B", 1, 60), rules={"reserve": 0.25}),
    case("a reserve holds for overtime too", 100 - 0.5 - 1 - 5,
         job("A", 2), people=[ANA | {"overtime": 1, "overtime_rate": 2}], skills=[FOR_SALE], periods=1,
         rules={"reserve": 0.5}),
]

PACE = [
    case("a least duration delays the end", 100 - 1 - 3,
         one(work={"web": 1}, min_duration=3), goal=QUICK, forms=FLEXIBLE),
    case("a least duration holds back a successor", 100 - 1 - 4,
         one(task("a", work={"web": 1}, min_duration=3), task("b", duration=1, after=after("a"))),
         goal=QUICK, forms=FLEXIBLE),
    case("a least duration leaves its idle time to others", 160 - 4,
         job("A", 1, rules={"min_duration": 4}), job("B", 3, 60), forms=FLEXIBLE),
    case("a least duration may begin with idle time", 160 - 4,
         job("A", 1, rules={"min_duration": 4}), job("B", 3, 60, {"deadline": 3}), forms=FLEXIBLE),
    case("a least duration may not fit the window", 0,
         one(work={"web": 1}, min_duration=3, deadline=2), forms=FLEXIBLE),
    case("a least duration rounds up to whole periods", 100 - 1 - 2,
         one(work={"web": 1}, min_duration=1.5), goal=QUICK, forms=BY_PERIOD),
    case("a least duration may be fractional", 100 - 1 - 1.5,
         one(work={"web": 1}, min_duration=1.5), goal=QUICK, forms=DEDICATED),
    # The work takes all three periods, and as little of it as the pace allows falls in the dear one.
    *(case(f"an unevenness of {share}", 100 - 1.5 - 8 * dear, one(work={"web": 1.5}, min_duration=3),
           people=[ANA | {"rate": [1, 9, 1]}], periods=3, rules={"unevenness": share}, forms=BY_PERIOD)
      for share, dear in ((0, 0.5), (0.5, 0.25), (1, 0))),
    case("an unevenness above 1 still caps the peak", 100 - 0.625 - 9 * 0.375,
         one(work={"web": 1}, min_duration=4, unevenness=1.5), people=[ANA | {"rate": [1, 9, 9, 9]}]),
    case("a task's own unevenness replaces the default", 100 - 2, one(work={"web": 2}, unevenness=1),
         people=[ANA | {"capacity": [1, 0, 1, 0]}], rules={"unevenness": 0}, forms=BY_PERIOD),
    case("a steady pace allows no pause", 0, one(work={"web": 2}, unevenness=0.9),
         people=[ANA | {"capacity": [1, 0, 1, 0]}], forms=BY_PERIOD),
    case("a steady pace leaves a profile alone", 100 - 1,
         one(block("a", 1, 0)), rules={"unevenness": 0}, forms=BY_PERIOD),
    case("money with no limit by period is spread over the span", 100 - 6 - 3,
         one(work={"cash": 6}, min_duration=3), resources=[{"id": "cash", "total": 6, "rate": 1}],
         rules={"unevenness": 0, "max_projects": 1, "reserve": 0.5}, goal={"duration": 1, "bookings": 7}),
    case("money follows the work", 0, one(work={"web": 2, "cash": 2}, unevenness=0), periods=2,
         resources=[{"id": "cash", "capacity": [2, 0]}]),
]
# fmt: on

CASES = [
    each
    for group in (SELECTION, MONEY, WINDOWS, LINKS, SUPPLY, TEAMS, WHO_MAY_WORK, SMALL_TEAMS, PACE)
    for forms in group
    for each in forms
]
