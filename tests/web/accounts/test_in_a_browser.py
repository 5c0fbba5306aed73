from tests.fixtures.accounts import PASSWORD


def test_an_owner_sets_up_and_invites_and_a_proposer_submits(page, barriers, studio, quick_hashes):
    def fill_account(name):
        page.get_by_label("Your name").fill(name)
        page.get_by_label("Email address").fill(f"{name}@example.com")
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="account").click()

    page.goto("/setup")
    page.get_by_label("Organization").fill("Studio")
    fill_account("owner")
    page.get_by_label("Who it is for").fill("A colleague")
    assert barriers() == []
    page.locator("[value=proposer]").check()
    page.get_by_role("button", name="Make an invitation link").click()
    link = page.locator("#secret").input_value()
    page.locator(".menu.account summary").click()
    page.get_by_role("button", name="Sign out").click()
    page.get_by_text("You are signed out.").wait_for()

    page.goto(link)
    fill_account("proposer")
    page.get_by_role("link", name="Studio", exact=True).click()
    page.get_by_role("link", name="Add a proposal").click()
    page.locator("[name=name]").fill("Mine")
    with page.expect_response("**/proposals/edit") as sent_by_htmx:
        page.get_by_role("button", name="Add a task").click()

    assert sent_by_htmx.value.status == 200
    assert page.get_by_role("button", name="Find the best plan").count() == 0
