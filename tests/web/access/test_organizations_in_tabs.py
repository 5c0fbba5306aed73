"""A page keeps to its organization, whichever one is opened in another tab meanwhile."""

import pytest

from tests.builders import project, workspace
from tests.web.access.steps import script
from tests.web.browsing import Screen


def start_beta(client):
    """It becomes the one that opens by default. Gives its id."""
    return client.post("/organizations", data={"name": "Beta"}).url.path.rpartition("/")[2]


def workspaces_of(client, organization):
    return Screen.open(client, "/", organization=organization).row_names


def test_what_a_page_makes_lands_in_the_organization_that_it_shows(cast):
    home, upload, new, account = (
        Screen.open(cast.owner, url) for url in ("/", "/import", "/new", "/account")
    )
    beta = start_beta(cast.owner)

    upload.fill({"proposals": "Name\tValue\tCost\nPortal\t10\t5"}).press("Continue").press("Save")
    new.fill({"name": "Blank"}).press("Create workspace")
    cast.owner.post(home.document.xpath("//form[contains(@action, 'examples')]/@action")[0])
    shown = account.fill({"token": "Nightly"}).press("Make a token")

    assert (len(workspaces_of(cast.owner, "default")), workspaces_of(cast.owner, beta)) == (3, [])
    secret = shown.document.get_element_by_id("secret").value
    assert script(cast, secret).get("/api/v1/me").json()["organization"]["id"] == "default"


@pytest.mark.one_database
def test_no_link_or_form_leads_into_another_organization(cast, store_workspace):
    ids = [store_workspace(workspace(project("P1"), name=f"Studio {n}")) for n in range(11)]
    pages = ["/", "/new", "/import", "/history", "/account", "/organizations", "/organizations/default"]
    pages += [f"/workspaces/{ids[0]}/{tab}" for tab in ("proposals", "history", "import", "settings")]
    screens = [Screen.open(cast.owner, url) for url in pages]
    start_beta(cast.owner)

    links = {link for each in screens for link in each.document.xpath("//a[not(@download)]/@href")}
    for link in (each for each in links if each.startswith("/")):
        assert "My organization" in Screen.open(cast.owner, link).texts("//header")[0], link
    for form in (form for each in screens for form in each.document.forms):
        assert "default" in f"{form.action} {form.form_values()}" or ids[0] in form.action, form.action


def test_the_way_back_from_a_deleted_workspace_stays_in_its_organization(cast, store_workspace):
    id = store_workspace(workspace())
    start_beta(cast.owner)

    assert "Beta" not in cast.owner.post(f"/workspaces/{id}/settings/delete").text


def test_a_form_is_refused_where_its_organization_is_unclear_or_closed(cast):
    beta = start_beta(cast.owner)

    assert cast.owner.post("/examples/qualification").status_code == 409
    theirs = {"organization": cast.other_organization}
    assert cast.owner.post("/examples/qualification", params=theirs).status_code == 404
    assert workspaces_of(cast.owner, "default") == workspaces_of(cast.owner, beta) == []
    assert cast.owner.post("/sign-out", params=theirs).url.path == "/sign-in"
