import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from components.views import VIEWS

PAGES = [
    *(f"view={name}" for name in VIEWS),
    *(f"view=interventions&part={part}" for part in ("campaign", "optimal", "choi")),
    "view=lessons&lesson=below-one&step=2&guess=ends&checked=0.5",
    "mode=embed&phy=1",
    "mode=present&model=tobacco-rehab-reduced",
]


@pytest.mark.parametrize("query", PAGES)
def test_no_serious_finding_in_light_or_dark_and_nothing_scrolls_sideways(visitor, query):
    page = visitor.open(query).page
    page.add_style_tag(content="* { transition: none !important }")
    for scheme, rules in (
        ("light", {}),
        ("dark", {"runOnly": ["color-contrast", "link-in-text-block"]}),
    ):
        page.emulate_media(color_scheme=scheme)
        options = {"resultTypes": ["violations"], **rules}
        findings = Axe().run(visitor.settled().page, options=options).response["violations"]
        serious = [f for f in findings if f["impact"] in ("serious", "critical")]
        assert [(f["id"], f["nodes"][0]["html"]) for f in serious] == []
    page.set_viewport_size({"width": 390, "height": 800})
    assert visitor.settled().page.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_keyboard_reaches_a_slider_which_announces_its_true_value(visitor):
    page = visitor.open().page
    slider = page.get_by_role("slider", name="Pull of the clubs ε")
    expect(slider).to_have_attribute("aria-valuetext", "0.0391 per month")
    for _ in range(30):
        page.keyboard.press("Tab")
        if slider.evaluate("(element) => element === document.activeElement"):
            break
    for _ in range(8):
        page.keyboard.press("ArrowLeft")
    expect(visitor["verdict"]).to_contain_text("dies out")
    expect(visitor["verdict"]).to_have_attribute("aria-live", "polite")
    expect(slider).to_be_focused()
    expect(slider).to_have_attribute("aria-valuetext", f"{visitor.link['epsilon']} per month")
