from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import select, update

from app.store import login_throttle, users
from app.store.tables import GuessRow, Row, SignInRow, now
from app.web.access import origins
from tests.builders import workspace_data
from tests.fixtures.accounts import PASSWORD
from tests.web.access.steps import HOME, invitation, script, signed_in, token
from tests.web.browsing import Screen

NEW_PASSWORD = "a different orchard"


def attempt(client, password, email="viewer@example.com", **query):
    form = {"email": email, "password": password}
    return client.post("/sign-in", data=form, params=query, follow_redirects=False)


def test_signing_in_leads_on_to_the_page_that_was_asked_for(cast):
    page = Screen.open(cast.new_client(), "/history", page=2)
    assert page.path == "/sign-in"

    page = page.fill({"email": " Viewer@example.com", "password": PASSWORD}).press("Sign in")

    assert str(page.response.url).endswith("/history?page=2")


@pytest.mark.parametrize(
    "away", ["https://other.example", "//other.example", "/\\other.example", "/\t/other"]
)
def test_signing_in_never_leads_to_another_site(cast, away):
    assert attempt(cast.new_client(), PASSWORD, next=away).headers["Location"] == "/"


def test_an_unknown_address_and_a_wrong_password_look_alike(cast):
    emails = ["viewer@example.com", "absent@example.com", "nul\0@example.com"]
    responses = [attempt(cast.new_client(), "not the password", email) for email in emails]

    assert {response.status_code for response in responses} == {422}
    assert len({each.text.replace(email, "") for each, email in zip(responses, emails, strict=True)}) == 1


def test_passwords_are_hashed_with_argon2id_at_full_cost(session):
    user = users.create_user(session, "a@example.com", "A", "cafe\u0301 au lait")

    assert user.password_hash.startswith("$argon2id$v=19$m=65536,t=3,")
    assert users.password_fits(user, "caf\u00e9 au lait")


def test_the_database_holds_no_secret(cast, session):
    secrets = [
        PASSWORD,
        token(cast.owner),
        invitation(cast.owner).split("/")[-1],
        *(cookie.value for cookie in cast.owner.cookies.jar),
    ]

    stored = str([session.execute(select(table)).all() for table in Row.metadata.sorted_tables])

    assert "owner@example.com" in stored
    assert [secret for secret in secrets if secret in stored] == []


def test_guessing_is_stopped_until_the_window_ends(cast, database):
    here, elsewhere = cast.new_client(), cast.new_client(client=("192.0.2.9", 1))
    assert [attempt(here, "wrong").status_code for _ in range(6)] == [422] * 5 + [429]

    refused = attempt(here, PASSWORD)
    assert (refused.status_code, "Try again in 15 minutes" in refused.text) == (429, True)
    assert 0 < int(refused.headers["Retry-After"]) <= 900
    assert attempt(elsewhere, PASSWORD).status_code == 303

    with database.transaction() as session:
        session.execute(update(GuessRow).values(expires_at=now()))
    assert attempt(here, PASSWORD).status_code == 303


def test_guesses_sent_together_all_count(cast):
    with ThreadPoolExecutor(6) as pool:
        statuses = list(pool.map(lambda _: attempt(cast.new_client(), "wrong").status_code, range(12)))

    assert sorted(statuses) == [422] * 5 + [429] * 7


def test_guesses_are_limited_for_each_account_and_each_address(cast, monkeypatch):
    monkeypatch.setattr(login_throttle, "PER_ACCOUNT", 2)
    monkeypatch.setattr(login_throttle, "PER_ADDRESS", 2)
    from_many = [attempt(cast.new_client(client=(f"192.0.2.{n}", 1)), "wrong") for n in range(3)]
    right = [attempt(cast.new_client(), PASSWORD, "owner@example.com") for _ in range(3)]
    at_many = [attempt(cast.new_client(), "wrong", f"{n}@example.com") for n in range(3)]

    assert [each.status_code for each in from_many + right + at_many] == [
        422,
        422,
        429,
        *[303] * 3,
        422,
        422,
        429,
    ]


def test_signing_out_ends_the_session_on_the_server(cast):
    copy = cast.new_client(cookies=dict(cast.viewer.cookies))
    assert signed_in(copy)

    Screen.open(cast.viewer, "/").press("Sign out")

    assert not signed_in(copy)


@pytest.mark.parametrize("button", ["End session", "Sign out everywhere else"])
def test_another_browser_can_be_signed_out(cast, button):
    other, stranger = cast.sign_in("viewer"), cast.planner

    Screen.open(cast.viewer, "/account").press(button)

    assert [signed_in(each) for each in (cast.viewer, other, stranger)] == [True, False, True]


@pytest.mark.parametrize(("column", "days"), [("used_at", 8), ("created_at", 31)])
def test_a_session_expires(cast, database, column, days):
    assert signed_in(cast.viewer)
    with database.transaction() as session:
        session.execute(update(SignInRow).values({column: now() - timedelta(days=days)}))

    assert not signed_in(cast.viewer)
    assert "nothing was saved" in cast.viewer.post("/account").text


