from playwright.sync_api import expect

from tests.web.test_saved import VERSION_1


def test_a_files_bytes_reach_the_server_as_they_are(visitor):
    page = visitor.open("view=saved").page
    visitor.expects_failed_requests = True

    def open_in(encoding):
        buffer = VERSION_1.encode(encoding)
        file = {"name": "mine.json", "mimeType": "application/json", "buffer": buffer}
        page.get_by_label("Open a file").set_input_files(file)

    open_in("cp1252")
    expect(visitor["notice"]).to_contain_text("legacy code page")
    expect(page.locator(".shelf li")).to_have_count(0)
    open_in("utf-16")
    expect(page.get_by_role("checkbox", name="Früh")).to_be_visible()
