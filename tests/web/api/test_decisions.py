import pytest

API = "/api/v1"


@pytest.fixture
def post(client, carry_out):
    """Queue a run, and give it once it is done."""

    def post(path, **body):
        response = client.post(path, json=body)
        assert response.status_code == 202, response.text
        assert response.headers["Location"] == f"{API}/runs/{response.json()['id']}"
        return carry_out(response.json()["id"])

    return post


@pytest.fixture
def plan(rivals, post):
    return post(f"{rivals.api}/runs")["plan_ids"][0]


def selected(run):
    return sorted(run["result"]["plans"][0]["selected"])


def test_a_plan_is_steered_compared_and_chosen(client, rivals, plan, post):
    steered = post(f"{API}/plans/{plan}/steer", overrides={"decisions": {"app": "in"}})
    assert (steered["start_plan_id"], selected(steered)) == (plan, ["app", "logo"])
    [other] = steered["plan_ids"]
    assert client.put(f"{rivals.api}/choice", json={"plan_id": other, "note": "Yes"}).json()["note"] == "Yes"
    _, second = client.get(f"{rivals.api}/compare", params={"plan": [plan, other]}).json()
    assert (second["chosen"], second["changes"]["dropped"]) == (True, ["portal"])
    assert second["changes"]["differences"]["score"] == pytest.approx(-30)
    client.delete(f"{rivals.api}/choice")
    assert client.get(f"{rivals.api}/choice").status_code == 404


def test_a_plan_of_another_workspace_is_neither_compared_nor_chosen(client, studio, rivals, plan, post):
    plans = [plan, *post(f"{rivals.api}/runs")["plan_ids"]]
    assert client.get(f"{studio.api}/compare", params={"plan": plans}).status_code == 404
    assert client.put(f"{studio.api}/choice", json={"plan_id": plan}).status_code == 404


def test_a_mend_is_tried_by_its_overrides(plan, post):
    run = post(f"{API}/plans/{plan}/steer", overrides={"decisions": {"app": "in", "portal": "in"}})
    hire, mend = run["result"]["mends"]
    # App has just been forced in, so it is Portal, the one that was in the plan, that is offered up.
    assert (run["result"]["status"], mend["text"]) == ("infeasible", "make Portal optional")
    assert len(selected(post(f"{API}/runs/{run['id']}/retry", overrides=hire["overrides"]))) == 3
    assert selected(post(f"{API}/runs/{run['id']}/retry", overrides=mend["overrides"])) == ["app", "logo"]


def test_a_front_is_filtered_and_ranked_and_takes_a_portfolio(client, rivals, post):
    front = f"{API}/runs/{post(f'{rivals.api}/runs', front=['value', 'cost'])['id']}"
    seen = client.get(f"{front}/trade-offs", params={"limit.value": 50, "weight.value": 0}).json()
    assert [each["measures"]["cost"] for each in seen["plans"]] == pytest.approx([20, 30])
    assert seen["projects"] == {"every": ["portal"], "some": ["logo"], "none": ["app", "audit"]}
    assert selected(post(f"{front}/portfolios", projects=["audit"])) == ["audit"]
    assert (
        "no proposal typo" in client.post(f"{front}/portfolios", json={"projects": ["typo"]}).json()["detail"]
    )


def test_new_overrides_outdate_a_scenarios_plan_and_a_new_name_does_not(client, rivals, post):
    body = {"name": "Lean", "overrides": {"budget": 20}}
    address = client.post(f"{rivals.api}/scenarios", json=body).headers["Location"]
    run = post(f"{address}/runs")
    assert selected(run) == ["portal"]

    def after(**change):
        assert client.put(address, json=body | change).status_code == 200
        now = client.get(f"{API}/runs/{run['id']}").json()
        return now["name"], now["outdated"]

    assert after(name="Thin") == ("Thin", False)
    assert after(overrides={"budget": 10}) == ("Lean", True)
    assert client.delete(address).status_code == 204
    assert client.get(f"{rivals.api}/scenarios").json() == []
    assert client.get(f"{API}/plans/{run['plan_ids'][0]}").status_code == 200


def test_an_answer_comes_as_a_runs_result(client, plan, post):
    run = post(f"{API}/plans/{plan}/questions/why-not", project="app")
    answer = run["result"]["answer"]
    assert (answer["loss"], answer["proven"]) == (pytest.approx(30), True)
    assert [each["id"] for each in client.get(f"{API}/plans/{plan}/questions").json()] == [run["id"]]
    assert client.get(f"{API}/plans/{plan}/specialisation").json()["internal_share"] == {
        "web": pytest.approx(1)
    }


@pytest.mark.parametrize(
    ("path", "body", "complaint"),
    [
        ("questions/why-not", {"project": "portal"}, "Portal is in this plan already"),
        ("questions/why-not", {}, "project: is required"),
        ("questions/sweep", {"setting": "forgetting"}, "makes no difference"),
        ("questions/departments", {}, "at least two departments"),
        ("questions/what-would-help", {"hire": ["law"]}, "no skill law"),
        ("steer", {"overrides": {"decisions": {"typo": "in"}}}, "no proposal typo"),
        ("steer", {"overrides": {"starts": {"logo": 9}}}, "Logo can start in Jan 2027 to Mar 2027"),
    ],
)
def test_what_makes_no_sense_is_refused_before_it_is_queued(client, rivals, plan, path, body, complaint):
    response = client.post(f"{API}/plans/{plan}/{path}", json=body)
    assert (response.status_code, complaint in response.text) == (422, True), response.text
    assert len(client.get(f"{rivals.api}/runs").json()) == 1


def test_questions_and_their_answers_are_documented(app):
    document = app.openapi()
    assert "post" in document["paths"][f"{API}/plans/{{plan_id}}/questions/sweep"]
    assert {"Sweep", "Curves", "Overrides"} <= document["components"]["schemas"].keys()
