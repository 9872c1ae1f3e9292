"""What a released version left in the browser, and the links that only a browser can check."""

from playwright.sync_api import expect

from tests.release.test_files import SAVED


def test_the_stored_list_of_version_1_opens_whole_and_survives_a_new_entry(visitor):
    page = visitor.open("view=saved").page
    store = "(text) => localStorage.setItem('peer-pressure-lab-scenarios', text)"
    page.evaluate(store, SAVED.read_text(encoding="utf-8"))
    visitor.open("view=saved").button("Save").click()
    page.reload()
    for name in ("Früh", "=SUM(A1) <b>", "Untitled"):
        expect(page.get_by_role("checkbox", name=name)).to_be_visible()
    page.get_by_role("listitem").filter(has_text="Früh").get_by_role("link").click()
    expect(visitor["value-phi"]).to_have_value("0.2")
    expect(visitor["value-horizon"]).to_have_value("144")
    assert visitor.link["start"] == "0.6,0.3,0.1,0"


def test_a_link_opens_in_presentation_mode(visitor):
    expect(visitor.open("v=1&mode=present").button("Present")).to_have_attribute(
        "aria-pressed", "true"
    )
