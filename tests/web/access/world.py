"""An organization with one of everything that a route can name, and marked values where the secrets are."""

import html
import io
import re
import zipfile

from pypdf import PdfReader
from sqlalchemy import select

from app.advise.questions.kinds import QUESTIONS
from app.advise.replan.changes import Changes
from app.advise.time_budget import Step
from app.model.checker import check
from app.model.plan import Measures, Result
from app.store import attempts, plans
from app.store.tables import LinkRow, RunRow, SignInRow, TokenRow
from tests.builders import person, plan, project, row, task, workspace
from tests.web.access.steps import invitation, token

# Nobody outside the organization may see these.
INTERNAL = ["Nightjar", "Kingfisher"]
# Nor may proposers and viewers see these, in any of the ways in which Muster writes a figure.
SECRETS = {
    "rate": r"7,?391",
    "overtime rate": r"8,?573",
    "outside rate": r"6,?247",
    "resource rate": r"5,?813",
    "earlier rate": r"4,?679",
    "rate of a hire": r"9,?137",
    "competence": r"0\.6137|61(\.\d+)?%",
    "time beside work": r"1\.629\d*|1\.63",
    "reason": r"Marmalade",
}
NAMES = r"Quillon|Zephyrine|emp-[qz]"  # a list of staff may hold them, and nothing else

_CURVE = {"curve": "linear", "low": 0, "high": 1, "rate": 0.05}
_NAMED = {"people": {"web": ["emp-q"]}, "named_work": {"art": {"emp-z": 1}}}
_DATA = workspace(
    project(
        "P1", task("P1.1", work={"web": 1, "art": 2, "lab": 3}, **_NAMED), name="Kingfisher", value=90_000
    ),
    project("P2", value=5_000, work={"art": 0.5}, excluded=["emp-q"]),
    project("P3", value=10, work={"web": 500}),
    name="Nightjar",
    currency="EUR",
    skills=[{"id": "web", "weight": 1, "learning": _CURVE}, {"id": "art", "external_rate": 6247}],
    people=[
        person("emp-q", {"web": 0.6137}, name="Quillon", department="A", capacity=2, rate=4679),
        person("emp-z", {"art": 1}, name="Zephyrine", department="B", overtime=1, overtime_rate=8573),
    ],
    resources=[{"id": "lab", "rate": 5813}],
    groups=[{"id": "G1", "projects": ["P1", "P2"]}],
)
_ROWS = [
    row("P1.1", "web", "emp-q", 1, 1, 1 / 0.6137),
    row("P1.1", "art", "emp-z", 1, 1),
    row("P1.1", "art", "emp-z", 1, 0.25, source="overtime"),
    row("P1.1", "art", "external", 1, 0.75),
    row("P1.1", "lab", "resource", 1, 3),
]
_TELLING = "Marmalade: Quillon is at 61% for 7,391."
_TRAINING = {"competences": {"emp-q": {"web": 0.9}}, "hires": [person("new", {"web": 1}, rate=9137)]}


