"""What must be on the screen together, and what a finger may do."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import Visitor


def test_a_laptop_shows_every_slider_and_a_projector_every_tab(visitor):
    page = visitor.open().page
    for name in ("value-horizon", "verdict", "badge-Re"):
        expect(visitor[name]).to_be_in_viewport(ratio=1)
    for name in ("trajectory", "bifurcation"):
        expect(visitor[name].locator(".canvas")).to_be_in_viewport(ratio=1)
    visitor.resize(1024, 768)
    expect(page.get_by_role("link", name="Saved")).to_be_in_viewport(ratio=1)
    visitor.button("Present").click()
    expect(page.get_by_role("link", name="Saved")).to_be_in_viewport(ratio=1)

    visitor.button("Present").click()
    visitor.resize(683, 384)  # the laptop at 200%
    plot, sidebar = visitor["trajectory"].bounding_box(), page.locator("aside").bounding_box()
    assert plot["x"] >= sidebar["x"] + sidebar["width"]


@pytest.fixture
def phone(browser, address):
    size = {"width": 390, "height": 800}
    context = browser.new_context(viewport=size, has_touch=True, is_mobile=True)
    yield Visitor(context.new_page(), address).open()
    context.close()


def swipe(phone, handle, across, down):
    box, touch = phone[handle].bounding_box(), phone.page.context.new_cdp_session(phone.page)
    x, y = box["x"] + 0.85 * box["width"], box["y"] + box["height"] / 2
    for k in range(9):
        point = {"x": x + across * k / 8, "y": y + down * k / 8}
        kind = "touchMove" if k else "touchStart"
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    phone.settled()


def test_on_a_phone_a_swipe_scrolls_the_drawer_and_only_a_drag_or_a_tap_changes_the_model(phone):
    page = phone.page
    assert len({tab.bounding_box()["y"] for tab in page.locator("nav a").all()}) == 1
    phone.button("Hide the sliders").tap()
    expect(phone["slider-phi"]).to_be_hidden()
    phone.button("Show the sliders").tap()
    expect(phone["slider-phi"]).to_be_visible()

    swipe(phone, "slider-epsilon", -150, 6)
    expect(phone["verdict"]).to_contain_text("dies out")
    phone["slider-epsilon"].tap(position={"x": 200, "y": 10})
    expect(phone["verdict"]).to_contain_text("settles")

    before = phone.settled().link
    swipe(phone, "slider-delta_s", 3, -90)
    assert page.locator("aside > .panel").evaluate("(panel) => panel.scrollTop") > 30
    assert phone.link == before
