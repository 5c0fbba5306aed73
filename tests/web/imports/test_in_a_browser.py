from tests.importing.reading import PEOPLE


def test_an_answer_or_a_corrected_column_reads_the_cells_again(page, barriers):
    page.goto("/import")
    page.get_by_label("People").fill(PEOPLE.replace(",", "\t"))
    page.get_by_label("Proposals").fill("Project\tLikes\tWeb\tStart\tDue\nShop\t90\t1\t1/1/2027\t3/1/2027\n")
    page.get_by_role("button", name="Continue").click()
    page.get_by_role("heading", name="One question first").wait_for()
    assert barriers() == []
    page.get_by_label("The month: 3/1/2027 is 1 March").check()
    page.get_by_text("over 3 months from 1 Jan 2027").wait_for()
    page.wait_for_function("() => !document.querySelector('.htmx-added, .htmx-settling')")
    page.get_by_label("Read Likes as").select_option("value")
    page.get_by_role("button", name="Forget my corrections").wait_for()
    page.get_by_role("button", name="Save", exact=True).click()
    assert "90" in page.get_by_role("row", name="Shop").inner_text()
