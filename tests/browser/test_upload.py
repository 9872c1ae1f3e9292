from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

LONG = """year,region,Cannabis,Ecstasy
2001,<b>North</b>,8,2.9
2004,<b>North</b>,9,3.41234567
2001,South,7,1.5
"""


def upload(visitor, text, name="survey.csv"):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    visitor.page.get_by_label("Choose a file").set_input_files(file)


def test_a_long_table_is_narrowed_then_used_and_survives_a_failed_upload(visitor):
    visitor.expects_failed_requests = True
    page = visitor.open("view=data").page
    upload(visitor, LONG)
    expect(page.locator(".upload [role=alert]")).to_contain_text("Several columns")
    visitor.choose("Value column", "Ecstasy").choose("Rows where region is", "<b>North</b>")
    expect(visitor["upload-preview"]).to_contain_text("2004 3.41%")
    expect(visitor["upload-notes"]).to_contain_text("<b>North</b>")
    assert "years" not in visitor.link

    visitor.button("Use this series").press("Enter")
    used = visitor.link
    assert (used["years"], used["shares"]) == ("2001,2004", "0.029,0.0341235")
    assert used["source"].startswith("survey.csv: Ecstasy")

    upload(visitor, "Nothing of use", "letter.txt")
    expect(page.locator(".upload [role=alert]")).to_contain_text("Nothing was changed")
    assert visitor.link == used
    visitor.choose("Unit", "shares of 1")
    expect(page.locator(".upload [role=alert]")).to_contain_text("not a prevalence")
    visitor.choose("Unit", "per 1,000")
    expect(visitor["upload-preview"]).to_contain_text("2001 0.29%")

    page.add_style_tag(content="* { transition: none !important }")
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        findings = Axe().run(page, context=".upload").response["violations"]
        assert [(f["id"], f["nodes"][0]["html"]) for f in findings] == []
    page.set_viewport_size({"width": 390, "height": 800})
    assert visitor.settled().page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_pasted_series_that_is_too_long_is_narrowed_by_year(visitor):
    page = visitor.open("view=data").page
    page.get_by_label("Paste a table").fill("\n".join(f"{1800 + k}\t5%" for k in range(301)))
    visitor.button("Read the text").click()
    expect(visitor.button("Use this series")).to_be_disabled()
    page.locator(".upload").get_by_label("From year").fill("2001")
    page.locator(".upload").get_by_label("To year").fill("2003")
    visitor.button("Use this series").click()
    assert visitor.link["years"] == "2001,2002,2003"
