"""Short ways to write small workspaces and plans in tests."""

from app.model.parsing import parse_workspace
from app.model.plan import Assignment, Plan, Span
from app.solve.core.registry import method_named
from app.solve.core.search import Search
from app.solve.core.stop import Stop


def workspace_data(*projects, periods=4, calendar=None, **fields):
    """Months from January 2027. Skills that people hold or tasks need are declared unless you do so."""
    skills = list(fields.pop("skills", []))
    declared = {need["id"] for need in [*skills, *fields.get("resources", [])]}
    held = [skill for each in fields.get("people", []) for skill in each.get("skills", {})]
    needed = [n for p in projects for t in p["tasks"] for n in [*t.get("work", {}), *t.get("profile", {})]]
    skills += [{"id": skill} for skill in dict.fromkeys(held + needed) if skill not in declared]
    calendar = {"start": "2027-01-01", "period": "month", "periods": periods} | (calendar or {})
    return {
        "format": 1,
        "name": "Test",
        "calendar": calendar,
        "skills": skills,
        "projects": [*projects],
    } | fields


def workspace(*projects, **fields):
    return parse_workspace(workspace_data(*projects, **fields))


def project(id, *tasks, value=0, **fields):
    """A project with the given tasks, or with one task `<id>.1` made from `work` or `profile`."""
    own = {key: fields.pop(key) for key in ("work", "profile") if key in fields}
    return {"id": id, "value": value, "tasks": [*tasks] or [task(f"{id}.1", **own)]} | fields


def task(id, **fields):
    return {"id": id} | fields


def person(id, skills, **fields):
    return {"id": id, "skills": skills} | fields


def plan(selected, spans, *rows):
    """`spans` maps each task to its (start, end)."""
    tasks = [Span(task=name, start=start, end=end) for name, (start, end) in spans.items()]
    return Plan(selected=list(selected), tasks=tasks, assignments=[*rows])


def row(task, need, by, when, work, time=None, source=None):
    """`by` is a person, "external" or "resource"; `when` is a period, or (start, end) if dedicated."""
    bought = by in ("external", "resource")
    timing = {"start": when[0], "end": when[1]} if isinstance(when, tuple) else {"period": when}
    return Assignment(
        task=task,
        need=need,
        source=source or (by if bought else "regular"),
        person=None if bought else by,
        work=work,
        time=work if time is None else time,
        **timing,
    )


def searched(workspace, method="auto", *, seconds=20, iterations=None, options=None, **search_fields):
    """The finished search of a method, which must never have offered a plan that breaks a rule."""
    method_named(method).warm_up()
    module = method_named(method).load()
    search = Search(workspace, Stop(seconds, iterations), **search_fields)
    module.run(search, module.Parameters(**(options or {})))
    assert search.rejections == []
    return search