class World:
    """`samples` has the values for each parameter of a route."""

    def __init__(self, cast, database):
        self._database, self._owner = database, cast.owner
        id = self._api("POST", "/workspaces", _DATA.to_data())["id"]
        home, hidden = f"/workspaces/{id}", _DATA.people[0].to_data() | {"rate": 7391}
        self._api("PUT", f"{home}/people/emp-q", hidden)
        data = _DATA.replace(people=[_DATA.people[0].replace(rate=7391), _DATA.people[1]])
        small = _checked(data, plan(["P1"], {"P1.1": (0, 1)}, *_ROWS))
        more = row("P2.1", "art", "emp-z", 2, 0.5)
        large = _checked(data, plan(["P1", "P2"], {"P1.1": (0, 1), "P2.1": (1, 2)}, *_ROWS, more))
        mends = [{"text": _TELLING, "overrides": _TRAINING}]

        runs = [self._run(f"{home}/runs", {}, Result(plans=[small]))]
        first = self._plan_of(runs[0])
        runs += [
            self._run(f"/plans/{first}/steer", {"overrides": _TRAINING}, Result(plans=[large])),
            self._run(f"{home}/runs", {"front": ["value", "duration"]}, Result(plans=[large, small])),
            self._run(f"{home}/runs", {}, Result(status="infeasible", reasons=[_TELLING], mends=mends)),
            self._run(f"{home}/runs", {}, Result(status="unknown"), "failed", _TELLING),
            self._run(f"{home}/runs", {}, Result(plans=[small]), "running"),
            *(self._answer(first, kind) for kind in QUESTIONS),
        ]
        both = [first, self._plan_of(runs[1])]
        self._api("PUT", f"{home}/choice", {"plan_id": both[1], "note": "Agreed"})
        scenario = self._api("POST", f"{home}/scenarios", {"name": "Training", "overrides": _TRAINING})
        files = {"files": ("Nightjar.json", data.model_dump_json(exclude_none=True))}
        upload = cast.owner.post("/import", files=files, follow_redirects=False).headers["Location"]
        token(cast.owner)
        invitation(cast.owner)
        with database.transaction() as session:
            others = {
                "link_id": session.scalar(select(LinkRow.id)),
                "token_id": session.scalar(select(TokenRow.id)),
                "sign_in_id": session.scalar(select(SignInRow.id)),
            }
        self.query = {"id": "P1", "project": "P2", "plan": both}
        self.samples = {
            "workspace_id": [id],
            "run_id": runs,
            "plan_id": both,
            "scenario_id": [scenario["id"]],
            "upload_id": [upload.rpartition("/")[2]],
            "organization_id": ["default"],
            "user_id": [cast.ids["viewer"]],
            "item_id": ["P1", "emp-q", "art", "lab", "G1"],
            "project_id": ["P1", "P2"],
            "format": ["xlsx", "pdf", "xml", "csv", "svg", "ics", "json"],
            "kind": ["savings"],
            "name": ["qualification"],
            "secret": ["guessed"],
        } | {name: [value] for name, value in others.items()}

    def _api(self, method, path, body):
        response = self._owner.request(method, f"/api/v1{path}", json=body)
        assert response.is_success, response.text
        return response.json()

    def _run(self, path, body, output, state="finished", error=None):
        """Asked for as a planner would, and answered here, with no solver."""
        id = self._api("POST", path, body)["id"]
        with self._database.transaction() as session:
            attempt = attempts.Attempt(id, 0)
            attempts.claim(session, attempt, "test")
            attempts.save_output(session, attempt, output)
            if state != "running":
                attempts.finish(session, attempt, state, error)
        return id

    def _plan_of(self, run_id):
        with self._database.transaction() as session:
            return plans.list_plans(session, session.get(RunRow, run_id))[0].id

    def _answer(self, plan_id, kind):
        nothing = Changes(added=[], dropped=[], moved=[], differences=Measures())
        remedy = {"kind": "train", "title": _TELLING, "bottleneck": "web", "overrides": _TRAINING}
        trial = {"remedy": remedy, "gain": 1, "net": 1, "proven": True, "changes": nothing}
        point = {"setting": 1, "label": "100%", "status": "optimal", "measures": {}}
        question, answer = {
            "why-not": ({"project": "P3"}, {"summary": _TELLING, "project": "P3", "reasons": [_TELLING]}),
            "what-would-help": (
                {"train": [{"person": "emp-q", "skill": "web"}]},
                {"summary": _TELLING, "trials": [trial], "bottlenecks": []},
            ),
            "savings": ({}, {"plan": {}, "rivals": []}),
            "departments": (
                {},
                {"central": {}, "alone": None, "departments": [], "guessed": {}, "reasons": [_TELLING]},
            ),
            "sweep": (
                {"setting": "workload"},
                {"setting": "workload", "title": "Workload", "points": [point]},
            ),
        }[kind]
        done = Step(done=1, total=1, label="Done")
        reply = QUESTIONS[kind][1](step=done, answer={"summary": "An answer.", "proven": True} | answer)
        return self._run(f"/plans/{plan_id}/questions/{kind}", question, reply)


def _checked(data, found):
    verdict = check(data, found)
    assert not verdict.violations
    return found.replace(measures=verdict.measures)


def text_of(response):
    """All that a response says, from inside a workbook, an archive or a PDF too."""
    content = response.content
    if content.startswith(b"%PDF"):
        text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    elif content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        text = " ".join(archive.read(name).decode(errors="replace") for name in archive.namelist())
    else:
        text = html.unescape(response.text)
    return f"{response.headers} {text}"


def secrets_in(text):
    """A match inside a longer number or an id does not count."""
    words = " " + " ".join(set(re.findall(r"\w[\w.,%-]*", text)))
    return {name for name, marks in SECRETS.items() if re.search(rf" (?:{marks})(?!\w)", words)}
