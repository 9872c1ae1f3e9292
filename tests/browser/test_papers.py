import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def test_a_row_opens_its_case_and_back_returns_to_the_paper(visitor):
    page = visitor.open("view=papers").page
    visitor.button("Song 2006").click()
    row = page.get_by_role("row").filter(has_text="Section 6 Use at φ = 0.195")
    expect(page.get_by_role("heading", name="Song and others")).to_be_visible()
    expect(row).to_contain_text("differs")
    row.get_by_role("link").click()
    expect(visitor["value-phi"]).to_have_value("0.195")
    page.go_back()
    expect(page.get_by_role("heading", name="Song and others")).to_be_visible()


@pytest.mark.parametrize(("width", "scheme"), [(1366, "light"), (1366, "dark"), (390, "light")])
def test_the_table_fits_and_is_accessible(visitor, width, scheme):
    visitor.page.set_viewport_size({"width": width, "height": 768})
    visitor.page.emulate_media(color_scheme=scheme)
    page = visitor.open("view=papers").page
    table = page.get_by_role("group", name="Claims")
    expect(table).to_be_visible()
    visitor.settled()
    assert table.evaluate("(box) => box.scrollWidth <= box.clientWidth")
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    results = Axe().run(page, context="main")
    assert results.violations_count == 0, results.generate_report()
