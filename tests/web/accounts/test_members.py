import io
import json
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import select, update

from app.model.checker import check
from app.model.parsing import parse_workspace
from app.model.plan import Result
from app.store import login_throttle
from app.store.tables import LinkRow, Row, TokenRow, UserRow, now
from tests.builders import person, plan, project, row, workspace
from tests.fixtures.accounts import PASSWORD
from tests.web.access.steps import HOME, history, invitation, script, signed_in, token
from tests.web.browsing import Screen

NEWCOMER = {"name": "The newcomer", "email": "newcomer@example.com", "password": PASSWORD}
NEW_PASSWORD = "a different orchard"


def organization(client):
    return client.get("/api/v1/me").json()["organization"]


def member(cast, name):
    return f"{HOME}/members/{cast.ids[name]}"


def reset_link(cast, name):
    shown = Screen.open(cast.owner, member(cast, name)).press("Make a reset link")
    return shown.document.get_element_by_id("secret").value


def join_elsewhere(cast, name, role="viewer"):
    link = invitation(cast.outsider, role, f"/organizations/{cast.other_organization}")
    Screen.open(getattr(cast, name), link).press(f"Join as The {name}")


def test_an_invitation_makes_one_account_in_its_role(cast):
    link, browser = invitation(cast.owner, "proposer"), cast.new_client()
    taken = Screen.open(browser, link).fill(NEWCOMER | {"email": "outsider@example.com"})
    assert [*taken.press("Make an account and join").errors] == ["email"]
    assert "a member already" in cast.viewer.post(link).text

    Screen.open(browser, link).fill(NEWCOMER).press("Make an account and join")

    assert organization(browser)["role"] == "proposer"
    assert cast.new_client().get(link).status_code == 410
    assert history(cast.owner)[0] == ("The newcomer", "Joined as proposer")


def test_of_several_who_use_one_invitation_at_once_only_one_joins(cast):
    link = invitation(cast.owner)

    def join(number):
        cast.new_client().post(link, data=NEWCOMER | {"email": f"{number}@example.com"})

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(join, range(4)))

    assert "5 members" in Screen.open(cast.owner, HOME).text


@pytest.mark.parametrize("end", ["withdrawn", "expired", "issuer demoted", "issuer removed"])
def test_an_invitation_ends(cast, database, end):
    cast.owner.post(member(cast, "planner"), data={"role": "owner"})
    link = invitation(cast.planner, "owner")
    if end == "withdrawn":
        Screen.open(cast.owner, HOME).press("Withdraw")
    elif end == "expired":
        with database.transaction() as session:
            session.execute(update(LinkRow).values(expires_at=now()))
    else:
        cast.owner.post(
            member(cast, "planner") + "/remove" * (end == "issuer removed"), data={"role": "viewer"}
        )

    assert cast.new_client().post(link, data=NEWCOMER).status_code == 410


def test_a_user_has_a_role_in_each_organization(cast, store_workspace):
    data = workspace(people=[person("E1", {}, rate=700)])
    here, there = store_workspace(data), store_workspace(data, cast.other_organization)
    scripted = script(cast, token(cast.viewer))
    join_elsewhere(cast, "viewer", "planner")

    def people(client, id):
        return client.get(f"/api/v1/workspaces/{id}/people")

    assert [each["id"] for each in cast.viewer.get("/api/v1/workspaces").json()] == [there]
    assert people(cast.viewer, there).json()[0]["rate"] == 700
    assert people(cast.viewer, here).json() == [{"id": "E1"}]
    assert cast.viewer.delete(f"/api/v1/workspaces/{here}").status_code == 403
    assert people(scripted, there).status_code == 404

    cast.viewer.post(f"{HOME}/open")
    assert [each["id"] for each in cast.viewer.get("/api/v1/workspaces").json()] == [here]


def test_a_new_role_and_a_removal_hold_at_once(cast):
    scripted = script(cast, token(cast.planner))

    assert cast.owner.post(member(cast, "planner"), data={"role": "king"}).status_code == 422
    cast.owner.post(member(cast, "planner"), data={"role": "viewer"})
    assert organization(scripted)["role"] == "viewer"

    Screen.open(cast.owner, member(cast, "planner")).press("Yes, remove them")
    assert not signed_in(scripted) and not signed_in(cast.planner)


def test_one_who_leaves_keeps_their_other_organization(cast):
    scripted = script(cast, token(cast.planner))
    join_elsewhere(cast, "planner")

    Screen.open(cast.planner, f"{HOME}/leave").press("Leave")

    assert organization(cast.planner)["name"] == "Elsewhere"
    assert not signed_in(scripted)


def test_the_last_owner_stays(cast):
    own = member(cast, "owner")

    for address in (own, f"{HOME}/leave"):
        assert Screen.open(cast.owner, address).document.xpath("//main//button") == []
    for address in (own, f"{own}/remove", f"{HOME}/leave"):
        assert "needs an owner" in cast.owner.post(address, data={"role": "viewer"}).text
    assert organization(cast.owner)["role"] == "owner"