def test_a_new_password_ends_other_sessions_and_tokens(cast):
    other, scripted = cast.sign_in("viewer"), script(cast, token(cast.viewer))

    def change(current, password):
        form = {"current": current, "password": password}
        return Screen.open(cast.viewer, "/account").fill(form).press("Change password")

    assert change("wrong", NEW_PASSWORD).errors == {"current": "That is not your password"}
    assert change(PASSWORD, "short").errors == {"password": "Must have at least 10 characters"}
    assert change(PASSWORD, "viewer@example.com").errors == {"password": "Must be harder to guess"}
    assert change(PASSWORD, NEW_PASSWORD).errors == {}

    assert [signed_in(each) for each in (cast.viewer, other, scripted)] == [True, False, False]
    assert attempt(other, PASSWORD).status_code == 422
    assert attempt(other, NEW_PASSWORD).status_code == 303


def test_a_new_address_takes_the_password_and_must_be_free(cast):
    def save(**fields):
        return Screen.open(cast.viewer, "/account").fill(fields).press("Save").errors

    assert save(name="A new name") == {}
    assert [*save(email="new@example.com")] == ["confirmation"]
    assert [*save(email="owner@example.com", confirmation=PASSWORD)] == ["email"]
    assert save(email="new@example.com", confirmation=PASSWORD) == {}
    assert cast.sign_in("new").get("/api/v1/me").json()["name"] == "A new name"


def test_a_session_is_of_no_use_to_another_site(cast):
    page, silent = Screen.open(cast.owner, "/account"), cast.owner
    form = {"token": "Theirs", "_csrf": page.document.xpath("//input[@name='_csrf']/@value")[0]}
    assert silent.post("/account/tokens", data=form, headers={"Origin": "null"}).status_code == 403

    del silent.headers["Origin"]  # as a very old browser would
    assert silent.post("/account/tokens", data=form | {"_csrf": "é"}).status_code == 403
    assert silent.post("/api/v1/workspaces", json=workspace_data()).status_code == 403
    assert silent.post("/account/tokens", data=form).status_code == 200


def test_behind_a_tls_proxy_cookies_are_secure_and_links_public(cast, configure):
    configure(public_url="https://muster.example.com")
    behind = cast.new_client("http://10.0.0.5:8000", headers={"Origin": "https://muster.example.com"})

    cookie = attempt(behind, PASSWORD, "owner@example.com").headers["Set-Cookie"]
    behind.headers["Cookie"] = cookie.partition(";")[0]

    assert cookie.startswith("__Host-muster_session=")
    assert {"Secure", "HttpOnly", "SameSite=lax", "Path=/"} <= set(cookie.split("; "))
    form = {"note": "Ada", "role": "viewer"}
    made = behind.post(f"{HOME}/invitations", data=form, follow_redirects=False).headers
    assert {"Secure", "HttpOnly", f"Path={made['Location']}"} <= set(made["Set-Cookie"].split("; "))
    behind.headers["Cookie"] += f"; {made['Set-Cookie'].partition(';')[0]}"
    assert "https://muster.example.com/join/" in behind.get(made["Location"]).text


def test_a_token_acts_as_its_holder_in_the_api_until_revoked(cast):
    scripted = script(cast, token(cast.planner))

    assert scripted.post("/api/v1/workspaces", json=workspace_data()).status_code == 201
    assert scripted.get("/account").url.path == "/sign-in"
    page = Screen.open(cast.planner, "/account")
    assert "Never used" not in page.text

    page.press("Revoke")

    refused = scripted.get("/api/v1/workspaces")
    assert (refused.status_code, refused.headers["WWW-Authenticate"]) == (401, "Bearer")


def test_nobody_ends_the_sessions_or_tokens_of_another(cast):
    cast.sign_in("viewer"), token(cast.viewer)
    actions = Screen.open(cast.viewer, "/account").document.xpath(
        "//li/form[button[@class != 'button quiet']]/@action"
    )

    assert [cast.owner.post(action).status_code for action in actions] == [404, 404]


@pytest.mark.parametrize(("forwarded", "warnings"), [(None, 1), ("10.0.0.7", 1), ("10.0.0.5", 0)])
def test_the_operator_is_told_once_of_a_proxy_that_hides_clients(
    cast, configure, caplog, forwarded, warnings
):
    configure(public_url="https://muster.example.com")
    origins._warn_of_hidden_addresses.cache_clear()
    headers = {"X-Forwarded-For": forwarded} if forwarded else {}

    for _ in range(2):
        attempt(cast.new_client(client=("10.0.0.5", 1), headers=headers), "wrong", "owner@example.com")

    assert caplog.messages.count("proxy hides client addresses") == warnings