def test_a_reset_link_sets_a_password_once_and_signs_out_the_rest(cast):
    older, link, before, browser = (
        *(reset_link(cast, "viewer") for _ in range(2)),
        cast.viewer,
        cast.new_client(),
    )
    assert browser.get(older).status_code == 410
    assert browser.post(link, data={"password": "short"}).status_code == 422

    Screen.open(browser, link).fill({"password": NEW_PASSWORD}).press("Set the password")

    assert (signed_in(browser), signed_in(before)) == (True, False)
    assert signed_in(cast.sign_in("viewer", NEW_PASSWORD))
    assert browser.get(link).status_code == 410


def test_an_owner_cannot_take_over_an_account_that_is_in_another_organization(cast):
    kept_for_later = reset_link(cast, "viewer")
    join_elsewhere(cast, "viewer")

    assert cast.new_client().post(kept_for_later, data={"password": NEW_PASSWORD}).status_code == 410
    assert cast.owner.post(f"{member(cast, 'viewer')}/reset").status_code == 403
    assert cast.owner.post(f"{member(cast, 'outsider')}/reset").status_code == 404
    assert "muster accounts reset" in Screen.open(cast.owner, member(cast, "viewer")).text


def test_a_link_serves_only_its_own_purpose(cast):
    link = invitation(cast.owner)

    for path in ("reset", "setup"):
        assert cast.new_client().post(link.replace("join", path, 1), data=NEWCOMER).status_code == 410


def test_only_an_owner_starts_another_organization(cast):
    assert cast.planner.post("/organizations", data={"name": "Mine"}).status_code == 403

    Screen.open(cast.owner, "/organizations").fill({"name": "Lab"}).press("Start it")

    assert organization(cast.owner)["name"] == "Lab"


def test_the_export_holds_everything_in_formats_that_muster_reads(cast, store_workspace, store_result):
    data = workspace(project("P1", value=9, work={"web": 1}), people=[person("E1", {"web": 1}, rate=7)])
    found = plan(["P1"], {"P1.1": (0, 1)}, row("P1.1", "web", "E1", 1, 1))
    id, theirs = store_workspace(data), store_workspace(data, cast.other_organization)
    run, _ = store_result(id, Result(plans=[found.replace(measures=check(data, found).measures)]))

    archive = zipfile.ZipFile(io.BytesIO(cast.owner.get(f"{HOME}/export.zip").content))

    def read(name):
        return json.loads(archive.read(f"workspaces/{id}/{name}"))

    snapshot = parse_workspace(read(read(f"runs/{run}/run.json")["snapshot"]))
    assert parse_workspace(read("workspace.json")) == snapshot == data
    assert check(data, Result.model_validate(read(f"runs/{run}/result.json")).plans[0]).measures.score == 2
    members = json.loads(archive.read("organization.json"))["members"]
    assert {"name": "The viewer", "email": "viewer@example.com", "role": "viewer"} in members
    assert theirs not in str(archive.namelist())
    assert history(cast.owner)[0] == ("The owner", "Exported the organization")


def test_deleting_the_organization_leaves_nothing_of_it(cast, database, store_workspace, store_result):
    id = store_workspace(workspace(project("P1", work={"web": 1}), people=[person("E1", {"web": 1})]))
    store_result(id, Result(plans=[plan([], {})]))
    token(cast.owner), invitation(cast.owner), join_elsewhere(cast, "viewer")

    def delete(**fields):
        return Screen.open(cast.owner, f"{HOME}/delete").fill(fields).press("Delete the organization")

    assert [*delete(name="Mine", current=PASSWORD).errors] == ["name"]
    assert [*delete(name="My organization", current="wrong").errors] == ["current"]
    assert "You belong to none" in delete(name="My organization", current=PASSWORD).text

    with database.transaction() as session:
        stored = str([session.execute(select(table)).all() for table in Row.metadata.sorted_tables])
        left = set(session.scalars(select(UserRow.name)))
    assert "'default'" not in stored and id not in stored
    assert left == {"The owner", "The viewer", "The outsider"}
    assert Screen.open(cast.owner, "/").path == "/organizations"
    assert cast.owner.get("/api/v1/workspaces").status_code == 403
    assert cast.owner.get("/account").status_code == 200


@pytest.mark.parametrize(
    ("address", "fields", "table"),
    [
        (f"{HOME}/invitations", {"note": "Ada", "role": "viewer"}, LinkRow),
        (HOME + "/members/{viewer}/reset", {}, LinkRow),
        ("/account/tokens", {"token": "Nightly"}, TokenRow),
    ],
)
def test_reloading_a_new_secret_shows_it_again_and_makes_no_other(cast, session, address, fields, table):
    shown = cast.owner.post(address.format(**cast.ids), data=fields)
    secret = Screen(cast.owner, shown).document.get_element_by_id("secret").value

    assert shown.request.method == "GET"
    assert secret in cast.owner.get(shown.url).text
    assert len(session.scalars(select(table)).all()) == 1
    elsewhere = Screen.open(cast.sign_in("owner"), str(shown.url))
    assert "can no longer be shown" in elsewhere.text and secret not in elsewhere.response.text


def test_a_new_password_ends_the_lock_on_signing_in(cast):
    for _ in range(login_throttle.PER_ACCOUNT_AND_ADDRESS + 1):
        last = cast.new_client().post(
            "/sign-in", data={"email": "viewer@example.com", "password": "forgotten"}
        )
    assert last.status_code == 429

    cast.new_client().post(reset_link(cast, "viewer"), data={"password": NEW_PASSWORD})

    assert signed_in(cast.sign_in("viewer", NEW_PASSWORD))
